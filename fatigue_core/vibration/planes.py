"""The search for the plane, and for shear the direction in it, on which a score is highest.

An orientation is a frame (3 axes, 3 components, ...) whose first axis is the normal and whose second is the direction
of shear. Points come last in every array.

The search looks at a coarse grid, and climbs from its best few orientations.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple, Union

import numpy as np

from ..support import tensors
from ..support.arrays import Array
from .climb import climb, rotated, rotations_by, turned
from .forms import COLUMNS, ROWS, product

#: `ALL_POINTS`, or an array of indices.
Points = Union[slice, Array]
ALL_POINTS = slice(None)
#: The score (orientations, points) of stresses with the given weights (6, orientations, points or 1) at some points.
Score = Callable[[Array, Points], Array]

# The first look is at orientations about 15° apart. The best few that differ are then climbed.
_NORMALS, _SHEAR_NORMALS, _SHEAR_DIRECTIONS = 96, 60, 8
_STARTS, _STARTS_ON_PIECES = 4, 5
# Two orientations whose weights have a cosine above this lie on the same hill.
_SAME_HILL = 0.8
# A hill is rugged if a measure of the spectrum's shape varies by this much on a ring around its top.
_RUGGED, _RING_RADIUS = 1.0, np.radians(10)
# The closer look at such a hill is at a lattice of turns. It climbs from the best few that are not neighbours.
_PATCH_RADIUS, _PATCH_SPACING, _SHEAR_PATCH_SPACING = np.radians([37, 4, 6])
_CLOSE_STARTS = 5
_NEIGHBOUR_SPACINGS = 1.5
# So many turns of that lattice are scored at once, which bounds the memory.
_AT_ONCE = 32


class Aids(NamedTuple):
    """Functions of the orientation that lead to tops too small or too close together for the grid."""

    #: For a score with jumps, some without that come ever closer to it. Their tops are further starts.
    guides: Sequence[Score] = ()
    #: Numbers the smooth pieces of a score with creases. A crease can split a hill into two tops a few degrees apart,
    #: as where the mean stress passes zero, so each side has a start of its own.
    piece: Score | None = None
    #: Logarithms (measures, orientations, points) that describe the shape of the spectrum. It changes quickly where one
    #: mode's stress passes zero, and a spectral method then makes narrow tops. Such a hill gets a closer look.
    shape: Score | None = None


_NO_AIDS = Aids()


def weights_of(frames: Array, shear: bool) -> Array:
    """The weights (6, ...) on the stress components that give the normal stress, or twice the shear stress."""
    n = frames[0]
    d = 2 * frames[1] if shear else n
    return np.stack([n[0] * d[0], n[1] * d[1], n[2] * d[2], n[0] * d[1] + n[1] * d[0], n[1] * d[2] + n[2] * d[1],
                     n[0] * d[2] + n[2] * d[0]])


def resolved(products: Array, weights: Array) -> Array:
    """The terms (terms, orientations, points) of the weighted stress, from `products` (terms, 21, points)."""
    pairs = np.empty((len(ROWS), *weights.shape[1:]))
    doubled = 2 * weights
    for pair, row, column in zip(pairs, ROWS, COLUMNS):
        np.multiply(weights[row], weights[column] if row == column else doubled[column], out=pair)
    if pairs.shape[-1] == 1:
        return product(pairs[:, :, 0].T, products)
    by_point = np.matmul(products.transpose(2, 0, 1), np.ascontiguousarray(pairs.transpose(2, 0, 1)))
    return np.ascontiguousarray(by_point.transpose(1, 2, 0))


def first_look(shear: bool) -> int:
    """The number of orientations that are scored at once."""
    return _grid(shear)[0].shape[-1]


def best_frame(score: Score, shear: bool, aids: Aids = _NO_AIDS) -> Array:
    """The frame (3, 3, points) with the highest score.

    Parameters
    ----------
    score
        The logarithm of what is to be largest.
    shear
        Whether it depends on the direction of shear too.
    aids
        What is known of tops that the grid would miss.
    """
    starts = _first_starts(score, shear, aids.piece)
    points = np.arange(starts.shape[-1])
    if aids.guides:
        tops = _first_starts(aids.guides[0], shear, aids.piece)
        for guide in aids.guides:
            tops, _ = _climbed(guide, shear, tops, points, each_to_its_top=True)
            starts = np.concatenate([starts, tops], axis=2)
    frame = _highest(*_climbed(score, shear, starts, points))
    if aids.shape:
        around = aids.shape(weights_of(rotated(frame, _ring(shear)), shear), ALL_POINTS)
        rugged = points[np.ptp(around, axis=1).max(axis=0) > _RUGGED]
        if len(rugged):
            starts = _close_starts(score, shear, frame[:, :, rugged], rugged)
            frame[:, :, rugged] = _highest(*_climbed(score, shear, starts, rugged))
    return frame


def _first_starts(score: Score, shear: bool, piece: Score | None) -> Array:
    """The best frames (3, 3, starts, points) of the grid that lie on different hills or pieces."""
    grid, same_hill = _grid(shear)
    weights = weights_of(grid, shear)[:, :, None]
    scores = score(weights, ALL_POINTS)
    if piece is None:
        return grid[:, :, _best_apart(scores, same_hill, _STARTS)]
    return grid[:, :, _best_apart(scores, same_hill, _STARTS_ON_PIECES, piece(weights, ALL_POINTS))]


def _close_starts(score: Score, shear: bool, frame: Array, points: Array) -> Array:
    """`frame` (3, 3, points) itself, and the best frames around it that lie apart: (3, 3, starts, points)."""
    rotations, same_top = _patch(shear)
    parts = np.array_split(rotations, len(rotations) // _AT_ONCE)
    scores = np.concatenate([score(weights_of(rotated(frame, part), shear), points) for part in parts])
    best = rotations[_best_apart(scores, same_top, _CLOSE_STARTS)]
    return np.concatenate([frame[:, :, None], np.einsum("spab,bcp->acsp", best, frame)], axis=2)


def _best_apart(scores: Array, is_near: Array, count: int, pieces: Array | None = None) -> Array:
    """The indices (count, points) of the best `scores` (orientations, points), no two of them near on one piece."""
    left = scores.T.copy()
    chosen = []
    for _ in range(count):
        best = left.argmax(axis=1)
        chosen.append(best)
        is_covered = is_near[best]
        if pieces is not None:
            is_covered &= (pieces == pieces[best, np.arange(len(best))]).T
        left[is_covered] = -np.inf
    return np.array(chosen)


def _climbed(score: Score, shear: bool, starts: Array, points: Array,
             each_to_its_top: bool = False) -> tuple[Array, Array]:
    """The frames (3, 3, starts, points) after the climb, and their scores (starts, points)."""
    def frame_score(frames: Array, at: Array) -> Array:
        return score(weights_of(frames, shear), at)

    frames, heights = climb(frame_score, starts.reshape(3, 3, -1), np.tile(points, starts.shape[2]), _axes(shear),
                            each_to_its_top)
    return frames.reshape(starts.shape), heights.reshape(starts.shape[2:])


def _highest(frames: Array, heights: Array) -> Array:
    # Mirror planes tie, and round-off must not choose between them.
    return frames[:, :, heights.round(9).argmax(axis=0), np.arange(heights.shape[1])]


def _axes(shear: bool) -> tuple[int, ...]:
    """A turn about the normal changes only the direction of shear."""
    return (0, 1, 2) if shear else (1, 2)


@cache
def _ring(shear: bool) -> Array:
    """The rotations (count, 3, 3) to a frame itself, and ahead and back about each axis."""
    ahead = _RING_RADIUS * np.eye(3)[list(_axes(shear))]
    return rotations_by(np.array([np.zeros(3), *ahead, *-ahead]))


@cache
def _patch(shear: bool) -> tuple[Array, Array]:
    """The rotations (count, 3, 3) to a fine lattice around a frame, and which pairs lie on one narrow top."""
    spacing = _SHEAR_PATCH_SPACING if shear else _PATCH_SPACING
    side = spacing * np.arange(-(_PATCH_RADIUS // spacing), _PATCH_RADIUS // spacing + 1)
    sides = [side if axis in _axes(shear) else np.zeros(1) for axis in range(3)]
    turns = np.array(np.meshgrid(*sides)).reshape(3, -1).T
    turns = turns[tensors.length(turns) <= _PATCH_RADIUS]
    return rotations_by(turns), tensors.length(turns[:, None] - turns) < _NEIGHBOUR_SPACINGS * spacing


@cache
def _grid(shear: bool) -> tuple[Array, Array]:
    """Frames (3, 3, orientations) on a Fibonacci spiral over half the sphere, and which pairs lie on one hill."""
    count = _SHEAR_NORMALS if shear else _NORMALS
    place = np.arange(count) + 0.5
    z, azimuth = place / count, np.pi * (1 + 5**0.5) * place
    radius = np.sqrt(1 - z**2)
    normal = np.array([radius * np.cos(azimuth), radius * np.sin(azimuth), z])
    along = np.array([-np.sin(azimuth), np.cos(azimuth), np.zeros(count)])
    frames = np.array([normal, along, np.cross(normal, along, axis=0)])
    if shear:
        angles = np.pi * np.arange(_SHEAR_DIRECTIONS) / _SHEAR_DIRECTIONS
        frames = np.concatenate([turned(frames, np.array([[angle], [0], [0]])) for angle in angles], axis=2)
    # In this scaling, the product of two sets of weights does not depend on the axes.
    unit = weights_of(frames, shear) / np.sqrt([1, 1, 1, 2, 2, 2])[:, None]
    unit /= np.linalg.norm(unit, axis=0)
    return frames, np.abs(unit.T @ unit) > _SAME_HILL
