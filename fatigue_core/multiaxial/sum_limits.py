"""Index, life and safety factor from one search, for a criterion that rises with a `WeightedSum`.

The search reads the sum's weights from a table, and knows nothing of the ceiling that the amplitude sets. Its planes
are then held against the criterion itself. Where that does not bear them out, `life` goes on from them.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..criteria.calibration import Calibration
from ..kernels import geometry
from ..kernels.numpy_life_table import LifeTable
from ..materials.strengths import StrengthCurves
from ..measures.path import StressPath
from ..measures.planes.limits import limit_planes, terms_of
from ..measures.planes.measures import PlaneMeasures
from ..support.arrays import Array
from ..support.roots import excess, narrow
from . import life
from .cycle import Cycle, cycle_on_planes, weighted_sum

# The table's rows in a decade of life. On a curve of slope 3, a weight on Ca² is then 7e-5 off between two.
_ROWS_IN_A_DECADE = 64
# The share of the limit by which the table's weights may miss the criterion's own.
_MOST_MISMATCH = 2e-4
# The criterion's own life is sought within this many decades of the table's.
_BRACKET = 2e-3
_ROUND_OFF = 1e-9


def has_one_search(calibration: Calibration) -> bool:
    """Whether `solved_cycle` serves a criterion with its options."""
    return (calibration.criterion.rises_with_a_sum and calibration.plane == "max-damage"
            and calibration.options.get("shear_amplitude", "circle") == "circle")


def solved_cycle(path: StressPath, calibration: Calibration, curves: StrengthCurves, seeks_factor: bool,
                 seeks_life: bool) -> Cycle:
    """The cycle at the target life, with its `safety_factor` and its `log_life` where those are sought.

    Parameters
    ----------
    path : StressPath
    calibration : Calibration
        One that `has_one_search`.
    curves : StrengthCurves
        Those of the path's points.
    seeks_factor, seeks_life : bool
    """
    strengths = curves.at(calibration.log_target)
    lives = _Lives.of(calibration, curves, len(path)) if seeks_life else None
    found = limit_planes(path, weighted_sum(calibration, strengths), seeks_factor, lives.table if lives else None)
    cycle = cycle_on_planes(path, calibration, strengths, found.normals, found.measures)

    def cycle_at(points: Array) -> Cycle:
        measures = PlaneMeasures(*(values[:, points] for values in found.measures))
        return cycle_on_planes(path.take(points), calibration, strengths.take(points), found.normals[points], measures)

    if seeks_factor:
        cycle.safety_factor, holds = _safety_factor(cycle, found.measures)
        rest = np.flatnonzero(~(holds & found.is_proved))
        if len(rest):
            cycle.safety_factor[rest] = life.safety_factor(cycle_at(rest), cycle.index(strengths)[rest])
    if lives:
        cycle.log_life, holds = _log_life(cycle, found.measures, lives, curves)
        rest = np.flatnonzero(~(holds & found.is_proved))
        if len(rest):
            cycle.log_life[rest] = _log_life_from(cycle.log_life[rest], cycle_at(rest), curves.take(rest))
    return cycle


class _Lives(NamedTuple):
    log_lives: Array  # log10 of the life in each row
    table: LifeTable

    @classmethod
    def of(cls, calibration: Calibration, curves: StrengthCurves, points: int) -> _Lives:
        def weights_with(strength_factor: Any) -> Array:
            return weighted_sum(calibration, curves.for_points(strength_factor).at(log_lives)).table(len(log_lives))

        log_lives = np.union1d(np.arange(0, curves.log_lives[-1], 1 / _ROWS_IN_A_DECADE), curves.log_lives)
        walked = np.searchsorted(log_lives, curves.log_lives)
        if curves.point_factor is None:
            columns, factor = [weights_with(None), np.zeros((4, len(log_lives)))], np.ones(points)
        else:
            # The line through the weights at two strength factors.
            whole, half = weights_with(1.0), np.array(geometry.under_load(weights_with(0.5), 0.5))
            columns, factor = [2 * half - whole, 2 * (whole - half)], curves.point_factor
        return cls(log_lives, LifeTable(np.concatenate(columns).T.copy(), walked, factor))


def _safety_factor(cycle: Cycle, planes: PlaneMeasures) -> tuple[Array, Array]:
    """The least factor (points,) of some `planes` (planes, points), and where the ceiling leaves it as it is."""
    factors = geometry.limit_factor(weighted_sum(cycle.calibration, cycle.strengths), terms_of(planes))
    factor, plane = _least(factors, planes)
    is_infinite = factor >= geometry.MOST_LOAD_FACTOR * (1 - _ROUND_OFF)
    index = cycle.calibration.formula(plane, cycle.strengths.under_load_factor(factor))
    return np.where(is_infinite, np.inf, factor), is_infinite | (np.abs(index - 1) < _ROUND_OFF)


def _log_life(cycle: Cycle, planes: PlaneMeasures, lives: _Lives, curves: StrengthCurves) -> tuple[Array, Array]:
    """log10 of the least life (points,) of some `planes` (planes, points), and where the criterion bears it out."""
    def index_at(log_life: Array) -> Array:
        return calibration.published_formula(plane, curves.at(log_life))

    calibration, (log_lives, table) = cycle.calibration, lives
    places = [cycle.path.kernels.crossings(*table, terms.copy()) for terms in terms_of(planes).swapaxes(0, 1)]
    place, plane = _least(np.array(places), planes)
    estimate = np.interp(place, np.arange(len(log_lives)), log_lives)
    strengths = curves.at(estimate)
    index = calibration.published_formula(plane, strengths)
    is_cut = (place < np.inf) & (calibration.formula(plane, strengths) < np.minimum(index, 1))
    mismatch = _mismatch(weighted_sum(calibration, strengths).table(len(place)), table.weights_at(place), plane)
    is_tabulated = mismatch <= _MOST_MISMATCH * np.maximum(index, 1) ** 2

    other = np.clip(estimate + np.where(index < 1, _BRACKET, -_BRACKET), 0, log_lives[-1])
    at_other = index_at(other)
    is_finite = np.isfinite(place)
    is_bracketed = is_finite & ((index < 1) != (at_other < 1))
    root = narrow(index_at, np.where(is_bracketed, other, estimate), estimate, excess(at_other), excess(index),
                  tolerance=1e-8, interpolates=True)
    # Beyond the table's last row the index must stay below 1, and before its first it must not.
    agrees = np.where(is_finite, is_bracketed, (index < 1) == (place > 0))
    return np.where(is_finite, root, place), is_tabulated & agrees & ~is_cut


def _mismatch(weights: Array, tabulated: Array, plane: PlaneMeasures) -> Array:
    """About the most (points,) by which two sets of weights (4, points) differ in the sum on a rival of this plane."""
    amplitude = np.maximum(plane.Ca, plane.Na)
    terms = np.array([amplitude, amplitude**2, amplitude, amplitude + np.abs(plane.Nmax)])
    return (np.abs(weights - tabulated) * terms).sum(axis=0)


def _log_life_from(estimate: Array, cycle: Cycle, curves: StrengthCurves) -> Array:
    """As `life.log_life`, for lives that are not much shorter than an `estimate` (points,), but may be far longer.

    The index need not rise steadily on the way, so the planes are sought at each of the curves' lives in turn.
    """
    is_waiting = np.ones(len(estimate), bool)
    for log_life in curves.log_lives[curves.log_lives >= estimate.min()]:
        strengths = curves.at(log_life)
        cycle.follow_planes(strengths, np.flatnonzero(is_waiting & (estimate <= log_life)))
        is_waiting &= cycle.index(strengths) < 1
        if not is_waiting.any():
            break
    return life.log_life(cycle, curves)


def _least(values: Array, measures: PlaneMeasures) -> tuple[Array, PlaneMeasures]:
    """The least of `values` (planes, points) at each point, and the measures (points,) on its plane."""
    points = values.shape[1]
    places = values.argmin(axis=0) * points + np.arange(points)
    return values.take(places), PlaneMeasures(*(each.take(places) for each in measures))
