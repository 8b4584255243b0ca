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
    sizes, offsets, work, tensor = _workspace(spheres)
    for start in range(0, points, WIDTH):
        _fill_sizes(radii, start, sizes)
        offsets[:] = 0
        zero = load(offsets, 0)
        last = (zero, zero, zero, zero, zero)
        for _ in range(turns):
            for step in range(steps):
                place = deviator_of(_tensors_at(elastic, first_steps, start, step, tensor))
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
    sizes, offsets, work, tensor = _workspace(spheres)
    own_weights, own_free = aligned(2 * spheres, WIDTH, np.float64), aligned(5, WIDTH, np.float64)
    for start in range(0, points, WIDTH):
        _fill_sizes(radii, start, sizes)
        _into_lanes(settled.reshape(points, -1), start, offsets)
        _into_lanes(weights.reshape(points, -1), start, own_weights)
        _into_lanes(in_free_direction, start, own_free)
        last = deviator_of(_tensors_at(elastic, first_steps, start, steps - 1, tensor))
        for step in range(steps):
            s = _tensors_at(elastic, first_steps, start, step, tensor)
            place = deviator_of(s)
            _drag(less(place, 1.0, last), sizes, offsets, work)
            last = place
            relief, strain = _summed_shifts(place, offsets, own_weights)
            pressure, r = dot(relief, five_rows(own_free, 0)), tensor_of(relief)
            relieved = (s[0] - r[0] + pressure, s[1] - r[1] + pressure, s[2] - r[2] + pressure,
                        s[3] - r[3], s[4] - r[4], s[5] - r[5])
            _put_tensors(stress, first_steps, start, step, relieved, tensor)
            _put_tensors(plastic, first_steps, start, step, tensor_of(strain), tensor)
    return stress, plastic


@register_jitable
def _workspace(spheres: int) -> tuple[Array, Array, Array, Array]:
    """Rows for each sphere's radius and its inverse, for its offset, for `_drag` to work in, and for one tensor."""
    return (aligned(2 * spheres, WIDTH, np.float64), aligned(5 * spheres, WIDTH, np.float64),
            aligned(5 * spheres, WIDTH, np.float64), aligned(6, WIDTH, np.float64))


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


@inlined
def _tensors_at(history: Array, first_steps: Array, start: int, step: int, rows: Array) -> Any:
    """The tensors of eight points, each so many steps after its first."""
    for lane in range(WIDTH):
        point = np.uint64(min(start + lane, len(history) - 1))
        own_step = _step_from_first(first_steps[point], step, history.shape[1])
        for component in range(6):
            rows[component, lane] = history[point, own_step, component]
    return load(rows, 0), load(rows, 1), load(rows, 2), load(rows, 3), load(rows, 4), load(rows, 5)


@inlined
def _put_tensors(history: Array, first_steps: Array, start: int, step: int, tensors: Any, rows: Array) -> None:
    """The counterpart of `_tensors_at`."""
    for component in range(6):
        store(rows, component, tensors[component])
    for lane in range(min(WIDTH, len(history) - start)):
        point = np.uint64(start + lane)
        own_step = _step_from_first(first_steps[point], step, history.shape[1])
        for component in range(6):
            history[point, own_step, component] = rows[component, lane]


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
def _summed_shifts(place: Any, offsets: Array, weights: Array) -> tuple[Any, Any]:
    """The two weighted sums of the spheres' shifts."""
    spheres, zero = len(weights) // 2, spread(0.0, place[0])
    first = second = (zero, zero, zero, zero, zero)
    for sphere in range(spheres):
        backward = less(five_rows(offsets, 5 * sphere), 1.0, place)
        first = less(first, load(weights, sphere), backward)
        second = less(second, load(weights, spheres + sphere), backward)
    return first, second
