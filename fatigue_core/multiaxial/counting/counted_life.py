"""The assessment of a few points whose history is counted."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ... import criteria
from ...criteria.calibration import Calibration
from ...materials.material import Material
from ...measures.non_proportionality import non_proportionality
from ...measures.planes import free_surface
from ...measures.stressing import Stressing
from ...support.arrays import Array
from ...support.notes import Note
from ...support.status import Status
from ..doubts import Doubt, doubt
from ..life import life_flags
from ..response import Response
from . import energy_counters, limit_load, plane_counters
from .equivalent_stress import SignedVonMises, in_uniaxial_form
from .method import Method
from .miner import Miner
from .on_planes import OnPlanes
from .projected import ProjectedCycles
from .quadratic_form import QuadraticForm
from .service_load import ServiceLoad
from .settings import Counting
from .spans import NestedCycles, hydrostatic_weight

#: The name under which the damage of the ranges from one event into another is reported.
BETWEEN_EVENTS = "(between events)"
# This root of the damage is nearly proportional to the load.
_USUAL_ROOT = 0.125
# From this non-proportionality a load is out of phase.
_OUT_OF_PHASE = 0.15
# A published method is in doubt where it gives over this many times the life that rainflow counting gives.
_LONGER_LIFE = 1.3


class CountedLife:
    """A criterion with its counting method.

    Parameters
    ----------
    criterion, material, options
        As for its `Calibration`.
    target_life
        In repetitions of the history.
    counting
        The method and its settings.
    events
        The names of a duty cycle's events, if there is one.
    response
        Makes the material's response to the load from the calibration.
    """

    #: How closely a load factor can be found from `index`, whose search is not exact.
    limit_tolerance = 2e-4
    index_is_inverse_safety_factor = True

    def __init__(self, criterion: criteria.Criterion, material: Material, options: Mapping[str, Any],
                 target_life: float, counting: Counting, events: Sequence[str],
                 response: Callable[[Calibration], Response]) -> None:
        self.counting = counting
        self.target_life = target_life
        self.events = events
        self._criterion = criterion
        calibrated = in_uniaxial_form(criterion) if counting.method == "equivalent-stress" else criterion
        self.calibration = Calibration(calibrated, material, options, target_life)
        counting.check(self.calibration)
        self.response = response(self.calibration)
        self._miner = Miner(self.calibration, counting.below_knee)
        self._counters = [(counter, QuadraticForm.of(counter, self._miner)) for counter in self._choose_counters()]
        #: The same criterion with rainflow counting, which any other method is held against.
        self._rainflow: CountedLife | None = None
        if counting.method != "rainflow":
            own_options = {key: value for key, value in options.items() if key in criterion.options}
            rainflow = replace(counting, method="rainflow", search="fast")
            self._rainflow = CountedLife(criterion, material, own_options, target_life, rainflow, events, response)

    @property
    def chunk(self) -> tuple[int, int]:
        """The most steps of all points in one chunk, and the most points. Spans hold each step several times."""
        if self._criterion.plane is None:
            return 400_000, 1024
        if self._criterion.reads_strain:
            return 800_000, 256
        return 1_600_000, 256

    def assumptions(self) -> list[str]:
        """The lines that tell the user how the counting was done."""
        lines = [Note(self.counting.describe()), *self.calibration.assumptions(), *self.response.assumptions()]
        if self._criterion.plane and self.counting.search == "fast":
            lines.append(Note("The fast search for the critical plane comes within 3 % of the largest damage at 99 in "
                              "100 locations. At about one in a thousand it misses a narrow peak, with up to a fifth "
                              "more damage or a safety factor 4 % lower, and more often at lives beyond 1e10 "
                              "repetitions. The thorough search is closer."))
        if "torsion_case_b" in self.calibration.needs:
            lines.append(Note("Counted cycles take the lower of the torsion strengths for case A and case B cracks."))
        if self.counting.method == "equivalent-stress":
            lines.append(Note("Each cycle of the equivalent stress has the criterion's constants at its own life, and "
                              f"is corrected by the mean stress rule {self.calibration.options['mean_stress']!r}."))
        if len(self.events) > 1:
            lines.append(Note("The events follow each other in the order given, so the ranges between them count once "
                              "in each repetition."))
        return list(dict.fromkeys(lines))

    def method(self, stressings: Sequence[Stressing]) -> Method:
        """The counting method at work on these events, with each point's worst orientation found."""
        load = ServiceLoad(stressings, self.response, self.counting.half_cycles)
        if self._criterion.plane is not None:
            return OnPlanes(load, self._miner, self.counting, self._counters)
        if self.counting.method == "rainflow":
            return NestedCycles(load, self._miner, self.counting, hydrostatic_weight(self.calibration))
        if self.counting.method == "projected":
            return ProjectedCycles(load, self._miner, self.counting)
        return SignedVonMises(load, self._miner, self.counting)

    def life(self, stressings: Sequence[Stressing]) -> Array:
        """The life (points,) in repetitions of the history."""
        method = self.method(stressings)
        with np.errstate(divide="ignore"):
            return self.counting.critical_damage / method.total_damage(np.arange(method.points))

    def index(self, stressings: Sequence[Stressing]) -> Array:
        """A cheap stand-in (points,) for the fatigue index. Like that, it is 1 where the life is the target."""
        return (self.target_life / self.life(stressings)) ** _USUAL_ROOT

    def assess(self, stressings: Sequence[Stressing]) -> dict[str, Array]:
        """The fields of a `Result`, and its extra ones."""
        method = self.method(stressings)
        by_sequence, shortest = method.damage()
        damage = np.array([sequence.occurrences for sequence in method.load.sequences]) @ by_sequence
        with np.errstate(divide="ignore"):
            life = self.counting.critical_damage / damage
        status = life_flags(shortest, self.calibration, self._miner.curves)
        for stressing, path in zip(stressings, method.load.paths):
            status |= self.response.flags(stressing, path)
        if self._miner.curves.has_tables:
            status[method.reads_outside_table()] |= np.uint32(Status.OUTSIDE_TABLE)
        if self._criterion.plane == "into-surface":
            _, interior = free_surface.split(stressings[0].surface, method.points)
            status[interior] |= np.uint32(Status.INTERIOR)
        fields = {"life": life, "status": status, "normal": method.normals(),
                  "doubts": method.doubts() | self._doubts(stressings, life, status),
                  **self._shares(stressings, by_sequence, damage)}
        if self._miner.power and method.load.scales and (shortest > 0).all():
            safety_factor = (life / self.target_life) ** (1 / self._miner.power)
        else:
            safety_factor = limit_load.safety_factor(method, self.counting.critical_damage / self.target_life)
        with np.errstate(divide="ignore"):
            return {**fields, "safety_factor": safety_factor, "fatigue_index": 1 / safety_factor}

    def _choose_counters(self) -> list[plane_counters.Counter]:
        """The counters as `OnPlanes` takes them; none for a criterion without a plane."""
        criterion, calibration = self._criterion, self.calibration
        if criterion.plane is None:
            return []
        if self.counting.method == "equivalent-stress":
            return [plane_counters.EquivalentStress(calibration, criterion.formula)]
        if criterion.shear_stress:
            return [energy_counters.ShearEnergy(calibration), energy_counters.LeadingNormalEnergy(calibration),
                    energy_counters.LeadingNormalEnergyBound(calibration)]
        if criterion.counts_normal and criterion.reads_strain:
            return [plane_counters.NormalStrain(calibration)]
        if criterion.counts_normal:
            return [plane_counters.NormalStress(calibration)]
        shear: plane_counters.Counter
        if criterion.reads_strain:
            shear = plane_counters.ShearStrain(calibration)
        elif criterion.instant_weight:
            shear = plane_counters.ShearStressAtWorstInstant(calibration)
        else:
            shear = plane_counters.ShearStress(calibration)
        if not shear.lead:
            return [shear]
        return [shear, plane_counters.LeadingNormal(calibration), plane_counters.LeadingNormalBound(calibration)]

    def _doubts(self, stressings: Sequence[Stressing], life: Array, status: Array) -> Array:
        doubts = np.zeros(len(life), np.uint32)
        if self.counting.method == "equivalent-stress":
            doubts |= doubt(Doubt.OUT_OF_PHASE, non_proportionality(stressings) > _OUT_OF_PHASE)
        clear = np.flatnonzero(doubts == 0)
        if self._rainflow and len(clear):
            by_rainflow = self._rainflow.life([stressing.take(clear) for stressing in stressings])
            doubts[clear] = doubt(Doubt.LESS_THAN_RAINFLOW, life[clear] > _LONGER_LIFE * by_rainflow)
        if len(stressings) > 1 and self.calibration.reads_mean:
            doubts |= doubt(Doubt.ORDER_OF_EVENTS, (status & int(Status.NOTCH_CORRECTED)) > 0)
        return doubts

    def _shares(self, stressings: Sequence[Stressing], by_sequence: Array, damage: Array) -> dict[str, Array]:
        """Each event's share of the damage, and what the ranges between them add."""
        parts = {name: stressing.repeats * own for name, stressing, own in zip(self.events, stressings, by_sequence)}
        if len(parts) > 1:
            parts[BETWEEN_EVENTS] = np.maximum(damage - sum(parts.values()), 0)
        whole = sum(parts.values())
        return {f"DamageShare {name}": part / np.where(whole > 0, whole, 1) for name, part in parts.items()}
