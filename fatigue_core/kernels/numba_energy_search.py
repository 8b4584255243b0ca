"""The plane of most damage of an energy criterion, in one kernel.

It is the search of `measures.planes.search`, on sixteen planes at a time in single precision.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..support.arrays import Array
from . import geometry
from . import numba_cells as cells
from .compiling import helper, inlined, kernel
from .geometry import SINGLE_NOISE, where
from .lanes import SINGLES, WIDTH, aligned, largest, load, store
from .numba_climb import FOUND_ROWS, climber
from .numba_elastic_energy import elastic_measures_on, elastic_shear_work
from .numba_energy import NEAREST_SHARE, measures_on, shear_work, try_directions, work_rows
from .numba_singles import (
    centred_singles,
    normal_component,
    normal_extremes,
    normal_weights,
    resolve_shear,
    shear_weights,
    weighted,
)

# Up to this level a cell's margin is so wide that the tried directions bound its value closely enough.
_LAST_ROUGH_LEVEL = 1
# The share of a cell's margin by which the two bounds of a chord's work may lie apart.
_SLACK = 0.2


@kernel
def best_energy_planes(stress: Array, strain: Array, reads_peak: bool, compliance: float, weights: Array,
                       largest_shear: Array, starts: Array, reach: int) -> tuple[Array, Array]:
    """The planes that maximise τ·γa + w·Nmax·εn,a.

    Parameters
    ----------
    stress, strain : (points, steps, 6)
    reads_peak
        As for `energy_measures`.
    compliance
        1/2G for the quicker way of `numba_elastic_energy`, where that holds; otherwise 0.
    weights : (2, points)
        w where Nmax is positive, and where it is negative. The second is not the larger.
    largest_shear : (points,)
        An upper bound on the shear of `stress`.
    starts : (points, 3), or (0, 3) for none
        Normals to climb from first.
    reach
        `geometry.BEST_PEAK`, or `geometry.LIKELY_PEAK` for that climb alone.

    Returns
    -------
    normals : (points, 3)
    measures : (4, points)
        The `energy_measures` there.
    """
    steps = stress.shape[1]
    normals = np.empty((len(stress), 3))
    measures = np.empty((4, len(stress)))
    histories = np.empty((2, steps + 1, 6), np.float32)
    singles = aligned(work_rows(steps), SINGLES, np.float32)
    doubles = aligned(work_rows(steps) + FOUND_ROWS, WIDTH, np.float64)
    codes, batches = cells.workspace()
    for point in range(len(stress)):
        weight = (weights[0, point], weights[1, point])
        problem = (stress, strain, point, reads_peak, compliance, weight)
        best = -np.inf
        if len(starts):
            start = (starts[point, 0], starts[point, 1], starts[point, 2])
            best, _ = _climb(problem, start, reach, best, doubles, normals[point], measures[:, point])
        if reach == geometry.LIKELY_PEAK:
            continue
        stress_size, _, pressure = centred_singles(stress[point], histories[0])
        strain_size = centred_singles(strain[point], histories[1])[0]
        # In this unit the stress is at most about 1, with its mean.
        unit = stress_size + largest_shear[point] + abs(pressure)
        # The cap keeps that of a steady stress within the range of singles.
        scaled_compliance = min(compliance * unit / strain_size, 1e30)
        scaled = (stress_size / unit, pressure / unit, largest_shear[point] / unit, scaled_compliance)
        known = best / (unit * strain_size)
        value, code, level = _narrow_down(histories, scaled, reads_peak, weight, known, singles, codes, batches)
        if value > known or not len(starts):
            _climb(problem, cells.cell_normal(code, level), reach, best, doubles, normals[point], measures[:, point])
    return normals, measures


@helper
def _narrow_down(histories: Array, scaled: Any, reads_peak: bool, weight: Any, known: float, work: Array, codes: Array,
                 batches: Array) -> Any:
    """The value, code and level of the best cell, if it passes the `known` value."""
    steps, stress_shear, compliance = histories.shape[1] - 1, scaled[2], scaled[3]
    count = cells.first_cells(codes, batches)
    best = (known, np.int64(codes[0]), 0)
    level = 0
    swing = np.inf
    lead = 0.0
    while True:
        most_gamma = most_epsilon = most_opening = most_tau = 0.0
        for batch in range(cells.batch_count(count)):
            n, squared_radius = cells.batch_at(batches, batch, level)
            epsilon, opening = _resolve(histories, scaled, reads_peak, n, work)
            of_normal = _weighted_opening(opening, weight) * epsilon
            floor = best[0] + lead - 2 * swing * squared_radius - of_normal
            if compliance:
                slack = _SLACK * 2 * swing * cells.cell_radius(level) ** 2
                lower, upper, tau, gamma = elastic_shear_work(work, steps, compliance, floor, slack)
            else:
                lower, upper, tau, gamma = _any_shear_work(work, steps, reads_peak, floor, level)
            cells.set_values(batches, batch, upper + of_normal)
            best = cells.best_of_batch(codes, batch, lower + of_normal, level, best)
            if level == 0:
                most_gamma, most_epsilon = max(most_gamma, largest(gamma)), max(most_epsilon, largest(epsilon))
                most_tau = max(most_tau, largest(tau))
                most_opening = max(most_opening, largest(_weighted_opening(opening, (weight[0], -weight[1]))))
        if level == 0:
            # Each factor of a product falls from the peak as its own shear allows.
            of_shear = (2 * most_tau + 0.5 * most_opening) * most_gamma * geometry.coarse_shear_factor(level)
            swing = of_shear + weight[0] * most_epsilon * stress_shear
        lead = geometry.SEARCH_TOLERANCE * max(abs(best[0]), swing / 8) + SINGLE_NOISE * swing + 1e-30
        for batch in range(cells.batch_count(count)):
            margin = 2 * swing * cells.batch_at(batches, batch, level)[1]
            cells.set_values(batches, batch, cells.values_of(batches, batch) + margin)
        count = cells.keep_from(codes, batches, count, best[0] + lead)
        if not count or not cells.can_split(count, level):
            return best
        level += 1
        count = cells.split(codes, batches, count, level)


@inlined
def _any_shear_work(work: Array, steps: int, reads_peak: bool, floor: Any, level: int) -> Any:
    """As `elastic_shear_work`, for any strain."""
    product, tau, gamma = try_directions(work, steps, reads_peak, floor)
    if level <= _LAST_ROUGH_LEVEL:
        return product, product * (1 / NEAREST_SHARE), tau, gamma
    tau, gamma = shear_work(work, steps, reads_peak, floor)
    return tau * gamma, tau * gamma, tau, gamma


@helper
def _resolve(histories: Array, scaled: Any, reads_peak: bool, n: Any, work: Array) -> tuple[Any, Any]:
    """Returns εn,a and Nmax on sixteen planes, and puts the shear paths into `work`."""
    scale, pressure, _, compliance = scaled
    stress, strain = histories[0], histories[1]
    steps = len(stress) - 1
    along = normal_weights(n)
    opening = scale * (normal_extremes(stress, along)[0] + normal_component(along, stress, steps)) + pressure
    top, bottom = normal_extremes(strain, along)
    along_x, along_y = shear_weights(n)
    if not compliance:
        resolve_shear(strain, along_x, along_y, work[2 * steps:3 * steps], work[3 * steps:4 * steps])
    resolve_shear(stress, _times(scale, along_x), _times(scale, along_y), work[:steps], work[steps:2 * steps])
    # An amplitude needs no mean, which would only cost digits.
    if reads_peak:
        mean_x, mean_y = scale * weighted(along_x, stress, steps), scale * weighted(along_y, stress, steps)
        for step in range(steps):
            store(work, step, load(work, step) + mean_x)
            store(work, steps + step, load(work, steps + step) + mean_y)
    return 0.5 * (top - bottom), opening


@inlined
def _times(factor: float, w: Any) -> Any:
    return factor * w[0], factor * w[1], factor * w[2], factor * w[3], factor * w[4]


@inlined
def _weighted_opening(opening: Any, weight: Any) -> Any:
    return where(opening > 0.0, weight[0] * opening, weight[1] * opening)


@helper
def _energy(problem: Any, n: Any, work: Array, found: Array) -> None:
    """For `climber`."""
    stress, strain, point, reads_peak, compliance, weight = problem
    if compliance:
        elastic_measures_on(stress, strain, point, n, compliance, work, found)
    else:
        measures_on(stress, strain, point, n, reads_peak, work, found)
    store(found, 4, load(found, 3) * load(found, 0) + _weighted_opening(load(found, 2), weight) * load(found, 1))


_climb = climber(_energy)
