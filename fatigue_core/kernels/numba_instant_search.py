"""The plane of the worst instant, as Robert's criterion reads it, in one kernel.

It is the branch and bound of `measures.planes.search` with a kink, on sixteen planes at a time in single precision.
Two things narrow the margin for creases. The slope toward a crease mostly shows in the values of a cell's sister cells.
And no shear lies further from the centre than the circle's radius, which has no such creases.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..support.arrays import Array
from . import geometry
from . import numba_cells as cells
from .compiling import helper, inlined, kernel
from .geometry import SINGLE_NOISE, where
from .lanes import SINGLES, WIDTH, aligned, lane_bits, largest, load, lowest_bit, spread, sqrt, store
from .numba_climb import FOUND_ROWS, climber
from .numba_planes import resolve, smallest_circle
from .numba_singles import centred_singles, normal_component, normal_weights, shear_weights, weighted

# A crease can also pass between four sister cells unseen. For each level: the slope allowed for that, as a share of
# `geometry.CENTRE_KINK`. Like the next two constants, it is set by trials against the full margin.
_UNSEEN_SLOPES = np.array([0.8, 0.8, 0.8, 0.8, 0.7, 0.5, 0.2, 0.0])
# A cell may rise by this many times the range of its sisters' values. On a plain slope it rises by half that range.
_SISTERS_SHARE = 1.25
# A cell lives if it may pass the best value by this share of the tolerance.
_LEAD = 0.25
# The rings that follow a crease end at this radius, in radians, or at this number.
_SMALLEST_RING, _MOST_RINGS = 1e-4, 40
_RING = np.array([turn(np.arange(WIDTH) * 2 * np.pi / WIDTH) for turn in (np.cos, np.sin)])


@kernel
def best_instant_planes(stress: Array, weights: Array, largest_shear: Array) -> Array:
    """The normals (points, 3) of the largest max over time of |shear − its centre| + a·N, plus b·Nm.

    Parameters
    ----------
    stress : (points, steps, 6)
    weights : (2, points)
        a, which is not negative, and b.
    largest_shear : (points,)
        An upper bound on the shear of `stress`.
    """
    steps = stress.shape[1]
    normals = np.empty((len(stress), 3))
    rows = np.empty((steps + 1, 6), np.float32)
    singles = aligned(3 * steps, SINGLES, np.float32)
    doubles = aligned(3 * steps + FOUND_ROWS, WIDTH, np.float64)
    measures = np.empty(4)
    codes, batches = cells.workspace()
    for point in range(len(stress)):
        size, shear, pressure = centred_singles(stress[point], rows)
        weight = (weights[0, point], weights[1, point])
        of_normal = (abs(weight[0]) + abs(weight[1])) * largest_shear[point] / size
        left_out = (weight[0] + weight[1]) * pressure / size
        _, code, level = _narrow_down(rows, weight, shear / size, of_normal, left_out, singles, codes, batches)
        # On a crease single precision can misplace the circle's centre by 0.03 %, so the rest is in double precision.
        problem, start = (stress, point, weight), cells.cell_normal(code, level)
        best, is_at_rest = _climb(problem, start, geometry.BEST_PEAK, -np.inf, doubles, normals[point], measures)
        if not is_at_rest:
            _probe_around(problem, best, cells.cell_radius(level), doubles, normals[point])
    return normals


@helper
def _narrow_down(rows: Array, weight: Any, shear: float, of_normal: float, left_out: float, work: Array, codes: Array,
                 batches: Array) -> Any:
    """The value, code and level of the best cell. `shear` and `of_normal` are the two parts of the swing."""
    best = (-np.inf, 0, 0)
    count = cells.first_cells(codes, batches)
    level = 0
    while True:
        widest = 0.0
        for batch in range(cells.batch_count(count)):
            n, squared_radius = cells.batch_at(batches, batch, level)
            values, roof, radius = _on_batch(rows, weight, n, work)
            best = cells.best_of_batch(codes, batch, values, level, best)
            widest = max(widest, largest(radius))
            kink = geometry.CENTRE_KINK * shear * sqrt(squared_radius)
            upper = values + _SISTERS_SHARE * _range_among_sisters(values, work) + _UNSEEN_SLOPES[level] * kink
            # A positive weight on Nm gives the roof a crease wherever Nmin passes to another step.
            roof = roof + 0.5 * _range_among_sisters(roof, work) + max(weight[1], 0.0) * kink
            margin = 2 * (shear + of_normal) * squared_radius
            cells.set_values(batches, batch, where(upper < roof, upper, roof) + margin)
        if level == 0:
            shear = min(shear, widest * geometry.coarse_shear_factor(level))
        swing = shear + of_normal
        allowed = geometry.SEARCH_TOLERANCE * max(min(abs(best[0] + left_out), swing), swing / 8)
        count = cells.keep_from(codes, batches, count, best[0] + _LEAD * allowed + SINGLE_NOISE)
        if not count or not cells.can_split(count, level):
            return best
        level += 1
        count = cells.split(codes, batches, count, level)


@inlined
def _range_among_sisters(values: Any, work: Array) -> Any:
    """For each cell of a batch, the range of the `values` of the four cells that were split from one."""
    store(work, 0, values)
    for first in range(0, SINGLES, 4):
        a, b, c, d = work[0, first], work[0, first + 1], work[0, first + 2], work[0, first + 3]
        for lane in range(first, first + 4):
            work[0, lane] = max(a, b, c, d) - min(a, b, c, d)
    return load(work, 0)


@helper
def _on_batch(rows: Array, weight: Any, n: Any, work: Array) -> tuple[Any, Any, Any]:
    """On sixteen planes: the value; its roof, which has Ca and Nmax for the worst instant's; and Ca.

    The pressure's part is left out of the first two.
    """
    steps = len(rows) - 1
    x, y, normal = work[:steps], work[steps:2 * steps], work[2 * steps:]
    along = normal_weights(n)
    along_x, along_y = shear_weights(n)
    top, bottom = spread(-np.inf, n[0]), spread(np.inf, n[0])
    for step in range(steps):
        value = normal_component(along, rows, step)
        top, bottom = where(top > value, top, value), where(bottom < value, bottom, value)
        store(normal, step, value)
        store(x, step, weighted(along_x, rows, step))
        store(y, step, weighted(along_y, rows, step))
    radius, cx, cy = smallest_circle(x, y, geometry.SINGLE_CIRCLE_TOLERANCE)
    of_means = 0.5 * weight[1] * (top + bottom) + (weight[0] + weight[1]) * normal_component(along, rows, steps)
    return _worst_instant(x, y, normal, cx, cy, weight[0]) + of_means, radius + weight[0] * top + of_means, radius


@inlined
def _worst_instant(x: Array, y: Array, normal: Array, cx: Any, cy: Any, of_normal: float) -> Any:
    """The largest sum of the shear from the centre and the weighted normal stress."""
    worst = spread(-np.inf, cx)
    for step in range(len(x)):
        dx, dy = load(x, step) - cx, load(y, step) - cy
        total = sqrt(dx * dx + dy * dy) + of_normal * load(normal, step)
        worst = where(worst > total, worst, total)
    return worst


@helper
def _instant_value(problem: Any, n: Any, work: Array, found: Array) -> None:
    """For `climber`. The caller works out the measures, so this gives the value alone."""
    stress, point, weight = problem
    steps = stress.shape[1]
    x, y, normal = work[:steps], work[steps:2 * steps], work[2 * steps:3 * steps]
    top, bottom = resolve(stress, point, n, normal, x, y)
    _, cx, cy = smallest_circle(x, y, geometry.CIRCLE_TOLERANCE)
    store(found, 4, _worst_instant(x, y, normal, cx, cy, weight[0]) + 0.5 * weight[1] * (top + bottom))


_climb = climber(_instant_value)


@helper
def _probe_around(problem: Any, best: float, radius: float, work: Array, best_normal: Array) -> None:
    """Moves `best_normal` to better planes on shrinking rings around it, since Newton steps cannot follow a crease."""
    found = work[len(work) - FOUND_ROWS:]
    for ring in range(_MOST_RINGS):
        if radius < _SMALLEST_RING:
            break
        # Each ring is turned by the golden section of its spacing, so that some plane comes near any crease.
        turn = 0.618 * 2 * np.pi / WIDTH * ring
        cos, sin = radius * np.cos(turn), radius * np.sin(turn)
        a, b = cos * load(_RING, 0) - sin * load(_RING, 1), sin * load(_RING, 0) + cos * load(_RING, 1)
        x, y, z = best_normal[0], best_normal[1], best_normal[2]
        u, v = geometry.tangents(spread(x, a), spread(y, a), spread(z, a))
        unit = 1 / np.sqrt(1 + radius * radius)
        n = ((x + a * u[0] + b * v[0]) * unit, (y + a * u[1] + b * v[1]) * unit, (z + a * u[2] + b * v[2]) * unit)
        _instant_value(problem, n, work, found)
        values = load(found, 4)
        if largest(values) > best:
            best = largest(values)
            for axis in range(3):
                store(found, axis, n[axis])
                best_normal[axis] = found[axis, lowest_bit(lane_bits(values >= best))]
            radius *= 0.8
        else:
            radius *= 0.5
