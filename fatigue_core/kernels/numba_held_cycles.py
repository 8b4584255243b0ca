"""The primitives of the held-cycles search compiled by numba. `numpy_held_cycles` documents them."""

from __future__ import annotations

from typing import Any

import numpy as np
from numba.extending import register_jitable

from ..support.arrays import Array
from . import geometry, numba_planes  # noqa: F401  (it lets kernels call geometry.resolving_weights)
from .compiling import helper, kernel
from .geometry import where
from .lanes import WIDTH, aligned, first_lane, lane_numbers, lane_sum, largest, load, load_at, spread, store, store_at
from .numba_counting import step_in_history

register_jitable(geometry.turned)
_CYCLES_AT_ONCE = 256
# The six weights that resolve the shear stress, and the six that resolve the normal stress.
_WEIGHTS = 12


@kernel
def envelope(weights: Array, basis: Array, source: Array, offset: Array) -> Array:
    rows, signals, channels = weights.shape
    steps = basis.shape[2]
    highest = np.empty((rows, steps))
    stride = 4 * WIDTH
    for row in range(rows):
        own = basis[source[row]]
        out = highest[row]
        # Four vectors at a time, so that each weight is fetched once for them all.
        for step in range(0, steps - stride + 1, stride):
            top_a = top_b = top_c = top_d = spread(-np.inf, lane_numbers())
            for signal in range(signals):
                a = b = c = d = spread(offset[row, signal], top_a)
                for channel in range(channels):
                    weight = weights[row, signal, channel]
                    at = channel * steps + step
                    a, b = a + weight * load_at(own, at), b + weight * load_at(own, at + WIDTH)
                    c, d = c + weight * load_at(own, at + 2 * WIDTH), d + weight * load_at(own, at + 3 * WIDTH)
                top_a, top_b = where(a > top_a, a, top_a), where(b > top_b, b, top_b)
                top_c, top_d = where(c > top_c, c, top_c), where(d > top_d, d, top_d)
            for place, top in enumerate((top_a, top_b, top_c, top_d)):
                store_at(out, step + place * WIDTH, top)
        for step in range(steps - steps % stride, steps):
            out[step] = -np.inf
            for signal in range(signals):
                total = offset[row, signal]
                for channel in range(channels):
                    total += weights[row, signal, channel] * own[channel, step]
                out[step] = max(out[step], total)
    return highest


@kernel
def with_flanks(plain: Array, flanked: Array, fall: Array) -> Array:
    highest = plain.copy()
    last = plain.shape[1] - 1
    for row in range(len(plain)):
        after = before = -np.inf
        for step in range(last + 1):
            ramp = fall[row] * step
            after = max(after, flanked[row, step] + ramp)
            before = max(before, flanked[row, last - step] + ramp)
            highest[row, step] = max(highest[row, step], after - ramp)
            highest[row, last - step] = max(highest[row, last - step], before - ramp)
    return highest


@helper
def _add_readings(channels: Array, times: Array, slopes: Array, gradient: Array) -> None:
    """Adds each slope times the channels at its time, and then the slope itself, to rows of `gradient`."""
    count, steps = channels.shape
    for cycle in range(len(times)):
        step = int(times[cycle])
        slope = slopes[cycle]
        share = times[cycle] - step
        step = step_in_history(step, steps)
        here = np.uint64(step)
        following = np.uint64(step + 1 if step + 1 < steps else 0)
        for channel in range(count):
            value = channels[channel, here]
            gradient[channel, cycle] += slope * (value + share * (channels[channel, following] - value))
        gradient[count, cycle] += slope


@kernel
def cycle_moments(first: Array, second: Array, source: Array, row: Array, signal_of: Array, times: Array, slopes: Array,
                  weight: Array) -> Array:
    per_signal = first.shape[1] + 1
    size = 2 * per_signal + 1
    low = 0
    moments = np.zeros((len(source), size, size))
    work = aligned(size + 1, _CYCLES_AT_ONCE, np.float64)
    while low < len(row):
        own = row[low]
        high = low + 1
        while high < min(len(row), low + _CYCLES_AT_ONCE) and row[high] == own:
            high += 1
        # The rows of `work` are the gradient, which ends with a 1, and then the weight. It is filled to whole vectors.
        width = (high - low + WIDTH - 1) // WIDTH * WIDTH
        for cycle in range(width):
            work[size - 1, cycle] = 1.0
            work[size, cycle] = weight[low + cycle] if low + cycle < high else 0.0
        for i in range(size - 1):
            for cycle in range(width):
                work[i, cycle] = 0.0
        for reading in range(len(signal_of)):
            basis = second if signal_of[reading] else first
            _add_readings(basis[source[own]], times[reading, low:high], slopes[reading, low:high],
                          work[signal_of[reading] * per_signal:])
        for i in range(size):
            for j in range(i + 1):
                total = spread(0.0, lane_numbers())
                for at in range(0, width, WIDTH):
                    total = total + (load_at(work, size * _CYCLES_AT_ONCE + at)
                                     * load_at(work, i * _CYCLES_AT_ONCE + at)
                                     * load_at(work, j * _CYCLES_AT_ONCE + at))
                moments[own, i, j] = moments[own, j, i] = moments[own, i, j] + lane_sum(total)
        low = high
    return moments


@helper
def _squared_level(shift: Array, gradient: Array, curvature: Array) -> Any:
    total = spread(1.0, load(shift, 0))
    for i in range(_WEIGHTS):
        factor = spread(2 * gradient[i], total)
        for j in range(_WEIGHTS):
            factor = factor + curvature[i, j] * load(shift, j)
        total = total + factor * load(shift, i)
    return total


@kernel
def climb(frames: Array, gradient: Array, curvature: Array) -> tuple[Array, Array]:
    climbed = frames.copy()
    gain = np.ones(frames.shape[1])
    axes = aligned(3, WIDTH, np.float64)
    shift = aligned(_WEIGHTS, WIDTH, np.float64)
    trial = aligned(6, WIDTH, np.float64)
    for axis in range(3):
        for lane in range(WIDTH):
            axes[axis, lane] = geometry.CLIMB_AXES[axis, lane]
    for row in range(frames.shape[1]):
        n, d = (frames[0, row], frames[1, row], frames[2, row]), (frames[3, row], frames[4, row], frames[5, row])
        origin = geometry.resolving_weights(n, d) + geometry.resolving_weights(n, n)
        turn = geometry.FIRST_TURN
        best = 1.0
        for _ in range(geometry.MOST_TURNS):
            new_n, new_d = geometry.turned(n, d, turn * load(axes, 0), turn * load(axes, 1), turn * load(axes, 2))
            weights = geometry.resolving_weights(new_n, new_d) + geometry.resolving_weights(new_n, new_n)
            for i in range(_WEIGHTS):
                store(shift, i, weights[i] - origin[i])
            levels = _squared_level(shift, gradient[row], curvature[row])
            highest = largest(levels)
            if highest > best * geometry.LEAST_GAIN:
                for i in range(3):
                    store(trial, i, new_n[i])
                    store(trial, 3 + i, new_d[i])
                lane = first_lane(levels >= highest)
                best = highest
                n = (trial[0, lane], trial[1, lane], trial[2, lane])
                d = (trial[3, lane], trial[4, lane], trial[5, lane])
            else:
                turn /= 3
                if turn < geometry.LAST_TURN:
                    break
        for i in range(3):
            climbed[i, row] = n[i]
            climbed[3 + i, row] = d[i]
        gain[row] = np.sqrt(best)
    return climbed, gain
