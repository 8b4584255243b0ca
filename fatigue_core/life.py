"""Life and safety factor of a cycle: the life, or the load, at which its index reaches 1."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from .arrays import Array
from .cycle import Cycle
from .roots import first_crossing
from .strengths import StrengthCurves, Strengths

_MOST_PLANE_MOVES = 8
#: Values of the logarithm of the load factor between which the limit is sought.
LOG_FACTORS = np.array([-12, -6, -3, -2, *np.arange(-1, 1.1, 0.25), 1.5, 2, 3, 6, 12, 30])


def _reaches_one(cycle: Cycle, strengths_at: Callable[[Any], Strengths], nodes: Array) -> Array:
    """Solves on the planes known so far, looks for worse planes at that solution, and repeats."""
    def solve() -> Array:
        return first_crossing(lambda x: cycle.index(strengths_at(x)), nodes, len(cycle.path))

    root, moving = solve(), np.arange(len(cycle.path))
    for _ in range(_MOST_PLANE_MOVES):
        known = cycle.planes_known
        moving = cycle.follow_planes(strengths_at(np.clip(root, nodes[0], nodes[-1])), moving[root[moving] > -np.inf])
        if cycle.planes_known > known:
            root = solve()
        if not len(moving):
            break
    return root


def log_life(cycle: Cycle, curves: StrengthCurves) -> Array:
    """log10 of the life (points,), with the constants identified anew at each life; −inf if under one cycle."""
    return _reaches_one(cycle, curves.at, curves.log_lives)


def safety_factor(cycle: Cycle, index: Array) -> Array:
    """The factor on the whole cycle, whose `index` is given, that reaches the limit; inf if none does."""
    if cycle.calibration.linear:
        return np.where(index > 0, 1 / np.where(index > 0, index, 1), np.inf)
    return 10.0 ** _reaches_one(cycle, lambda x: cycle.strengths.under_load_factor(10.0**x), LOG_FACTORS)
