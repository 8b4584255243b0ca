"""Invariants and principal axes compiled by numba. `tensors` and `numpy_kernels` document them."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..support.arrays import Array
from .compiling import helper, kernel
from .geometry import where
from .lanes import WIDTH, aligned, any_lane, load, spread, sqrt, store
from .numba_deviators import deviator_at, dot, five_rows, less, shear_series, shear_share, tensor_at

_JACOBI_SWEEPS = 12
# It gives the largest shear to 1e-13.
_SHEAR_SERIES = shear_series(21)


@helper
def _product(a: Any, b: Any) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + 2 * (a[3] * b[3] + a[4] * b[4] + a[5] * b[5])


@helper
def _squared_gap(a: Any, b: Any) -> float:
    gap = (a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3], a[4] - b[4], a[5] - b[5])
    return _product(gap, gap)


@kernel
def survey(stress: Array) -> Array:
    out = np.empty((12, len(stress)))
    squares = np.empty(stress.shape[1])
    for point in range(len(stress)):
        steps = stress[point]
        total = travel = largest_j2 = largest = 0.0
        highest = -np.inf
        lowest = np.inf
        peak = 0
        before = tensor_at(steps, len(steps) - 1)
        for step in range(len(steps)):
            s = tensor_at(steps, step)
            square = _product(s, s)
            trace = s[0] + s[1] + s[2]
            j2 = ((s[0] - s[1]) ** 2 + (s[1] - s[2]) ** 2 + (s[2] - s[0]) ** 2) * (1 / 6) + (
                s[3] * s[3] + s[4] * s[4] + s[5] * s[5])
            squares[step] = square
            total = total + square
            travel = travel + np.sqrt(_squared_gap(s, before))
            highest = max(highest, trace)
            lowest = min(lowest, trace)
            largest_j2 = max(largest_j2, j2)
            before = s
            if square > largest:
                peak, largest = step, square
        top = tensor_at(steps, peak)
        along = 0.0
        trough = np.inf
        far = 0
        reach = -np.inf
        for step in range(len(steps)):
            share = _product(tensor_at(steps, step), top)
            along = along + share * share
            trough = min(trough, share)
            # The squared distance from the peak, but for a constant.
            from_peak = squares[step] - 2 * share
            if from_peak > reach:
                far, reach = step, from_peak
        end = tensor_at(steps, far)
        width = 0.0
        other = 0
        for step in range(len(steps)):
            gap = _squared_gap(tensor_at(steps, step), end)
            if gap > width:
                other, width = step, gap
        size = np.sqrt(largest)
        # In the order of `path.Survey`.
        fields = (total, along / largest if largest else 0.0, float(peak), size, trough / size if size else 0.0,
                  highest / 3, lowest / 3, np.sqrt(largest_j2), travel, np.sqrt(width), float(far), float(other))
        for field in range(12):
            out[field, point] = fields[field]
    return out


@kernel
def chord_sides(history: Array, start: Array, end: Array) -> tuple[Array, Array]:
    sides = np.zeros((2, len(history)), np.int64)
    along = np.empty((2, len(history)))
    for point in range(len(history)):
        steps = history[point]
        first = deviator_at(start, point)
        chord = less(first, 1.0, deviator_at(end, point))
        middle = less(first, 0.5, chord)
        per_square = 1 / (dot(chord, chord) + 1e-200)
        furthest, reach = 0, -np.inf
        for step in range(len(steps)):
            offset = less(deviator_at(steps, step), 1.0, middle)
            from_line = dot(offset, offset) - dot(offset, chord) ** 2 * per_square
            if from_line > reach:
                furthest, reach = step, from_line
        offset = less(deviator_at(steps, furthest), 1.0, middle)
        across = less(offset, dot(offset, chord) * per_square, chord)
        opposite, lowest = 0, np.inf
        for step in range(len(steps)):
            height = dot(deviator_at(steps, step), across)
            if height < lowest:
                opposite, lowest = step, height
        for side, step in enumerate((furthest, opposite)):
            offset = less(deviator_at(steps, step), 1.0, middle)
            sides[side, point] = step
            along[side, point] = min(max(2 * dot(offset, chord) * per_square, -1.0), 1.0)
    return sides, along


def largest_shear(coordinates: Array) -> Array:
    # numba would compile the kernel again for each number of dimensions.
    return _largest_shears(np.ascontiguousarray(coordinates).reshape(-1, 5)).reshape(coordinates.shape[:-1])


@kernel
def _largest_shears(rows: Array) -> Array:
    out = np.empty(len(rows))
    batch = aligned(5, WIDTH, np.float64)
    for start in range(0, len(rows), WIDTH):
        count = min(WIDTH, len(rows) - start)
        for lane in range(count):
            for axis in range(5):
                batch[axis, lane] = rows[start + lane, axis]
        deviator = five_rows(batch, 0)
        store(batch, 0, shear_share(deviator, _SHEAR_SERIES) * sqrt(dot(deviator, deviator)))
        for lane in range(count):
            out[start + lane] = batch[0, lane]
    return out


@helper
def _rotate(work: Array, p: int, q: int) -> None:
    """One Jacobi rotation, which clears the entry (p, q) of eight tensors.

    Rows 0 to 2 of `work` are the diagonal. Row 3 + r is the entry off the diagonal that does not involve axis r.
    Rows 6 to 14 are the three principal axes so far, one after another.
    """
    r = 3 - p - q
    pp, qq, pq = load(work, p), load(work, q), load(work, 3 + r)
    half = 0.5 * (qq - pp)
    root = sqrt(half * half + pq * pq) + 1e-150
    tan = pq / (half + where(half >= 0.0, root, 0.0 - root))
    cos = 1.0 / sqrt(1.0 + tan * tan)
    store(work, p, pp - tan * pq)
    store(work, q, qq + tan * pq)
    store(work, 3 + r, spread(0.0, pq))
    for first, second in ((3 + q, 3 + p), (6 + 3 * p, 6 + 3 * q), (7 + 3 * p, 7 + 3 * q), (8 + 3 * p, 8 + 3 * q)):
        one, other = load(work, first), load(work, second)
        store(work, first, cos * (one - tan * other))
        store(work, second, cos * (other + tan * one))


@kernel
def principal(tensor: Array) -> tuple[Array, Array]:
    values = np.empty((len(tensor), 3))
    axes = np.empty((len(tensor), 3, 3))
    work = aligned(15, WIDTH, np.float64)
    for start in range(0, len(tensor), WIDTH):
        count = min(WIDTH, len(tensor) - start)
        for lane in range(WIDTH):
            # XX YY ZZ YZ XZ XY, and then the unit matrix, as `_rotate` needs them.
            for row, component in enumerate((0, 1, 2, 4, 5, 3)):
                work[row, lane] = tensor[start + min(lane, count - 1), component]
            for entry in range(9):
                work[6 + entry, lane] = 1.0 if entry % 4 == 0 else 0.0
        for _ in range(_JACOBI_SWEEPS):
            _rotate(work, 0, 1)
            _rotate(work, 0, 2)
            _rotate(work, 1, 2)
            diagonal = load(work, 0) * load(work, 0) + load(work, 1) * load(work, 1) + load(work, 2) * load(work, 2)
            if not any_lane(load(work, 4) * load(work, 4) + load(work, 5) * load(work, 5) > 1e-30 * diagonal):
                break
        for lane in range(count):
            a, b, c = work[0, lane], work[1, lane], work[2, lane]
            # A value's place is the number of those that are larger. Of equal ones, the first comes first.
            places = (int(b > a) + int(c > a), int(a >= b) + int(c > b), int(a >= c) + int(b >= c))
            for axis, place in enumerate(places):
                values[start + lane, place] = work[axis, lane]
                for component in range(3):
                    axes[start + lane, place, component] = work[6 + 3 * axis + component, lane]
    return values, axes
