"""Rainflow counting compiled by numba. `numpy_counting` documents the arguments and the results."""

from __future__ import annotations

from typing import Any

import numpy as np
from numba.extending import register_jitable

from ..support.arrays import Array
from .compiling import helper, inlined, kernel
from .geometry import where
from .lanes import WIDTH, aligned, any_lane, append_places, first_lane, lane_numbers, largest, load_at, spread, store_at

# The rows of the table of cycles that hold numbers between steps, in the order of `counting.Cycles`.
_END, _COUNT, _FIRST, _SECOND, _TOP, _BOTTOM, _TOP_AT, _BOTTOM_AT = range(8)
# The columns of the table of pairs: a cycle's two steps, and the turning point after which it closes.
_START, _TURN, _CLOSING = range(3)
# Stands in the last of those for a half cycle.
_NEVER_CLOSES = -1


@helper
def _combine_row(weights: Array, channels: Array, offset: float, signal: Array) -> None:
    """Fill `signal` (steps or more,) with `offset` plus the `weights` (channels,) times the `channels`.

    Every step is rounded alike, so that equal loads give equal values and a plateau stays one.
    """
    steps = channels.shape[1]
    # Three channels in one pass, since the time goes into reading and writing memory.
    for i in range(0, len(weights), 3):
        j, k = min(i + 1, len(weights) - 1), min(i + 2, len(weights) - 1)
        # Past the last channel, that channel stands in with a weight of zero.
        a = weights[i]
        b = weights[j] if j > i else 0.0
        c = weights[k] if k > j else 0.0
        x, y, z = channels[i], channels[j], channels[k]
        if i == 0:
            for step in range(steps):
                signal[step] = offset + a * x[step] + b * y[step] + c * z[step]
        else:
            for step in range(steps):
                signal[step] = signal[step] + a * x[step] + b * y[step] + c * z[step]


@helper
def _turning_points(signal: Array, repeating: bool, steps: Array) -> Any:
    """Fill in the `steps` at which the signal turns, and return their number."""
    start = 0 if repeating else 1
    previous = signal[start - 1]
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
            rising = value > previous
            previous = value
    last_run_goes_on = repeating and rising == first_rising
    return np.int64(last) + (0 if last_run_goes_on else 1)


@helper
def _turning_points_without_plateau(signal: Array, repeating: bool, steps: Array) -> int:
    """As `_turning_points`, eight steps at a time; −1 for a signal with two equal steps in a row, or a short one."""
    last = len(signal) - 1
    if last < 2 * WIDTH or signal[0] == signal[last] or signal[0] == signal[1]:
        return -1
    steps[0] = 0
    turns_at_first_step = (signal[0] > signal[last]) != (signal[1] > signal[0])
    count = 1 if turns_at_first_step or not repeating else 0
    start = 1
    while start + WIDTH <= last:
        before = load_at(signal, start - 1)
        here = load_at(signal, start)
        after = load_at(signal, start + 1)
        if any_lane((here >= after) & (after >= here)):
            return -1
        count += append_places(steps, count, start, (here > before) ^ (after > here))
        start += WIDTH
    for step in range(start, last + 1):
        following = signal[step + 1 if step < last else 0]
        if following == signal[step]:
            return -1
        steps[count] = step
        reverses = (signal[step] > signal[step - 1]) != (following > signal[step])
        if reverses or (step == last and not repeating):
            count += 1
    return count


@helper
def _from_the_highest(signal: Array, turns: Array, count: int, steps: int) -> int:
    """Continues a repeating signal's turning points up to the return of the highest, whose place is returned."""
    top = -np.inf
    place = 0
    for i in range(count):
        value = signal[np.uint64(turns[i])]
        if value > top:
            top, place = value, i
    for i in range(place + 1):
        turns[count + i] = turns[i] + steps
    return place


@helper
def _repeat(signal: Array, steps: int, more: int) -> None:
    """Copies the first `more` of a signal's `steps` to behind its last."""
    if steps < WIDTH:
        for step in range(more):
            signal[steps + step] = signal[step]
    else:
        for step in range(0, more, WIDTH):
            store_at(signal, steps + step, load_at(signal, step))


@helper
def _without_small_cycles(level: Array, turns: Array, least: float) -> int:
    """Takes out the innermost cycles under the gate without a branch, which spares the stack its worst guesses.

    Valleys are negated in `level`, so that one comparison serves both kinds and a range is a sum. Returns the number
    of turning points that are left.
    """
    count = len(turns)
    while count > 4 * WIDTH:
        kept = np.uint64(1)
        dropped_before = False
        before, here, after = level[0], level[1], level[2]
        for i in range(np.uint64(1), np.uint64(count - 2)):
            beyond = level[i + np.uint64(2)]
            drops = (beyond >= here) & (after < before) & (here + after < least)
            level[kept] = here
            turns[kept] = turns[i]
            kept += np.uint64(not (drops | dropped_before))
            before, here, after, dropped_before = here, after, beyond, drops
        rest = count - 1 if dropped_before else count - 2
        for i in range(rest, count):
            level[kept] = level[i]
            turns[kept] = turns[i]
            kept += np.uint64(1)
        dropped = count - np.int64(kept)
        count = int(np.int64(kept))
        # Another pass pays only while each takes out a good share.
        if 4 * dropped < count:
            break
    return count


@helper
def _pair_up(level: Array, turns: Array, repeating: bool, least: float, pairs: Array) -> int:
    """The stack of ASTM E1049, kept in the front of `level` and `turns`. Returns the number of cycles.

    `pairs` (cycles, 3) gets each cycle whose range is at least `least`. Valleys are negated in `level`.
    """
    floor = depth = found = latest = 0
    for place in range(len(turns)):
        while depth - floor >= 2 and level[place] >= level[depth - 2]:
            whole = repeating or depth - floor > 2
            pairs[found, _START], pairs[found, _TURN] = turns[depth - 2], turns[depth - 1]
            pairs[found, _CLOSING] = latest if whole else _NEVER_CLOSES
            found += level[depth - 2] + level[depth - 1] >= least
            if whole:
                depth -= 2
            else:
                floor += 1
        latest = turns[place]
        level[depth] = level[place]
        turns[depth] = latest
        depth += 1
    for place in range(floor, depth - 1):
        pairs[found, _START], pairs[found, _TURN] = turns[place], turns[place + 1]
        pairs[found, _CLOSING] = _NEVER_CLOSES
        found += level[place] + level[place + 1] >= least
    return found


@inlined
def _back_at(signal: Array, level: float, sign: float, step: int) -> float:
    """The time after `step` at which the signal rises (`sign` 1) or falls (−1) to `level`."""
    ahead = WIDTH
    while ahead == WIDTH:
        ahead = first_lane(sign * (load_at(signal, step + 1) - level) >= 0.0)
        step += ahead
    before, after = signal[np.uint64(step)], signal[np.uint64(step + 1)]
    return step + 1 - (after - level) / (after - before)


@inlined
def _scan(signal: Array, first: int, last: int, extremes: Any) -> Any:
    """Takes the steps from `first` to `last` into the lanes of the top, the bottom and their times."""
    top, bottom, top_at, bottom_at = extremes
    for step in range(first, last + 1, WIDTH):
        value = load_at(signal, step)
        time = lane_numbers() + step
        inside = time < last + 1
        higher = inside & (value > top)
        lower = inside & (value < bottom)
        top, top_at = where(higher, value, top), where(higher, time, top_at)
        bottom, bottom_at = where(lower, value, bottom), where(lower, time, bottom_at)
    return top, bottom, top_at, bottom_at


@helper
def _over_spans(signal: Array, pairs: Array, table: Array, cycle: int, inner: Array) -> None:
    """Fills in a signal's extremes over the spans of `pairs`, whose columns in the table start at `cycle`.

    Whole cycles come inner ones first. The stack `inner` holds those not yet inside another, so that each step is
    looked at once however deep they nest.
    """
    depth = 0
    for pair in range(len(pairs)):
        start = pairs[pair, _START]
        end = table[_END, cycle + pair]
        whole = pairs[pair, _CLOSING] >= 0
        last = int(end)
        high = low = signal[last] + (end - last) * (signal[last + 1] - signal[last])
        high_at = low_at = end
        lanes = lane_numbers()
        extremes = spread(-np.inf, lanes), spread(np.inf, lanes), lanes, lanes
        while whole and depth and pairs[inner[depth - 1], _START] >= start:
            depth -= 1
            own = cycle + inner[depth]
            extremes = _scan(signal, int(table[_END, own]) + 1, last, extremes)
            last = pairs[inner[depth], _START] - 1
            if table[_TOP, own] > high:
                high, high_at = table[_TOP, own], table[_TOP_AT, own]
            if table[_BOTTOM, own] < low:
                low, low_at = table[_BOTTOM, own], table[_BOTTOM_AT, own]
        top, bottom, top_at, bottom_at = _scan(signal, start, last, extremes)
        highest, lowest = largest(top), -largest(0.0 - bottom)
        highest_at = largest(where(top >= highest, top_at, -1.0))
        lowest_at = largest(where(lowest >= bottom, bottom_at, -1.0))
        if highest > high:
            high, high_at = highest, highest_at
        if lowest < low:
            low, low_at = lowest, lowest_at
        own = cycle + pair
        table[_TOP, own], table[_TOP_AT, own] = high, high_at
        table[_BOTTOM, own], table[_BOTTOM_AT, own] = low, low_at
        inner[depth] = pair
        depth += whole


@inlined
def step_in_history(step: int, steps: int) -> int:
    """`step % steps` for a step in the first three repetitions, without a slow division or a branch."""
    return step - (steps * (step >= steps) + steps * (step >= 2 * steps))


@register_jitable
def widened(array: Array, columns: int) -> Array:
    """A copy of a table (rows, fewer columns) with room for `columns`."""
    wide = np.empty((len(array), columns), array.dtype)
    for row in range(len(array)):
        for column in range(array.shape[1]):
            wide[row, column] = array[row, column]
    return wide


@kernel
def rainflow(counted: Any, other: Any, repeating: bool, least: Array) -> tuple[Array, Array]:
    weights, basis, source, offset = counted
    other_weights, other_basis, other_source, other_offset = other
    rows = len(weights)
    steps = basis.shape[2]
    places = np.empty((3, 0), np.int64)
    table = np.empty((8, 0))
    cycles = 0
    # Each has room for two repetitions, and for a vector that is read past their end.
    signal, other_signal = aligned(2, 2 * (steps // WIDTH + 3) * WIDTH, np.float64)
    turns = np.empty(2 * steps + WIDTH, np.int64)
    level = np.empty(steps + 1)
    pairs = np.empty((steps + 1, 3), np.int64)
    inner = np.empty(steps + 1, np.int64)
    for row in range(rows):
        _combine_row(weights[row], basis[source[row]], offset[row], signal)
        count = _turning_points_without_plateau(signal[:steps], repeating, turns)
        if count < 0:
            count = _turning_points(signal[:steps], repeating, turns)
        if not count:
            continue
        first = 0
        if repeating:
            first = _from_the_highest(signal, turns, count, steps)
            count += 1  # The highest turning point comes again at the end.
        in_order = turns[first:first + count]
        more = turns[first] + 2
        _repeat(signal, steps, more)
        sign = 1.0 if signal[in_order[0]] > signal[in_order[1]] else -1.0
        for i in range(len(in_order)):
            level[i] = sign * signal[np.uint64(in_order[i])]
            sign = -sign
        count = _without_small_cycles(level, in_order, least[row])
        found = _pair_up(level, in_order[:count], repeating, least[row], pairs)
        if cycles + found > table.shape[1]:
            # Room for the most that there can be would be new memory at each call, which is slow to touch.
            # So each row to come gets half as much again as the rows so far needed on average.
            room_per_row = 3 * (cycles + found) // (2 * (row + 1))
            room = cycles + found + (rows - row - 1) * room_per_row
            places, table = widened(places, room), widened(table, room)
        for pair in range(found):
            start = pairs[pair, _START]
            turn = pairs[pair, _TURN]
            closing = pairs[pair, _CLOSING]
            one, two = signal[np.uint64(start)], signal[np.uint64(turn)]
            own = np.uint64(cycles + pair)
            table[_FIRST, own], table[_SECOND, own] = one, two
            if closing >= 0:
                table[_COUNT, own] = 1.0
                table[_END, own] = _back_at(signal, one, 1.0 if one > two else -1.0, closing)
            else:
                table[_COUNT, own] = 0.5
                table[_END, own] = turn
            places[0, own], places[1, own], places[2, own] = row, start, turn
        if len(other_weights):
            _combine_row(other_weights[row], other_basis[other_source[row]], other_offset[row], other_signal)
            _repeat(other_signal, steps, more)
            _over_spans(other_signal, pairs[:found], table, cycles, inner)
        cycles += found
    return places[:, :cycles], table[:, :cycles]
