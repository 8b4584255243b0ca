"""From starts to the few peaks that may be the highest, where damage jumps as cycles pair up differently."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...support.arrays import Array
from .climbing import climbed
from .landscape import Landscape
from .peaks import Peaks, are_near
from .probing import followed, probed

#: The cosines from which two orientations belong to one peak, and from which they are the same.
ONE_PEAK = 0.9
_SAME = 0.995
# Probes come next, so a climb ends where it promises less than this factor on the damage.
_LEAST_GAIN = 1.01


class Breadth(NamedTuple):
    """How much work goes into a search where damage jumps."""

    seeds: int  # how many are looked at
    level: float  # the least that a seed needs to be climbed from
    climbs: int  # the most at one point
    effort: float  # the most in probing, from 0 to 1
    most_loss: float  # the share of the damage that a gate may hide
    followed: int  # the peaks that probes follow to their tops
    finalists: int  # the separate peaks that are kept


def finalists(landscape: Landscape, owner: Array, starts: Array, breadth: Breadth) -> Peaks:
    """Climbs from the orientations `starts` (6, rows), probes around the peaks, and keeps the best few."""
    peaks = climbed(landscape, owner, starts, breadth.most_loss, _LEAST_GAIN, most=breadth.climbs)
    if landscape.counter.signals[0].is_shear:
        peaks = _with_conjugates(landscape, peaks, breadth.most_loss)
    peaks = probed(landscape, peaks.leading(most=breadth.seeds // 2, share=0.1, cosine=0.99), breadth.effort)
    peaks = Peaks.joined(peaks, followed(landscape, peaks.leading(most=breadth.followed, share=0.85, cosine=_SAME)))
    # A sketch or a gate may misjudge both two rivals on one peak and the heights of separate peaks.
    rivals = peaks.leading(most=breadth.finalists - 1, share=0.95, cosine=_SAME)
    separate = peaks.leading(most=breadth.finalists, share=0.9, cosine=ONE_PEAK)
    return Peaks.joined(rivals, separate).leading(most=5, share=0, cosine=_SAME)


def _with_conjugates(landscape: Landscape, peaks: Peaks, most_loss: float) -> Peaks:
    """The `peaks`, and those that a climb reaches from each point's best with its normal and direction swapped.

    That orientation has the same shear, so where the second signal counts for little its peak is about as high.
    """
    best = peaks.best()
    swapped = landscape.allowed(best.owner, np.roll(best.orientations, 3, axis=0))
    is_new = ~is_among(landscape, peaks.ranked(), best.owner, swapped, _SAME)
    if not is_new.any():
        return peaks
    new = climbed(landscape, best.owner[is_new], swapped[:, is_new], most_loss, _LEAST_GAIN, most=1, rivals=best)
    return Peaks.joined(peaks, new)


def is_among(landscape: Landscape, peaks: Peaks, owner: Array, orientations: Array, cosine: float) -> Array:
    """Whether (rows,) each orientation agrees with one of its owner's ranked `peaks` within this `cosine`."""
    low = np.searchsorted(peaks.owner, owner)
    high = np.searchsorted(peaks.owner, owner, "right")
    # Without shear, the direction has no meaning, and the normal stands in for it.
    parts = np.arange(6) if landscape.counter.turn else np.arange(6) % 3
    is_known = np.zeros(len(owner), bool)
    for lag in range(int((high - low).max(initial=0))):
        known = peaks.orientations[parts][:, np.minimum(low + lag, high - 1)]
        is_known |= are_near(orientations[parts], known, cosine)
    return is_known
