"""The cycles of one scalar stress over a whole test, and what follows from them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..materials.power_law import PowerLaw
from ..support.arrays import Array
from ..support.roots import load_factor
from .damage import CONSTANT, Population, faded, is_one_line, miner_sum
from .forms import Excitation
from .methods import FORMULAS, Moments

#: A Gaussian stress is taken to peak at this many times its rms.
PEAK_OVER_RMS = 3.0
# A stress that does no damage ranks below any that does, whose logarithm is above this.
_NO_DAMAGE = -2000.0


class Cycles:
    """The stress under each event.

    Parameters
    ----------
    excitations
        The events.
    terms
        For each event, the terms of its form (terms, ..., points), in the curve's unit squared.
    method
        The spectral method, for random events.
    curve
        The S-N curve.
    factor
        A number or (..., points) on every amplitude, for the mean stress and the strength factors.
    """

    def __init__(self, excitations: Sequence[Excitation], terms: Sequence[Array], method: str, curve: PowerLaw,
                 factor: Any = 1.0) -> None:
        self._events, self._method = list(zip(excitations, terms)), method
        self._curve, self.factor = curve, factor

    @cached_property
    def event_damage(self) -> Array:
        """Miner's sum of each event (events, ..., points)."""
        return np.array([miner_sum(populations, self._curve, self.factor) for populations in self._populations])

    @cached_property
    def damage(self) -> Array:
        """Miner's sum of the test (..., points)."""
        return self.event_damage.sum(axis=0)

    @property
    def rms(self) -> Array:
        """The largest of the events. That of a sweep is at its worst frequency."""
        return np.sqrt(np.max([terms[0] if each.rates is None else terms.max(axis=0) / 2
                               for each, terms in self._events], axis=0, initial=0))

    @cached_property
    def peak(self) -> Array:
        """The largest of the events: three times the rms, or a sine's amplitude."""
        return np.sqrt(np.max([PEAK_OVER_RMS**2 * terms[0] if each.rates is None else terms.max(axis=0)
                               for each, terms in self._events], axis=0, initial=0))

    @property
    def count(self) -> Array:
        """The number of upward crossings of the mean in the test."""
        total: Any = 0.0
        for each, terms in self._events:
            if each.rates is None:
                rate = np.sqrt(np.divide(terms[2], terms[0], out=np.zeros_like(terms[0]),
                                         where=(terms[0] > 0) & (terms[2] > 0)))
            else:
                rate = each.rates.sum() * (terms.max(axis=0) > 0)
            total = total + each.duration * rate
        return total

    def by_method(self, method: str) -> Cycles:
        """The same stress, counted by another spectral method."""
        excitations, terms = zip(*self._events)
        return Cycles(excitations, terms, method, self._curve, self.factor)

    def score(self) -> Array:
        """ln(damage), for a search. Below a fatigue limit it still rises with the stress."""
        is_damaged = self.damage > 0
        if is_damaged.all():
            return np.log(self.damage)
        size = np.where(is_damaged, self.damage, np.maximum(self.peak * self.factor, 1e-300))
        return np.log(size) + np.where(is_damaged, 0.0, _NO_DAMAGE)

    def score_without_jumps(self, fade: float) -> Array:
        """ln(damage), if that of constant amplitudes fades below the curve's limit at the slope `fade`."""
        without_jump = faded(self._curve, fade)
        damage = sum(miner_sum([each], without_jump if each.is_constant else self._curve, self.factor)
                     for event in self._populations for each in event)
        return np.log(np.maximum(damage, 1e-300))

    def safety_factor(self, critical_damage: float, slope: float) -> Array:
        """The factor (points,) on the amplitudes at which the damage is critical. `slope` is typical of the curve."""
        index = (self.damage / critical_damage) ** (1 / slope)
        if is_one_line(self._curve):
            with np.errstate(divide="ignore"):
                return 1 / index
        populations = [population for event in self._populations for population in event]
        factor = np.broadcast_to(self.factor, index.shape)

        def index_under(scale: Array, points: Array) -> Array:
            damage = miner_sum([each.take(points) for each in populations], self._curve, scale * factor[points])
            return (damage / critical_damage) ** (1 / slope)

        return load_factor(index_under, index)

    @cached_property
    def _populations(self) -> list[list[Population]]:
        events = []
        for each, terms in self._events:
            if each.rates is None:
                in_a_second = FORMULAS[self._method](Moments(terms[:, None]))
            else:
                rates = each.rates.reshape(-1, *[1] * (terms.ndim - 1))
                in_a_second = [Population(rates, np.sqrt(np.maximum(terms, 0)), CONSTANT)]
            events.append([part._replace(cycles=each.duration * part.cycles) for part in in_a_second])
        return events
