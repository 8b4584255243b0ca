"""The largest value of a function over all planes, by branch and bound.

A stress on a plane is the largest of several trigonometric polynomials of degree two. At an angle d from its
peak it has therefore fallen by at most 2·d² times the largest shear, and a cell whose centre lies further than
that below the best value so far cannot hold the maximum. All other cells are split until that margin is within
the tolerance, and Newton steps finish the work.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ...kernels.geometry import FINEST_LEVEL, SEARCH_TOLERANCE, STENCIL, newton_step, tangents
from ...support.arrays import Array
from .orientation import cell_normals, cell_radius

#: The values (planes,) on planes given by their point (planes,), in rising order, and normal (3, planes).
Objective = Callable[[Array, Array], Array]

_MOST_CELLS = 100_000
_PROBED_LEVEL = 2


class Best:
    """The best plane so far of each point."""

    def __init__(self, value: Array, normal: Array) -> None:
        self.value, self.normal = value, normal

    def offer(self, owner: Array, normals: Array, values: Array) -> None:
        starts = np.flatnonzero(np.diff(owner, prepend=-1))
        points = owner[starts]
        self.value[points] = np.maximum(self.value[points], np.maximum.reduceat(values, starts))
        winners = np.flatnonzero(values == self.value[owner])
        self.normal[:, owner[winners]] = normals[:, winners]


def best_planes(objective: Objective, coarse: Array, swing: Array, close_ties: bool = False,
                kink: Any = 0.0, tolerance: float = SEARCH_TOLERANCE) -> Array:
    """The normals (3, points) on which `objective` is largest.

    `coarse` (points, 48) are its values on `cell_normals(0)`. It falls by at most 2·d²·`swing` (points,) at an
    angle d from its peak, and by `kink`·d·`swing` more if the peak can lie on a crease. With `close_ties`, every
    peak that comes near the best is climbed to its very top.
    """
    def margin_at(level: int) -> Array:
        return (2 * cell_radius(level) + kink) * cell_radius(level) * swing

    best = Best(coarse.max(axis=1), cell_normals(0)[:, coarse.argmax(axis=1)])
    owner, cells = np.nonzero(coarse + margin_at(0)[:, None] > best.value[:, None])
    pending = [(0, owner, cells)]
    while pending:
        level, owner, cells = pending.pop()
        if len(owner) > _MOST_CELLS:
            pending += [(level, *half) for half in zip(np.array_split(owner, 2), np.array_split(cells, 2))]
        elif len(owner):
            level, owner, cells = level + 1, np.repeat(owner, 4), (4 * cells[:, None] + np.arange(4)).ravel()
            normals = cell_normals(level).take(cells, axis=1)
            values = objective(owner, normals)
            best.offer(owner, normals, values)
            margin = margin_at(level)
            alive = np.flatnonzero(values > (best.value - margin)[owner])
            # Where the terms of a criterion cancel, the tolerance is on the terms.
            settled = (margin <= tolerance * np.maximum(np.abs(best.value), swing / 8)) | (level == FINEST_LEVEL)
            rivals, unsettled = alive[settled[owner[alive]]], alive[~settled[owner[alive]]]
            if close_ties and len(rivals):
                best.offer(owner[rivals], *_climb(objective, owner[rivals], normals[:, rivals], 3))
            pending.append((level, owner[unsettled], cells[unsettled]))
    if np.any(kink):
        _probe_around(objective, best, cell_radius(FINEST_LEVEL), 10)
    return _climb(objective, np.arange(len(coarse)), best.normal, 2)[0]


def best_by_probing(objective: Objective, points: int) -> Array:
    """The normals (3, points) on which `objective` is largest, from a grid of about 5° and rings around its best."""
    grid = cell_normals(_PROBED_LEVEL)

    def at_every_point(normals: Array) -> Array:
        owner = np.repeat(np.arange(points), normals.shape[1])
        return objective(owner, np.tile(normals, points)).reshape(points, -1)

    # In parts, which bounds the memory.
    values = np.concatenate([at_every_point(part) for part in np.split(grid, 8, axis=1)], axis=1)
    best = Best(values.max(axis=1), grid[:, values.argmax(axis=1)])
    _probe_around(objective, best, 2 * cell_radius(_PROBED_LEVEL), 20)
    return best.normal


def _probe_around(objective: Objective, best: Best, widest: float, rings: int) -> None:
    """Tries shrinking rings around each best plane, since Newton steps cannot follow a crease."""
    owner = np.repeat(np.arange(len(best.value)), 16)
    for ring in range(rings):
        turn = np.pi / 8 * (np.arange(len(owner)) + 0.618 * ring)
        centre = best.normal[:, owner]
        u, v = np.array(tangents(*centre))
        radius = widest * 0.7**ring
        normals = np.cos(radius) * centre + np.sin(radius) * (np.cos(turn) * u + np.sin(turn) * v)
        best.offer(owner, normals, objective(owner, normals))


def _climb(objective: Objective, owner: Array, normals: Array, steps: int) -> tuple[Array, Array]:
    """Newton steps from each normal. Returns normals and values."""
    best, best_value, trial = normals, np.full(len(owner), -np.inf), normals
    for _ in range(steps):
        u, v = np.array(tangents(*trial))
        around = trial[:, :, None] + u[:, :, None] * STENCIL[0] + v[:, :, None] * STENCIL[1]
        around /= np.sqrt(1 + (STENCIL**2).sum(axis=0))
        values = objective(np.repeat(owner, 6), around.reshape(3, -1)).reshape(-1, 6).T
        best, best_value = np.where(values[0] > best_value, trial, best), np.maximum(values[0], best_value)
        along, across = newton_step(*values)
        trial = trial + u * along + v * across
        trial /= np.sqrt((trial * trial).sum(axis=0))
    value = objective(owner, trial)
    return np.where(value > best_value, trial, best), np.maximum(value, best_value)


def best_angle(objective: Callable[[Array], Array], points: int, span: float, parts: int) -> Array:
    """The angle (points,) in 0 to `span` at which `objective`, of angles (trials, points), is largest.

    Each of `parts` equal intervals is narrowed down by itself, so that it may hold a peak of its own.
    """
    width = span / parts
    low = np.broadcast_to(np.arange(parts)[:, None] * width, (parts, points))
    for _ in range(5):
        trials = low + np.linspace(0, width, 9)[:, None, None]
        values = objective(trials.reshape(9 * parts, points)).reshape(trials.shape)
        top = low + values.argmax(axis=0) * (width / 8)
        width /= 4
        low = np.clip(top - width / 2, 0, span - width)
    return top[values.max(axis=0).argmax(axis=0), np.arange(points)]
