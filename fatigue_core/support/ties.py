"""Choices that tie, such as two longest chords of one path.

All are listed, so that the worst can count, and neither round-off nor the frame decides. A list of choices has an
`owner` (choices,), which gives each one's point.
"""

from __future__ import annotations

from types import ModuleType

import numpy as np

from . import tensors
from .arrays import Array

#: Values closer than this share of the largest are equal: the precision of a solver's text output.
PRECISION = 2e-5
#: Unit vectors or tensors closer than this are one direction, which is then tried only once.
SAME_DIRECTION = 2e-3
# A path with more possible ends of its longest chord has them paired by matrix products, so many at a time.
_FEW_ENDS = 48


def distinct(owner: Array, rows: Array) -> Array:
    """The places, in rising order, of the choices that do not repeat an earlier one of the same point.

    Two choices are the same if their `rows` (choices, columns) round to the same whole numbers.
    """
    keys = np.column_stack([owner, np.rint(rows)])
    order = np.lexsort(keys.T)
    is_new = np.ones(len(order), bool)
    is_new[1:] = (keys[order[1:]] != keys[order[:-1]]).any(axis=1)
    return np.sort(order[is_new])


def rounds(owner: Array) -> list[Array]:
    """The places of each point's first choice, of its second if it has one, and so on. `owner` must not fall."""
    rank = np.arange(len(owner)) - np.searchsorted(owner, owner)
    return np.split(np.argsort(rank, kind="stable"), np.cumsum(np.bincount(rank))[:-1])


def longest_chords(path: Array, kernels: ModuleType, states: Array | None = None) -> tuple[Array, Array, Array]:
    """All the longest chords of each path. Each point has at least one.

    Parameters
    ----------
    path : (points, steps, dimensions)
    kernels
        The back end.
    states : (points, steps, any)
        Steps at which these are equal count as one step. By default they are the path itself.

    Returns
    -------
    owner, start, end : (chords,)
        Each chord's point, in rising order, and the steps at its two ends.
    """
    points, steps = path.shape[:2]
    if steps <= 2:
        return np.arange(points), np.zeros(points, np.int64), np.full(points, steps - 1)
    longest = tensors.length(kernels.longest_chord(path))
    least = (1 - PRECISION) * longest
    # A chord is no longer than the way from one end to the other through the centre.
    centre = kernels.smallest_ball(path)
    radius = tensors.length(path - centre[:, None])
    may_be_an_end = radius + radius.max(axis=1, keepdims=True) >= least[:, None]
    moves = longest > 0
    owner, step = np.nonzero(may_be_an_end & moves[:, None])
    if states is None:
        states = path
    kept = distinct(owner, states[owner, step] / (1e-3 * PRECISION * longest[owner, None]))
    owner = owner[kept]
    step = step[kept]

    steady = np.flatnonzero(~moves)
    step_zero = np.zeros_like(steady)
    found = [np.array([steady, step_zero, step_zero])]
    ends = path[owner, step] - centre[owner]
    bounds = np.searchsorted(owner, np.arange(points + 1))
    is_crowded = np.diff(bounds) > _FEW_ENDS
    for point in np.flatnonzero(is_crowded):
        pairs = bounds[point] + _pairs_apart(ends[bounds[point]:bounds[point + 1]], least[point])
        found.append(np.array([owner[pairs[0]], step[pairs[0]], step[pairs[1]]]))
    # Elsewhere each possible end is paired with the next one of its point, then with the one after that, and so on.
    first, last = np.flatnonzero(~is_crowded[owner]), bounds[owner + 1] - 1
    lag = 0
    while len(first):
        lag += 1
        first = first[first + lag <= last[first]]
        tied = first[tensors.length(ends[first + lag] - ends[first]) >= least[owner[first]]]
        found.append(np.array([owner[tied], step[tied], step[tied + lag]]))
    owner, start, end = np.concatenate(found, axis=1)
    order = np.argsort(owner, kind="stable")
    return owner[order], start[order], end[order]


def _pairs_apart(ends: Array, least: float) -> Array:
    """The places (2, pairs), the lower first, of the `ends` (count, dimensions) that lie at least so far apart."""
    squares, pairs = tensors.dot(ends, ends), []
    # |a − b|² = |a|² + |b|² − 2a·b, as one product. No digits cancel, since the ends are measured from their centre.
    left = np.column_stack([-2 * ends, squares, np.ones(len(ends))])
    right = np.column_stack([ends, np.ones(len(ends)), squares])
    for start in range(0, len(ends), _FEW_ENDS):
        is_apart = left[start:start + _FEW_ENDS] @ right[start:].T >= least * least
        first, second = np.divmod(np.flatnonzero(is_apart), is_apart.shape[1])
        pairs.append(start + np.array([first, second])[:, first < second])
    return np.concatenate(pairs, axis=1)


def largest_by_point(owner: Array, values: Array) -> Array:
    """The largest (points,) of each point's `values` (choices,). `owner` must not fall, and must name every point."""
    return np.maximum.reduceat(values, np.flatnonzero(np.diff(owner, prepend=-1)))
