"""The damage of counted cycles whose index is a quadratic form, compiled by numba. See `counting.quadratic_form`."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..support.arrays import Array
from .compiling import inlined, kernel
from .geometry import BELOW_LIMIT_DROP, BELOW_LIMIT_SLOPE, FIRST_CYCLE_SLOPE, where
from .lanes import WIDTH, aligned, any_lane, load, load_at, log, spread, store_at

_LN_10 = np.log(10)
# The nodes that the walk along the lives skips at a time.
_STRIDE = 8
# The columns of `terms` that follow the form's ten factors.
_CEILING, _LEAST_GROWTH = 10, 11


@inlined
def _power_of_index(terms: Array, is_linear: bool, node: int, a: Any, top: Any, bottom: Any, ceiling: Any) -> Any:
    """The index, or its square, at one node: the form in the range `a`, `top` and `bottom`, up to its ceiling."""
    k = terms[node]
    if is_linear:
        value = k[0] + a * k[1] + top * k[2] + bottom * k[3]
    else:
        value = (k[0] + a * (k[1] + k[4] * a + k[5] * top + k[6] * bottom) + top * (k[2] + k[7] * top + k[8] * bottom)
                 + bottom * (k[3] + k[9] * bottom))
    most = k[_CEILING] * ceiling
    value = where(value < most, value, most)
    return where(value > 1e-60, value, 1e-60)


@inlined
def _log_damage(terms: Array, is_linear: bool, log_lives: Array, power: int, a: Any, top: Any, bottom: Any,
                ceiling: Any) -> Any:
    """ln(1/N) of eight cycles, by the walk over the nodes of `counting.miner`.

    `below` and `above` are the index at the lives `low` and `high`, between which it reaches 1. `latest` goes on
    past those, so that one node need not wait for the comparison at the node before.
    """
    below = above = latest = _power_of_index(terms, is_linear, 0, a, top, bottom, ceiling)
    low = high = spread(log_lives[0], a)
    waiting = above < 1.0
    node = 0
    # An index that is made to grow depends on its value at the node before, so no node can be skipped.
    strides = len(log_lives) > 2 * _STRIDE and terms[-1, _LEAST_GROWTH] == 0
    while node + 1 < len(log_lives) and any_lane(waiting):
        # Stride over the nodes while no cycle reaches 1 there, and then go on one by one.
        ahead = min(node + _STRIDE, len(log_lives) - 1)
        value = _power_of_index(terms, is_linear, ahead, a, top, bottom, ceiling) if strides else above
        if strides and not any_lane(waiting & (value >= 1.0)):
            below, above = where(waiting, value, below), where(waiting, value, above)
            high = where(waiting, log_lives[ahead], high)
        else:
            for each in range(node + 1, ahead + 1):
                below, low = where(waiting, above, below), where(waiting, high, low)
                value = _power_of_index(terms, is_linear, each, a, top, bottom, ceiling)
                least = terms[each, _LEAST_GROWTH] * latest
                latest = where(value > least, value, least)
                above = where(waiting, latest, above)
                high = where(waiting, log_lives[each], high)
                waiting = waiting & (latest < 1.0)
                if not any_lane(waiting):
                    break
        node = ahead
    below = log(below) * (1 / power)
    above = log(above) * (1 / power)
    crosses = (below < 0.0) & (above >= 0.0)
    log_life = high - where(crosses, (high - low) * above / (above - below), 0.0)
    below_limit = BELOW_LIMIT_SLOPE * where(above > -10.0, above, -10.0) - BELOW_LIMIT_DROP
    under_one_cycle = FIRST_CYCLE_SLOPE * where(below > 0.0, where(below < 50.0, below, 50.0), 0.0)
    return where(waiting, below_limit, under_one_cycle) - _LN_10 * log_life


@kernel
def quadratic_log_damage(first: Array, second: Array, top: Array, bottom: Array, noise_floor: Array, shares: Any,
                         terms: Array, log_lives: Array, power: int) -> Array:
    """ln(1/N) (cycles,) of counted cycles, as `Miner.rough_log_damage` gives it.

    Parameters
    ----------
    first, second : (cycles,)
        The counted signal at each cycle's two turning points.
    top, bottom : (cycles,)
        The extremes of the second signal over each cycle's span.
    noise_floor : (cycles,)
        The amplitude below which a cycle is noise.
    shares
        Four numbers: `MOST_GAIN`, and the counter's two `ceiling_shares` and its `lead`.
    terms : (nodes, 12)
        At each life: the factors of 1, a, top, bottom, a², a·top, a·bottom, top², top·bottom and bottom², where a is
        the counted range; the factor of the ceiling's power; and the least growth from the life before.
    log_lives : (nodes,)
        log10 of those lives, rising.
    power
        1 if the form is the index, 2 if it is its square.
    """
    gain, of_range, of_second, lead = shares
    cycles = len(first)
    is_linear = not terms[:, 4:_CEILING].any()
    tail = aligned(5, WIDTH, np.float64)
    log_damage = np.empty(cycles + WIDTH)
    # The cycles that do not fill a last vector are copied, so that nothing is read past the end of an array.
    for lane in range(cycles % WIDTH):
        for row, values in enumerate((first, second, top, bottom, noise_floor)):
            tail[row, lane] = values[cycles - cycles % WIDTH + lane]
    for at in range(0, cycles, WIDTH):
        if at + WIDTH <= cycles:
            size = load_at(first, at) - load_at(second, at)
            floor = load_at(noise_floor, at)
            high, low = load_at(top, at), load_at(bottom, at)
        else:
            size = load(tail, 0) - load(tail, 1)
            high = load(tail, 2)
            low = load(tail, 3)
            floor = load(tail, 4)
        size = where(size > 0.0, size, 0.0 - size)
        ripple = lead * (high - low)
        floor = where(floor > ripple, floor, ripple)
        # This rises from 0 for a cycle at the noise floor to 1 for one of twice that size.
        real = of_range * size / floor - 1.0
        real = where(real > 0.0, where(real < 1.0, real, 1.0), 0.0)
        own = (1.0 + (gain - 1) * real) * of_range * size
        from_second = gain * of_second * real * (high - low)
        ceiling = where(own > from_second, own, from_second)
        store_at(log_damage, at, _log_damage(terms, is_linear, log_lives, power, size, high, low,
                                             ceiling * ceiling if power == 2 else ceiling))
    return log_damage[:cycles]
