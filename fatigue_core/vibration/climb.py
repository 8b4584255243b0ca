"""Newton's method on orientations: each frame is turned until its score is at the top of a hill.

A frame is (3 axes, 3 components, ...). A turn is a vector in the frame's own axes, whose length is the angle in
radians. The hills of damage are often long ridges that lie askew to those axes. Turns about one axis at a time stall
on such a ridge, so each step uses the mixed derivatives too, and the steps go on until nothing is left to gain.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from itertools import combinations

import numpy as np

from ..support import tensors
from ..support.arrays import Array
from .forms import product

#: The score (orientations, climbers) of frames (3, 3, orientations, climbers), at each climber's point (climbers,).
FrameScore = Callable[[Array, Array], Array]

# The derivatives are differences over this angle.
_PROBE = np.radians(0.5)
# Each climber has a longest step, which shrinks when a step fails and grows when one succeeds.
_FIRST_REACH, _LONGEST_REACH = np.radians([12, 20])
# Times the slope over the reach. It shortens the step along a flat ridge, and hardly that across it.
_DAMPING = 0.2
# A score is a logarithm, so this is a share of the damage.
_LEAST_GAIN = 1e-5
_MOST_STEPS = 40
# A climber gives up if this many times the gain that it expects would still leave it below another of its point.
_OPTIMISM = 10


def climb(score: FrameScore, frames: Array, points: Array, axes: tuple[int, ...],
          each_to_its_top: bool = False) -> tuple[Array, Array]:
    """Climbs from each frame.

    Parameters
    ----------
    score
        The logarithm of what is to be largest.
    frames
        (3, 3, climbers): where the climbs start.
    points
        (climbers,): the index of each climber's point.
    axes
        Those of the frame's axes about which a turn changes the score.
    each_to_its_top
        Otherwise a climber stops as soon as it cannot hope to be the highest at its point.

    Returns
    -------
    The frames (3, 3, climbers) and their scores (climbers,).
    """
    frames = frames.copy()
    heights = score(frames[:, :, None], points)[0]
    reach = np.full(len(points), _FIRST_REACH)
    highest = np.full(points.max() + 1, -np.inf)
    active = np.arange(len(points))
    for _ in range(_MOST_STEPS):
        if not each_to_its_top:
            np.maximum.at(highest, points[active], heights[active])
        slope, curvature = _derivatives(score, frames[:, :, active], points[active], heights[active], axes)
        turn, gain = _step(slope, curvature, reach[active])
        goes_on = (gain > _LEAST_GAIN) & (heights[active] + _OPTIMISM * gain >= highest[points[active]])
        active, turn = active[goes_on], turn[:, goes_on]
        if not len(active):
            break
        trial = turned(frames[:, :, active], turn)
        trial_heights = score(trial[:, :, None], points[active])[0]
        is_higher = trial_heights > heights[active]
        frames[:, :, active[is_higher]] = trial[:, :, is_higher]
        heights[active[is_higher]] = trial_heights[is_higher]
        reach[active] = np.where(is_higher, np.minimum(2 * reach[active], _LONGEST_REACH), _length(turn) / 3)
    return frames, heights


def turned(frames: Array, turn: Array) -> Array:
    """The frames (3, 3, count) after a turn (3, count or 1) about their own axes, by Rodrigues' formula."""
    angle = _length(turn)
    axis = (turn / np.maximum(angle, 1e-300))[:, None]
    along = axis * (axis * frames).sum(axis=0)
    return along + np.cos(angle) * (frames - along) - np.sin(angle) * _cross(axis, frames)


def rotations_by(turns: Array) -> Array:
    """The matrices (count, 3, 3) that make these turns (count, 3) of any frame."""
    return turned(np.eye(3)[:, :, None], turns.T).transpose(2, 0, 1)


def rotated(frames: Array, rotations: Array) -> Array:
    """Each of the frames (3, 3, points) after each of the rotations (count, 3, 3): (3, 3, count, points)."""
    flat = product(rotations.reshape(-1, 3), frames.reshape(3, -1))
    return flat.reshape(len(rotations), *frames.shape).transpose(1, 2, 0, 3)


def _derivatives(score: FrameScore, frames: Array, points: Array, heights: Array,
                 axes: tuple[int, ...]) -> tuple[Array, Array]:
    """The score's first (3, climbers) and second derivatives (3, 3, climbers) by the turn."""
    rises = score(rotated(frames, _probes(axes)), points) - heights
    ahead, behind, askew = np.split(rises, [len(axes), 2 * len(axes)])
    slope, curvature = np.zeros((3, len(points))), np.zeros((3, 3, len(points)))
    slope[axes, :] = (ahead - behind) / (2 * _PROBE)
    curvature[axes, axes] = (ahead + behind) / _PROBE**2
    for rise, (first, second) in zip(askew, combinations(range(len(axes)), 2)):
        mixed = (rise - ahead[first] - ahead[second]) / _PROBE**2
        curvature[axes[first], axes[second]] = curvature[axes[second], axes[first]] = mixed
    return slope, curvature


def _step(slope: Array, curvature: Array, reach: Array) -> tuple[Array, Array]:
    """A turn (3, climbers) no longer than `reach`, and the gain in score that the derivatives promise for it.

    It is Newton's step, damped as by Levenberg and Marquardt so that it also leads uphill from a saddle or a hollow.
    """
    upward_bend = np.maximum(tensors.largest_principal(tensors.from_matrix(curvature.transpose(2, 0, 1))), 0)
    damping = upward_bend + _DAMPING * _length(slope) / reach + _LEAST_GAIN
    rows = damping * np.eye(3)[:, :, None] - curvature
    # Cramer's rule, since numpy's solver is slow on many small systems.
    cofactors = np.array([_cross(rows[1], rows[2]), _cross(rows[2], rows[0]), _cross(rows[0], rows[1])])
    turn = (cofactors * slope).sum(axis=1) / np.maximum((rows[0] * cofactors[0]).sum(axis=0), 1e-100)
    turn *= reach / np.maximum(_length(turn), reach)
    gain = (turn * (slope + (curvature * turn).sum(axis=1) / 2)).sum(axis=0)
    return turn, gain


@cache
def _probes(axes: tuple[int, ...]) -> Array:
    """The rotations (probes, 3, 3) ahead about each axis, then back about each, then about each pair at once."""
    ahead = list(np.eye(3)[list(axes)])
    turns = _PROBE * np.array([*ahead, *np.negative(ahead), *(a + b for a, b in combinations(ahead, 2))])
    return rotations_by(turns)


def _length(vectors: Array) -> Array:
    return np.sqrt((vectors**2).sum(axis=0))


def _cross(a: Array, b: Array) -> Array:
    """Over the first axis, where `np.cross` is slow."""
    return np.array([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])
