"""The measures of one point's history on sixteen cells at a time, in single precision.

Plane stress, or two or three load cases, move a history in at most three directions. It is then resolved from its
shares of those, which takes about half the work.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numba.extending import register_jitable

from ..support.arrays import Array
from . import geometry
from .compiling import helper, inlined
from .geometry import where
from .lanes import SINGLES, aligned, any_lane, lane_bits, largest, load, lowest_bit, spread, sqrt, store
from .numba_planes import farthest
from .numba_singles import normal_component, normal_extremes, normal_weights, shear_weights

_FEW_DIRECTIONS = 3
#: Stands for any larger number of directions.
ALL_DIRECTIONS = 6
# A shorter history is resolved sooner than its directions are.
_LEAST_STEPS = 12


class Singles(NamedTuple):
    """Room for one history."""

    rows: Array  # (steps + 1, 6), as `centred_singles` gives them
    directions: Array  # (3, 6), each like a row
    shares: Array  # (3, steps or a few more): each step's multiples of them
    left_over: Array  # (blocks of sixteen steps, 6, 16): what those directions leave of the rows
    x: Array  # (steps, 16): the two shear components on the planes that were resolved last
    y: Array


@register_jitable
def singles_for(steps: int) -> Singles:
    blocks = (steps + SINGLES - 1) // SINGLES
    return Singles(np.empty((steps + 1, 6), np.float32), np.zeros((_FEW_DIRECTIONS, 6), np.float32),
                   np.zeros((_FEW_DIRECTIONS, blocks * SINGLES), np.float32),
                   aligned(6 * blocks, SINGLES, np.float32).reshape((blocks, 6, SINGLES)),
                   aligned(steps, SINGLES, np.float32), aligned(steps, SINGLES, np.float32))


@helper
def find_directions(history: Singles, negligible: float) -> int:
    """Fills in `directions` and `shares` from the rows, by Gram and Schmidt's method. Returns how many it takes.

    That is 2, 3 or `ALL_DIRECTIONS`. What they leave of any step is no longer than `negligible`.
    """
    steps, left_over = len(history.x), history.left_over
    if steps < _LEAST_STEPS:
        return ALL_DIRECTIONS
    for step in range(steps):
        for axis in range(6):
            left_over[step >> 4, axis, step & 15] = history.rows[step, axis]
    for found in range(_FEW_DIRECTIONS + 1):
        square, block, lane = _longest_step(left_over)
        if found >= 2 and square <= negligible * negligible:
            return found
        if found < _FEW_DIRECTIONS:
            direction = history.directions[found]
            for axis in range(6):
                direction[axis] = left_over[block, axis, lane] / np.sqrt(square + 1e-36)
            _take_out(direction, left_over, history.shares[found])
    return ALL_DIRECTIONS


@inlined
def _longest_step(left_over: Array) -> tuple[float, int, int]:
    """Its squared length, its block and its lane."""
    longest = (-1.0, 0, 0)
    for block in range(len(left_over)):
        squares = spread(0.0, load(left_over[block], 0))
        for axis in range(6):
            squares = squares + load(left_over[block], axis) * load(left_over[block], axis)
        square = largest(squares)
        if square > longest[0]:
            longest = (np.float64(square), block, lowest_bit(lane_bits(squares >= square)))
    return longest


@inlined
def _take_out(direction: Array, left_over: Array, shares: Array) -> None:
    for block in range(len(left_over)):
        steps = left_over[block]
        share = spread(0.0, load(steps, 0))
        for axis in range(6):
            share = share + direction[axis] * load(steps, axis)
        store(shares, block, share)
        for axis in range(6):
            store(steps, axis, load(steps, axis) - direction[axis] * share)


@inlined
def _along(weights: Any, direction: Array) -> Any:
    """The component of a direction, without its last entry."""
    return (weights[0] * direction[0] + weights[1] * direction[1] + weights[2] * direction[2]
            + weights[3] * direction[3] + weights[4] * direction[4])


@inlined
def _of_two(weights: Any, history: Singles) -> Any:
    return _along(weights, history.directions[0]), _along(weights, history.directions[1])


@inlined
def _of_three(weights: Any, history: Singles) -> Any:
    return (*_of_two(weights, history), _along(weights, history.directions[2]))


@inlined
def _combined(weights: Any, shares: Array, step: int) -> Any:
    """The length of `weights` is known when this is compiled, so the loop is unrolled."""
    total = weights[0] * shares[0, step]
    for term in range(1, len(weights)):
        total = total + weights[term] * shares[term, step]
    return total


@inlined
def normal_range(history: Singles, directions: int, n: Any) -> tuple[Any, Any]:
    """Na and Nmax, without the mean's pressure, on the planes `n`."""
    steps, weights = len(history.x), normal_weights(n)
    if directions == ALL_DIRECTIONS:
        top, bottom = normal_extremes(history.rows, weights)
    else:
        first = _along(weights, history.directions[0]) + history.directions[0, 5]
        second = _along(weights, history.directions[1]) + history.directions[1, 5]
        if directions == 2:
            top, bottom = _extremes((first, second), history.shares, steps)
        else:
            third = _along(weights, history.directions[2]) + history.directions[2, 5]
            top, bottom = _extremes((first, second, third), history.shares, steps)
    return 0.5 * (top - bottom), top + normal_component(weights, history.rows, steps)


@inlined
def _extremes(weights: Any, shares: Array, steps: int) -> tuple[Any, Any]:
    top = other_top = bottom = other_bottom = _combined(weights, shares, steps - 1)
    # Even and odd steps have extremes of their own, so that one comparison need not wait for the one before.
    for pair in range(steps // 2):
        value = _combined(weights, shares, 2 * pair)
        other = _combined(weights, shares, 2 * pair + 1)
        top = _greater(top, value)
        bottom = _lesser(bottom, value)
        other_top = _greater(other_top, other)
        other_bottom = _lesser(other_bottom, other)
    return _greater(top, other_top), _lesser(bottom, other_bottom)


@inlined
def _greater(first: Any, second: Any) -> Any:
    return where(first > second, first, second)


@inlined
def _lesser(first: Any, second: Any) -> Any:
    return where(first < second, first, second)


@inlined
def shear_bounds(history: Singles, directions: int, n: Any, needed: Any, slack: float) -> tuple[Any, Any]:
    """A lower and an upper bound of Ca on the planes `n`, within `slack` unless both are below the `needed` Ca."""
    x, y = history.x, history.y
    of_x, of_y = shear_weights(n)
    if directions == 2:
        reach, ax, ay = _shear_paths(_of_two(of_x, history), _of_two(of_y, history), history.shares, x, y)
    elif directions == 3:
        reach, ax, ay = _shear_paths(_of_three(of_x, history), _of_three(of_y, history), history.shares, x, y)
    else:
        reach, ax, ay = _shear_paths(of_x, of_y, history.rows.T, x, y)
    most = sqrt(reach)
    if not any_lane(most >= needed):
        return spread(0.0, most), most
    square, bx, by = farthest(x, y, ax, ay)
    square = square * 0.25
    least = sqrt(square)
    cx = (ax + bx) * 0.5
    cy = (ay + by) * 0.5
    if _is_in_doubt(least, most, needed, slack):
        most = _lesser(_reach_from(x, y, cx, cy), most)
    # Most circles rest on that chord.
    support = (ax, ay, bx, by, bx, by)
    for _pass in range(geometry.CIRCLE_PASSES):
        if not _is_in_doubt(least, most, needed, slack):
            break
        _, px, py = farthest(x, y, cx, cy)
        grown, cx, cy, support = geometry.grown_circle(support, px, py)
        if not any_lane(grown > square):
            break
        square = _greater(grown, square)
        least = sqrt(square)
        most = _lesser(_reach_from(x, y, cx, cy), most)
    return _lesser(least, most), most


@inlined
def _reach_from(x: Array, y: Array, cx: Any, cy: Any) -> Any:
    """The distance of the `farthest` step, which takes half as long to find as the step itself."""
    def square(step: int) -> Any:
        dx = load(x, step) - cx
        dy = load(y, step) - cy
        return dx * dx + dy * dy

    reach = other_reach = square(len(x) - 1)
    for pair in range(len(x) // 2):
        reach = _greater(reach, square(2 * pair))
        other_reach = _greater(other_reach, square(2 * pair + 1))
    return sqrt(_greater(reach, other_reach))


@inlined
def _is_in_doubt(least: Any, most: Any, needed: Any, slack: float) -> bool:
    return any_lane((most - least > slack) & (most >= needed))


@inlined
def _shear_paths(of_x: Any, of_y: Any, shares: Array, x: Array, y: Array) -> tuple[Any, Any, Any]:
    """Fills in `x` and `y`, and returns what `farthest` would from the origin."""
    # One loop for both would need more registers than AVX2 has.
    for step in range(len(x)):
        store(x, step, _combined(of_x, shares, step))
    reach = spread(-1.0, of_x[0])
    far_x = far_y = reach
    for step in range(len(x)):
        sx = load(x, step)
        sy = _combined(of_y, shares, step)
        store(y, step, sy)
        square = sx * sx + sy * sy
        is_farther = square > reach
        far_x = where(is_farther, sx, far_x)
        far_y = where(is_farther, sy, far_y)
        reach = _greater(reach, square)
    return reach, far_x, far_y
