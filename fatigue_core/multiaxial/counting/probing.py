"""Random probes around the peaks of counted damage, which find the jumps that other pairings of the cycles bring.

There are few probes where many cycles share the damage, and many where a handful do.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...kernels.geometry import turned
from ...support.arrays import Array
from .landscape import Batch, Landscape, by_row
from .peaks import Peaks, first_of_each_row, places_at_point
from .plane_counters import Readings
from .sketch import SKETCH_STEPS


class _Round(NamedTuple):
    #: The probes' deviation in radians.
    width: float
    #: An orientation is probed if this many times its ruggedness could lift it above the best.
    reach: float
    #: The most orientations that are probed at one point.
    most: int
    #: Whether the probes spread their directions over half a turn.
    spins: bool = False
    #: The effort that a point needs for this round to be made.
    least_effort: float = 0.0


_ROUNDS = (
    _Round(width=0, reach=2, most=4, spins=True),
    _Round(width=0.16, reach=3, most=48),
    _Round(width=0.06, reach=3, most=48, spins=True, least_effort=0.5),
    _Round(width=0.08, reach=1.5, most=48),
    _Round(width=0.03, reach=2, most=32, spins=True, least_effort=0.5),
    _Round(width=0.04, reach=0.8, most=32),
)
# The thorough search goes on with these, towards the tips of narrow peaks.
_FINE_ROUNDS = (
    _Round(width=0.04, reach=3, most=48),
    _Round(width=0.02, reach=3, most=48),
    _Round(width=0.02, reach=2, most=48, spins=True),
    _Round(width=0.01, reach=1, most=32),
    _Round(width=0.005, reach=0.5, most=16),
)
# The probes around each orientation: as many as the kernel counts side by side.
_PROBES = 16
# Only so many of those go on, so that no region crowds out the rest.
_KEPT = 3
# A probe that spins lies far from its parent, where the ranges are smaller. It gets this share of the parent's gate.
_SPUN_GATE = 0.7
# A turn about the normal leaves the normal stress as it is, so it may be wider.
_WIDTHS = np.array([1.5, 1, 1])
# From this ruggedness, or up to this many steps, a point gets all the probes that its search allows.
_FULL_RUGGEDNESS, _FEW_STEPS = 0.2, 150
# The most effort that a longer history gets falls between these two values of log10 of its life in repetitions, since
# no design rests on the longest lives.
_LOG_LIVES = (9, 11)
_EFFORTS = (1.0, 0.06)
# Where damage rises with a higher power of the stress than this, peaks are so narrow that the seeds miss some. Each
# further unit of the power then counts as this much ruggedness.
_STEEP_EXPONENT, _RUGGEDNESS_OF_EXPONENT = 8, 0.03
_LEAST_RUGGEDNESS, _MOST_RUGGEDNESS = 0.04, 0.8
# The probes that follow a peak start with this deviation in radians, and end below that one.
_FIRST_WIDTH, _LAST_WIDTH = 0.04, 0.01
# They keep their width while a round gains this factor, for up to so many rounds.
_GOOD_GAIN, _MOST_ROUNDS = 1.005, 16


def probed(landscape: Landscape, peaks: Peaks, most_effort: float, finely: bool = False) -> Peaks:
    """`peaks` and the best probes around them. The random turns are the same at every point.

    Parameters
    ----------
    most_effort
        The largest share of all the probes that a point gets.
    finely
        Whether to go on with the rounds of the thorough search.
    """
    steps = landscape.load.steps
    least_effort = min(_FEW_STEPS / steps, most_effort) if steps < SKETCH_STEPS else 0.02
    ruggedness = np.clip(_ruggedness(landscape, peaks), max(_LEAST_RUGGEDNESS, 0.15 * least_effort**0.5),
                         _MOST_RUGGEDNESS)
    effort = _effort(landscape, peaks, ruggedness, least_effort, most_effort)
    generator = np.random.default_rng(0)
    rounds = (*_ROUNDS, *_FINE_ROUNDS) if finely else _ROUNDS
    for this_round in rounds:
        promise = peaks.damage * (1 + this_round.reach * ruggedness)
        place = places_at_point(peaks.owner, promise)
        own_effort = effort[peaks.owner]
        is_affordable = (place < this_round.most * own_effort) & (own_effort >= this_round.least_effort)
        chosen = np.flatnonzero(is_affordable & (promise >= _highest(landscape, peaks)))
        chosen = chosen[np.lexsort((place[chosen], peaks.owner[chosen]))]
        turns = _random_turns(generator, this_round)[place[chosen]]
        peaks = Peaks.joined(peaks, _best_probes(landscape, peaks.take(chosen), turns, this_round.spins))
        ruggedness = np.r_[ruggedness, np.repeat(ruggedness[chosen], _KEPT)]
    return peaks


def followed(landscape: Landscape, peaks: Peaks) -> Peaks:
    """The `peaks`, each moved to the best of its probes until those find no more.

    The top is often on the edge of a cliff, along which no climb can go. Probes drift the way of their last gains.
    """
    peaks = peaks.take(np.arange(len(peaks.owner)))  # This makes a copy, which is changed in place.
    generator = np.random.default_rng(1)
    rows = np.arange(len(peaks.owner))
    width = np.full(len(rows), _FIRST_WIDTH)
    drift = np.zeros((len(rows), 3))
    for _ in range(_MOST_ROUNDS):
        turns = generator.normal(size=(_PROBES, 3)) * _WIDTHS * width[rows, None, None] / 2
        turns += drift[rows, None] * np.linspace(0, 2, _PROBES)[:, None]
        probes = _probes(landscape, peaks.take(rows), turns)
        best = probes.damage.reshape(-1, _PROBES).argmax(axis=1) + _PROBES * np.arange(len(rows))
        gain = probes.damage[best] / np.maximum(peaks.damage[rows], 1e-300)
        gains = gain > 1
        peaks.damage[rows[gains]] = probes.damage[best[gains]]
        peaks.orientations[:, rows[gains]] = probes.orientations[:, best[gains]]
        drift[rows] /= 2
        drift[rows[gains]] += turns.reshape(-1, 3)[best[gains]]
        width[rows[gain < _GOOD_GAIN]] /= 2
        rows = rows[width[rows] >= _LAST_WIDTH]
        if not len(rows):
            break
    return peaks


def _effort(landscape: Landscape, peaks: Peaks, ruggedness: Array, least: float, most: float) -> Array:
    """The share (points,) of all the probes that each point gets."""
    highest = _highest(landscape, peaks)
    # Only those jumps count that could lift a peak above the best.
    excess = (peaks.damage * (1 + 2 * ruggedness) / np.maximum(highest, 1e-300) - 1) / 2
    wanted = most * np.maximum(excess / _FULL_RUGGEDNESS, 0) ** 2
    allowed = np.minimum(np.interp(-np.log10(highest + 1e-300), _LOG_LIVES, _EFFORTS), most)
    if not landscape.counter.turn:
        # Without a direction, the two signals go closely together, and other pairings change little.
        allowed = np.minimum(allowed, 0.08)
    effort = np.full(landscape.load.points, least)
    np.maximum.at(effort, peaks.owner, np.minimum(wanted, allowed))
    return effort


def _random_turns(generator: np.random.Generator, this_round: _Round) -> Array:
    """The turns (most, probes, 3) around a point's best orientation, its second best and so on, for `turned`."""
    turns = generator.normal(size=(this_round.most, _PROBES, 3)) * _WIDTHS * this_round.width / 2
    if this_round.spins:
        places = np.arange(_PROBES) - _PROBES / 2 + generator.random((this_round.most, 1))
        turns[:, :, 0] = np.tan(places * np.pi / 2 / _PROBES)
    return turns


def _best_probes(landscape: Landscape, parents: Peaks, turns: Array, spins: bool) -> Peaks:
    """The best few of the probes that `turns` (parents, probes, 3) make of each parent."""
    if spins:
        parents = parents._replace(gate=_SPUN_GATE * parents.gate, seen=np.ones(len(parents.seen)))
    probes = _probes(landscape, parents, turns)
    best = np.argsort(-probes.damage.reshape(-1, _PROBES), axis=1)[:, :_KEPT]
    kept = best + np.arange(0, len(probes.damage), _PROBES)[:, None]
    return probes.take(kept.ravel())


def _probes(landscape: Landscape, parents: Peaks, turns: Array) -> Peaks:
    """All the probes that `turns` (parents, probes, 3) make, parent by parent."""
    probes = parents.take(np.repeat(np.arange(len(parents.owner)), _PROBES))
    normal, direction = turned(probes.orientations[:3], probes.orientations[3:], *turns.reshape(-1, 3).T)
    orientations = landscape.allowed(probes.owner, np.concatenate([normal, direction]))
    damage = landscape.damage(probes.owner, orientations, probes.gate, in_lanes=True) / probes.seen
    return probes._replace(orientations=orientations, damage=damage)


def _highest(landscape: Landscape, peaks: Peaks) -> Array:
    """The largest damage at each row's point."""
    highest = np.zeros(landscape.load.points)
    np.maximum.at(highest, peaks.owner, peaks.damage)
    return highest[peaks.owner]


def _ruggedness(landscape: Landscape, peaks: Peaks) -> Array:
    """The size (rows,) of the jumps that other pairings could bring, as a share of the damage.

    A cycle gains most if its span comes to hold the extremes of the second signal, as the longest span does. That is
    the likelier the longer its span is already. Any cycle but the longest may also change its partner. Steep damage
    counts as rugged too.
    """
    squares = np.zeros(len(peaks.owner))
    counted = np.full(len(peaks.owner), 1e-300)
    under_more_load = counted.copy()
    for batch in landscape.batches(peaks.owner, peaks.orientations, peaks.gate / 2):
        cycles, values, times = batch.readings
        span = cycles.end - cycles.start
        starts = first_of_each_row(batch)
        sizes = np.diff(starts, append=len(span))
        longest_span = np.repeat(np.maximum.reduceat(span, starts), sizes)
        place_if_longest = np.where(span == longest_span, np.arange(len(span)), 0)
        longest = np.repeat(np.maximum.reduceat(place_if_longest, starts), sizes)
        # Each cycle's own readings of the counted signal, with the longest span's readings of the second.
        widest = [value if signal == 0 else value[longest]
                  for signal, value in zip(landscape.counter.signal_of, values)]
        whole = np.maximum(peaks.damage[batch.rows], 1e-300)[cycles.row]
        now = _share_of_damage(landscape, batch, whole)
        most = _share_of_damage(landscape, batch._replace(readings=Readings(cycles, widest, times)), whole)
        jumps = (most - now) ** 2 + np.where(span < longest_span, 0.1 * now**2, 0)
        squares[batch.rows] += by_row(batch, jumps * np.minimum(10 * span / longest_span, 1))
        raised = batch._replace(readings=Readings(cycles, [1.01 * value for value in values], times))
        counted[batch.rows] += by_row(batch, now)
        under_more_load[batch.rows] += by_row(batch, _share_of_damage(landscape, raised, whole))
    exponent = np.log(under_more_load / counted) / np.log(1.01)
    return np.maximum(np.sqrt(squares), _RUGGEDNESS_OF_EXPONENT * (exponent - _STEEP_EXPONENT))


def _share_of_damage(landscape: Landscape, batch: Batch, whole: Array) -> Array:
    """Each cycle's damage (cycles,) as a multiple of `whole`, up to ten."""
    damage = landscape.damage_of(batch)[0]
    return np.minimum(damage, 10 * whole) / whole
