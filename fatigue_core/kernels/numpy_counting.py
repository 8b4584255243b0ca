"""The primitives of cycle counting in plain numpy."""

from __future__ import annotations

import numpy as np

from ..arrays import Array


def combine(weights: Array, basis: Array, source: Array, offset: Array) -> Array:
    """Signals (rows, steps) from the fields of a `block.Mixture`."""
    # Not a matrix product, whose rounding can differ between equal steps and so break up a plateau.
    signals = np.repeat(offset[:, None], basis.shape[2], axis=1)
    for channel in range(weights.shape[1]):
        signals += weights[:, channel, None] * basis[source if len(basis) > 1 else 0, channel]
    return signals


def rainflow(weights: Array, basis: Array, source: Array, offset: Array, repeating: bool, least: Array,
             share: Array) -> tuple[Array, Array, Array, Array]:
    """The cycles of each `combine`d signal whose range is at `least` (rows,), and that `share` of its largest.

    Returns the fields of `counting.Cycles` from `where` on, in rising order of rows. A turning
    point on a plateau is its first step. A repeating row starts at its largest value, so every cycle closes;
    otherwise what is left open counts as half cycles, as in ASTM E1049.

    A range closes if it is shorter than the one before and no longer than the one after. Removing one never
    reopens another, so each pass removes all that it finds.
    """
    signals = combine(weights, basis, source, offset)
    row, step = _turning_points(signals, repeating)
    value = signals[row, step]
    found = [(row[:0], step[:0], step[:0])]
    while len(row) > 2:
        sign = np.sign(value[:-2] - value[1:-1])
        opens_row = np.r_[True, row[1:-2] != row[:-3]]
        shorter = sign * np.r_[0.0, value[:-3]] < sign * value[1:-1]
        closes = np.flatnonzero((row[:-2] == row[2:]) & (sign * value[2:] >= sign * value[:-2])
                                & np.where(opens_row, repeating, shorter))
        if not len(closes):
            break
        found.append((row[closes], step[closes], step[closes + 1]))
        keep = np.ones(len(row), bool)
        keep[closes] = keep[closes + 1] = False
        row, step, value = row[keep], step[keep], value[keep]
    halves = np.flatnonzero(row[:-1] == row[1:])
    where = np.concatenate([*found, (row[halves], step[halves], step[halves + 1])], axis=1)
    order = np.argsort(where[0], kind="stable")
    ranges = np.abs(signals[where[0], where[1]] - signals[where[0], where[2]])
    order = order[(ranges >= np.maximum(least, share * np.ptp(signals, axis=1))[where[0]])[order]]
    whole, where = order < len(ranges) - len(halves), np.ascontiguousarray(where[:, order])
    return where, whole, signals[where[0], where[1]], signals[where[0], where[2]]


def _turning_points(signals: Array, repeating: bool) -> tuple[Array, Array]:
    change = signals - np.roll(signals, 1, axis=1)
    if not repeating:
        change[:, 0] = 0
    row, step = np.nonzero(change)
    rising = change[row, step] > 0
    first = np.flatnonzero(np.diff(row, prepend=-1))
    last = np.r_[first[1:], len(row)][:len(first)] - 1
    turns = rising != np.roll(rising, -1)
    turns[last] = rising[last] != rising[first] if repeating else True
    row, step = row[turns], step[turns]
    if not len(row):
        return row, step
    first = np.flatnonzero(np.diff(row, prepend=-1))
    if not repeating:
        return np.insert(row, first, row[first]), np.insert(step, first, 0)
    tops = np.flatnonzero(signals[row, step] == signals.max(axis=1)[row])
    top, count = tops[np.searchsorted(tops, first)], np.diff(first, append=len(row))
    group = np.repeat(np.arange(len(first)), count + 1)
    place = np.arange(len(group)) - (first + np.arange(len(first)))[group]
    source = first[group] + ((top - first)[group] + place) % count[group]
    return row[source], step[source]


def span_ends(signals: Array, where: Array, whole: Array) -> Array:
    """The time (cycles,), between steps, at which each cycle is back at its first value; a half cycle's second step.

    Time runs on past the last step where a repeating signal wraps around.
    """
    steps = signals.shape[1]
    row, start, turn = where
    end = np.where(turn > start, turn, turn + steps).astype(float)
    direction = np.sign(signals[row, start] - signals[row, turn])
    waiting, reach = np.flatnonzero(whole), 4
    cursor = end.astype(np.int64)
    while len(waiting):
        level, sign = signals[row[waiting], start[waiting]], direction[waiting]
        ahead = signals[row[waiting, None], (cursor[waiting, None] + np.arange(reach + 1)) % steps]
        back = sign[:, None] * (ahead - level[:, None]) >= 0
        hit = np.flatnonzero(back.any(axis=1))
        after = back[hit].argmax(axis=1)
        past = (ahead[hit, after] - level[hit]) / (ahead[hit, after] - ahead[hit, after - 1])
        end[waiting[hit]] = cursor[waiting[hit]] + after - past
        waiting = np.delete(waiting, hit)
        cursor[waiting] += reach
        reach = min(2 * reach, max(4, 1_000_000 // max(len(waiting), 1)))
    return end


def span_extremes(signals: Array, where: Array, end: Array) -> tuple[Array, Array]:
    """The largest and smallest value (cycles,) of other signals, straight between steps, over each span."""
    steps = signals.shape[1]
    twice = np.concatenate([signals, signals, signals[:, :1]], axis=1)
    last = end.astype(np.int64)
    before, after = twice[where[0], last], twice[where[0], last + 1]
    final = before + (end - last) * (after - before)
    offset = where[0] * (2 * steps + 1)
    # reduceat also reduces the gaps between spans; in falling order of start there are none.
    order = np.argsort(-(offset + where[1]))
    bounds = np.stack([offset + where[1], offset + last + 1], axis=1)[order].ravel()
    top, bottom = np.empty((2, len(end)))
    top[order] = np.maximum.reduceat(twice.ravel(), bounds)[::2]
    bottom[order] = np.minimum.reduceat(twice.ravel(), bounds)[::2]
    return np.maximum(top, final), np.minimum(bottom, final)
