"""What the compiled searches over all planes share: the cells of their branch and bound, and their Newton steps.

`measures.planes.search` describes the method. A search holds the cells of one level in two arrays. `codes` names each
cell. `batches` has four rows of sixteen lanes for every sixteen cells: x, y and z of their centres, and their values.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numba.extending import register_jitable

from ..support.arrays import Array
from . import geometry
from .compiling import helper, inlined
from .geometry import FINEST_LEVEL, STENCIL
from .lanes import SINGLES, WIDTH, aligned, any_lane, lane_bits, largest, load, lowest_bit, sqrt, store

_MOST_CELLS = 4 * geometry.MOST_LIVING_CELLS
# A cell's code holds, from its lowest bit on, its column and its row on a face of the cube, in twelve bits each, and
# then that face.
_ROW_SHIFT, _FACE_SHIFT = 12, 24
_NEXT_ROW = 1 << _ROW_SHIFT
_COLUMN_MASK = _NEXT_ROW - 1
_ROW_AND_COLUMN_MASK = (1 << _FACE_SHIFT) - 1
# The stencil of a Newton step, filled up to a whole vector.
_STENCIL_LANES = np.ascontiguousarray(STENCIL[:, np.arange(WIDTH) % STENCIL.shape[1]])


def _centres(level: int) -> Array:
    """The cells' centres (4·2^level,) along a face of the cube, from −1 to 1. They lie at equal angles."""
    cells = 4 << level
    return np.tan(((np.arange(cells) + 0.5) / cells - 0.5) * np.pi / 2)


#: The `_centres` of all levels in one table. Those of a level begin at the place 4·2^level.
_SLOPES = np.concatenate([np.zeros(4), *map(_centres, range(FINEST_LEVEL + 1))]).astype(np.float32)


@register_jitable
def workspace() -> tuple[Array, Array]:
    """`codes` and `batches`."""
    return np.empty(_MOST_CELLS, np.int32), aligned(4 * _MOST_CELLS // SINGLES, SINGLES, np.float32, False)


@helper
def first_cells(codes: Array, batches: Array) -> int:
    """Lays out level 0, four by four cells on each of three faces, and returns their number."""
    for quarter in range(12):
        face, row, column = quarter // 4, quarter // 2 % 2, quarter % 2
        codes[quarter] = (face << _FACE_SHIFT) | (row << _ROW_SHIFT) | column
    return split(codes, batches, 12, 0)


@helper
def can_split(count: int, level: int) -> bool:
    return level < FINEST_LEVEL and count <= geometry.MOST_LIVING_CELLS


@helper
def split(codes: Array, batches: Array, count: int, level: int) -> int:
    """Replaces the first `count` cells by their quarters, which are of this `level`, and returns their number."""
    slopes = _SLOPES[4 << level:]
    # Backwards, so that no code is overwritten before it is read. The last cell also fills up the last batch.
    for place in range((count + 3) // 4 * 4 - 1, -1, -1):
        code = codes[min(place, count - 1)]
        # The first of a cell's quarters has twice its row and twice its column.
        first = code + (code & _ROW_AND_COLUMN_MASK)
        row, column = np.uint64((first >> _ROW_SHIFT) & _COLUMN_MASK), np.uint64(first & _COLUMN_MASK)
        face = first >> _FACE_SHIFT
        batch = 4 * (place >> 2)
        along_row = np.uint64(batch + face)
        along_column = np.uint64(batch + (face + 1 if face < 2 else 0))
        outward = np.uint64(batch + (face - 1 if face > 0 else 2))
        for quarter in range(4):
            lane = np.uint64(4 * (place & 3) + quarter)
            batches[along_row, lane] = slopes[row + np.uint64(quarter >> 1)]
            batches[along_column, lane] = slopes[column + np.uint64(quarter & 1)]
            batches[outward, lane] = 1
            codes[np.uint64(4 * place + quarter)] = first + (quarter >> 1) * _NEXT_ROW + (quarter & 1)
    return 4 * count


@helper
def batch_count(count: int) -> int:
    return (count + SINGLES - 1) // SINGLES


@inlined
def batch_at(batches: Array, batch: int, level: int) -> tuple[Any, Any]:
    """The unit normals of sixteen cells, and their squared radii."""
    x, y, z = load(batches, 4 * batch), load(batches, 4 * batch + 1), load(batches, 4 * batch + 2)
    unit = 1.0 / sqrt(x * x + y * y + z * z)
    return (x * unit, y * unit, z * unit), geometry.squared_cell_radius(x, y, z, level)


@inlined
def values_of(batches: Array, batch: int) -> Any:
    return load(batches, 4 * batch + 3)


@inlined
def set_values(batches: Array, batch: int, values: Any) -> None:
    store(batches, 4 * batch + 3, values)


@inlined
def best_of_batch(codes: Array, batch: int, values: Any, level: int, best: Any) -> Any:
    """The value, code and level of the better of the batch's best cell and the `best` one so far."""
    if any_lane(values > best[0]):
        highest = largest(values)
        return np.float64(highest), np.int64(codes[SINGLES * batch + lowest_bit(lane_bits(values >= highest))]), level
    return best


@inlined
def value_of(batches: Array, place: int) -> float:
    return batches[np.uint64(4 * (place >> 4) + 3), np.uint64(place & 15)]


@inlined
def move(codes: Array, batches: Array, place: int, new_place: int) -> None:
    """Copies a cell's code and value."""
    codes[np.uint64(new_place)] = codes[np.uint64(place)]
    batches[np.uint64(4 * (new_place >> 4) + 3), np.uint64(new_place & 15)] = value_of(batches, place)


@helper
def keep_from(codes: Array, batches: Array, count: int, floor: float) -> int:
    """Moves the cells whose value reaches `floor` to the front, and returns their number."""
    kept = 0
    for batch in range(batch_count(count)):
        lanes = lane_bits(values_of(batches, batch) >= floor) & ((1 << min(count - SINGLES * batch, SINGLES)) - 1)
        while lanes:
            move(codes, batches, SINGLES * batch + lowest_bit(lanes), kept)
            kept += 1
            lanes &= lanes - 1
    return kept


@helper
def leader(batches: Array, count: int) -> int:
    """The place of the cell with the largest value."""
    best = 0
    for place in range(count):
        if value_of(batches, place) > value_of(batches, best):
            best = place
    return best


@helper
def cell_radius(level: int) -> float:
    return geometry.FIRST_CELL_RADIUS / (1 << level)


@helper
def cell_normal(code: int, level: int) -> Any:
    """The unit normal at a cell's centre."""
    first = 4 << level
    a = float(_SLOPES[first + ((code >> _ROW_SHIFT) & _COLUMN_MASK)])
    b = float(_SLOPES[first + (code & _COLUMN_MASK)])
    face = code >> _FACE_SHIFT
    if face == 0:
        return _unit(a, b, 1.0)
    if face == 1:
        return _unit(1.0, a, b)
    return _unit(b, 1.0, a)


@inlined
def stencil_normals(normal: Any) -> Any:
    """The normals, as vectors of doubles, of the `STENCIL` around one normal, which is in the first lane."""
    u, v = _tangents(normal)
    a, b = load(_STENCIL_LANES, 0), load(_STENCIL_LANES, 1)
    unit = 1.0 - 0.5 * (a * a + b * b)
    return ((normal[0] + a * u[0] + b * v[0]) * unit, (normal[1] + a * u[1] + b * v[1]) * unit,
            (normal[2] + a * u[2] + b * v[2]) * unit)


@helper
def newton_move(normal: Any, values: Array) -> tuple[Any, float]:
    """The next normal from the `values` (WIDTH,) on the stencil around one, and the step's length."""
    a, b = geometry.newton_step(values[0], values[1], values[2], values[3], values[4], values[5])
    u, v = _tangents(normal)
    moved = _unit(normal[0] + a * u[0] + b * v[0], normal[1] + a * u[1] + b * v[1], normal[2] + a * u[2] + b * v[2])
    return moved, np.sqrt(a * a + b * b)


@helper
def _unit(x: float, y: float, z: float) -> Any:
    unit = 1 / np.sqrt(x * x + y * y + z * z)
    return x * unit, y * unit, z * unit


@helper
def _tangents(n: Any) -> tuple[Any, Any]:
    """As `geometry.tangents`, for one normal."""
    sign = 1.0 if n[2] >= 0 else -1.0
    a = -1.0 / (sign + n[2])
    u = (1 + sign * n[0] * n[0] * a, sign * n[0] * n[1] * a, -sign * n[0])
    v = (n[0] * n[1] * a, sign + n[1] * n[1] * a, -n[1])
    return u, v
