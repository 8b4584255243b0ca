"""Counting on planes: each point's life is that of its orientation of most damage."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...measures.planes import free_surface
from ...support.arrays import Array
from .dense_search import counted_in_full, dense_search
from .held_search import finished, held_search, rough_search, search_beside
from .landscape import Batch, Landscape, only
from .method import Counted, Method
from .miner import Miner
from .peaks import Peaks
from .plane_counters import Counter
from .quadratic_form import QuadraticForm
from .seeds import Seeds, damage_profile
from .service_load import ServiceLoad
from .settings import Counting

# The second counter is searched where its bound, at the first seed, has this share of the damage found so far.
_RIVAL_SHARE = 0.5
# From this change of the `damage_profile` on, another peak may have risen above those that are known.
_LARGE_CHANGE = 0.15
# Likewise for the logarithm of the load factor, with a notch correction.
_LARGE_CHANGE_OF_LOAD = 0.05


class _Held(NamedTuple):
    """The cycles of one sequence, kept so that they can be scaled to another size of the load."""

    factor: Array  # (points,), on the load under which they were counted
    is_counted: Array  # (points,)
    batches: list[tuple[int, Batch]]  # each with the place of its counter


class OnPlanes(Method):
    """The counting method of the criteria that have a plane.

    There are one or three `counters`. The first is the criterion's own. The second stands in where it finds more
    damage, and the third is a cheap upper bound on the second.
    """

    searches = True
    #: The highest few peaks of the criterion's own counter.
    _peaks: Peaks
    #: Each point's worst orientation.
    _best: Peaks
    #: The place (points,), among the counters, of the one that found it.
    _counter: Array
    #: The load factor under which the gates of `_best` were found.
    _gated_at: Array

    def __init__(self, load: ServiceLoad, miner: Miner, counting: Counting,
                 counters: Sequence[tuple[Counter, QuadraticForm | None]]) -> None:
        super().__init__(load, miner, counting)
        self._landscapes = [Landscape(load, miner, counter, form, counting.gate) for counter, form in counters]
        points = np.arange(self.points)
        #: The load factor at which each point was last searched from its seeds, and the damage profile there.
        self._seeded_at = load.factor
        self._profile = damage_profile(self._landscapes[0], points)
        if len(counters) > 1:
            seeds, _ = Seeds(self._landscapes[2], points).distinct(1)
            self._bound_seeds = seeds[:, :, 0]
        own = self._landscapes[0]
        self._choose(self._made_thorough(own, held_search(own, points)), points)

    @property
    def signal(self) -> str:  # type: ignore[override]
        """The name of the signal that is counted at the first point."""
        return self._landscapes[self._counter[0]].counter.name

    def cycles(self, number: int) -> Iterator[Counted]:
        for landscape, own in self._by_counter(is_wanted=True):
            for batch in landscape.batches(own.owner, own.orientations, sequences=[self.load.sequences[number]]):
                yield _counted(landscape, batch, batch.readings.values, batch.readings.cycles.count)

    def held_cycles(self, number: int, points: Array) -> Iterator[Counted]:
        """The cycles above the search's gate, with counts raised to stand in for the smaller ones too.

        They are counted once, and then scaled with the load.
        """
        sequence = self.load.sequences[number]
        is_wanted = np.isin(np.arange(self.points), points)
        held = self._held.get(number) if self.load.response.scales else None
        if held is None or not held.is_counted[points].all():
            gates = self._best.gate * self.load.factor / self._gated_at
            batches = []
            for landscape, own in self._by_counter(is_wanted):
                for batch in landscape.batches(own.owner, own.orientations, gates[own.owner], [sequence]):
                    batches.append((self._landscapes.index(landscape), batch))
            held = self._held[number] = _Held(self.load.factor, is_wanted, batches)
        for which, batch in held.batches:
            batch = only(batch, is_wanted[batch.point])
            landscape = self._landscapes[which]
            ratio = (self.load.factor / held.factor)[batch.point]
            values = batch.readings.values
            if sequence.stress.fixed.any():
                # The fixed part of a signal must come out of the scaling below as it is.
                fixed = [signal.on(sequence, np.arange(self.points), self._best.orientations).offset[batch.point]
                         for signal in landscape.counter.signals]
                values = [value + (1 / ratio - 1) * fixed[signal]
                          for signal, value in zip(landscape.counter.signal_of, values)]
            scaled = [ratio * value for value in values]
            count = batch.readings.cycles.count / self._best.seen[batch.point]
            yield _counted(landscape, batch._replace(sequence=sequence), scaled, count)

    def under(self, factor: Array) -> OnPlanes:
        method = super().under(factor)
        method._landscapes = [landscape.under(method.load) for landscape in self._landscapes]
        return method

    def reoriented(self, points: Array, roughly: bool) -> OnPlanes:
        """Find the worst orientations at `points` again, under the present load.

        Where the criterion's constants have changed much with the load, the search takes new seeds. Elsewhere it climbs
        from the known peaks or, if it is to go `roughly`, keeps them.
        """
        own = self._landscapes[0]
        peaks = self._peaks
        counter = self._counter
        best = self._best._replace(gate=self._best.gate * self.load.factor / self._gated_at)
        profile = damage_profile(own, points)
        is_far = np.abs(profile - self._profile[:, points]).max(axis=0) > _LARGE_CHANGE
        if not self.load.response.scales:
            # A notch that yields changes the shape of the history too, which no profile shows.
            is_far |= np.abs(np.log(self.load.factor / self._seeded_at))[points] > _LARGE_CHANGE_OF_LOAD
        if roughly and not is_far.any():
            return self
        changed = points[is_far] if roughly else points
        known = peaks.of_points(changed).leading(most=2, share=0.3, cosine=0.98)
        far, near = known.of_points(points[is_far]), known.of_points(points[~is_far])
        found = []
        if len(far.owner):
            search = rough_search if roughly else held_search
            found.append(search(own, points[is_far], far))
        if len(near.owner):
            found.append(finished(own, near.owner, near.orientations))
        redone = Peaks.joined(*found)
        if not roughly:
            redone = self._made_thorough(own, redone)
        stays = np.setdiff1d(np.arange(self.points), changed)
        rivalled = np.zeros(0, np.int64) if roughly else points
        self._choose(Peaks.joined(peaks.of_points(stays), redone), rivalled)
        self._best = Peaks.joined(self._best.take(changed), best.take(stays)).ranked()
        self._counter[stays] = counter[stays]
        if not roughly:
            self._seeded_at = self._seeded_at.copy()
            self._seeded_at[points[is_far]] = self.load.factor[points[is_far]]
            self._profile = self._profile.copy()
            self._profile[:, points[is_far]] = profile[:, is_far]
        return self

    def normals(self) -> Array:
        return self._best.orientations[:3].T

    def damage_on(self, normals: Array) -> Array:
        """The first point's damage in one repetition on planes (3, planes), each in the worst of a few directions."""
        landscape = self._landscapes[self._counter[0]]
        turn = landscape.counter.turn
        angles = np.arange(0, turn, np.pi / 12) if turn else np.zeros(1)
        directions = free_surface.along(normals.T, angles[:, None] + np.zeros(normals.shape[1])).reshape(-1, 3).T
        owner = np.zeros(directions.shape[1], np.int64)
        orientations = landscape.allowed(owner, np.concatenate([np.tile(normals, len(angles)), directions]))
        damage = np.zeros(len(owner))
        for batch in landscape.batches(owner, orientations):
            cycles, values, _ = batch.readings
            each = cycles.count * 10.0 ** -np.maximum(landscape.log_life(values, batch.point, batch.sequence), 0)
            damage += batch.sequence.occurrences * np.bincount(batch.rows.start + cycles.row, each, len(owner))
        return damage.reshape(len(angles), -1).max(axis=0)

    def _by_counter(self, is_wanted: Any) -> Iterator[tuple[Landscape, Peaks]]:
        """Each counter's landscape, with the worst orientations that it found at the points that are wanted."""
        for counter, landscape in enumerate(self._landscapes):
            own = is_wanted & (self._counter == counter)
            if own.any():
                yield landscape, self._best.take(own)

    def _choose(self, peaks: Peaks, rivalled: Array) -> None:
        """Take the best of the own counter's `peaks`, unless the second does better at the points `rivalled`."""
        self._peaks = peaks
        self._best = peaks.best()
        self._counter = np.zeros(self.points, np.int64)
        self._gated_at = self.load.factor
        self._held: dict[int, _Held] = {}
        if len(self._landscapes) == 1 or not len(rivalled):
            return
        other, bound = self._landscapes[1:]
        seeds = self._bound_seeds[:, rivalled]
        may_win = bound.damage(rivalled, seeds) > _RIVAL_SHARE * self._best.damage[rivalled]
        if may_win.any():
            rival = self._made_thorough(other, search_beside(other, rivalled[may_win], seeds[:3, may_win])).best()
            wins = rival.damage > self._best.damage[rival.owner]
            self._counter[rival.owner[wins]] = 1
            self._best = Peaks.joined(self._best, rival).best()

    def _made_thorough(self, landscape: Landscape, peaks: Peaks) -> Peaks:
        """The `peaks`, joined by those of the dense search if the thorough search is asked for."""
        if self.counting.search != "thorough":
            return peaks
        best = peaks.best()
        cliffs = self.counting.below_knee == "flat"
        owner, orientations = dense_search(landscape, best.owner, best.orientations, cliffs)
        return counted_in_full(landscape, np.r_[peaks.owner, owner], np.c_[peaks.orientations, orientations])


def _counted(landscape: Landscape, batch: Batch, values: list[Array], count: Array) -> Counted:
    cycles = batch.readings.cycles
    scale = landscape.counter.shown_as
    arguments = (values, batch.point, batch.sequence)
    return Counted(batch.point, count, partial(landscape.log_life, *arguments),
                   partial(landscape.log_damage, *arguments), scale * cycles.first, scale * cycles.second,
                   partial(landscape.index, *arguments))
