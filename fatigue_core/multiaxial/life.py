"""Life and safety factor of a cycle: the life, or the load, at which its index reaches 1."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..criteria.calibration import Calibration
from ..materials.material import CURVES
from ..materials.strengths import StrengthCurves, Strengths
from ..support.arrays import Array
from ..support.roots import excess, first_crossing, with_missed_crossings
from ..support.status import Status, flag
from .cycle import Cycle

_MOST_PLANE_MOVES = 8
# Tolerances of a solution: of one that only tells at which strengths to look for planes, and of the result.
_ROUGH, _FINE = 3e-4, 1e-11
# Two solutions that lie more decades apart than this are not the same crossing.
_FAR = 0.02
# A stress is high if its largest √J2 is above this share of the torsion strength.
_HIGH_STRESS = 0.8
#: Below this life S-N curves are extrapolated, and stress criteria doubtful.
LOW_CYCLE = 1e3
#: Values of the logarithm of the load factor between which the limit is sought.
_LOG_FACTORS = np.array([-12, -6, -3, -2, *np.arange(-1, 1.1, 0.25), 1.5, 2, 3, 6, 12, 30])


class OneCurve(NamedTuple):
    """Where the strengths keep their ratios, a cycle's index at the target life gives its life from one curve."""

    log_lives: Array
    #: The logarithm of the index at the target life of a cycle that has each of those lives.
    excess: Array

    @classmethod
    def of(cls, calibration: Calibration, curves: Any) -> OneCurve | None:
        read = [key for key in CURVES if key in calibration.needs]
        if calibration.linear:
            scales = set(calibration.needs) <= set(CURVES)
        else:
            # Such a rule divides by the axial strength, and reads only static strengths beside it.
            scales = "mean_stress" in calibration.options and len(read) == 1
        # The shape of a Haigh diagram changes with life.
        if not (scales and read) or "haigh" in calibration.needs:
            return None
        strengths, reference = curves.at(curves.log_lives), curves.at(calibration.log_target)
        falls = np.log([strengths.of(key) / reference.of(key) for key in read])
        return cls(curves.log_lives, falls[0]) if np.ptp(falls, axis=0).max() < 1e-12 else None

    def log_life(self, index: Array) -> Array:
        return np.interp(-excess(index), -self.excess, self.log_lives, -np.inf, np.inf)


def _reaches_one(cycle: Cycle, strengths_at: Callable[[Any], Strengths], nodes: Array) -> Array:
    """Solves on the planes known so far, looks for worse planes at that solution, and repeats."""
    # Every solution walks the same nodes.
    at_node = cache(strengths_at)

    def index_at(x: Any) -> Array:
        return cycle.index(strengths_at(x) if np.ndim(x) else at_node(x))

    def strengths_near(root: Array) -> Strengths:
        return strengths_at(np.clip(root, nodes[0], nodes[-1]))

    def solve(tolerance: float, before: Array) -> Array:
        root = first_crossing(index_at, nodes, len(cycle.path), tolerance)
        is_lost = root > before + _FAR
        if is_lost.any():
            # A plane may pass 1 at the solution `before`, and fall below it again by the next node.
            is_lost &= cycle.index(strengths_near(before)) >= 1 - 2 * _ROUGH
            end = np.where(is_lost, np.maximum(before, nodes[0]), np.inf)
            root = np.minimum(first_crossing(lambda x: index_at(np.minimum(x, end)), nodes, len(end), tolerance), end)
        return root

    root = np.full(len(cycle.path), np.inf)
    if cycle.has_moving_plane:
        root, moving = solve(_ROUGH, root), np.arange(len(cycle.path))
        if cycle.climb_planes(strengths_near(root), moving[root > -np.inf]):
            root = solve(_ROUGH, root)
        for _ in range(_MOST_PLANE_MOVES):
            moving = cycle.follow_planes(strengths_near(root), moving[root[moving] > -np.inf])
            if not len(moving):
                break
            root = solve(_ROUGH, root)
    return solve(_FINE, root)


def log_life(cycle: Cycle, curves: StrengthCurves) -> Array:
    """log10 of the life (points,), with the constants identified anew at each life; −inf if under one cycle."""
    if cycle.log_life is not None:
        return cycle.log_life
    found = _reaches_one(cycle, curves.at, curves.log_lives)
    if cycle.has_moving_plane and _fails_earlier(cycle, curves, found):
        return np.minimum(found, _reaches_one(cycle, curves.at, curves.log_lives))
    return found


def _fails_earlier(cycle: Cycle, curves: StrengthCurves, found: Array) -> bool:
    """Whether searches at short lives find planes that fail sooner than the lives `found` (points,).

    Where the curves differ in slope, the weight of a mean stress changes with life, and the index may fall as life
    grows. Searches are dear, so they are kept for the points that pass the target life although their stress is high.
    """
    calibration, path = cycle.calibration, cycle.path
    if calibration.criterion.reads_strain or "torsion" not in calibration.needs:
        return False
    is_waiting = (found > calibration.log_target) & (path.largest_root_j2 > _HIGH_STRESS * cycle.strengths.t)
    waiting = np.flatnonzero(is_waiting)
    # The index turns from rising to falling where a ratio of the strengths reaches its bound, or at a knee.
    for earlier in sorted(each for each in curves.corners if 0 <= each < calibration.log_target):
        strengths = curves.at(earlier)
        cycle.follow_planes(strengths, waiting)
        waiting = waiting[cycle.index(strengths)[waiting] < 1]
    return len(waiting) < is_waiting.sum()


def safety_factor(cycle: Cycle, index: Array) -> Array:
    """The factor on the whole cycle, whose `index` is given, that reaches the limit; inf if none does."""
    if cycle.safety_factor is not None:
        return cycle.safety_factor
    if cycle.calibration.linear:
        return np.where(index > 0, 1 / np.where(index > 0, index, 1), np.inf)

    def index_under(factors: Array, points: Array) -> Array:
        for_all_points = np.ones(len(index))
        for_all_points[points] = factors
        return cycle.index(cycle.strengths.under_load_factor(for_all_points))[points]

    factor = 10.0 ** _reaches_one(cycle, lambda x: cycle.strengths.under_load_factor(10.0**x), _LOG_FACTORS)
    return with_missed_crossings(index_under, index, factor, _FINE)


def cycles(log_life: Array, curves: StrengthCurves) -> Array:
    """The life itself: at least 1, and NaN above a limit that has no curve."""
    return np.where(curves.limit_only & (log_life < np.inf), np.nan, 10.0 ** np.maximum(log_life, 0))


def life_flags(log_life: Array, calibration: Calibration, curves: StrengthCurves) -> Array:
    """The flags that follow from where on the S-N curves a cycle, and the target life, lie."""
    def at_either_life(condition: Any) -> Array:
        return condition(calibration.log_target) | condition(np.clip(log_life, 0, curves.log_lives[-1]))

    life = cycles(log_life, curves)
    beyond_stress_criteria = (life < LOW_CYCLE) & (not calibration.criterion.reads_strain)
    status = (flag(Status.INFINITE_LIFE, log_life == np.inf)
              | flag(Status.ESTIMATED_STRENGTH, bool(calibration.estimates))
              | flag(Status.OUTSIDE_TABLE, calibration.material.is_outside_temperatures)
              | flag(Status.LIMIT_ONLY, np.isnan(life))
              | flag(Status.LOW_CYCLE, beyond_stress_criteria)
              | flag(Status.FIRST_CYCLE, (log_life < 0) & (not curves.limit_only))
              | flag(Status.RATIOS_HELD, at_either_life(curves.holds_ratios)))
    doubtful = calibration.criterion.doubtful
    if doubtful:
        status |= flag(Status.DOUBTFUL_RATIO, at_either_life(lambda x: doubtful(curves.at(x))))
    return status
