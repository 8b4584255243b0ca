"""The default search for the orientation of most damage, which counts the whole history about five times.

It starts from a few `seeds` and ends by `climbing` on held cycles. Where a second signal is read over each cycle's
span, damage also jumps as cycles pair up differently, which held cycles cannot foresee. There, `finalists` are first
chosen on a `sketch` of the history, and where that is no guide a search without it follows. The constants of these
modules were set by trials against `dense_search`, which benchmarks/search_accuracy.py repeats.
"""

from __future__ import annotations

import numpy as np

from ...measures.planes import free_surface
from ...support.arrays import Array
from .climbing import climbed
from .finalists import ONE_PEAK, Breadth, finalists, is_among
from .landscape import Landscape
from .peaks import Peaks
from .seeds import Seeds, has_many_directions, is_straight
from .sketch import SKETCH_STEPS, sketch_of
from .unsteadiness import is_unsteady

# Where damage is smooth, so many seeds are looked at, and a climb starts from those that reach this level.
_SMOOTH_SEEDS = 6
_SMOOTH_LEVEL = 0.88
# Under an unsteady load, so many more.
_WIDE_SMOOTH_SEEDS = 12
# The seeds whose large excursions make the sketch.
_SKETCHED_SEEDS = 8
# The places, among the seeds, of the best for the typical cycle and of the best for the quick ones.
_SMALL_CYCLE_SEEDS = [0, 2]
_SMALL_CYCLE_LEVEL = 0.95
# The share of the damage that a gate may hide; it is made up for by a factor.
_MOST_LOSS = 0.03

_USUAL = Breadth(seeds=20, level=0.84, climbs=6, effort=0.5, most_loss=_MOST_LOSS, followed=1, finalists=3)
# For a landscape with more peaks: of a load with many directions, or of a history that needs no sketch.
_BROAD = Breadth(seeds=40, level=0.7, climbs=12, effort=1.0, most_loss=_MOST_LOSS, followed=3, finalists=3)
# The counts of a history of up to this many steps are cheap, and its jumps large.
SHORT_STEPS = 200
_SHORT = Breadth(seeds=36, level=0.84, climbs=20, effort=1.0, most_loss=0.0, followed=2, finalists=3)
# A few percent of damage are a few thousandths of the safety factor, so the search for that may be narrower, and its
# sketch shorter.
_AGAIN = Breadth(seeds=20, level=0.85, climbs=6, effort=0.1, most_loss=_MOST_LOSS, followed=1, finalists=2)
_SKETCH_STEPS_AGAIN = SKETCH_STEPS // 3
# For an unsteady load. A search without a sketch takes several times as long, so it is kept for the points that a
# design can rest on: those with a life under 1e9 repetitions, and a safety factor under 3.
_WIDE = _BROAD._replace(effort=0.5, followed=2)
_LEAST_WIDENED_DAMAGE = 1e-9
_MOST_WIDENED_FACTOR = 3.0
# A sketch that has less than these shares of the damage at a peak is no guide to its top, for histories of these steps.
# A longer one has less of its damage in any sketch, but so many cycles share it that a climb finds the top.
_POOR_SHARES, _POOR_AT_STEPS = (0.7, 0.62, 0.0), (4000, 10_000, 12_000)
# A search that only tells at which load to search properly ends its climbs at this factor on the damage.
_ROUGH_GAIN = 1.1
# The last climbs on a long history end where they promise less than this share more.
_TOP_GAIN = 0.006


def held_search(landscape: Landscape, points: Array, known: Peaks | None = None) -> Peaks:
    """The highest few peaks of the damage at each of `points` (points,).

    `known` are peaks that were found there under another size of the load. They join the seeds.
    """
    # On a short history, other pairings change the cycles' means enough to make any counter's damage jump.
    is_short = landscape.load.steps <= SHORT_STEPS
    if not (landscape.counter.has_jumps or landscape.is_bound or is_short):
        return _smooth_search(landscape, points, known)
    is_smooth = is_straight(landscape, points) & np.isnan(landscape.bound_to[points, 0])
    smooth, jumpy = points[is_smooth], points[~is_smooth]
    found = []
    if len(smooth):
        found.append(_smooth_search(landscape, smooth, _known_at(known, smooth)))
    if len(jumpy):
        found.append(_jumpy_search(landscape, jumpy, _known_at(known, jumpy)))
    return Peaks.joined(*found).ranked()


def _known_at(known: Peaks | None, points: Array) -> Peaks | None:
    return None if known is None else known.of_points(points)


def _jumpy_search(landscape: Landscape, points: Array, known: Peaks | None) -> Peaks:
    if landscape.load.steps <= SHORT_STEPS:
        seeds, level = _seeds(Seeds(landscape, points, counts_all=True), _SHORT.seeds)
        peaks = finalists(landscape, *_starts(known, points, seeds, level >= _SHORT.level), _SHORT)
        return finished(landscape, peaks.owner, peaks.orientations)
    if known is not None:
        return _sketched_search(landscape, points, _AGAIN, known)
    is_rich = has_many_directions(landscape, points) | (landscape.load.steps <= SKETCH_STEPS)
    groups = ((points[~is_rich], _USUAL), (points[is_rich], _BROAD))
    return Peaks.joined(*(_sketched_search(landscape, own, breadth) for own, breadth in groups if len(own)))


def _sketched_search(landscape: Landscape, points: Array, breadth: Breadth, known: Peaks | None = None) -> Peaks:
    kept_steps = SKETCH_STEPS if known is None else _SKETCH_STEPS_AGAIN
    seeds, level = _seeds(Seeds(landscape, points), breadth.seeds)
    sketch = sketch_of(landscape, points, seeds[:, :, :_SKETCHED_SEEDS], level[:, :_SKETCHED_SEEDS], kept_steps)
    peaks = finalists(sketch, *_starts(known, points, seeds, level >= breadth.level), breadth)
    if sketch is landscape or known is not None:
        return _widened(landscape, finished(landscape, peaks.owner, peaks.orientations))
    # The sketch lacks the small cycles, so their own seeds get a chance on the whole history.
    small = _chosen(points, seeds[:, :, _SMALL_CYCLE_SEEDS], level[:, _SMALL_CYCLE_SEEDS] >= _SMALL_CYCLE_LEVEL)
    return _widened(landscape, finished(landscape, *_with_new(landscape, peaks, *small)), sketch)


def _widened(landscape: Landscape, peaks: Peaks, sketch: Landscape | None = None) -> Peaks:
    """`peaks`, and those of a search of the whole history where the load is unsteady or the `sketch` was poor."""
    best = peaks.best()
    best = best.take((best.damage > _LEAST_WIDENED_DAMAGE) & (landscape.load.factor[best.owner] < _MOST_WIDENED_FACTOR))
    unsteady = is_unsteady(landscape, best.owner)
    groups = [(best.owner[unsteady], _WIDE)]
    if sketch is not None:
        poor_share = np.interp(landscape.load.steps, _POOR_AT_STEPS, _POOR_SHARES)
        is_poor = sketch.damage(best.owner, best.orientations) < poor_share * best.damage
        groups.append((best.owner[is_poor & ~unsteady], _USUAL))
    found = [peaks]
    for points, breadth in groups:
        if len(points):
            seeds, level = _seeds(Seeds(landscape, points, all_extremes=True), breadth.seeds)
            owner, starts = _starts(peaks.of_points(points), points, seeds, level >= breadth.level)
            wide = finalists(landscape, owner, starts, breadth)
            found.append(finished(landscape, wide.owner, wide.orientations))
    return Peaks.joined(*found)


def rough_search(landscape: Landscape, points: Array, known: Peaks) -> Peaks:
    """As `held_search`, but only good enough to estimate a safety factor."""
    return climbed(landscape, *_smooth_starts(landscape, points, known), _MOST_LOSS, _ROUGH_GAIN, most=3)


def _smooth_starts(landscape: Landscape, points: Array, known: Peaks | None) -> tuple[Array, Array]:
    count = _SMOOTH_SEEDS if known is None else _SMOOTH_SEEDS // 2
    seeds, level = _seeds(Seeds(landscape, points), count)
    return _with_new(landscape, known, *_chosen(points, seeds, level >= _SMOOTH_LEVEL))


def _smooth_search(landscape: Landscape, points: Array, known: Peaks | None) -> Peaks:
    """As `held_search`, but blind to the jumps of the damage."""
    peaks = finished(landscape, *_smooth_starts(landscape, points, known))
    unsteady = points[is_unsteady(landscape, points)]
    if not len(unsteady):
        return peaks
    seeds, level = _seeds(Seeds(landscape, unsteady, all_extremes=True), _WIDE_SMOOTH_SEEDS)
    return Peaks.joined(peaks, finished(landscape, *_chosen(unsteady, seeds, level >= _WIDE.level))).ranked()


def search_beside(landscape: Landscape, points: Array, normals: Array) -> Peaks:
    """The peaks near one normal (3, points) at each of `points`, for a counter whose direction matters little."""
    directions = free_surface.along(normals.T, np.arange(3)[:, None] * np.pi / 3 + np.zeros(len(points)))
    owner = np.tile(points, 3)
    orientations = np.r_[np.tile(normals, 3), directions.reshape(-1, 3).T]
    return finished(landscape, owner, landscape.allowed(owner, orientations))


def _seeds(ranked: Seeds, count: int) -> tuple[Array, Array]:
    """The best `count` seeds (6, points, count) and their levels (points, count)."""
    seeds, level = ranked.distinct(count)
    if ranked.landscape.counter.reads_strengths:
        ranked.landscape.settle(ranked.points, seeds[:, :, 0])
    return seeds, level


def _chosen(points: Array, seeds: Array, is_chosen: Array) -> tuple[Array, Array]:
    """The owners (rows,) and orientations (6, rows) of the `seeds` (6, points, count) for which `is_chosen` holds."""
    row, place = np.nonzero(is_chosen)
    return points[row], seeds[:, row, place]


def _starts(known: Peaks | None, points: Array, seeds: Array, is_chosen: Array) -> tuple[Array, Array]:
    """As `_chosen`, after the owners and orientations of the `known` peaks."""
    owner, orientations = _chosen(points, seeds, is_chosen)
    if known is None:
        return owner, orientations
    return np.r_[known.owner, owner], np.c_[known.orientations, orientations]


def _with_new(landscape: Landscape, peaks: Peaks | None, owner: Array, orientations: Array) -> tuple[Array, Array]:
    """The owners and orientations of ranked `peaks`, and of those new ones that belong to none of them."""
    if peaks is None:
        return owner, orientations
    is_new = ~is_among(landscape, peaks, owner, orientations, ONE_PEAK)
    return np.r_[peaks.owner, owner[is_new]], np.c_[peaks.orientations, orientations[:, is_new]]


def finished(landscape: Landscape, owner: Array, orientations: Array) -> Peaks:
    """The peaks that climbs on the whole history reach from these orientations (6, rows)."""
    # The counts of a short history are cheap, so it is climbed to the very top.
    least_gain = 1 + _TOP_GAIN * np.clip(landscape.load.steps / SKETCH_STEPS, 0.02, 1)
    return climbed(landscape, owner, orientations, _MOST_LOSS, least_gain, most=3)
