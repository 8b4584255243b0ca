"""The plane on which a `WeightedSum` is largest, together with those on which it first reaches 1.

The measures on a plane depend on neither the load's size nor the material, so one search serves all three.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...kernels import geometry
from ...kernels.numpy_life_table import LifeTable
from ...support.arrays import Array
from ..path import StressPath
from .measures import PlaneMeasures, WeightedSum
from .mohr_circle import MohrCircle
from .weighted import largest_sum

_NO_TABLE = np.empty((0, 8)), np.empty(0, np.int64)
# A turn of the plane that raises the sum by less than this is so small that the next would raise it by its square.
_SETTLED = 1e-4
_MOST_TURNS = 8
# A plane must pass the first one by this share to take its place, so that round-off does not choose among equals.
_CLEAR_GAIN = 1e-7


class LimitPlanes(NamedTuple):
    normals: Array  # (points, 3), of the plane of the largest sum
    measures: PlaneMeasures  # (planes, points), on that plane first
    is_proved: Array  # (points,); False where a plane that is not among these may reach a limit sooner


def limit_planes(path: StressPath, weights: WeightedSum, seeks_factor: bool, lives: LifeTable | None) -> LimitPlanes:
    """The plane of the largest sum, and those of the least load factor and of the least life at which it reaches 1.

    Parameters
    ----------
    path : StressPath
    weights : WeightedSum
        At the target life. It must not weigh both Ca and its square.
    seeks_factor : bool
        Whether the plane of the least load factor is wanted.
    lives : LifeTable, optional
        The weights against life, if the plane of the least life is wanted.
    """
    is_sought = [True, seeks_factor, lives is not None]
    goals = np.array([geometry.FOR_INDEX, geometry.FOR_FACTOR, geometry.FOR_LIFE])[is_sought]
    given = np.maximum(weights.table(len(path)), 0)
    lives = lives or LifeTable(*_NO_TABLE, np.ones(len(path)))
    normals, found = np.empty((len(goals), len(path), 3)), np.empty((4, len(goals), len(path)))
    is_proved, is_in_doubt = np.empty(len(path), bool), np.empty((len(path), len(lives.walked)), bool)
    for points, search in ((np.flatnonzero(path.is_proportional), _on_mohr_circle),
                           (np.flatnonzero(~path.is_proportional), _over_all_planes)):
        if len(points):
            # A slice spares the copies where all points are alike.
            rows = points if len(points) < len(path) else slice(None)
            normals[:, rows], found[:, :, rows], is_proved[rows], is_in_doubt[rows] = search(
                path, points, np.ascontiguousarray(given[:, rows]), goals, lives.take(rows))
    if is_in_doubt.any():
        points, earlier = _failing_earlier(path, lives, is_in_doubt)
        found[:, -1, points] = earlier
        is_proved[points] = False
    # Each plane is the best to within the search's tolerance only, so another may pass the first.
    sums = (given[:, None] * _terms(found)).sum(axis=0)
    for other in range(1, len(goals)):
        points = np.flatnonzero(sums[other] - sums[0] > _CLEAR_GAIN * np.abs(sums[0]))
        normals[0, points] = normals[other, points]
        sums[0, points] = sums[other, points]
        found[:, 0, points], found[:, other, points] = found[:, other, points], found[:, 0, points]
    return LimitPlanes(normals[0], PlaneMeasures.without_instant(found), is_proved)


def terms_of(measures: PlaneMeasures) -> Array:
    """Ca, Ca², Na and Nmax (4, ...), which a `WeightedSum` weighs."""
    return np.array([measures.Ca, measures.Ca**2, measures.Na, measures.Nmax])


def _terms(found: Array) -> Array:
    """From Ca, Cm, Nmax and Nmin (4, ...)."""
    return terms_of(PlaneMeasures.without_instant(found))


def _failing_earlier(path: StressPath, lives: LifeTable, is_in_doubt: Array) -> tuple[Array, Array]:
    """Searches the walked rows that are in doubt (points, rows).

    Returns the points that reach 1 in any, and Ca, Cm, Nmax and Nmin (4, points) on the plane that does so first.
    """
    points, walks = np.nonzero(is_in_doubt)
    weights = lives.take(points).weights_at(lives.walked[walks])
    found = np.array(largest_sum(path, points, WeightedSum(*weights), geometry.CIRCLE)[1][:4])[:, 0]
    reached = np.flatnonzero((weights * _terms(found)).sum(axis=0) >= 1)
    failing, first = np.unique(points[reached], return_index=True)
    return failing, found[:, reached[first]]


def _over_all_planes(path: StressPath, points: Array, weights: Array, goals: Array,
                     lives: LifeTable) -> tuple[Array, Array, Array, Array]:
    return path.kernels.limit_planes(path.stress, path.largest_root_j2, points, weights, goals, *lives)


def _on_mohr_circle(path: StressPath, points: Array, weights: Array, goals: Array,
                    lives: LifeTable) -> tuple[Array, Array, Array, Array]:
    """As the kernel, for proportional histories.

    A plane gives the weights at its limit, those give the best plane in closed form, and so on.
    """
    circle = MohrCircle.of(path).take(points)
    cos, sin = circle.peak_of(WeightedSum(*weights))
    found = np.repeat(np.array(circle.measures(cos, sin)[:4])[:, None], len(goals), axis=1)
    is_proved = np.ones(len(points), bool)
    for place, goal in enumerate(goals[1:], 1):
        turning, terms = np.arange(len(points)), _terms(found[:, 0])
        for _ in range(_MOST_TURNS):
            if goal == geometry.FOR_FACTOR:
                given = weights.take(turning, axis=1)
                at_limit = np.array(geometry.under_load(given, geometry.limit_factor(given, terms)))
            else:
                own = lives.take(turning)
                at_limit = own.weights_at(path.kernels.crossings(*own, terms))
            part = circle.take(turning)
            measures = part.measures(*part.peak_of(WeightedSum(*at_limit)))
            found[:, place, turning if len(turning) < len(points) else slice(None)] = measures[:4]
            before, terms = terms, terms_of(measures)
            kept = np.flatnonzero((at_limit * (terms - before)).sum(axis=0) > _SETTLED)
            turning, terms = turning[kept], terms.take(kept, axis=1)
            if not len(turning):
                break
        is_proved[turning] = False
    is_in_doubt = np.zeros((len(points), len(lives.walked)), bool)
    if goals[-1] == geometry.FOR_LIFE:
        earliest, latest = (path.kernels.crossings(*lives, terms)[:, None]
                            for terms in (circle.largest_terms(), _terms(found[:, -1])))
        is_in_doubt = (earliest <= lives.walked) & (lives.walked < latest)
    # Only the first plane is reported, and no other can pass it.
    return circle.normals(cos), found, is_proved, is_in_doubt
