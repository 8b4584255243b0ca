"""The hot loops' share of one core's arithmetic peak, and the time that a first run spends compiling."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile

import numba
import numpy as np
from jobs import cycle_job
from timing import best_seconds, switches

from fatigue_core.kernels import numba_cells as cells
from fatigue_core.kernels import numba_energy as energy
from fatigue_core.kernels import numba_sum_bounds as bounds
from fatigue_core.kernels.lanes import SINGLES, aligned, load, spread, store
from fatigue_core.kernels.numba_plasticity import settled_spheres
from fatigue_core.kernels.numba_singles import centred_singles

FIRST_RUN = """
import time
from fatigue_core.multiaxial.warm_up import compile_kernels
began = time.perf_counter()
compile_kernels()
print(f"{time.perf_counter() - began:.1f} s")
"""
TURNS = 1000
BATCHES = 48
SPHERES = 24


@numba.njit
def multiply_and_add(rows: np.ndarray) -> None:
    """Ten independent chains, which keep the vector units full."""
    work = aligned(1, SINGLES, np.float32)
    a = b = c = d = e = f = g = h = i = j = one = load(work, 0) + rows[0]
    b, c, d, e, f, g, h, i, j = b * 2, c * 3, d * 4, e * 5, f * 6, g * 7, h * 8, i * 9, j * 10
    for _ in range(len(rows) * TURNS):
        a, b, c, d, e = a * one + one, b * one + one, c * one + one, d * one + one, e * one + one
        f, g, h, i, j = f * one + one, g * one + one, h * one + one, i * one + one, j * one + one
    store(work, 0, a + b + c + d + e + f + g + h + i + j)
    rows[-1] = work[0, 0]


@numba.njit
def resolve_and_bound(stress: np.ndarray) -> None:
    """The search's inner loop on a batch that is ruled out after one pass over the steps."""
    history = bounds.singles_for(stress.shape[1])
    codes, batches = cells.workspace()
    cells.first_cells(codes, batches)
    for point in range(len(stress)):
        centred_singles(stress[point], history.rows)
        for turn in range(BATCHES):
            n = cells.batch_at(batches, turn % 3, 0)[0]
            amplitude, highest = bounds.normal_range(history, bounds.ALL_DIRECTIONS, n)
            shear = bounds.shear_bounds(history, bounds.ALL_DIRECTIONS, n, spread(np.inf, highest), 0.0)[1]
            cells.set_values(batches, turn % 3, amplitude + highest + shear)


@numba.njit
def try_directions(stress: np.ndarray) -> None:
    """The energy search's inner loop on a batch that is ruled out by its products along the twelve directions."""
    steps = stress.shape[1]
    work = aligned(energy.work_rows(steps), SINGLES, np.float32)
    work[:] = stress[0, 0, 0]
    for _ in range(len(stress) * BATCHES):
        energy.try_directions(work, steps, False, load(work, 0))


def drag(stress: np.ndarray) -> None:
    radii = np.tile(np.linspace(1, 400, SPHERES), (len(stress), 1))
    settled_spheres(stress, np.zeros(len(stress), np.int64), radii, 4)


def main() -> None:
    switches(__doc__)
    stress, rows = cycle_job(4096), np.full(20_000, 0.5)
    points, steps, _ = stress.shape
    peak, *seconds = best_seconds([("", multiply_and_add, rows), ("", resolve_and_bound, stress),
                                   ("", try_directions, stress), ("", drag, stress)], rounds=5)
    peak = len(rows) * TURNS * 10 * SINGLES * 2 / peak
    print(f"Peak of fused multiply-adds: {peak / 1e9:.0f} GFLOP/s in single precision, and half that in double")
    lanes = points * steps * BATCHES * SINGLES
    loops = (
        # For each step and plane: 10 operations for the normal stress, 18 for the shear and 3 for its square.
        ("The weighted search's inner loop", lanes * 31, peak),
        # For each step, plane and direction: 3 operations for each of two components, and 4 for their extremes.
        ("The energy search's inner loop", lanes * 12 * 10, peak),
        # For each move and sphere: 27 operations before the exponential, 23 in it, and 29 after it.
        ("The notch correction's spheres", points * 4 * steps * SPHERES * 79, peak / 2))
    for (name, operations, limit), taken in zip(loops, seconds):
        print(f"{name}: {operations / taken / 1e9:.0f} GFLOP/s, {operations / taken / limit:.0%} of the peak")
    with tempfile.TemporaryDirectory() as cache:
        for title in ("Compiling what install-plugin does:", "The same with the cache:"):
            print(title, end=" ", flush=True)
            subprocess.run([sys.executable, "-c", FIRST_RUN], env={**os.environ, "NUMBA_CACHE_DIR": cache}, check=True)


if __name__ == "__main__":
    main()
