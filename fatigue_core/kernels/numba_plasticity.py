"""The primitives of notch plasticity compiled by numba. `numpy_plasticity` documents them."""

from __future__ import annotations

from typing import Any

import numpy as np
from numba.extending import register_jitable

from ..support.arrays import Array
from .compiling import helper, inlined, kernel
from .geometry import where
from .lanes import WIDTH, aligned, load, spread, sqrt, store
from .numba_deviators import deviator_of, dot, five_rows, less, tensor_of

# The steps whose tensors are copied into lanes at once. Single steps of eight points would each wait for the memory.
_BLOCK = 32


@kernel
def branch_origins(signals: Array) -> Array:
    origins = np.full(signals.shape, -1)
    for row in range(len(signals)):
        signal = signals[row]
        found = origins[row]
        for step in range(1, len(signal)):
            value = signal[step]
            last = signal[step - 1]
            origin = found[step - 1]
            if origin < 0 or (value - last) * (last - signal[origin]) < 0:
                origin = step - 1
            while True:
                earlier = found[origin]
                if earlier > 0 and abs(value - signal[origin]) >= abs(signal[earlier] - signal[origin]):
                    origin = found[earlier]
                elif earlier == 0 and (value - signal[0]) * (signal[0] - signal[origin]) >= 0:
                    origin = 0
                else:
                    break
            found[step] = found[origin] if value == signal[origin] else origin
    return origins


@kernel
def settled_spheres(elastic: Array, first_steps: Array, radii: Array, turns: int) -> Array:
    """Eight points go side by side, each in a lane."""
    points, steps, _ = elastic.shape
    spheres = radii.shape[1]
    settled = np.empty((points, 5 * spheres))
    sizes, offsets, work, block = _workspace(spheres)
    for start in range(0, points, WIDTH):
        _fill_sizes(radii, start, sizes)
        offsets[:] = 0
        zero = load(offsets, 0)
        last = (zero, zero, zero, zero, zero)
        for _ in range(turns):
            for first in range(0, steps, _BLOCK):
                for step in range(_read_block(elastic, first_steps, start, first, block)):
                    place = deviator_of(_six_rows(block, step))
                    _drag(less(place, 1.0, last), sizes, offsets, work)
                    last = place
        for lane in range(min(WIDTH, points - start)):
            for row in range(5 * spheres):
                settled[start + lane, row] = offsets[row, lane]
    return settled.reshape(points, spheres, 5)


@kernel
def relieved_cycle(elastic: Array, first_steps: Array, radii: Array, settled: Array, weights: Array,
                   in_free_direction: Array) -> tuple[Array, Array]:
    points, steps, _ = elastic.shape
    spheres = radii.shape[1]
    stress, plastic = np.empty_like(elastic), np.empty_like(elastic)
    sizes, offsets, work, block = _workspace(spheres)
    own_weights, own_free = aligned(2 * spheres, WIDTH, np.float64), aligned(5, WIDTH, np.float64)
    plastic_block = aligned(6 * _BLOCK, WIDTH, np.float64)
    for start in range(0, points, WIDTH):
        _fill_sizes(radii, start, sizes)
        _into_lanes(settled.reshape(points, -1), start, offsets)
        _into_lanes(weights.reshape(points, -1), start, own_weights)
        _into_lanes(in_free_direction, start, own_free)
        _read_block(elastic, first_steps, start, steps - 1, block)
        last = deviator_of(_six_rows(block, 0))
        for first in range(0, steps, _BLOCK):
            for step in range(_read_block(elastic, first_steps, start, first, block)):
                s = _six_rows(block, step)
                place = deviator_of(s)
                _drag(less(place, 1.0, last), sizes, offsets, work)
                last = place
                relief = _summed_shifts(place, offsets, own_weights[:spheres])
                pressure, r = dot(relief, five_rows(own_free, 0)), tensor_of(relief)
                _put_six_rows(block, step, (s[0] - r[0] + pressure, s[1] - r[1] + pressure, s[2] - r[2] + pressure,
                                            s[3] - r[3], s[4] - r[4], s[5] - r[5]))
                _put_six_rows(plastic_block, step, tensor_of(_summed_shifts(place, offsets, own_weights[spheres:])))
            _write_block(stress, first_steps, start, first, block)
            _write_block(plastic, first_steps, start, first, plastic_block)
    return stress, plastic


@register_jitable
def _workspace(spheres: int) -> tuple[Array, Array, Array, Array]:
    """Rows for each sphere's radius and its inverse, for its offset, for `_drag` to work in, and for a block."""
    return (aligned(2 * spheres, WIDTH, np.float64), aligned(5 * spheres, WIDTH, np.float64),
            aligned(5 * spheres, WIDTH, np.float64), aligned(6 * _BLOCK, WIDTH, np.float64))


@helper
def _into_lanes(table: Array, start: int, rows: Array) -> None:
    """Eight points of a `table` (points, rows), from `start` on. The last point fills up the last lanes."""
    for lane in range(WIDTH):
        point = min(start + lane, len(table) - 1)
        for row in range(table.shape[1]):
            rows[row, lane] = table[point, row]


@helper
def _fill_sizes(radii: Array, start: int, sizes: Array) -> None:
    spheres = radii.shape[1]
    _into_lanes(radii, start, sizes)
    for sphere in range(spheres):
        store(sizes, spheres + sphere, 1.0 / load(sizes, sphere))


@inlined
def _step_from_first(first_step: int, step: int, steps: int) -> Any:
    later = first_step + step
    return np.uint64(later if later < steps else later - steps)


@helper
def _read_block(history: Array, first_steps: Array, start: int, first: int, block: Array) -> int:
    """The tensors of eight points, from `first` steps after each one's first on. Returns the number of steps."""
    points, steps, _ = history.shape
    count = min(_BLOCK, steps - first)
    for lane in range(WIDTH):
        point = np.uint64(min(start + lane, points - 1))
        for step in range(count):
            own_step = _step_from_first(first_steps[point], first + step, steps)
            for component in range(6):
                block[np.uint64(6 * step + component), lane] = history[point, own_step, component]
    return count


@helper
def _write_block(history: Array, first_steps: Array, start: int, first: int, block: Array) -> None:
    """The counterpart of `_read_block`."""
    points, steps, _ = history.shape
    for lane in range(min(WIDTH, points - start)):
        point = np.uint64(start + lane)
        for step in range(min(_BLOCK, steps - first)):
            own_step = _step_from_first(first_steps[point], first + step, steps)
            for component in range(6):
                history[point, own_step, component] = block[np.uint64(6 * step + component), np.uint64(lane)]


@inlined
def _six_rows(block: Array, step: int) -> Any:
    return five_rows(block, 6 * step) + (load(block, 6 * step + 5),)


@inlined
def _put_six_rows(block: Array, step: int, tensors: Any) -> None:
    for component in range(6):
        store(block, 6 * step + component, tensors[component])


@inlined
def _positive(value: Any) -> Any:
    return where(value > 0.0, value, 0.0)


@inlined
def _drag(move: Any, sizes: Array, offsets: Array, work: Array) -> None:
    """One straight move of the path. This is `numpy_plasticity._dragged`, with its fractions brought to one."""
    distance = sqrt(dot(move, move))
    unit = 1.0 / (distance + 1e-300)
    heading = (move[0] * unit, move[1] * unit, move[2] * unit, move[3] * unit, move[4] * unit)
    spheres = len(sizes) // 2
    # Three short loops take half the time of one long one, since the processor can then overlap their turns.
    for sphere in range(spheres):
        radius, offset = load(sizes, sphere), five_rows(offsets, 5 * sphere)
        ahead = dot(offset, heading)
        aside_squared = dot(offset, offset) - ahead * ahead
        wall = sqrt(_positive(radius * radius - aside_squared))
        store(work, 5 * sphere, aside_squared)
        store(work, 5 * sphere + 1, radius + wall)
        store(work, 5 * sphere + 2, ahead + distance - wall)
        store(work, 5 * sphere + 3, ahead)
    for sphere in range(spheres):
        store(work, 5 * sphere + 4, _decay(_positive(load(work, 5 * sphere + 2)) * load(sizes, spheres + sphere)))
    for sphere in range(spheres):
        aside_squared, reach, past_wall, was_ahead, decay = five_rows(work, 5 * sphere)
        slant = aside_squared * decay * decay
        share = load(sizes, sphere) / (reach * reach + slant)
        ahead = share * (reach * reach - slant) + where(past_wall < 0.0, past_wall, 0.0)
        kept = (share + share) * decay * reach
        gain = ahead - kept * was_ahead
        for axis in range(5):
            store(offsets, 5 * sphere + axis, gain * heading[axis] + kept * load(offsets, 5 * sphere + axis))


@inlined
def _decay(x: Any) -> Any:
    """exp(−x) of eight doubles that are not negative, to 1e-13: the 64th power of a series."""
    z = where(x < 40.0, x, 40.0) * (-1 / 64)
    square = z * z
    power = 1.0 + z + square * (1 / 2 + z * (1 / 6) + square * (1 / 24 + z * (1 / 120)
                                                                + square * (1 / 720 + z * (1 / 5040))))
    for _ in range(6):
        power = power * power
    return power


@inlined
def _summed_shifts(place: Any, offsets: Array, weights: Array) -> Any:
    """The weighted sum of the spheres' shifts. Each is the path's `place` less the sphere's offset."""
    weight = spread(0.0, place[0])
    total = (weight, weight, weight, weight, weight)
    for sphere in range(len(weights)):
        total = less(total, load(weights, sphere), five_rows(offsets, 5 * sphere))
        weight = weight + load(weights, sphere)
    return less(total, 0.0 - weight, place)
