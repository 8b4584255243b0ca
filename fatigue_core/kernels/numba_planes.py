"""The stresses on planes, eight at a time. `numpy_planes` documents the arguments and the methods."""

from __future__ import annotations

from typing import Any

import numpy as np
from numba.extending import register_jitable

from ..support.arrays import Array
from . import geometry
from .compiling import helper, inlined, kernel
from .geometry import where
from .lanes import WIDTH, aligned, any_lane, load, spread, sqrt, store

_BOX_COSINES, _BOX_SINES = np.cos(geometry.BOX_ANGLES), np.sin(geometry.BOX_ANGLES)

for _shared in (geometry.tangents, geometry.resolving_weights, geometry.circle_through_origin, geometry.grown_circle,
                geometry.largest_box_diagonal, geometry.newton_step, geometry.squared_cell_radius,
                geometry.coarse_shear_factor, geometry.same_peak_cosine, geometry.shortest_step, geometry.under_load,
                geometry.limit_factor):
    register_jitable(_shared)


@kernel
def plane_measures(stress: Array, owner: Array, normals: Array, amplitude: int, instant_weight: Array) -> Array:
    steps = stress.shape[1]
    planes = len(owner)
    out = np.empty((6, planes))
    # The histories of the two shear components and of the normal stress; for a chord, also the outer steps' shear.
    work = aligned((5 if amplitude == geometry.CHORD else 3) * steps, WIDTH, np.float64)
    batch = aligned(6, WIDTH, np.float64)
    x = work[:steps]
    y = work[steps:2 * steps]
    normal = work[2 * steps:3 * steps]
    outer = work[3 * steps:]
    start = 0
    while start < planes:
        point, count, n = next_planes(owner, normals, start, batch)
        top, bottom = resolve(stress, point, n, normal, x, y)
        cx = cy = spread(0.0, top)
        if amplitude != geometry.NO_SHEAR:
            radius, cx, cy = smallest_circle(x, y, geometry.CIRCLE_TOLERANCE)
            if amplitude == geometry.CIRCLE:
                store(batch, 0, radius)
            elif amplitude == geometry.CHORD:
                store(batch, 0, _half_chord(x, y, radius, cx, cy, outer))
            elif amplitude == geometry.HULL:
                store(batch, 0, _largest_box(x, y))
            else:
                store(batch, 0, _mean_box(x, y))
            store(batch, 1, sqrt(cx * cx + cy * cy))
        store(batch, 2, top)
        store(batch, 3, bottom)
        if len(instant_weight):
            shear, normal_then = _worst_instant(x, y, normal, cx, cy, instant_weight[point])
            store(batch, 4, shear)
            store(batch, 5, normal_then)
        put_lanes(batch, count, out, start)
        start += count
    return out


@helper
def next_planes(owner: Array, normals: Array, start: int, batch: Array) -> tuple[int, int, Any]:
    """The point of the plane `start`, how many of the eight planes from there on are its own, and their normals.

    The normals pass through the first three rows of `batch`, which are zero afterwards.
    """
    point, count = owner[start], 1
    while count < WIDTH and start + count < len(owner) and owner[start + count] == point:
        count += 1
    for axis in range(3):
        for lane in range(WIDTH):
            batch[axis, lane] = normals[axis, start + min(lane, count - 1)]
    n = (load(batch, 0), load(batch, 1), load(batch, 2))
    for axis in range(3):
        store(batch, axis, spread(0.0, n[0]))
    return point, count, n


@helper
def put_lanes(batch: Array, count: int, out: Array, start: int) -> None:
    """Copies the first `count` lanes of each row into `out` (rows, planes), from the plane `start` on."""
    for row in range(len(out)):
        for lane in range(count):
            out[row, start + lane] = batch[row, lane]


@helper
def _weighted(w: Any, s: Any) -> Any:
    return w[0] * s[0] + w[1] * s[1] + w[2] * s[2] + w[3] * s[3] + w[4] * s[4] + w[5] * s[5]


@helper
def resolve(stress: Array, point: int, n: Any, normal: Array, x: Array, y: Array) -> tuple[Any, Any]:
    """Resolve one point's `stress` (points, steps, 6) on eight planes with the normals `n`.

    It fills in the histories (steps, WIDTH) of the `normal` stress and of the shear components `x` and `y`, and returns
    the largest and the smallest normal stress.
    """
    u, v = geometry.tangents(n[0], n[1], n[2])
    wn, wu, wv = geometry.resolving_weights(n, n), geometry.resolving_weights(n, u), geometry.resolving_weights(n, v)
    top, bottom = spread(-np.inf, n[0]), spread(np.inf, n[0])
    for step in range(len(x)):
        s = (stress[point, step, 0], stress[point, step, 1], stress[point, step, 2],
             stress[point, step, 3], stress[point, step, 4], stress[point, step, 5])
        value = _weighted(wn, s)
        top, bottom = where(value > top, value, top), where(value < bottom, value, bottom)
        store(normal, step, value)
        store(x, step, _weighted(wu, s))
        store(y, step, _weighted(wv, s))
    return top, bottom


@helper
def farthest(x: Array, y: Array, cx: Any, cy: Any) -> tuple[Any, Any, Any]:
    """The step of the shear paths (steps, lanes) that is farthest from (cx, cy): its squared distance, x and y."""
    reach, px, py = spread(-1.0, cx), cx, cy
    for step in range(len(x)):
        sx, sy = load(x, step), load(y, step)
        square = (sx - cx) * (sx - cx) + (sy - cy) * (sy - cy)
        is_farther = square > reach
        px = where(is_farther, sx, px)
        py = where(is_farther, sy, py)
        # With a comparison of its own this compiles to one instruction, so the next step need not wait for the mask.
        reach = where(reach > square, reach, square)
    return reach, px, py


@helper
def smallest_circle(x: Array, y: Array, tolerance: float) -> tuple[Any, Any, Any]:
    """The radius, and x and y of the centre, of the smallest circle around the shear paths (steps, lanes)."""
    _, ax, ay = farthest(x, y, load(x, 0), load(y, 0))
    square, bx, by = farthest(x, y, ax, ay)
    square = square * 0.25
    cx = (ax + bx) * 0.5
    cy = (ay + by) * 0.5
    support = (ax, ay, bx, by, bx, by)
    active = square > 0.0
    for _pass in range(geometry.CIRCLE_PASSES):
        reach, px, py = farthest(x, y, cx, cy)
        active = active & (reach > square * tolerance)
        if not any_lane(active):
            break
        grown, gx, gy, support = geometry.grown_circle(support, px, py)
        active = active & (grown > square)
        square, cx, cy = where(active, grown, square), where(active, gx, cx), where(active, gy, cy)
    return sqrt(square), cx, cy


@helper
def _worst_instant(x: Array, y: Array, normal: Array, cx: Any, cy: Any, weight: float) -> tuple[Any, Any]:
    """The shear from the centre, and the normal stress, at the step where shear + weight·normal is largest."""
    worst = spread(-np.inf, cx)
    shear_then = cx
    normal_then = cx
    for step in range(len(x)):
        dx = load(x, step) - cx
        dy = load(y, step) - cy
        value = load(normal, step)
        shear = sqrt(dx * dx + dy * dy)
        total = shear + weight * value
        worse = total > worst
        worst = where(worse, total, worst)
        shear_then = where(worse, shear, shear_then)
        normal_then = where(worse, value, normal_then)
    return shear_then, normal_then


@helper
def _extreme(x: Array, y: Array, cos: float, sin: float) -> tuple[Any, Any]:
    top, px, py = spread(-np.inf, load(x, 0)), load(x, 0), load(y, 0)
    for step in range(len(x)):
        sx, sy = load(x, step), load(y, step)
        along = cos * sx + sin * sy
        higher = along > top
        top, px, py = where(higher, along, top), where(higher, sx, px), where(higher, sy, py)
    return px, py


@helper
def _chord_along(x: Array, y: Array, cos: float, sin: float) -> tuple[Any, Any]:
    ax, ay = _extreme(x, y, cos, sin)
    bx, by = _extreme(x, y, -cos, -sin)
    return ax - bx, ay - by


@helper
def _half_chord(x: Array, y: Array, radius: Any, cx: Any, cy: Any, outer: Array) -> Any:
    """Half the longest chord of the shear paths, whose smallest circle is given.

    Only steps near that circle can end a longer chord than a good first one, so only they are paired.
    """
    _, px, py = farthest(x, y, cx, cy)
    longest, px, py = farthest(x, y, px, py)
    longest = farthest(x, y, px, py)[0]
    inner = sqrt(longest) * (1 + 1e-8) - radius
    count = 0
    outer_x, outer_y = outer[:len(x)], outer[len(x):]
    for step in range(len(x)):
        sx, sy = load(x, step), load(y, step)
        if any_lane((sx - cx) * (sx - cx) + (sy - cy) * (sy - cy) > inner * inner):
            reach = farthest(outer_x[:count], outer_y[:count], sx, sy)[0]
            longest = where(reach > longest, reach, longest)
            store(outer_x, count, sx)
            store(outer_y, count, sy)
            count += 1
    return sqrt(longest) * 0.5


@helper
def _largest_box(x: Array, y: Array) -> Any:
    """The amplitude `HULL`: half the longest diagonal of a box around the shear paths."""
    longest = spread(0.0, load(x, 0))
    for box in range(len(_BOX_COSINES)):
        ax, ay = _chord_along(x, y, _BOX_COSINES[box], _BOX_SINES[box])
        bx, by = _chord_along(x, y, -_BOX_SINES[box], _BOX_COSINES[box])
        middle, spread_squared = geometry.largest_box_diagonal(ax, ay, bx, by)
        diagonal = middle + sqrt(spread_squared)
        longest = where(diagonal > longest, diagonal, longest)
    return sqrt(longest) * 0.5


@helper
def _mean_box(x: Array, y: Array) -> Any:
    """The amplitude `RESOLVED`: half the root mean square of those diagonals."""
    total = spread(0.0, load(x, 0))
    for box in range(len(_BOX_COSINES)):
        (top, bottom), (left, right) = box_sides(x, y, _BOX_COSINES[box], _BOX_SINES[box])
        total = total + (top - bottom) * (top - bottom) + (left - right) * (left - right)
    return sqrt(total / len(_BOX_COSINES)) * 0.5


@inlined
def box_sides(path_x: Array, path_y: Array, cos: float, sin: float) -> Any:
    """The largest and smallest component of a path along a direction, and those at right angles to it."""
    top = left = spread(-np.inf, load(path_x, 0))
    bottom = right = spread(np.inf, top)
    for step in range(len(path_x)):
        x, y = load(path_x, step), load(path_y, step)
        along, across = cos * x + sin * y, cos * y - sin * x
        top, bottom = where(top > along, top, along), where(bottom < along, bottom, along)
        left, right = where(left > across, left, across), where(right < across, right, across)
    return (top, bottom), (left, right)
