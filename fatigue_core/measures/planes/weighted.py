"""The plane on which a `WeightedSum` of shear and normal measures is largest."""

from __future__ import annotations

import numpy as np

from ...kernels import geometry
from ...support.arrays import Array
from ..path import StressPath, remembered
from .measures import PlaneMeasures, WeightedSum
from .mohr_circle import MohrCircle
from .orientation import cell_normals
from .search import best_planes

#: The weight of the second term that decides between tied planes.
TIE = 1e-4
_NO_STARTS = np.empty((0, 3))


def largest_sum(path: StressPath, points: Array, weights: WeightedSum, amplitude: int, reach: int = geometry.BEST_PEAK,
                starts: Array | None = None) -> tuple[Array, PlaneMeasures]:
    """The planes on which a sum is largest.

    Parameters
    ----------
    path : StressPath
    points : (points,)
        Those of the path to search, in rising order. With the smallest circle, a point may come several times.
    weights : WeightedSum
        Of those points. It must not weigh both Ca and its square.
    amplitude
        How the shear amplitude is measured.
    reach
        `geometry.BEST_PEAK` or `geometry.TIED_PEAKS`.
    starts : (points, 3), optional
        Normals that may lie near the peak.

    Returns
    -------
    normals : (points, 3)
    measures : PlaneMeasures
        Each is (1, points), `without_instant`.
    """
    normals, measures = np.empty((len(points), 3)), np.empty((6, 1, len(points)))
    is_proportional = path.is_proportional[points]
    proportional, general = np.flatnonzero(is_proportional), np.flatnonzero(~is_proportional)
    if len(proportional):
        circle = MohrCircle.of(path).take(points[proportional])
        cos, sin = circle.peak_of(weights.take(proportional))
        # A slice spares the copies where all points are alike.
        rows = proportional if len(general) else slice(None)
        normals[rows], measures[:, 0, rows] = circle.normals(cos), circle.measures(cos, sin)
    if len(general):
        rows = general if len(proportional) else slice(None)
        own = np.maximum(weights.take(general).table(len(general)), 0)
        if amplitude == geometry.CIRCLE:
            normals[rows], found = path.kernels.best_weighted_planes(
                path.stress, path.stress, True, path.largest_root_j2, points[rows], own,
                _NO_STARTS if starts is None else starts[rows], reach)
            measures[:, 0, rows] = PlaneMeasures.without_instant(found)
        else:
            part = path.take(points[rows])
            normals[rows] = by_general_search(part, part, own, amplitude, reach == geometry.TIED_PEAKS)
            measures[:, :, rows] = part.on_own_planes(normals[None, rows], amplitude)
    return normals, PlaneMeasures(*measures)


@remembered
def largest_shear_plane(path: StressPath, amplitude: int) -> tuple[Array, PlaneMeasures]:
    """The normals (points, 3) of the largest Ca, and the measures (1, points) there.

    Two planes, or a whole cone, often share it. The tie goes to the larger normal stress.
    """
    return largest_sum(path, np.arange(len(path)), WeightedSum(Ca=1.0, Nmax=TIE), amplitude, geometry.TIED_PEAKS)


def widest_plane(path: StressPath, points: Array, amplitude: int) -> tuple[Array, PlaneMeasures]:
    """As `largest_sum`, for the greater of 2·Ca and Na."""
    normals, of_shear = largest_sum(path, points, WeightedSum(Ca=1.0), amplitude)
    measures = np.array(of_shear)
    # Na is at most the hydrostatic amplitude and 4/3 of the largest Ca.
    rivals = np.flatnonzero(path.Pa[points] > 2 / 3 * of_shear.Ca[0])
    if len(rivals):
        others, of_normal = largest_sum(path, points[rivals], WeightedSum(Na=1.0), amplitude)
        is_wider = of_normal.Na[0] > 2 * of_shear.Ca[0, rivals]
        normals[rivals[is_wider]] = others[is_wider]
        measures[:, :, rivals[is_wider]] = np.array(of_normal)[:, :, is_wider]
    return normals, PlaneMeasures(*measures)


def weighted_planes(cycled: StressPath, opening: StressPath, weights: WeightedSum, amplitude: int) -> Array:
    """The normals (points, 3) that maximise a sum of the amplitudes of `cycled` and of Nmax of `opening`.

    Every peak that comes near the highest is climbed, so that a slight second term can decide a tie.
    """
    own = weights.table(len(cycled))
    if amplitude != geometry.CIRCLE:
        return by_general_search(cycled, opening, own, amplitude, close_ties=True)
    return cycled.kernels.best_weighted_planes(cycled.stress, opening.stress, False, opening.largest_root_j2,
                                               np.arange(len(cycled)), own, _NO_STARTS, geometry.TIED_PEAKS)[0]


def by_general_search(cycled: StressPath, opening: StressPath, weights: Array, amplitude: int,
                      close_ties: bool) -> Array:
    """The normals (points, 3) for `weights` (4, points). A chord or a hull needs this, since the kernel has neither."""
    def total(owner: Array, normals: Array) -> tuple[Array, Array]:
        """The sum, and Ca."""
        first = cycled.on_planes(owner, normals, amplitude)
        second = first if opening is cycled else opening.on_planes(owner, normals, geometry.NO_SHEAR)
        weight = WeightedSum(*weights[:, owner])
        return ((weight.Ca + weight.Ca_squared * first.Ca) * first.Ca + weight.Na * first.Na
                + weight.Nmax * second.Nmax), first.Ca

    points, weight = len(cycled), WeightedSum(*weights)
    coarse, shear = total(np.arange(points).repeat(cell_normals(0).shape[1]), np.tile(cell_normals(0), points))
    shear = geometry.coarse_shear_factor(0) * shear.reshape(points, -1).max(axis=1)
    swing = (weight.Ca + 2 * weight.Ca_squared * shear + weight.Na) * shear + weight.Nmax * opening.largest_root_j2
    return best_planes(lambda owner, normals: total(owner, normals)[0], coarse.reshape(points, -1), swing, close_ties).T
