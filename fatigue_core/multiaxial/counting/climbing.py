"""Climbing on held cycles.

Counting is dear, but the large cycles keep their instants while the plane turns a little. So count once, hold the
cycles, climb to the orientation that is best for those, and count again until the damage stops rising.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...kernels.geometry import resolving_weights
from ...support.arrays import Array
from .history import History
from .landscape import Batch, Landscape, only
from .peaks import Peaks, appraised, orientations_near, places_at_point
from .plane_counters import Counter

_MOST_COUNTS = 8
# Half of a step that failed is tried only if it promises this factor on the damage.
_LEAST_GAIN_OF_HALF = 1.015
# A slope is taken over this share of the cycle's amplitude.
_NUDGE = 1e-3
# A climb goes on while the stress that it promises is within these shares of its point's best: at first, and later.
_FIRST_REACH, _LATER_REACH = 0.96, 0.99
# The thirteen columns of a gradient: the weights that resolve shear stress, those that resolve normal stress, and a 1.
_SHEAR, _NORMAL = slice(0, 6), slice(6, 12)
_WEIGHTS = slice(0, 12)
_ONE = 12
_COLUMNS = 13


class HeldCycles(NamedTuple):
    """How the damage of the cycles of one count changes as the orientation turns.

    With x the change of the twelve weights that resolve shear and normal stress, the damage is
    `damage`·(1 + 2·gradient·x + x·curvature·x)^(exponent/2).
    """

    damage: Array  # (rows,)
    gradient: Array  # (rows, 12)
    curvature: Array  # (rows, 12, 12)
    exponent: Array  # (rows,)


def climbed(landscape: Landscape, owner: Array, orientations: Array, most_loss: float, least_gain: float,
            most: int, rivals: Peaks | None = None) -> Peaks:
    """The best orientation that each start leads to.

    Parameters
    ----------
    owner : (rows,)
    orientations : (6, rows)
        The starts.
    most_loss
        The share of the damage that a gate may hide.
    least_gain
        A climb ends where it promises less than this factor on the damage.
    most
        Only so many of each point's best starts climb at all.
    rivals
        Peaks that are known already. A climb ends where it cannot come near them.
    """
    counts = list(landscape.batches(owner, orientations))
    best = appraised(landscape, counts, owner, orientations.copy(), most_loss)
    highest = np.zeros(landscape.load.points)
    if rivals is not None:
        np.maximum.at(highest, rivals.owner, rivals.damage)
    is_chosen = places_at_point(owner, best.damage) < most
    rows = np.flatnonzero(is_chosen)
    trial = orientations[:, is_chosen]
    gate = np.where(is_chosen, best.gate, np.inf)
    of_all_starts = held_cycles(landscape, [_above(batch, gate) for batch in counts], owner, orientations)
    held = HeldCycles(*(field[rows] for field in of_all_starts))
    promised = np.ones(len(rows))
    for count in range(_MOST_COUNTS):
        owner = best.owner[rows]
        if count > 0:
            held = held_cycles(landscape, landscape.batches(owner, trial, best.gate[rows]), owner, trial)
        damage = held.damage / best.seen[rows]
        rises = (damage > best.damage[rows]) | (count == 0)
        best.damage[rows[rises]] = damage[rises]
        best.orientations[:, rows[rises]] = trial[:, rises]
        np.maximum.at(highest, owner, damage)
        ahead, gain = landscape.load.primitives.climb(np.ascontiguousarray(trial), held.gradient, held.curvature)
        # A step that lost damage went past the top, or over a cliff. Half of it may still gain.
        trial = np.where(rises, ahead, _halfway(best.orientations[:, rows], trial))
        promised = np.where(rises, np.minimum(gain, 2) ** held.exponent, np.sqrt(promised))
        reach = _FIRST_REACH if count == 0 else _LATER_REACH
        in_reach = best.damage[rows] * promised > highest[owner] * reach ** held.exponent
        goes_on = in_reach & (promised > np.where(rises, least_gain, max(least_gain, _LEAST_GAIN_OF_HALF)))
        rows = rows[goes_on]
        promised = promised[goes_on]
        trial = landscape.allowed(owner[goes_on], trial[:, goes_on])
        if not len(rows):
            break
    return best


def _halfway(one: Array, other: Array) -> Array:
    """The orientations (6, rows) between two. Where they lie far apart, the result is nearer the first."""
    # Equal weights would leave nothing of two vectors that are opposed.
    normal = one[:3] + 0.99 * other[:3]
    return orientations_near(normal / np.linalg.norm(normal, axis=0), one[3:] + 0.99 * other[3:], twist=0.0)


def _above(batch: Batch, gate: Array) -> Batch:
    """The batch with only the cycles whose range reaches their row's `gate`."""
    cycles = batch.readings.cycles
    return only(batch, np.abs(cycles.first - cycles.second) >= gate[batch.rows][cycles.row])


def held_cycles(landscape: Landscape, counts: Iterable[Batch], owner: Array, orientations: Array) -> HeldCycles:
    """Hold the cycles that were counted in some `orientations` (6, rows), at the points `owner` (rows,)."""
    moments = np.zeros((len(owner), _COLUMNS, _COLUMNS))
    for batch in counts:
        moments[batch.rows] += _moments(landscape, batch, owner[batch.rows])
    damage = moments[:, _ONE, _ONE]
    moments = moments / np.maximum(damage, 1e-300)[:, None, None]
    mean, square = moments[:, _ONE, _WEIGHTS], moments[:, _WEIGHTS, _WEIGHTS]
    normal, direction = orientations[:3], orientations[3:]
    weights = np.array(resolving_weights(normal, direction) + resolving_weights(normal, normal))
    # To scale the weights is to scale the stress, so this is the power of the stress with which the damage rises.
    exponent = np.clip(np.einsum("ri,ir->r", mean, weights), 2, 100)[:, None, None]
    product = mean[:, :, None] * mean[:, None]
    gradient = mean / exponent[:, 0]
    curvature = (product + (exponent - 1) * (square - product)) / exponent**2
    return HeldCycles(damage, gradient, curvature, exponent.ravel())


def _moments(landscape: Landscape, batch: Batch, owner: Array) -> Array:
    """The sum (rows, 13, 13) over the cycles of their damage times the outer product of a gradient with itself.

    The gradient is that of ln(damage) in the twelve weights, followed by a 1.
    """
    counter = landscape.counter
    cycles, values, times = batch.readings
    damage, log_damage = landscape.damage_of(batch)
    histories = [signal.history(batch.sequence) for signal in counter.signals]
    nudge = _NUDGE * cycles.amplitude
    slopes = np.empty((len(values), len(damage)))
    for reading, which in enumerate(counter.signal_of):
        # A stress beside a counted strain needs a nudge of its own size.
        step = nudge if histories[which] is histories[0] else nudge * landscape.miner.curves.metal.E
        nudged = [*values[:reading], values[reading] + step, *values[reading + 1:]]
        slopes[reading] = (landscape.log_damage(nudged, batch.point, batch.sequence) - log_damage) / step
    if len(histories) > 2:
        return _moments_of_tensors(counter, histories, batch, owner, slopes, damage)
    moments = landscape.load.primitives.cycle_moments(
        histories[0].basis, histories[1].basis, histories[0].source(owner), cycles.row,
        np.array(counter.signal_of), np.array(times, float), slopes, damage)
    channels = histories[0].basis.shape[1]
    # The kernel's gradient is in the weights of the channels. This turns it into one in those of the tensor.
    to_weights = np.zeros((len(owner), 2 * channels + 3, _COLUMNS))
    to_weights[:, -1, -1] = 1
    for number, (signal, history) in enumerate(zip(counter.signals, histories)):
        first = number * (channels + 1)
        columns = _SHEAR if signal.is_shear else _NORMAL
        to_weights[:, first:first + channels, columns] = history.cases(owner)
        to_weights[:, first + channels, columns] = history.fixed[owner]
    return to_weights.transpose(0, 2, 1) @ moments @ to_weights


def _moments_of_tensors(counter: Counter, histories: list[History], batch: Batch, owner: Array, slopes: Array,
                        damage: Array) -> Array:
    """As `_moments`, for more signals than the kernel takes. A reading's gradient is the tensor at its time."""
    row = batch.readings.cycles.row
    gradient = np.zeros((len(row), _COLUMNS))
    gradient[:, _ONE] = 1
    for which, time, slope in zip(counter.signal_of, batch.readings.times, slopes):
        columns = _SHEAR if counter.signals[which].is_shear else _NORMAL
        gradient[:, columns] += slope[:, None] * histories[which].on_basis(owner[row], time)
    bounds = np.searchsorted(row, np.arange(len(owner) + 1))
    weighted = damage[:, None] * gradient
    return np.array([weighted[low:high].T @ gradient[low:high] for low, high in zip(bounds, bounds[1:])])
