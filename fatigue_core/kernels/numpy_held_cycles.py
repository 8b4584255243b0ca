"""The primitives of the held-cycles search in plain numpy."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..support.arrays import Array
from ..support.tensors import FRAME_FREE, dot
from . import geometry


def outer_steps(cases: Array, centred: Array, window: int) -> Array:
    """In each window of steps, the one (points, windows) whose tensor is largest.

    The tensors are `cases` (points, channels, 6) times the channels `centred` (points or 1, channels, steps).
    """
    tensor = centred.transpose(0, 2, 1) @ (cases * FRAME_FREE)
    steps = centred.shape[2]
    squares = np.pad(dot(tensor, tensor), ((0, 0), (0, -steps % window)), constant_values=-1)
    return squares.reshape(len(cases), -1, window).argmax(axis=2) + np.arange(0, steps, window)


def envelope(weights: Array, basis: Array, source: Array, offset: Array) -> Array:
    """At each step, the highest (rows, steps) of each row's signals.

    The arguments are those of `numpy_counting.combine`, but `weights` is (rows, signals, channels) and `offset`
    (rows, signals).
    """
    return np.array([(weights[row] @ basis[source[row]] + offset[row, :, None]).max(axis=0)
                     for row in range(len(weights))])


def with_flanks(plain: Array, flanked: Array, fall: Array) -> Array:
    """At each step, the higher (rows, steps) of two signals (rows, steps).

    The tops of the second are given flanks: on both sides it falls by no more than `fall` (rows,) in a step.
    """
    ramp = fall[:, None] * np.arange(flanked.shape[1])
    after = np.maximum.accumulate(flanked + ramp, axis=1) - ramp
    before = np.maximum.accumulate((flanked - ramp)[:, ::-1], axis=1)[:, ::-1] + ramp
    return np.maximum(plain, np.maximum(before, after))


def cycle_moments(first: Array, second: Array, source: Array, row: Array, signal_of: Array, times: Array, slopes: Array,
                  weight: Array) -> Array:
    """For each row, the weighted sum over its cycles of the outer product of a gradient with itself.

    A cycle's damage depends on a few readings of two signals. Each signal is a weighted sum of some channels and of a
    constant. The gradient is that of the damage in the weights of the first signal, then in those of the second, and it
    ends with a 1.

    Parameters
    ----------
    first, second : (sources, channels, steps)
        The channels of the two signals.
    source : (rows,)
        Each row's source.
    row : (cycles,)
        Each cycle's row, rising.
    signal_of : (readings,)
        0 for a reading of the first signal, 1 for one of the second.
    times, slopes : (readings, cycles)
        When each reading is taken, and how fast the damage rises with it.
    weight : (cycles,)
        Each cycle's weight in the sum.

    Returns
    -------
    (rows, size, size), where size is 2·channels + 3.
    """
    bases = (first, second)
    channels, steps = first.shape[1:]
    gradient = np.zeros((len(row), 2 * channels + 3))
    gradient[:, -1] = 1
    for signal, time, slope in zip(signal_of, times, slopes):
        step = time.astype(np.int64)
        low = signal * (channels + 1)
        value, following = (bases[signal][source[row], :, (step + ahead) % steps] for ahead in (0, 1))
        gradient[:, low:low + channels] += slope[:, None] * (value + (time - step)[:, None] * (following - value))
        gradient[:, low + channels] += slope
    bounds = np.searchsorted(row, np.arange(len(source) + 1))
    weighted = weight[:, None] * gradient
    return np.array([weighted[low:high].T @ gradient[low:high] for low, high in zip(bounds, bounds[1:])])


def climb(frames: Array, gradient: Array, curvature: Array) -> tuple[Array, Array]:
    """Turn each normal and direction until a level stops rising.

    With x the change of the twelve weights that resolve shear and normal stress, the squared level is
    1 + 2·gradient·x + x·curvature·x.

    Parameters
    ----------
    frames : (6, rows)
        Unit normals, and then unit directions in their planes.
    gradient : (rows, 12)
    curvature : (rows, 12, 12)

    Returns
    -------
    The turned frames (6, rows), and the level (rows,) that each has reached.
    """
    def weights(n: Any, d: Any) -> Array:
        return np.stack(geometry.resolving_weights(n, d) + geometry.resolving_weights(n, n), axis=-1)

    climbed = frames.copy()
    origin = weights(frames[:3], frames[3:])
    rows = np.arange(len(origin))
    turn = np.full(len(origin), geometry.FIRST_TURN)
    best = np.ones(len(origin))
    for _ in range(geometry.MOST_TURNS):
        own = climbed[:, rows, None]
        n, d = geometry.turned(own[:3], own[3:], *(turn[rows, None] * geometry.CLIMB_AXES[:, None]))
        shift = weights(n, d) - origin[rows, None]
        levels = 1 + dot(2 * gradient[rows, None] + shift @ curvature[rows], shift)
        gains = levels.max(axis=1) > best[rows] * geometry.LEAST_GAIN
        chosen = np.flatnonzero(gains), levels.argmax(axis=1)[gains]
        climbed[:, rows[gains]] = [component[chosen] for component in (*n, *d)]
        best[rows[gains]] = levels[chosen]
        turn[rows[~gains]] /= 3
        rows = rows[turn[rows] >= geometry.LAST_TURN]
        if not len(rows):
            break
    return climbed, np.sqrt(best)
