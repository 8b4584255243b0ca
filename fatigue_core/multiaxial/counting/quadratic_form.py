"""A counter's index as a table of numbers, so that compiled code can turn millions of cycles into damage.

For most criteria on a plane the index, or its square, is a quadratic in the counted range and the two extremes of the
second signal. The factors are found from the formula itself at each of a row of lives, and then checked against it.
A formula of any other shape is left to numpy.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ...kernels.geometry import BELOW_LIMIT_DROP
from ...measures.ceiling import MOST_GAIN
from ...support.arrays import Array
from .miner import LN_10, Miner, Nodes
from .plane_counters import Counter, Signal

# The factors are fitted to so many random cycles, and checked on as many again, to this share of the largest index.
_TRIALS = 40
_TOLERANCE = 1e-7
# Stands for the factor of the ceiling where a criterion has none.
_NO_CEILING = 1e200


class _Table(NamedTuple):
    """The arguments of that name of the kernel `quadratic_log_damage`."""

    terms: Array  # (nodes, 12)
    log_lives: Array  # (nodes,)


class QuadraticForm:
    """The index of a `counter`, raised to the `power` 1 or 2, as a quadratic at each of the `miner`'s nodes."""

    def __init__(self, counter: Counter, miner: Miner, power: int) -> None:
        self._counter, self._miner, self._power = counter, miner, power
        self._rough = self._table(miner.nodes)
        self._fine = self._table(miner.fine_nodes)

    @classmethod
    def of(cls, counter: Counter, miner: Miner) -> QuadraticForm | None:
        """The form of the counter's index, or None if it has none."""
        if counter.reads_levels_only or counter.reads_turns_only:
            for power in (1, 2):
                form = cls(counter, miner, power)
                if np.isfinite(form._fine.terms).all():
                    return form
        return None

    def rough_log_damage(self, primitives: Any, values: list[Array], noise_floor: Array) -> Array:
        """As `Miner.rough_log_damage`, of cycles with the counter's readings `values`, each (cycles,)."""
        return self._log_damage(primitives, values, noise_floor, self._rough)

    def log_life(self, primitives: Any, values: list[Array], noise_floor: Array) -> Array:
        """As `Miner.log_life`, of cycles with the counter's readings `values`, each (cycles,)."""
        log_life = self._log_damage(primitives, values, noise_floor, self._fine) / -LN_10
        below_limit = log_life > self._fine.log_lives[-1] + BELOW_LIMIT_DROP / LN_10 / 2
        return np.where(below_limit, np.inf, np.where(log_life < 0, -np.inf, log_life))

    def _log_damage(self, primitives: Any, values: list[Array], noise_floor: Array, table: _Table) -> Array:
        if self._counter.reads_turns_only:
            # The counted signal stands in for the second.
            values = [*values, np.maximum(*values), np.minimum(*values)]
        first, second, top, bottom = map(np.ascontiguousarray, values)
        shares = (MOST_GAIN, *self._counter.ceiling_shares, self._counter.lead)
        return primitives.quadratic_log_damage(first, second, top, bottom, noise_floor, shares, table.terms,
                                               table.log_lives, self._power)

    def _table(self, nodes: Nodes) -> _Table:
        calibration = self._miner.calibration
        count = len(nodes.log_lives)
        strengths = self._miner.curves.at(nodes.log_lives)
        if calibration.criterion.reads_mean or self._counter.ceiling_shares[1]:
            ceiling = np.full(count, calibration.axial_strength(strengths), float) ** -self._power
        else:
            ceiling = np.full(count, _NO_CEILING)
        terms = np.vstack([self._factors(strengths, count), ceiling, nodes.growth**self._power])
        return _Table(np.ascontiguousarray(terms.T), nodes.log_lives)

    def _factors(self, strengths: Any, nodes: int) -> Array:
        """The factors (10, nodes) at the `strengths` of each node. They are NaN where the formula has no such form."""
        counter = self._counter
        sizes = [np.full(nodes, self._typical_size(signal, strengths), float) for signal in counter.signals]
        # The factors come from cycles under tension, where no formula is cut off at zero. The check is on any cycles.
        generator = np.random.default_rng(0)
        a, top, share = generator.uniform(0.2, 1, (3, 2 * _TRIALS))
        a[_TRIALS:] = generator.lognormal(-1, 1, _TRIALS)
        top[_TRIALS:] = generator.normal(0, 2, _TRIALS)
        bottom = top - share * np.abs(top)
        valley = generator.normal(size=2 * _TRIALS)
        if counter.reads_turns_only:
            bottom = valley = top - a
        readings = (valley + a, valley, top, bottom)
        values = [np.outer(reading, sizes[signal]) for reading, signal in zip(readings, counter.signal_of)]
        index = self._miner.calibration.published_formula(counter.measures(values), strengths)
        index = np.maximum(index, 0) ** self._power

        products = _products(a, top, bottom).T
        factors = np.linalg.lstsq(products[:_TRIALS], index[:_TRIALS], rcond=None)[0]
        fits = np.abs(np.maximum(products @ factors, 0) - index).max(axis=0) <= _TOLERANCE * index.max(axis=0)
        factors[np.abs(factors) < 1e-11 * np.abs(factors).max(axis=0)] = 0
        counted_size, second_size = sizes
        factors /= _products(counted_size, second_size, second_size)
        return np.where(fits, factors, np.nan)

    def _typical_size(self, signal: Signal, strengths: Any) -> Any:
        """The axial strength in the unit of the signal, which is a strain or a stress."""
        calibration = self._miner.calibration
        if signal.of_strain:
            return strengths.axial
        if calibration.criterion.reads_strain:
            return strengths.f
        return calibration.axial_strength(strengths)


def _products(a: Array, top: Array, bottom: Array) -> Array:
    """What the form's ten factors multiply (10, ...), where `a` is the counted range."""
    return np.array([np.ones_like(a), a, top, bottom, a * a, a * top, a * bottom, top * top, top * bottom, bottom**2])
