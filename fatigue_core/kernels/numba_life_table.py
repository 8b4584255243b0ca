"""Where a sum reaches 1 in a table of its weights against life. `numpy_life_table` documents the arguments."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..support.arrays import Array
from .compiling import helper, inlined, kernel
from .geometry import under_load


@kernel
def crossings(table: Array, walked: Array, strength_factor: Array, terms: Array) -> Array:
    places = np.empty(terms.shape[1])
    for point in range(len(places)):
        own = (terms[0, point], terms[1, point], terms[2, point], terms[3, point])
        places[point] = crossing(table, walked, strength_factor[point], own)
    return places


@helper
def crossing(table: Array, walked: Array, strength_factor: float, terms: Any) -> float:
    """As `crossings`, for one point."""
    a, a2, b, c = under_load(terms, 1 / strength_factor)
    terms = (a, a2, b, c, strength_factor * a, strength_factor * a2, strength_factor * b, strength_factor * c)
    if _sum_in(table, 0, terms) >= 1:
        return -np.inf
    low = high = 0
    for row in walked:
        low, high = high, row
        if _sum_in(table, row, terms) >= 1:
            break
    else:
        return np.inf
    while high - low > 1:
        middle = (low + high) >> 1
        is_reached = _sum_in(table, middle, terms) >= 1
        low = low if is_reached else middle
        high = middle if is_reached else high
    below = _sum_in(table, low, terms)
    return low + (1 - below) / (_sum_in(table, high, terms) - below)


@inlined
def _sum_in(table: Array, row: int, terms: Any) -> float:
    w = table[np.uint64(row)]
    return (((w[0] * terms[0] + w[1] * terms[1]) + (w[2] * terms[2] + w[3] * terms[3]))
            + ((w[4] * terms[4] + w[5] * terms[5]) + (w[6] * terms[6] + w[7] * terms[7])))


@inlined
def weights_at(table: Array, strength_factor: float, place: float) -> Any:
    """As `LifeTable.weights_at`, for one point."""
    place = min(max(place, 0.0), len(table) - 1.0)
    row = int(place)
    low, high = table[row], table[min(row + 1, len(table) - 1)]

    def weight(term: int) -> float:
        at_low = low[term] + strength_factor * low[4 + term]
        at_high = high[term] + strength_factor * high[4 + term]
        return at_low + (place - row) * (at_high - at_low)

    return under_load((weight(0), weight(1), weight(2), weight(3)), 1 / strength_factor)
