"""The assessment of a few points whose history is counted."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from .. import criteria
from ..arrays import Array
from ..block import Block
from ..calibration import Calibration
from ..errors import InputError
from ..life import life_flags
from ..material import Material
from ..roots import load_factor
from ..status import Status, flag
from .method import Method
from .miner import Miner
from .on_planes import EquivalentStressCycles, NormalStressCycles, ShearCycles
from .projected import ProjectedCycles, SignedVonMisesCycles
from .settings import Counting

_WITH_EQUIVALENT_STRESS = ("findley", "matake", "mcdiarmid", "carpinteri-spagnoli", "von-mises")


class CountedLife:
    """A criterion with its counting method. `events` are the names of a duty cycle's events, if there is one."""

    def __init__(self, criterion: criteria.Criterion, material: Material, options: Mapping[str, Any],
                 target_life: float, counting: Counting, events: Sequence[str]) -> None:
        self.counting, self.target_life, self.events = counting, target_life, events
        equivalent = counting.method == "equivalent-stress"
        if equivalent and criterion.name not in _WITH_EQUIVALENT_STRESS:
            raise InputError(f"Equivalent-stress counting is not defined for {criterion.label}. Choose rainflow "
                             f"counting, or one of: {', '.join(_WITH_EQUIVALENT_STRESS)}.")
        uniaxial = criteria.get("normal-stress")
        rule = {key: options[key] for key in uniaxial.options if key in options and equivalent}
        own = {key: value for key, value in options.items() if key not in rule}
        if equivalent and "mean_stress" in criterion.options:
            own["mean_stress"] = "none"
        self.calibration = Calibration(criterion, material, own, target_life)
        counting.check(self.calibration)
        self._damaging = self.calibration
        self._method: Callable[..., Method]
        if equivalent:
            try:
                self._damaging = Calibration(uniaxial, material, rule, target_life)
            except InputError as error:
                raise InputError(f"Equivalent-stress counting reads the axial curve as normal stress does. {error}"
                                 ) from None
            counting.check(self._damaging)
            self._method = SignedVonMisesCycles if criterion.plane is None else partial(
                EquivalentStressCycles, formula=self.calibration.formula,
                strengths=self.calibration.curves.at(self.calibration.log_target))
        else:
            self._method = (ProjectedCycles if criterion.plane is None else
                            NormalStressCycles if criterion is uniaxial else ShearCycles)
        self._miner = Miner(self._damaging, counting.below_knee)

    def assumptions(self) -> list[str]:
        lines = [self.counting.describe(), *self.calibration.assumptions(), *self._damaging.assumptions()]
        if self._damaging is not self.calibration:
            lines.append("The equivalent stress has the criterion's constants at the target life; each of its cycles "
                         f"is corrected by the mean stress rule {self._damaging.options['mean_stress']!r}.")
        if len(self.events) > 1:
            lines.append("Each event is counted by itself; a cycle that runs from one event into another is not.")
        return list(dict.fromkeys(lines))

    def assess(self, blocks: Sequence[Block]) -> dict[str, Array]:
        """The fields of a `Result`, and its extra ones."""
        method = self._method(blocks, self._miner, self.counting)
        points, unit = np.arange(method.points), np.ones(method.points)
        worst = method.worst(unit)
        by_event, shortest = method.damage(points, worst, method.load(unit))
        damage = by_event.sum(axis=0)
        if self._miner.power and not blocks[0].residual.any() and (shortest > 0).all():
            with np.errstate(divide="ignore"):
                safety_factor = (self.counting.critical_damage / self.target_life / damage) ** (1 / self._miner.power)
        else:
            safety_factor = self._safety_factor(method, worst)
            # At the load that reaches the limit, another orientation may be the worst.
            at_limit = np.where((safety_factor > 0) & (safety_factor < np.inf), safety_factor, 1)
            safety_factor = np.minimum(safety_factor, self._safety_factor(method, method.worst(at_limit)))
        status = life_flags(shortest, self._damaging, self._miner.curves)
        if self._damaging is not self.calibration:
            status |= flag(Status.RATIOS_HELD, self.calibration.curves.holds_ratios(self.calibration.log_target))
        with np.errstate(divide="ignore"):
            fields = {"fatigue_index": 1 / safety_factor, "safety_factor": safety_factor, "status": status,
                      "life": self.counting.critical_damage / damage, "normal": method.normals(worst)}
        fields.update({f"DamageShare {name}": share / np.where(damage > 0, damage, 1)
                       for name, share in zip(self.events, by_event)})
        return fields

    def _safety_factor(self, method: Method, orientations: Array) -> Array:
        def index_under(factor: Array, points: Array) -> Array:
            factors = np.ones(method.points)
            factors[points] = factor
            damage = method.damage(points, orientations[:, points], method.load(factors))[0].sum(axis=0)
            # A root of the usual size makes it nearly proportional to the load.
            return (damage * self.target_life / self.counting.critical_damage) ** 0.125

        return load_factor(index_under, index_under(np.ones(method.points), np.arange(method.points)))
