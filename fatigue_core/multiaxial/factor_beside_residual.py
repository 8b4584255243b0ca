"""The safety factor beside a residual stress or a preload, for a criterion that rises with a `WeightedSum`.

On one plane the factor has a closed form, since the fixed stress only adds to Nmax. The plane of most damage under that
factor gives a lesser one, and so on. Two or three searches do what takes nine where the index is solved for as it is.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..kernels import geometry
from ..measures.ceiling import MOST_GAIN
from ..measures.planes.limits import terms_of
from ..measures.planes.measures import PlaneMeasures
from ..measures.planes.weighted import largest_sum
from ..measures.stressing import Stressing
from ..support import tensors
from ..support.arrays import Array
from ..support.roots import load_factor
from .cycle import Cycle, weighted_sum

# A plane that lowers the factor by less than this share is so close that the next would lower it by about its square.
_SETTLED = 3e-4
_MOST_SEARCHES = 8
# Under a greater factor, round-off in the fixed stress would pass for a load.
_MOST_FACTOR = 1e9


def factor_beside_residual(stressing: Stressing, cycle: Cycle, index_under: Callable[[Array, Array], Array],
                           tolerance: float) -> Array:
    """The factor (points,) on the applied load at which the index reaches 1.

    Parameters
    ----------
    stressing : Stressing
    cycle : Cycle
        That of the stressing, at the target life.
    index_under, tolerance
        As for `load_factor`, which takes the points where the ceiling of the amplitude matters.
    """
    found = _by_planes(stressing, cycle)
    rest = np.flatnonzero(np.isnan(found))
    if len(rest):
        # The index may pass 1 more than once. Where it is above 1, it is followed from a load whose ceiling is not.
        path, strength = cycle.path.take(rest), cycle.calibration.axial_strength(cycle.strengths.take(rest))
        ceiling = MOST_GAIN * (2 * path.root_j2a + path.Pa) / strength
        start = 1 / np.where(cycle.index(cycle.strengths)[rest] > 1, ceiling, 1)
        found[rest] = start * load_factor(lambda factor, points: index_under(start[points] * factor, rest[points]),
                                          index_under(start, rest), tolerance)
    return found


def _by_planes(stressing: Stressing, cycle: Cycle) -> Array:
    """NaN where the fixed stress alone reaches the limit, or where the ceiling keeps the index below it."""
    def factor_on(points: Array, normals: Array, measures: PlaneMeasures, factor: Array) -> Array:
        """Of planes whose `measures` (points,) were taken under a `factor`."""
        fixed = tensors.normal_component(stressing.residual[points], normals)
        terms = terms_of(measures)
        terms[3] -= fixed
        own = weights[:, points]
        return factor * geometry.limit_factor(own / (1 - own[3] * fixed), terms)

    calibration, count = cycle.calibration, len(cycle.path)
    sums = weighted_sum(calibration, cycle.strengths)
    weights = sums.table(count)
    points = np.flatnonzero(weights[3] * tensors.largest_principal(stressing.residual) < 1 - _SETTLED)
    normals = cycle.crack()[0][points]
    factor = factor_on(points, normals, cycle.path.on_planes(points, normals.T), np.ones(len(points)))
    found, is_settled = np.full(count, np.nan), np.zeros(len(points), bool)
    for _ in range(_MOST_SEARCHES):
        kept = np.flatnonzero(~is_settled & (factor < _MOST_FACTOR))
        if not len(kept):
            break
        points, factor = points[kept], factor[kept]
        path = stressing.take(points).scaled(factor).path
        normals, measures = largest_sum(path, np.arange(len(points)), sums.take(points), geometry.CIRCLE)
        plane = PlaneMeasures(*(values[0] for values in measures))
        lesser = np.minimum(factor_on(points, normals, plane, factor), factor)
        is_settled = lesser > (1 - _SETTLED) * factor
        strengths = cycle.strengths.take(points)
        is_cut = calibration.formula(plane, strengths) < calibration.published_formula(plane, strengths)
        found[points[is_settled & ~is_cut]] = lesser[is_settled & ~is_cut]
        factor = lesser
    return found
