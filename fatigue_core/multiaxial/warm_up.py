"""Compiling the kernels ahead of the first job."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..loads.loading import Superposition
from ..materials.material import Material
from .assessment import assess
from .diagrams import Diagrams

# Its constants are assumed. They only have to lead through the same code as a real metal's do.
_METAL = {"name": "Warm-up", "unit": "MPa", "ultimate_strength": 900, "youngs_modulus": 2e5, "poisson_ratio": 0.3,
          "axial": {"amplitude": 400, "cycles": 1e5, "slope": 9},
          "torsion": {"amplitude": 270, "cycles": 1e5, "slope": 12},
          "strain_life": {"sigma_f": 1200, "b": -0.09, "epsilon_f": 0.3, "c": -0.5}}
# The counting of a history with so many steps has kernels of its own.
_LONG_HISTORY = 3000
#: The work comes in so many parts of about equal length, which processes of their own can do side by side.
PARTS = 2


def compile_kernels(part: int | None = None) -> None:
    """Have numba compile all kernels, and keep them on disk, so that no job has to wait for that.

    It runs a few criteria on two points, of which one has a proportional stress. That takes about a minute the first
    time, and a few seconds later on.

    Parameters
    ----------
    part : int, optional
        One of the `PARTS`, from 0. By default it does all.

    Raises
    ------
    InputError
        If numba cannot be imported.
    """
    generator, metal = np.random.default_rng(0), Material.from_dict(_METAL)
    cases = 200 * generator.normal(size=(2, 2, 6))
    cases[0, 1] = 0
    load = Superposition(cases, generator.normal(size=(2, 12)))

    def run(criterion: str, **options: Any) -> None:
        for stress in (load, load.channels.T @ cases):
            assess(stress, metal, criterion, backend="numba", threads=1, non_proportionality=True, **options)

    if part in (None, 0):
        for criterion in ("papuga", "matake", "fatemi-socie", "fogue", "robert", "dang-van"):
            run(criterion)
    if part in (None, 1):
        run("crossland")
        run("two-curve-energy", notch_correction="neuber")
        Diagrams(load, metal, "two-curve-energy", rows=[1], backend="numba").sphere()
        # Counting on planes comes last, so that it finds the search for one cycle's plane on disk.
        for criterion in ("crossland", "papuga", "findley"):
            run(criterion, counting="rainflow")
        long_load = Superposition(cases[1:] / 2, generator.normal(size=(2, _LONG_HISTORY)))
        assess(long_load, metal, "findley", counting="rainflow", backend="numba")
