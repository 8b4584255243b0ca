"""The planes of the largest weighted sums: branch and bound in single precision, then Newton steps in double."""

from __future__ import annotations

import numpy as np

from ..support.arrays import Array
from . import geometry
from .numpy_life_table import LifeTable
from .numpy_planes import circle_measures
from .numpy_sum_cells import Histories, Planes, Sum, doubt_lives, narrow_down

_POINTS_AT_ONCE = 1024


def best_weighted_planes(cycled: Array, opening: Array, is_one_history: bool, opening_shear: Array, points: Array,
                         weights: Array, starts: Array, reach: int) -> tuple[Array, Array]:
    """The planes that maximise a·Ca + a2·Ca² + b·Na of `cycled` plus c·Nmax of `opening`.

    Parameters
    ----------
    cycled, opening : (all points, steps, 6)
        Histories of stress or strain.
    is_one_history
        Whether those two are the same.
    opening_shear : (all points,)
        An upper bound on the shear of `opening`.
    points : (points,)
        Those to search.
    weights : (4, points)
        a, a2, b and c. None is negative, and a or a2 is 0.
    starts : (points, 3), or (0, 3) for none
        Normals to climb from first.
    reach
        `geometry.BEST_PEAK` or `geometry.TIED_PEAKS`.

    Returns
    -------
    normals : (points, 3)
    measures : (4, points)
        Ca, Cm, Nmax and Nmin of `cycled` there. Of two histories without a weight on shear, the first two may be 0.
    """
    peaks = _Peaks(cycled, None if is_one_history else opening, points, weights)
    if len(starts):
        peaks.climb(np.arange(len(points)), starts.T)
    leaders = []
    for part in _parts(points):
        own = points[part]
        histories = Histories(cycled[own], None if is_one_history else opening[own], opening_shear[own])
        only = Sum(histories, weights[:, part], peaks.value[part])
        ties = narrow_down(histories, [only], close_ties=reach == geometry.TIED_PEAKS)[0]
        stands_alone = only.has_cell.copy()
        for owner, _ in ties:
            stands_alone[owner] = False
        owner, normals = _joined([*ties, only.best_cells(stands_alone)])
        leaders.append((part.start + owner, normals))
    peaks.climb(*_joined(leaders))
    return np.ascontiguousarray(peaks.normal.T), peaks.measures


def limit_planes(stress: Array, shear: Array, points: Array, weights: Array, goals: Array, table: Array, walked: Array,
                 strength_factor: Array) -> tuple[Array, Array, Array, Array]:
    """The plane of the largest a·Ca + a2·Ca² + b·Na + c·Nmax, and those on which that sum first reaches 1.

    Parameters
    ----------
    stress : (all points, steps, 6)
    shear : (all points,)
        An upper bound on its shear.
    points, weights
        As for `best_weighted_planes`.
    goals : (goals,)
        `geometry.FOR_INDEX`, and then `FOR_FACTOR`, `FOR_LIFE` or both, in this order.
    table, walked, strength_factor
        The fields of those points' `LifeTable`, which is read only for the life.

    Returns
    -------
    normals : (goals, points, 3)
    measures : (4, goals, points)
        Ca, Cm, Nmax and Nmin there.
    is_proved : (points,)
        False where another plane may pass 1 at the life that was found.
    is_in_doubt : (points, walked rows)
        Whether one may at a row before that life.
    """
    normals = np.empty((len(goals), len(points), 3))
    measures = np.empty((4, len(goals), len(points)))
    is_proved, is_in_doubt = np.ones(len(points), bool), np.zeros((len(points), len(walked)), bool)
    for part in _parts(points):
        own = points[part]
        histories, lives = Histories(stress[own], None, shear[own]), LifeTable(table, walked, strength_factor[part])
        sums = [Sum(histories, weights[:, part], np.full(len(own), -np.inf), goal, lives) for goal in goals]
        measured = narrow_down(histories, sums)[1]
        if goals[-1] == geometry.FOR_LIFE:
            is_proved[part], is_in_doubt[part] = doubt_lives(histories, sums[-1], lives, measured)
        for place, each in enumerate(sums):
            peaks = _Peaks(stress, None, own, each.weights)
            reach = geometry.BEST_PEAK if each.goal == geometry.FOR_INDEX else geometry.BEST_VALUE
            peaks.climb(*each.best_cells(each.has_cell), reach)
            normals[place, part], measures[:, place, part] = peaks.normal.T, peaks.measures
    return normals, measures, is_proved, is_in_doubt


def _parts(points: Array) -> list[slice]:
    return [slice(first, first + _POINTS_AT_ONCE) for first in range(0, len(points), _POINTS_AT_ONCE)]


class _Peaks:
    """The best plane of each point that a climb has met so far. `opening` is None if it is `cycled`."""

    def __init__(self, cycled: Array, opening: Array | None, points: Array, weights: Array) -> None:
        self._cycled, self._opening = cycled, opening
        self._points, self._weights = points, weights
        self._reads_shear = opening is None or bool(weights[:2].any())
        self.value = np.full(len(points), -np.inf)
        self.normal = np.empty((3, len(points)))
        self.measures = np.empty((4, len(points)))

    def climb(self, owner: Array, normals: Array, reach: int = geometry.BEST_PEAK) -> None:
        """Newton steps from the `normals` (3, planes) of the points `owner` (planes,)."""
        offsets = geometry.STENCIL
        for _ in range(geometry.NEWTON_STEPS):
            if not len(owner):
                return
            u, v = np.array(geometry.tangents(*normals))
            around = normals[:, :, None] + u[:, :, None] * offsets[0] + v[:, :, None] * offsets[1]
            around /= np.sqrt(1 + (offsets**2).sum(axis=0))
            values, measures = self._sum(owner, around)
            values = values.T
            np.maximum.at(self.value, owner, values[0])
            winners = np.flatnonzero(values[0] == self.value[owner])
            self.normal[:, owner[winners]] = normals[:, winners]
            self.measures[:, owner[winners]] = measures[:, winners, 0]
            along, across = geometry.newton_step(*values)
            moving = np.flatnonzero(along * along + across * across > geometry.shortest_step(reach) ** 2)
            owner, normals = owner[moving], (normals + u * along + v * across)[:, moving]
            normals /= np.sqrt((normals * normals).sum(axis=0))

    def _sum(self, owner: Array, normals: Array) -> tuple[Array, Array]:
        """The sum (points, planes) on `normals` (3, points, planes), and the measures (4, points, planes)."""
        point = self._points[owner]
        measures = circle_measures(self._cycled, point, normals, self._reads_shear)
        shear, _, top, bottom = measures
        highest = top
        if self._opening is not None:
            highest = circle_measures(self._opening, point, normals, reads_shear=False)[2]
        a, a2, b, c = self._weights[:, owner, None]
        return (a + a2 * shear) * shear + b * (top - bottom) / 2 + c * highest, measures


def _joined(planes: list[Planes]) -> Planes:
    return np.concatenate([owner for owner, _ in planes]), np.concatenate([normals for _, normals in planes], axis=1)
