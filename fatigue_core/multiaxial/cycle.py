"""The fatigue index of one cycle as a function of the strengths, so that life and safety factor can be solved for."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ..criteria.calibration import Calibration
from ..kernels.geometry import BEST_PEAK, LIKELY_PEAK
from ..materials.strengths import Strengths
from ..measures import ceiling
from ..measures.planes.critical import creased_planes, critical_planes
from ..measures.planes.measures import SHEAR_AMPLITUDES, PlaneMeasures, WeightedSum
from ..measures.planes.weighted import largest_shear_plane, largest_sum, widest_plane
from ..measures.strain import energy
from ..measures.strain import planes as strain_planes
from ..measures.strain.path import StrainMeasures
from ..support.arrays import Array

Formula = Callable[[Any, Any], Array]
# A plane that raises the index by less than this is so close that the next would raise it by about its square.
_SETTLED = 3e-4
_UNIT_CA, _UNIT_NMAX = PlaneMeasures(*np.eye(6)[0]), PlaneMeasures(*np.eye(6)[2])


class Cycle:
    """A criterion over the whole path. `strengths` are those at which the plane is reported."""

    #: Whether the critical plane depends on the strengths.
    has_moving_plane = False
    #: (points,) each, if the search for the plane has found them too.
    safety_factor: Array | None = None
    log_life: Array | None = None

    def __init__(self, path: Any, calibration: Calibration, strengths: Any) -> None:
        self.path, self.calibration, self.strengths = path, calibration, strengths

    def index(self, strengths: Strengths) -> Array:
        """(points,). It may be too low until `follow_planes` has been called at these strengths."""
        return self._largest(self.calibration.formula, strengths)

    def published_index(self, strengths: Strengths) -> Array:
        """As `index`, without the ceiling that the amplitude sets."""
        return self._largest(self.calibration.published_formula, strengths)

    def _largest(self, formula: Formula, strengths: Strengths) -> Array:
        return formula(self.path, strengths)

    def climb_planes(self, strengths: Strengths, points: Array) -> bool:
        """Moves the planes of `points` up a likely peak, if that is far cheaper than a search. Tells if it did."""
        return False

    def follow_planes(self, strengths: Strengths, points: Array) -> Array:
        """Looks again for the critical planes of `points`, and returns those whose plane is still moving."""
        return points[:0]

    def crack(self) -> tuple[Array, dict[str, Array]]:
        """Normals (points, 3), NaN if the criterion has no plane, and further fields by name."""
        facet = self.calibration.criterion.facet
        return facet(self.path, self.strengths) if facet else (np.full((len(self.path), 3), np.nan), {})

    def on_planes(self, normals: Array) -> Array:
        """The first point's formula on planes (3, planes), for a criterion that has one."""
        assert self.calibration.criterion.on_planes
        return self.calibration.criterion.on_planes(self.path, self.strengths, normals)


class _OnPlane(Cycle):
    def on_planes(self, normals: Array) -> Array:
        owner = np.zeros(normals.shape[1], np.int64)
        if self.calibration.criterion.reads_strain:
            measures = self.path.on_planes(owner, normals, self.amplitude)
        else:
            measures = self.path.on_planes(owner, normals, self.amplitude, self.instant_weight(self.strengths))
        return self.calibration.formula(measures, self.strengths)

    def instant_weight(self, strengths: Strengths) -> Any:
        """That of `Criterion`, or None."""
        weigh = self.calibration.criterion.instant_weight
        return weigh(strengths) if weigh else None

    @property
    def amplitude(self) -> int:
        return SHEAR_AMPLITUDES[self.calibration.options.get("shear_amplitude", "circle")]

    def most_damaged(self, points: Array, strengths: Any, starts: Array | None = None) -> tuple[Array, Any]:
        """Normals (points, 3) and measures (planes, points) of some points, whose `strengths` are given.

        `starts` are normals that may lie near those.
        """
        if self.calibration.criterion.rises_with_a_sum:
            return largest_sum(self.path, points, weighted_sum(self.calibration, strengths), self.amplitude, BEST_PEAK,
                               starts)
        of_mean = self.calibration.criterion.mean_weight
        return critical_planes(self.path.take(points), self.calibration.published_formula, strengths, self.amplitude,
                               self.instant_weight(strengths), of_mean(strengths) if of_mean else None)


class _OnOwnPlane(_OnPlane):
    """The plane follows from the path alone."""

    def _largest(self, formula: Formula, strengths: Strengths) -> Array:
        return formula(self._plane()[1], strengths)[0]

    def crack(self) -> tuple[Array, dict[str, Array]]:
        return self._plane()[0], {}

    def _plane(self) -> tuple[Array, Any]:
        criterion = self.calibration.criterion
        if criterion.reads_strain:
            return strain_planes.own_plane(self.path, criterion.plane, criterion.second_term, self.amplitude)
        return largest_shear_plane(self.path, self.amplitude)


class _OnMostDamaged(_OnPlane):
    """The plane moves with the strengths. The index is the largest over the first planes found and the latest one.

    Those in between can go: a solution has passed them, and the latest plane reaches the limit sooner.
    """

    has_moving_plane = True
    measures: Any = PlaneMeasures

    def __init__(self, path: Any, calibration: Calibration, strengths: Any,
                 known: tuple[Array, PlaneMeasures] | None = None) -> None:
        super().__init__(path, calibration, strengths)
        points = np.arange(len(path))
        self._normals, measures = (self._with_ceiling(points, strengths, *known) if known
                                   else self.most_damaged(points, strengths))
        self._found = np.array(measures)
        self._amplitudes = ceiling.amplitude(measures)
        self._first_planes = self._found.shape[1]
        self._latest_normals = self._normals.copy()

    def _largest(self, formula: Formula, strengths: Strengths) -> Array:
        return formula(self.measures(*self._found), strengths).max(axis=0)

    def index(self, strengths: Strengths) -> Array:
        """As `Calibration.formula`. A solution asks for it dozens of times, so the planes' amplitudes are kept."""
        index = self.calibration.published_formula(self.measures(*self._found), strengths)
        if self.calibration.reads_mean:
            index = np.minimum(index, ceiling.MOST_GAIN / self.calibration.axial_strength(strengths) * self._amplitudes)
        return index.max(axis=0)

    def most_damaged(self, points: Array, strengths: Any, starts: Array | None = None) -> tuple[Array, Any]:
        return self._with_ceiling(points, strengths, *super().most_damaged(points, strengths, starts))

    def _with_ceiling(self, points: Array, strengths: Any, normals: Array, measures: Any) -> tuple[Array, Any]:
        """Where the ceiling cuts off the published formula's peak, on the first plane, another may be worse."""
        calibration, peak = self.calibration, PlaneMeasures(*(values[0] for values in measures))
        is_cut = calibration.formula(peak, strengths) < calibration.published_formula(peak, strengths)
        cut = np.flatnonzero(is_cut & (self.path.survey.width[points] > 0))
        if not len(cut):
            return normals, measures
        added = np.array(peak)[:, None]
        if calibration.criterion.rises_with_a_sum:
            # No plane has a higher ceiling than the widest. Where the formula reaches that, the search is over.
            normals[cut], widest = widest_plane(self.path, points[cut], self.amplitude)
            added[:, :, cut], own = widest, strengths.take(cut)
            cut = cut[calibration.formula(widest, own)[0] >= calibration.published_formula(widest, own)[0]]
        if len(cut):
            own = strengths.take(cut)
            normals[cut], added[:, :, cut] = creased_planes(self.path.take(points[cut]), calibration.formula, own,
                                                            self.amplitude, self.instant_weight(own))
        return normals, PlaneMeasures(*np.concatenate([measures, added], axis=1))

    def may_move(self, strengths: Strengths, points: Array) -> Array:
        """Those of `points` whose plane may be another at these strengths."""
        ratios = [strengths.of(key) / self.strengths.of(key) + np.zeros(len(self.path))
                  for key in self.calibration.needs]
        # A linear criterion keeps its plane while its strengths keep their ratios.
        if not self.calibration.linear or not ratios:
            ratios += [np.ones(len(self.path)), strengths.unit + np.zeros(len(self.path))]
        return points[np.ptp(np.log(ratios), axis=0)[points] > 1e-9]

    def follow_planes(self, strengths: Strengths, points: Array) -> Array:
        points = self.may_move(strengths, points)
        if not len(points):
            return points
        found = self.most_damaged(points, strengths.take(points), self._latest_normals[points])
        return self._take_worse(strengths, points, *found)

    def _take_worse(self, strengths: Strengths, points: Array, normals: Array, measures: Any) -> Array:
        """Makes these the latest planes of `points` where they are worse. Returns the points where they are much so."""
        if self._found.shape[1] == self._first_planes:
            self._found = np.concatenate([self._found, self._found[:, -1:]], axis=1)
        planes = np.concatenate([self._found[:, :, points], np.array(measures)], axis=1)
        index = self.calibration.formula(self.measures(*planes), strengths.take(points))
        # With the ceiling, a search gives two planes.
        latest = self._first_planes + index[self._first_planes:].argmax(axis=0)
        self._found[:, -1, points] = planes[:, latest, np.arange(len(points))]
        self._amplitudes = ceiling.amplitude(self.measures(*self._found))
        self._latest_normals[points] = normals
        before = index[:self._first_planes + 1].max(axis=0)
        return points[index.max(axis=0) - before > _SETTLED * np.abs(before)]

    def crack(self) -> tuple[Array, dict[str, Array]]:
        return self._normals, {}


class _OnMostStrained(_OnMostDamaged):
    measures = StrainMeasures

    def most_damaged(self, points: Array, strengths: Any, starts: Array | None = None) -> tuple[Array, Any]:
        return strain_planes.most_damaged(self.path.take(points), self.calibration.published_formula, strengths,
                                          str(self.calibration.criterion.plane), self.amplitude)

    def may_move(self, strengths: Strengths, points: Array) -> Array:
        return points


class _OnMostWorked(_OnMostDamaged):
    """For the energy criteria."""

    measures = energy.EnergyMeasures

    @property
    def _reads_peak(self) -> bool:
        return self.calibration.criterion.shear_stress == "peak"

    def most_damaged(self, points: Array, strengths: Any, starts: Array | None = None) -> tuple[Array, Any]:
        return energy.most_damaged(self.path.take(points), self.calibration.published_formula, strengths,
                                   self._reads_peak, starts)

    def climb_planes(self, strengths: Any, points: Array) -> bool:
        if not self.path.stress.kernels.best_energy_planes:
            return False
        points = self.may_move(strengths, points)
        if not len(points):
            return False
        found = energy.most_damaged(self.path.take(points), self.calibration.published_formula, strengths.take(points),
                                    self._reads_peak, self._latest_normals[points], LIKELY_PEAK)
        self._take_worse(strengths, points, *found)
        return True

    def may_move(self, strengths: Any, points: Array) -> Array:
        """The plane depends on the weight of the normal work beside the shear work alone."""
        now, at_first = (energy.normal_weights(self.calibration.published_formula, each, len(self.path))[0]
                         for each in (strengths, self.strengths))
        return points[np.abs(now - at_first)[points] > 1e-9]

    def on_planes(self, normals: Array) -> Array:
        measures = energy.on_planes(self.path, np.zeros(normals.shape[1], np.int64), normals, self._reads_peak)
        return self.calibration.formula(measures, self.strengths)


class _OnGivenPlanes(_OnPlane):
    """The criterion names candidate planes itself; the worst counts."""

    def index(self, strengths: Strengths) -> Array:
        # The plane does not depend on the amplitude, and may see none of it, so the ceiling is that of the whole path.
        return ceiling.capped(self.published_index(strengths), self.path, self.calibration.axial_strength(strengths))

    def published_index(self, strengths: Strengths) -> Array:
        return self._candidates(strengths)[1].max(axis=0)

    def crack(self) -> tuple[Array, dict[str, Array]]:
        normals, index = self._candidates(self.strengths)
        return normals[index.argmax(axis=0), np.arange(len(self.path))], {}

    def _candidates(self, strengths: Strengths) -> tuple[Array, Array]:
        def index(points: Array, normals: Array) -> Array:
            measures = self.path.take(points).on_own_planes(normals, self.amplitude)
            return self.calibration.published_formula(measures, strengths.take(points))

        assert callable(self.calibration.plane)
        normals = self.calibration.plane(self.path, strengths, index)
        undefined = np.flatnonzero(np.isnan(normals).any(axis=(0, 2)))
        if len(undefined):
            normals[:, undefined] = self.most_damaged(undefined, strengths.take(undefined))[0]
        return normals, index(np.arange(len(self.path)), normals)


def cycle_of(path: Any, calibration: Calibration, strengths: Any) -> Cycle:
    """`path` is a `StressPath`, or a `StrainPath` for a strain criterion. `Cycle` explains the rest."""
    plane, criterion = calibration.plane, calibration.criterion
    kind: type[Cycle]
    if plane is None:
        kind = Cycle
    elif criterion.shear_stress:
        kind = _OnMostWorked
    elif plane == "max-damage":
        kind = _OnMostStrained if criterion.reads_strain else _OnMostDamaged
    elif callable(plane):
        kind = _OnGivenPlanes
    else:
        kind = _OnOwnPlane
    return kind(path, calibration, strengths)


def cycle_on_planes(path: Any, calibration: Calibration, strengths: Any, normals: Array,
                    measures: PlaneMeasures) -> Cycle:
    """As `cycle_of`, where the published formula's plane of most damage is known.

    `normals` (points, 3) are its own. `measures` (planes, points) are those on it, and then on any other planes.
    """
    return _OnMostDamaged(path, calibration, strengths, (normals.copy(), measures))


def weighted_sum(calibration: Calibration, strengths: Any) -> WeightedSum:
    """The sum that a criterion's published formula rises with, and that is 1 where the formula is."""
    if calibration.criterion.rises_with:
        return calibration.criterion.rises_with(strengths)
    of_shear, of_normal = (np.maximum(calibration.published_formula(unit, strengths), 0)
                           for unit in (_UNIT_CA, _UNIT_NMAX))
    return WeightedSum(Ca=of_shear, Nmax=of_normal)
