"""The primitives of cycle counting compiled by numba. `numpy_counting` documents them."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..arrays import Array
from .compiling import helper, kernel


@kernel
def combine(weights: Array, basis: Array, owner: Array) -> Array:
    signals, channels = np.empty((len(weights), basis.shape[2])), weights.shape[1]
    for row in range(len(weights)):
        signal, own = signals[row], basis[owner[row] if len(basis) > 1 else 0]
        # Three channels in one pass, since the time goes into reading and writing memory.
        for i in range(0, channels, 3):
            j, k = min(i + 1, channels - 1), min(i + 2, channels - 1)
            a, b, c = weights[row, i], weights[row, j] * (j > i), weights[row, k] * (k > j)
            x, y, z = own[i], own[j], own[k]
            for step in range(len(signal)):
                signal[step] = (signal[step] if i else 0.0) + a * x[step] + b * y[step] + c * z[step]
    return signals


@helper
def _turning_points(signal: Array, repeating: bool, steps: Array) -> Any:
    """Fills in `steps`, and returns their number."""
    start, previous = (0, signal[-1]) if repeating else (1, signal[0])
    while start < len(signal) and signal[start] == previous:
        start += 1
    if start == len(signal):
        return 0
    rising = first_rising = signal[start] > previous
    last = np.uint64(0 if repeating else 1)
    steps[0] = 0
    # Each step overwrites the end of its run, so that the loop does not branch on the direction.
    for step in range(np.uint64(start), np.uint64(len(signal))):
        value = signal[step]
        if value != previous:
            last += np.uint64((value > previous) != rising)
            steps[last] = step
            rising, previous = value > previous, value
    return np.int64(last) + (0 if repeating and rising == first_rising else 1)


@kernel
def rainflow(signals: Array, repeating: bool, least: Array) -> tuple[Array, Array, Array, Array]:
    rows, length = signals.shape
    most = rows * (length // 2 if repeating else length) + 1
    where, whole = np.empty((most, 3), np.int64), np.empty(most, np.bool_)
    first, second = np.empty(most), np.empty(most)
    turns, held, level = np.empty(length + 1, np.int64), np.empty(length + 1, np.int64), np.empty(length + 1)
    cycles = 0
    for row in range(rows):
        signal = signals[row]
        count, place, depth = _turning_points(signal, repeating, turns), 0, 0
        if repeating and count:
            top = signal[turns[0]]
            for i in range(count):
                if signal[turns[i]] > top:
                    place, top = i, signal[turns[i]]
        # Peaks are stored as they are and valleys negated, so one comparison serves both.
        sign = 1.0 if repeating or (count and signal[0] > signal[turns[1]]) else -1.0
        floor = 0
        for _ in range(count + (repeating and count > 0)):
            step = turns[place]
            value = sign * signal[step]
            while depth - floor >= 2 and value >= level[depth - 2]:
                where[cycles, 0], where[cycles, 1], where[cycles, 2] = row, held[depth - 2], held[depth - 1]
                first[cycles], second[cycles] = sign * level[depth - 2], -sign * level[depth - 1]
                whole[cycles] = repeating or depth - floor > 2
                if whole[cycles]:
                    depth -= 2
                else:
                    floor += 1
                cycles += abs(first[cycles] - second[cycles]) >= least[row]
            held[depth], level[depth] = step, value
            depth, sign, place = depth + 1, -sign, place + 1 if place + 1 < count else 0
        for i in range(floor, depth - 1):
            where[cycles, 0], where[cycles, 1], where[cycles, 2] = row, held[i], held[i + 1]
            first[cycles], second[cycles], whole[cycles] = signal[held[i]], signal[held[i + 1]], False
            cycles += abs(first[cycles] - second[cycles]) >= least[row]
    return where[:cycles].T, whole[:cycles], first[:cycles], second[:cycles]


@kernel
def span_ends(signals: Array, where: Array, whole: Array) -> Array:
    steps, end = signals.shape[1], np.empty(len(whole))
    for cycle in range(len(whole)):
        signal, start, step = signals[where[0, cycle]], where[1, cycle], where[2, cycle]
        time, level, value = step if step > start else step + steps, signal[start], signal[step]
        end[cycle] = time
        if whole[cycle]:
            sign, previous = 1.0 if level > value else -1.0, value
            while sign * (value - level) < 0:
                time, step = time + 1, step + 1 if step + 1 < steps else 0
                previous, value = value, signal[step]
            end[cycle] = time - (value - level) / (value - previous)
    return end


@kernel
def span_extremes(signals: Array, where: Array, end: Array) -> tuple[Array, Array]:
    steps, top, bottom = signals.shape[1], np.empty(len(end)), np.empty(len(end))
    for cycle in range(len(end)):
        signal, step, last = signals[where[0, cycle]], where[1, cycle], int(end[cycle])
        high = low = value = signal[step]
        for _ in range(last - step):
            step = step + 1 if step + 1 < steps else 0
            value = signal[step]
            high, low = max(high, value), min(low, value)
        value += (end[cycle] - last) * (signal[step + 1 if step + 1 < steps else 0] - value)
        top[cycle], bottom[cycle] = max(high, value), min(low, value)
    return top, bottom
