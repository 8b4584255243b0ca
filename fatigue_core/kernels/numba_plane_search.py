"""The planes of the largest weighted sums. `numpy_plane_search` documents the arguments and the method."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..support.arrays import Array
from . import geometry
from . import numba_cells as cells
from .compiling import helper, kernel
from .geometry import FOR_INDEX, FOR_LIFE
from .lanes import WIDTH, aligned, spread, sqrt, store
from .numba_climb import FOUND_ROWS, climber
from .numba_planes import resolve, smallest_circle
from .numba_sum_cells import doubt_lives, narrow_down, search_for


class _Problem(NamedTuple):
    """One point's sum, as `best_weighted_planes` describes it."""

    cycled: Array
    opening: Array
    is_one_history: Any
    point: int
    weights: Any


@kernel
def best_weighted_planes(cycled: Array, opening: Array, is_one_history: bool, opening_shear: Array, points: Array,
                         weights: Array, starts: Array, reach: int) -> tuple[Array, Array]:
    steps = cycled.shape[1]
    normals = np.empty((len(points), 3))
    measures = np.empty((4, len(points)))
    search = search_for(steps, is_one_history, np.full(1, FOR_INDEX), np.empty((0, 8)), np.empty(0, np.int64))
    only = search.sums[0]
    close_ties = reach == geometry.TIED_PEAKS
    work = aligned(3 * steps + FOUND_ROWS, WIDTH, np.float64)
    for row, point in enumerate(points):
        problem = _Problem(cycled, opening, is_one_history, point, _four(weights[:, row]))
        best = -np.inf
        if len(starts):
            start = (starts[row, 0], starts[row, 1], starts[row, 2])
            best, _ = _climb(problem, start, reach, best, work, normals[row], measures[:, row])
        outcome = narrow_down(search, cycled[point], opening[point], opening_shear[point], 1.0, problem.weights, best,
                              close_ties)
        # Where the sum is flat to within its noise, every cell ties and the best one will do.
        if close_ties and outcome.living and only.swing > geometry.SINGLE_NOISE:
            count = outcome.living
            same_peak = geometry.same_peak_cosine(outcome.level, count > geometry.RIDGE_CELLS)
            while count:
                start, count = _take_peak(search.codes, search.batches, count, outcome.level, same_peak)
                best, _ = _climb(problem, start, reach, best, work, normals[row], measures[:, row])
        elif only.has_cell:
            _climb(problem, cells.cell_normal(only.code, only.level), reach, best, work, normals[row], measures[:, row])
    return normals, measures


@kernel
def limit_planes(stress: Array, shear: Array, points: Array, weights: Array, goals: Array, table: Array, walked: Array,
                 strength_factor: Array) -> tuple[Array, Array, Array, Array]:
    steps = stress.shape[1]
    normals = np.empty((len(goals), len(points), 3))
    measures = np.empty((4, len(goals), len(points)))
    is_proved = np.ones(len(points), np.bool_)
    is_in_doubt = np.zeros((len(points), len(walked)), np.bool_)
    # For a plain True or False, numba would compile the helpers once more.
    is_one_history, close_ties = np.bool_(True), np.bool_(False)
    search = search_for(steps, is_one_history, goals, table, walked)
    work = aligned(3 * steps + FOUND_ROWS, WIDTH, np.float64)
    for row, point in enumerate(points):
        outcome = narrow_down(search, stress[point], stress[point], shear[point], strength_factor[row],
                              _four(weights[:, row]), -np.inf, close_ties)
        if goals[-1] == FOR_LIFE:
            is_proved[row] = doubt_lives(search, outcome, is_in_doubt[row])
        for place, each in enumerate(search.sums):
            if each.goal == FOR_LIFE and each.best + each.allowed < each.limit:
                # No plane reaches the limit at any life, so the first one will do.
                for axis in range(3):
                    normals[place, row, axis] = normals[0, row, axis]
                for measure in range(4):
                    measures[measure, place, row] = measures[measure, 0, row]
                continue
            reach = geometry.BEST_PEAK if each.goal == FOR_INDEX else geometry.BEST_VALUE
            _climb(_Problem(stress, stress, is_one_history, point, _four(each.weights)),
                   cells.cell_normal(each.code, each.level), reach, -np.inf, work, normals[place, row],
                   measures[:, place, row])
    return normals, measures, is_proved, is_in_doubt


@helper
def _four(weights: Array) -> Any:
    return weights[0], weights[1], weights[2], weights[3]


@helper
def _take_peak(codes: Array, batches: Array, count: int, level: int, same_peak: float) -> tuple[Any, int]:
    """Takes out the best cell and those within the cosine `same_peak` of it. Returns its normal, and the count."""
    leader = cells.leader(batches, count)
    peak = cells.cell_normal(codes[leader], level)
    kept = 0
    for rival in range(count):
        other = cells.cell_normal(codes[rival], level)
        cells.move(codes, batches, rival, kept)
        cosine = abs(other[0] * peak[0] + other[1] * peak[1] + other[2] * peak[2])
        kept += rival != leader and cosine < same_peak
    return peak, kept


@helper
def _weighted_sum(problem: _Problem, n: Any, work: Array, found: Array) -> None:
    """For `climber`."""
    steps = problem.cycled.shape[1]
    x, y, along = work[:steps], work[steps:2 * steps], work[2 * steps:3 * steps]
    a, a2, b, c = problem.weights
    top, bottom = resolve(problem.cycled, problem.point, n, along, x, y)
    radius = cx = cy = spread(0.0, top)
    if problem.is_one_history or a or a2:
        radius, cx, cy = smallest_circle(x, y, geometry.CIRCLE_TOLERANCE)
    highest = top if problem.is_one_history else resolve(problem.opening, problem.point, n, along, x, y)[0]
    store(found, 0, radius)
    store(found, 1, sqrt(cx * cx + cy * cy))
    store(found, 2, top)
    store(found, 3, bottom)
    store(found, 4, (a + a2 * radius) * radius + 0.5 * b * (top - bottom) + c * highest)


_climb = climber(_weighted_sum)
