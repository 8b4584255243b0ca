"""What an energy criterion reads on a plane under Hooke's law, if it takes the amplitude of the shear stress.

The strain's shear is then the stress's times a compliance, 1/2G. So both amplitudes are largest along the longest chord
of the shear path, and no directions need be tried.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..support.arrays import Array
from .compiling import helper, inlined
from .geometry import where
from .lanes import any_lane, load, spread, sqrt, store
from .numba_planes import farthest, resolve


@helper
def elastic_measures_on(stress: Array, strain: Array, point: int, n: Any, compliance: float, work: Array,
                        found: Array) -> None:
    """As `numba_energy.measures_on`."""
    steps = stress.shape[1]
    x, y, normal = work[:steps], work[steps:2 * steps], work[2 * steps:3 * steps]
    top, bottom = resolve(strain, point, n, normal, x, y)
    opening = resolve(stress, point, n, normal, x, y)[0]
    chord = sqrt(_squared_chord(work, steps, load(x, 0), load(y, 0), spread(0.0, top), 0.0)[0])
    store(found, 0, compliance * chord)
    store(found, 1, 0.5 * (top - bottom))
    store(found, 2, opening)
    store(found, 3, 0.5 * chord)


@inlined
def elastic_shear_work(work: Array, steps: int, compliance: float, floor: Any, slack: float) -> Any:
    """A lower and an upper bound of τ·γa, which lie within `slack` unless below `floor`; and upper bounds of τ and γa.

    `work` has four rows for each step. It begins with the histories of x and y of the shear stress, less their means.
    """
    of_square, zero = 0.5 * compliance, spread(0.0, floor)
    lower, upper = _squared_chord(work, steps, zero, zero, floor * (1 / of_square), slack / of_square)
    return of_square * lower, of_square * upper, 0.5 * sqrt(upper), compliance * sqrt(upper)


@helper
def _squared_chord(work: Array, steps: int, start_x: Any, start_y: Any, floor: Any, slack: float) -> tuple[Any, Any]:
    """Such bounds on the squared longest chord. The start is any place within the paths."""
    x, y, outer_x, outer_y = work[:steps], work[steps:2 * steps], work[2 * steps:3 * steps], work[3 * steps:4 * steps]
    _, ax, ay = farthest(x, y, start_x, start_y)
    lower, bx, by = farthest(x, y, ax, ay)
    cx, cy = 0.5 * (ax + bx), 0.5 * (ay + by)
    squared_radius = _squared_reach(x, y, cx, cy)
    upper = 4.0 * squared_radius
    is_open = (upper - lower > slack) & (upper >= floor)
    if not any_lane(is_open):
        return lower, upper
    # Only steps that lie this far from the centre can end a longer chord.
    inner = sqrt(lower) - sqrt(squared_radius)
    squared_inner = where(is_open, inner * inner, np.inf)
    count = 0
    for step in range(steps):
        sx, sy = load(x, step), load(y, step)
        store(outer_x, count, sx)
        store(outer_y, count, sy)
        count += any_lane((sx - cx) * (sx - cx) + (sy - cy) * (sy - cy) >= squared_inner)
    for step in range(1, count):
        reach = _squared_reach(outer_x[:step], outer_y[:step], load(outer_x, step), load(outer_y, step))
        lower = where(lower > reach, lower, reach)
    return lower, where(is_open, lower, upper)


@inlined
def _squared_reach(x: Array, y: Array, cx: Any, cy: Any) -> Any:
    """The largest squared distance of the paths from a place."""
    reach = spread(0.0, cx)
    for step in range(len(x)):
        dx, dy = load(x, step) - cx, load(y, step) - cy
        square = dx * dx + dy * dy
        reach = where(reach > square, reach, square)
    return reach
