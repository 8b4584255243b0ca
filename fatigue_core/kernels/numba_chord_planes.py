"""The plane of the largest shear amplitude in closed form, where it can be proved to belong to two steps.

The smallest circle around a shear path rests on two steps or on three. On no plane do two steps lie further apart than
the largest shear of their difference, which is here called their span. So a circle on two steps is largest on the two
planes of that shear, and a circle on three is no larger than that around the triangle of their spans. If no such
triangle reaches the longest span's circle, no search is needed. That holds for most cycles.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..support.arrays import Array
from .compiling import helper, inlined, kernel
from .geometry import SINGLE_NOISE, resolving_weights, where
from .lanes import SINGLES, aligned, any_lane, lane_bits, largest, load, lowest_bit, spread, store
from .numba_deviators import (
    deviator_at,
    dot,
    five_rows,
    less,
    shear_series,
    shear_share,
    tensor_at,
    tensor_of,
    third_invariant,
)

# It gives the largest shear to 1e-5.
_SHEAR_SERIES = shear_series(6).astype(np.float32)
# A squared span in single precision may be off by this share, which happens where two principal values are equal.
_SPAN_NOISE = 6e-4
# The second term may turn a plane by this many radians at most. Beyond that the peak is a ridge, and needs a search.
_LARGEST_TURN = 5e-3
# More pairs of steps than this tie only on a path like a circle, whose planes a search finds sooner.
_MOST_TIES = 12


@kernel
def chord_planes(cycled: Array, opening: Array, of_amplitude: float, of_peak: float) -> tuple[Array, Array]:
    """The planes that maximise Ca + `of_amplitude`·Na of one history + `of_peak`·Nmax of another.

    Parameters
    ----------
    cycled, opening : (points, steps, 6)
    of_amplitude, of_peak
        They must be so slight that they only decide ties.

    Returns
    -------
    normals : (points, 3)
    measures : (3, points)
        Ca, Na and Nmax. They are NaN where the plane needs a search.
    """
    points, steps, _ = cycled.shape
    normals, measures = np.zeros((points, 3)), np.full((3, points), np.nan)
    batches = (steps + SINGLES - 1) // SINGLES
    coordinates = aligned(5 * batches, SINGLES, np.float32)
    spans = aligned(steps * batches, SINGLES, np.float32)
    pairs = np.empty((_MOST_TIES, 2), np.int64)
    for point in range(points):
        unit = _fill_coordinates(cycled[point], coordinates)
        longest = _fill_spans(coordinates, steps, spans)
        radius = 0.5 * unit * np.sqrt(longest)
        # A normal component differs between any two planes by at most twice the largest shear.
        tie_swing = 2 * (of_amplitude * radius + of_peak * _largest_root_j2(opening[point]))
        if not tie_swing < _LARGEST_TURN * radius:
            continue
        count = _rival_pairs(spans, steps, longest * (1 - 2 * _SPAN_NOISE - 2 * tie_swing / radius), pairs)
        best = -np.inf
        for pair in range(count):
            best = _offer_pair(cycled[point], opening[point], pairs[pair], (of_amplitude, of_peak), tie_swing, best,
                               normals[point], measures[:, point])
    return normals, measures


@helper
def _largest_root_j2(history: Array) -> float:
    square = 0.0
    for step in range(len(history)):
        deviator = deviator_at(history, step)
        square = max(square, dot(deviator, deviator))
    return np.sqrt(square)


@helper
def _fill_coordinates(history: Array, coordinates: Array) -> float:
    """Five rows for each sixteen steps: their deviators, measured from the first. Returns the unit that they are in."""
    steps, first = len(history), deviator_at(history, 0)
    unit = 1e-150
    for step in range(steps):
        a, b, xy, yz, xz = less(deviator_at(history, step), 1.0, first)
        unit = max(unit, abs(a) + abs(b) + abs(xy) + abs(yz) + abs(xz))
    scale = 1 / unit
    # The last step fills up the last batch.
    for place in range(len(coordinates) // 5 * SINGLES):
        offset = less(deviator_at(history, min(place, steps - 1)), 1.0, first)
        for axis in range(5):
            coordinates[5 * (place >> 4) + axis, place & 15] = offset[axis] * scale
    return unit


@helper
def _fill_spans(coordinates: Array, steps: int, spans: Array) -> float:
    """The squared spans from each step to all others, a row for each sixteen. Returns the largest."""
    batches = len(coordinates) // 5
    longest = spread(0.0, load(spans, 0))
    for batch in range(batches):
        others = five_rows(coordinates, 5 * batch)
        for step in range(steps):
            row, lane = 5 * (step >> 4), step & 15
            own = (coordinates[row, lane], coordinates[row + 1, lane], coordinates[row + 2, lane],
                   coordinates[row + 3, lane], coordinates[row + 4, lane])
            chord = less(others, 1.0, own)
            share = shear_share(chord, _SHEAR_SERIES)
            square = share * share * dot(chord, chord)
            store(spans, step * batches + batch, square)
            longest = where(square > longest, square, longest)
    return np.float64(largest(longest))


@helper
def _rival_pairs(spans: Array, steps: int, floor: float, pairs: Array) -> int:
    """Lists the pairs of steps whose squared span reaches `floor`, and returns their number.

    It returns 0 if they are too many, or if a circle on three steps may have a squared diameter that large.
    """
    batches = len(spans) // steps
    count = 0
    for first in range(steps):
        for batch in range((first + 1) >> 4, batches):
            # The longest side of an acute triangle is at least √3/2 of its circle's diameter.
            long_sides = lane_bits(load(spans, first * batches + batch) >= 0.75 * floor)
            while long_sides:
                lane = lowest_bit(long_sides)
                long_sides &= long_sides - 1
                second = SINGLES * batch + lane
                if not first < second < steps:
                    continue
                side = spans[first * batches + batch, lane]
                if _has_wide_triangle(spans, batches, first, second, side, floor):
                    return 0
                if side >= floor:
                    if count == len(pairs):
                        return 0
                    pairs[count, 0], pairs[count, 1] = first, second
                    count += 1
    return count


@inlined
def _has_wide_triangle(spans: Array, batches: int, first: int, second: int, side: float, floor: float) -> bool:
    """Whether an acute triangle with this longest `side` has a circle whose squared diameter reaches `floor`."""
    is_found = False
    for batch in range(batches):
        one, other = load(spans, first * batches + batch), load(spans, second * batches + batch)
        # This is 2ab·cos C, and the diameter is c/sin C.
        excess, product = one + other - side, 4.0 * one * other
        is_longest = (one < side * (1 + _SPAN_NOISE)) & (other < side * (1 + _SPAN_NOISE))
        is_acute = excess > SINGLE_NOISE * side
        is_found |= any_lane(is_longest & is_acute & (side * product >= floor * (product - excess * excess)))
    return is_found


@helper
def _offer_pair(cycled: Array, opening: Array, pair: Array, weights: Any, tie_swing: float, best: float,
                best_normal: Array, best_measures: Array) -> float:
    """A plane of this pair of steps that passes `best` goes into the last two arrays. Returns the best sum.

    That is infinite, and the measures are NaN, if the pair's planes lie on a ridge.
    """
    chord = less(deviator_at(cycled, pair[0]), 1.0, deviator_at(cycled, pair[1]))
    size = np.sqrt(dot(chord, chord))
    chord = (chord[0] / size, chord[1] / size, chord[2] / size, chord[3] / size, chord[4] / size)
    lode_angle = np.arccos(min(max(1.5 * 3**0.5 * third_invariant(chord), -1.0), 1.0)) / 3
    highest, lowest = 2 / 3**0.5 * np.cos(lode_angle), 2 / 3**0.5 * np.cos(lode_angle + 2 * np.pi / 3)
    span = size * (highest - lowest) / 2
    # Ca falls by span·angle² as the plane turns toward its shear, and by this times angle² as it turns across.
    across_fall = span / 4 * (1 - (3 * (highest + lowest) / (highest - lowest)) ** 2)
    if not tie_swing < 2 * _LARGEST_TURN * across_fall:
        best_measures[:] = np.nan
        return np.inf
    first, last = _principal_axis(tensor_of(chord), highest), _principal_axis(tensor_of(chord), lowest)
    across = _cross(first, last)
    for side in (0.5**0.5, -0.5**0.5):
        peak, along = _mixed(0.5**0.5, first, side, last), _mixed(0.5**0.5, first, -side, last)
        normal, fall = peak, 0.0
        # Steps that tie on the peak itself are told apart once the plane has turned.
        for _ in range(2):
            slope = _second_term_slope(cycled, opening, weights, normal)
            turn, turn_across = _inner(slope, along) / (2 * span), _inner(slope, across) / (2 * across_fall)
            fall = span * turn**2 + across_fall * turn_across**2
            normal = _unit(_mixed(1.0, peak, 1.0, _mixed(turn, along, turn_across, across)))
        top, bottom, _, _ = _normal_extremes(cycled, normal)
        measures = (span / 2 - fall, (top - bottom) / 2, _normal_extremes(opening, normal)[0])
        total = measures[0] + weights[0] * measures[1] + weights[1] * measures[2]
        if total > best:
            best = total
            best_normal[0], best_normal[1], best_normal[2] = normal
            best_measures[0], best_measures[1], best_measures[2] = measures
    return best


@helper
def _second_term_slope(cycled: Array, opening: Array, weights: Any, normal: Any) -> Any:
    """Its gradient over the normal. That of a normal component is twice the traction."""
    slope = (0.0, 0.0, 0.0)
    if weights[0]:
        _, _, top, bottom = _normal_extremes(cycled, normal)
        slope = _mixed(weights[0], _traction(tensor_at(cycled, top), normal),
                       -weights[0], _traction(tensor_at(cycled, bottom), normal))
    if weights[1]:
        top = _normal_extremes(opening, normal)[2]
        slope = _mixed(1.0, slope, 2 * weights[1], _traction(tensor_at(opening, top), normal))
    return slope


@helper
def _normal_extremes(history: Array, normal: Any) -> tuple[float, float, int, int]:
    """The largest and the smallest normal component on a plane, and their steps."""
    w = resolving_weights(normal, normal)
    top, bottom, top_step, bottom_step = -np.inf, np.inf, 0, 0
    for step in range(len(history)):
        s = tensor_at(history, step)
        value = w[0] * s[0] + w[1] * s[1] + w[2] * s[2] + (w[3] * s[3] + w[4] * s[4] + w[5] * s[5])
        top_step = step if value > top else top_step
        bottom_step = step if value < bottom else bottom_step
        top, bottom = max(top, value), min(bottom, value)
    return top, bottom, top_step, bottom_step


@helper
def _principal_axis(s: Any, value: float) -> Any:
    """That of a principal `value` of a tensor. It is at right angles to each row of the tensor less that value."""
    rows = ((s[0] - value, s[3], s[5]), (s[3], s[1] - value, s[4]), (s[5], s[4], s[2] - value))
    axis = _cross(rows[0], rows[1])
    for other in (_cross(rows[1], rows[2]), _cross(rows[2], rows[0])):
        if _inner(other, other) > _inner(axis, axis):
            axis = other
    return _unit(axis)


@inlined
def _traction(s: Any, n: Any) -> Any:
    return _inner((s[0], s[3], s[5]), n), _inner((s[3], s[1], s[4]), n), _inner((s[5], s[4], s[2]), n)


@inlined
def _inner(a: Any, b: Any) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inlined
def _cross(a: Any, b: Any) -> Any:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@inlined
def _mixed(of_a: float, a: Any, of_b: float, b: Any) -> Any:
    return of_a * a[0] + of_b * b[0], of_a * a[1] + of_b * b[1], of_a * a[2] + of_b * b[2]


@inlined
def _unit(a: Any) -> Any:
    scale = 1 / np.sqrt(_inner(a, a))
    return a[0] * scale, a[1] * scale, a[2] * scale
