"""The planes of the largest weighted sums. `numpy_plane_search` documents the arguments and the method."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..support.arrays import Array
from . import geometry
from . import numba_cells as cells
from .compiling import helper, kernel
from .geometry import FOR_INDEX, FOR_LIFE
from .lanes import WIDTH, aligned, spread, sqrt, store
from .numba_planes import resolve, smallest_circle
from .numba_sum_cells import doubt_lives, narrow_down, search_for


@kernel
def best_weighted_planes(cycled: Array, opening: Array, is_one_history: bool, opening_shear: Array, points: Array,
                         weights: Array, starts: Array, reach: int) -> tuple[Array, Array]:
    steps = cycled.shape[1]
    normals = np.empty((len(points), 3))
    measures = np.empty((4, len(points)))
    search = search_for(steps, is_one_history, np.full(1, FOR_INDEX), np.empty((0, 8)), np.empty(0, np.int64))
    codes, batches, only = search.codes, search.batches, search.sums[0]
    close_ties = reach == geometry.TIED_PEAKS
    work = aligned(3 * steps + 5, WIDTH, np.float64)
    for row, point in enumerate(points):
        weight = (weights[0, row], weights[1, row], weights[2, row], weights[3, row])
        best = -np.inf
        if len(starts):
            start = (starts[row, 0], starts[row, 1], starts[row, 2])
            best = _climb(cycled, opening, is_one_history, point, weight, start, geometry.SHORTEST_STEP, best, work,
                          normals[row], measures[:, row])
        outcome = narrow_down(search, cycled[point], opening[point], opening_shear[point], 1.0, weight, best,
                              close_ties)
        # Where the sum is flat to within its noise, every cell ties and the best one will do.
        level, count = outcome.level, outcome.living if close_ties and only.swing > geometry.SINGLE_NOISE else 0
        if not count and only.code >= 0:
            codes[0], level, count = only.code, only.level, 1
        same_peak = geometry.same_peak_cosine(level, count > geometry.RIDGE_CELLS)
        while count:
            leader = cells.leader(batches, count)
            start = cells.cell_normal(codes[leader], level)
            best = _climb(cycled, opening, is_one_history, point, weight, start, geometry.SHORTEST_STEP, best, work,
                          normals[row], measures[:, row])
            kept = 0
            for rival in range(count):
                other = cells.cell_normal(codes[rival], level)
                cells.move(codes, batches, rival, kept)
                cosine = abs(other[0] * start[0] + other[1] * start[1] + other[2] * start[2])
                kept += rival != leader and cosine < same_peak
            count = kept
    return normals, measures


@kernel
def limit_planes(stress: Array, shear: Array, points: Array, weights: Array, goals: Array, table: Array, walked: Array,
                 strength_factor: Array) -> tuple[Array, Array, Array, Array]:
    steps = stress.shape[1]
    normals = np.empty((len(goals), len(points), 3))
    measures = np.empty((4, len(goals), len(points)))
    is_proved = np.ones(len(points), np.bool_)
    is_in_doubt = np.zeros((len(points), len(walked)), np.bool_)
    search = search_for(steps, np.bool_(True), goals, table, walked)
    work = aligned(3 * steps + 5, WIDTH, np.float64)
    for row, point in enumerate(points):
        weight = (weights[0, row], weights[1, row], weights[2, row], weights[3, row])
        outcome = narrow_down(search, stress[point], stress[point], shear[point], strength_factor[row], weight, -np.inf,
                              np.bool_(False))
        if goals[-1] == FOR_LIFE:
            is_proved[row] = doubt_lives(search, outcome, is_in_doubt[row])
        for place, each in enumerate(search.sums):
            if each.goal == FOR_LIFE and each.best + each.allowed + each.left_out < each.scale:
                # No plane reaches the limit at any life, so the first one will do.
                for axis in range(3):
                    normals[place, row, axis] = normals[0, row, axis]
                for measure in range(4):
                    measures[measure, place, row] = measures[measure, 0, row]
                continue
            weight = (each.weights[0], each.weights[1], each.weights[2], each.weights[3])
            shortest = geometry.SHORTEST_STEP if each.goal == FOR_INDEX else geometry.SHORTEST_STEP_TO_LIMIT
            _climb(stress, stress, search.is_one_history, point, weight, cells.cell_normal(each.code, each.level),
                   shortest, -np.inf, work, normals[place, row], measures[:, place, row])
    return normals, measures, is_proved, is_in_doubt


@helper
def _climb(cycled: Array, opening: Array, is_one_history: bool, point: int, weight: Any, normal: Any,
           shortest_step: float, best: float, work: Array, best_normal: Array, best_measures: Array) -> float:
    """Newton steps from `normal`. A plane that passes `best` goes into the last two arrays. Returns the best sum."""
    steps = cycled.shape[1]
    x, y, along, found = work[:steps], work[steps:2 * steps], work[2 * steps:3 * steps], work[3 * steps:]
    for _ in range(geometry.NEWTON_STEPS):
        n = cells.stencil_normals(normal)
        top, bottom = resolve(cycled, point, n, along, x, y)
        radius = cx = cy = spread(0.0, top)
        if is_one_history or weight[0] or weight[1]:
            radius, cx, cy = smallest_circle(x, y, geometry.CIRCLE_TOLERANCE)
        highest = top if is_one_history else resolve(opening, point, n, along, x, y)[0]
        store(found, 0, radius)
        store(found, 1, sqrt(cx * cx + cy * cy))
        store(found, 2, top)
        store(found, 3, bottom)
        store(found, 4, (weight[0] + weight[1] * radius) * radius + 0.5 * weight[2] * (top - bottom)
              + weight[3] * highest)
        if not found[4, 0] <= best:
            best = found[4, 0]
            best_normal[0], best_normal[1], best_normal[2] = normal
            for measure in range(4):
                best_measures[measure] = found[measure, 0]
        normal, step = cells.newton_move(normal, found[4])
        if not step > shortest_step:
            break
    return best
