"""The largest value of a function over all planes, by branch and bound.

A stress on a plane is the largest of several trigonometric polynomials of degree two. At an angle d from its
peak it has therefore fallen by at most 2·d² times the largest shear, and a cell whose centre lies further than
that below the best value so far cannot hold the maximum. All other cells are split until that margin is within
the tolerance, and Newton steps finish the work.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..arrays import Array
from ..kernels.geometry import tangents
from .orientation import cell_normals, cell_radius

#: The values (planes,) on planes given by their point (planes,), in rising order, and normal (3, planes).
Objective = Callable[[Array, Array], Array]

_FINEST_LEVEL = 7
_MOST_CELLS = 100_000
_STENCIL = 1e-4 * np.array([[0, 1, -1, 0, 0, 1], [0, 0, 0, 1, -1, 1]])
_LONGEST_STEP = 0.1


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
                kink: float = 0.0, tolerance: float = 1e-3) -> Array:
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
            settled = (margin <= tolerance * np.maximum(np.abs(best.value), swing / 8)) | (level == _FINEST_LEVEL)
            rivals, unsettled = alive[settled[owner[alive]]], alive[~settled[owner[alive]]]
            if close_ties and len(rivals):
                best.offer(owner[rivals], *_climb(objective, owner[rivals], normals[:, rivals], 3))
            pending.append((level, owner[unsettled], cells[unsettled]))
    if kink:
        _probe_around(objective, best)
    return _climb(objective, np.arange(len(coarse)), best.normal, 2)[0]


def _probe_around(objective: Objective, best: Best) -> None:
    """Tries shrinking rings around each best plane, since Newton steps cannot follow a crease."""
    owner = np.repeat(np.arange(len(best.value)), 16)
    for ring in range(10):
        turn = np.pi / 8 * (np.arange(len(owner)) + 0.618 * ring)
        centre = best.normal[:, owner]
        u, v = np.array(tangents(*centre))
        radius = cell_radius(_FINEST_LEVEL) * 0.7**ring
        normals = np.cos(radius) * centre + np.sin(radius) * (np.cos(turn) * u + np.sin(turn) * v)
        best.offer(owner, normals, objective(owner, normals))


def _climb(objective: Objective, owner: Array, normals: Array, steps: int) -> tuple[Array, Array]:
    """Newton steps from each normal, damped so that they stay short on a ridge. Returns normals and values."""
    best, best_value, trial = normals, np.full(len(owner), -np.inf), normals
    h = _STENCIL[0, 1]
    for _ in range(steps):
        u, v = np.array(tangents(*trial))
        around = trial[:, :, None] + u[:, :, None] * _STENCIL[0] + v[:, :, None] * _STENCIL[1]
        around /= np.sqrt(1 + (_STENCIL**2).sum(axis=0))
        centre, east, west, north, south, corner = objective(np.repeat(owner, 6), around.reshape(3, -1)
                                                             ).reshape(-1, 6).T
        best, best_value = np.where(centre > best_value, trial, best), np.maximum(centre, best_value)
        gu, gv = (east - west) / (2 * h), (north - south) / (2 * h)
        uu, vv = (2 * centre - east - west) / h**2, (2 * centre - north - south) / h**2
        uv = (east + north - centre - corner) / h**2
        damping = np.maximum(np.hypot((uu - vv) / 2, uv) - (uu + vv) / 2, 0) + np.hypot(gu, gv) / _LONGEST_STEP
        determinant = (uu + damping) * (vv + damping) - uv * uv
        determinant = np.where(determinant > 0, determinant, np.inf)
        trial = trial + (u * ((vv + damping) * gu - uv * gv) + v * ((uu + damping) * gv - uv * gu)) / determinant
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
