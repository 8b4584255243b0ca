"""Miner's sum over cycles whose amplitudes follow Weibull distributions, on a curve of straight pieces."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..materials.power_law import PowerLaw, Segment
from ..support.arrays import Array
from .gamma import gamma_between, log_gamma

#: The shapes of the exponential and Rayleigh distributions, and of cycles that all have one amplitude.
EXPONENTIAL, RAYLEIGH, CONSTANT = 1.0, 2.0, math.inf
# Logarithms are held within this, so that sums of damage neither overflow nor turn into NaN.
_LARGEST_LOG = 600.0
# The table of damage against ln(scale): its step, which keeps the error near 1e-5, and its reach past the corners.
_TABLE_STEP, _TABLE_MARGIN = 0.001, 7.0


class Population(NamedTuple):
    """Cycles of which the share exp(−(S/scale)^shape) has an amplitude above S.

    `scale` is (groups, ..., points), and the others broadcast to it. A sweep has a group for each frequency.
    """

    cycles: Any
    scale: Array
    shape: Any

    @property
    def is_constant(self) -> bool:
        """Whether all cycles of a group have one amplitude."""
        return bool(np.ndim(self.shape) == 0 and self.shape == CONSTANT)

    def take(self, points: Array) -> Population:
        """At some points only."""
        return Population(*(value[..., points] if np.shape(value)[-1:] == self.scale.shape[-1:] else value
                            for value in self))


def miner_sum(populations: Sequence[Population], curve: PowerLaw, factor: Any = 1.0) -> Array:
    """The damage of all the cycles.

    Parameters
    ----------
    populations
        With amplitudes in the curve's unit.
    curve
        The S-N curve.
    factor
        A number or (..., points), which multiplies every amplitude.

    Returns
    -------
    (..., points)
    """
    total: Any = 0.0
    for cycles, scale, shape in populations:
        total = total + (cycles * _mean_damage(curve, scale * factor, shape)).sum(axis=0)
    return total


def is_one_line(curve: PowerLaw) -> bool:
    """Whether damage is a plain power of the load."""
    return len(curve.segments) == 1 and not has_limit(curve)


def has_limit(curve: PowerLaw) -> bool:
    """Whether there is an amplitude below which cycles do no damage."""
    return curve.segments[-1].lowest > 0


def faded(curve: PowerLaw, slope: float) -> PowerLaw:
    """A curve with a limit, whose damage fades below it at this steep slope and so has no jump."""
    limit = curve.segments[-1].lowest
    return PowerLaw((*curve.segments, Segment(0.0, slope, limit, float(curve.cycles(limit)))))


def _mean_damage(curve: PowerLaw, scale: Array, shape: Any) -> Array:
    """The mean of 1/N over a population."""
    if np.ndim(shape) == 0 and shape == CONSTANT:
        return 1 / np.maximum(curve.cycles(scale), math.exp(-_LARGEST_LOG))
    log_scale = np.log(np.maximum(scale, 1e-300))
    if is_one_line(curve) or np.ndim(shape):
        return _integrated(curve, log_scale, shape)
    first, table = _table(curve, shape)
    # Beyond its ends the table goes on straight, as the curve does.
    place = (log_scale - first) / _TABLE_STEP
    row = np.clip(place, 0, len(table) - 2).astype(np.intp)
    before = table[row]
    return _exp(before + (place - row) * (table[row + 1] - before))


def _integrated(curve: PowerLaw, log_scale: Array, shape: Any) -> Array:
    """On each segment, scale^k·Γ(1 + k/shape)/C times the share of that integral between the segment's ends."""
    total: Any = 0.0
    highest = math.inf
    for lowest, slope, amplitude, cycles in curve.segments:
        a = 1 + slope / shape
        damage = _exp(slope * (log_scale - math.log(amplitude)) + (log_gamma(a) - math.log(cycles)))
        if not is_one_line(curve):
            with np.errstate(divide="ignore", over="ignore"):
                ends = [np.exp(shape * (np.log(end) - log_scale)) for end in (lowest, highest)]
            damage = damage * gamma_between(a, *ends)
        total = total + damage
        highest = lowest
    return total


@lru_cache(maxsize=32)
def _table(curve: PowerLaw, shape: float) -> tuple[float, Array]:
    """The first ln(scale), and ln(mean damage) in even steps from there. It spares each point the gamma functions."""
    corners = np.log([segment.lowest for segment in curve.segments if segment.lowest > 0])
    log_scales = np.arange(corners.min() - _TABLE_MARGIN, corners.max() + _TABLE_MARGIN, _TABLE_STEP)
    damage = _integrated(curve, log_scales, shape)
    # Under a fatigue limit or a steep segment the damage underflows, and the table starts where it does not.
    held = damage > math.exp(-0.9 * _LARGEST_LOG)
    return float(log_scales[held][0]), np.log(damage[held])


def _exp(logarithm: Array) -> Array:
    return np.where(logarithm > -_LARGEST_LOG, np.exp(np.clip(logarithm, -_LARGEST_LOG, _LARGEST_LOG)), 0.0)
