"""A plain rainflow count and damage sums, one cycle at a time."""

import numpy as np

from .histories import as_matrix


def closed_cycles(signal):
    """(start, end, first value, second value) of a repeating signal, with times in steps of the signal twice over."""
    top = int(np.argmax(signal))
    twice, stack, cycles = np.tile(signal, 2).tolist(), [], []
    for time in range(top, top + len(signal) + 1):
        value = twice[time]
        if len(stack) >= 2 and (value - twice[stack[-1]]) * (twice[stack[-1]] - twice[stack[-2]]) >= 0:
            stack.pop()
        stack.append(time)
        while len(stack) >= 3 and abs(value - twice[stack[-2]]) >= abs(twice[stack[-2]] - twice[stack[-3]]):
            level = twice[stack[-3]]
            cycles.append((stack[-3], time - (value - level) / (value - twice[time - 1]), level, twice[stack[-2]]))
            del stack[-3:-1]
    return cycles


def span(history, start, end):
    """The steps of a repeating history from `start` to the time `end`."""
    thrice, last = np.concatenate([history] * 3), int(end)
    return np.concatenate([thrice[start:last + 1], [thrice[last] + (end - last) * (thrice[last + 1] - thrice[last])]])


def resolved(history, normal, direction):
    traction = as_matrix(history) @ normal
    return traction @ normal, traction @ direction
