"""The measures of histories on many cells, in single precision.

A plane's smallest circle is worked out only as far as it takes to rule the plane out, or to rank it within its cell's
margin. Working arrays are (steps, planes), since numpy finds the extremes of many short histories far faster that way
round.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from ..support.arrays import Array
from . import geometry

# Enough to outweigh the cost of a call of numpy, and few enough to stay in the processor's cache.
_VALUES_AT_ONCE = 400_000
# A cell's row holds the weights of a history's entries in each component on its plane, and then its squared radius.
_COLUMNS = 17
_OF_X, _OF_Y, _OF_NORMAL, _SQUARED_RADIUS = slice(0, 5), slice(5, 10), slice(10, 16), 16
# The rows of all cells are kept up to this level. Those of the next would take 13 MB.
_LAST_KEPT_LEVEL = 5


class Singles(NamedTuple):
    """Histories in single precision, as `numba_singles.centred_singles` makes them."""

    rows: Array  # (points, steps + 1, 6); the last is the mean
    size: Array  # (points,), which the rows have been divided by
    shear: Array  # (points,): the largest √J2 of the history less its mean
    pressure: Array  # (points,): that of the mean, which the rows leave out

    @classmethod
    def of(cls, history: Array) -> Singles:
        to_rows = np.array([[1.0, 0, 0, 0, 0, 0], [0, 1, 0, 0, 0, 0], [-1, -1, 0, 0, 0, 1], [0, 0, 1, 0, 0, 0],
                            [0, 0, 0, 1, 0, 0], [0, 0, 0, 0, 1, 0]])
        steps = history.shape[1]
        whole = history @ to_rows
        mean = np.full(steps, 1 / steps) @ whole
        whole -= mean[:, None]
        squares = whole * whole
        j2 = squares @ np.array([1 / 3, 1 / 3, 1, 1, 1, 0]) - whole[:, :, 0] * whole[:, :, 1] / 3
        shear = np.sqrt(j2.max(axis=1))
        size = shear + np.sqrt(squares[:, :, 5].max(axis=1)) + 1e-12 * np.abs(mean[:, :5]).sum(axis=1) + 1e-100
        pressure = mean[:, 5] + (mean[:, 0] + mean[:, 1]) / 3
        mean[:, 5] -= pressure
        rows = np.empty((len(history), steps + 1, 6), np.float32)
        rows[:, :steps] = whole / size[:, None, None]
        rows[:, steps] = mean / size[:, None]
        return cls(rows, size, shear, pressure)


class Measured(NamedTuple):
    """Of cells in batches. Each is (batches, cells), but for their points, `owner` (batches,), which rise."""

    owner: Array
    least_Ca: Array
    most_Ca: Array
    Na: Array
    Nmax: Array  # without the pressure of the mean
    squared_radius: Array

    def take(self, batches: slice) -> Measured:
        return Measured(*(field[batches] for field in self))


class _Doubts(NamedTuple):
    """Planes whose circle is not yet bounded closely enough. The last axis of each field runs over them."""

    places: Array  # among all cells that are measured
    needed: Array  # the Ca from which they matter
    x: Array  # (steps, planes): the shear path
    y: Array
    chord: Array  # (4, planes): x and y of one end of a long chord, and of the step that is farthest from it


def measure(cycled: Array, opening: Array | None, owner: Array, parents: Array, level: int,
            needed_shear: Callable[[Measured], Array] | None, slack: Array) -> Measured:
    """The measures on the quarters of some cells.

    Parameters
    ----------
    cycled, opening : (points, steps + 1, 6)
        The rows of the history that gives Ca and Na, and of the one that gives Nmax, or None if it is the same.
    owner : (batches,)
    parents : (batches, cells / 4)
        Cells of the level before this `level`. One product of matrices resolves a history on a batch.
    needed_shear
        Gives the Ca from which cells matter, from their other measures. With None, Ca is left at 0.
    slack : (points,)
        How far apart the two bounds of Ca may lie where it matters.
    """
    width = 4 * parents.shape[1]
    measured = Measured(owner, *np.zeros((5, len(owner), width), np.float32))
    least, most = measured.least_Ca.reshape(-1), measured.most_Ca.reshape(-1)
    slack = slack[owner].astype(np.float32).repeat(width)
    doubts: list[_Doubts] = []
    at_once = max(1, _VALUES_AT_ONCE // (width * cycled.shape[1]))
    for first in range(0, len(owner), at_once):
        batches, places = slice(first, first + at_once), slice(width * first, width * (first + at_once))
        part, quarters = measured.take(batches), _quarters(parents[batches], level)
        rows = cycled[part.owner]
        normal = _resolved(rows, quarters[:, :, _OF_NORMAL])
        top = normal[:-1].max(axis=0)
        part.Na[:] = (top - normal[:-1].min(axis=0)).reshape(-1, width) / 2
        if opening is not None:
            normal = _resolved(opening[part.owner], quarters[:, :, _OF_NORMAL])
            top = normal[:-1].max(axis=0)
        part.Nmax[:] = (top + normal[-1]).reshape(-1, width)
        part.squared_radius[:] = quarters[:, :, _SQUARED_RADIUS]
        if not needed_shear:
            continue
        x, y = (_resolved(rows[:, :-1, :5], quarters[:, :, columns]) for columns in (_OF_X, _OF_Y))
        least[places], most[places], chord = _first_bounds(x, y, room=normal[:-1])
        needed = needed_shear(part).ravel()
        own = np.flatnonzero((most[places] - least[places] > slack[places]) & (most[places] >= needed))
        doubts.append(_Doubts(places.start + own, *(each.take(own, axis=-1) for each in (needed, x, y, chord))))
        # They are few, and are gathered so that each of the many calls that follow has enough to do.
        if first + at_once >= len(owner) or sum(each.x.size for each in doubts) > _VALUES_AT_ONCE:
            _tighten(least, most, slack, _Doubts(*(np.concatenate(field, axis=-1) for field in zip(*doubts))))
            doubts = []
    return measured


def _quarters(parents: Array, level: int) -> Array:
    """The rows (batches, cells, columns) of the quarters of `parents` (batches, cells / 4)."""
    if level <= _LAST_KEPT_LEVEL:
        rows = _cell_rows(level).reshape(-1, 4 * _COLUMNS).take(parents.ravel(), axis=0)
    else:
        rows = _rows_of((4 * parents[:, :, None] + np.arange(4)).ravel(), level)
    return rows.reshape(len(parents), -1, _COLUMNS)


@cache
def _cell_rows(level: int) -> Array:
    return _rows_of(np.arange(48 * 4**level), level)


def _rows_of(cells: Array, level: int) -> Array:
    x, y, z = centres = geometry.cell_centres(cells, level)
    n = centres / np.linalg.norm(centres, axis=0)
    # A history's row has no ZZ among its first five entries.
    of_x, of_y, of_normal = (np.delete(geometry.resolving_weights(n, direction), 2, axis=0)
                             for direction in (*geometry.tangents(*n), n))
    columns = [*of_x, *of_y, *of_normal, np.ones(len(cells)), geometry.squared_cell_radius(x, y, z, level)]
    return np.ascontiguousarray(np.transpose(columns), np.float32)


def _resolved(rows: Array, weights: Array) -> Array:
    """The component (steps, planes) of `rows` (batches, steps, n) with `weights` (batches, cells, n)."""
    component = np.empty((rows.shape[1], len(rows), weights.shape[1]), np.float32)
    np.matmul(rows, weights.transpose(0, 2, 1), out=component.transpose(1, 0, 2))
    return component.reshape(len(component), -1)


def _first_bounds(x: Array, y: Array, room: Array) -> tuple[Array, Array, Array]:
    """Half a long chord of paths (steps, planes) around the origin, the reach from its middle, and that chord.

    The first two bound the radius of the smallest circle. `room` is an array like `x` to work in.
    """
    squares = x * x
    squares += np.multiply(y, y, out=room)
    reach, ax, ay = _at_largest(squares, x, y)
    _, bx, by = _at_largest(_squared_distances(x, y, ax, ay, squares, room), x, y)
    cx, cy = (ax + bx) / 2, (ay + by) / 2
    reach = np.minimum(reach, _squared_distances(x, y, cx, cy, squares, room).max(axis=0))
    half_chord = np.sqrt((ax - cx) ** 2 + (ay - cy) ** 2)
    return np.minimum(half_chord, np.sqrt(reach)), np.sqrt(reach), np.array([ax, ay, bx, by])


def _tighten(least: Array, most: Array, slack: Array, doubts: _Doubts) -> None:
    """Grows the circles in doubt, and brings the bounds (all cells,) of their radii together."""
    places, needed, x, y, chord = doubts
    cx, cy = (chord[:2] + chord[2:]) / 2
    support = chord[[0, 1, 2, 3, 2, 3]]
    for _ in range(geometry.CIRCLE_PASSES):
        squares = _squared_distances(x, y, cx, cy, np.empty_like(x), np.empty_like(x))
        most[places] = np.minimum(most[places], np.sqrt(squares.max(axis=0)))
        kept = np.flatnonzero((most[places] - least[places] > slack[places]) & (most[places] >= needed))
        if not len(kept):
            return
        places, needed, x, y, squares, support = (np.take(each, kept, axis=-1)
                                                  for each in (places, needed, x, y, squares, support))
        farthest = squares.argmax(axis=0), np.arange(len(kept))
        square, cx, cy, support = geometry.grown_circle(support, x[farthest], y[farthest])
        # Where round-off keeps a circle from growing, no more is to be had.
        needed = np.where(np.sqrt(square) > least[places], needed, np.inf)
        least[places] = np.clip(np.sqrt(square), least[places], most[places])


def _squared_distances(x: Array, y: Array, cx: Array, cy: Array, out: Array, room: Array) -> Array:
    np.square(np.subtract(x, cx, out=out), out=out)
    out += np.square(np.subtract(y, cy, out=room), out=room)
    return out


def _at_largest(values: Array, x: Array, y: Array) -> tuple[Array, Array, Array]:
    """A close upper bound of `values` (steps, planes), and x and y at a step that nearly has it. It spoils `values`.

    `argmax` over the first axis is ten times slower than `max`. So each step's number is written into the last bits of
    its value, and read from the largest. Positive floats are in the same order as their bits.
    """
    steps, planes = values.shape
    last_bits = (1 << (steps - 1).bit_length()) - 1
    bits = values.view(np.int32)
    bits &= ~last_bits
    bits |= np.arange(steps, dtype=np.int32)[:, None]
    largest = bits.max(axis=0)
    places = (largest & last_bits).astype(np.intp) * planes + np.arange(planes)
    return (largest | last_bits).view(np.float32), x.take(places), y.take(places)
