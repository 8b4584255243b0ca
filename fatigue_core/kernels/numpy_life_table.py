"""Where a sum of Ca, Ca², Na and Nmax reaches 1, in a table of its weights against life."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..support.arrays import Array
from .geometry import under_load


def crossings(table: Array, walked: Array, strength_factor: Array, terms: Array) -> Array:
    """The first place in a `LifeTable`, given by its fields, at which the sum reaches 1 on each point's plane.

    `terms` (4, points) are Ca, Ca², Na and Nmax. The place (points,) is −inf where the sum is 1 or more in the first
    row, and inf where it is in none that is walked.
    """
    def sum_in(rows: Array) -> Array:
        return np.einsum("pi,ip->p", table.take(rows, axis=0), terms)

    terms = LifeTable(table, walked, strength_factor).by_column(terms)
    is_reached = terms.T @ table[walked].T >= 1
    first = is_reached.argmax(axis=1)
    low, high = walked[np.maximum(first - 1, 0)], walked[first]
    while (high - low > 1).any():
        middle = (low + high) // 2
        is_below = sum_in(middle) < 1
        low, high = np.where(is_below, middle, low), np.where(is_below, high, middle)
    below = sum_in(low)
    # The two products round differently, so a sum that is just 1 in a walked row may seem to cross beside it.
    rise = sum_in(high) - below
    places = low + np.clip((1 - below) / np.where(rise > 0, rise, 1), 0, high - low)
    return np.where(first > 0, places, np.where(is_reached[:, 0], -np.inf, np.inf))


class LifeTable(NamedTuple):
    """The weights of some points at many rising lives. A place in it is the number of a row, with a fraction.

    A factor k on the fatigue strengths acts as one of 1/k on the load. But a strength that is estimated from a static
    one does not fall in step. So a row has four weights, and four more of which k times are added to them.
    """

    table: Array  # (lives, 8); it is straight between its rows
    #: Rising rows, from the first to the last. A sum need not rise steadily, so these are tried in order before a
    #: crossing is narrowed down.
    walked: Array
    strength_factor: Array  # (points,)

    def take(self, points: Array | slice) -> LifeTable:
        return self._replace(strength_factor=self.strength_factor[points])

    def by_column(self, terms: Array) -> Array:
        """What the table's columns weigh (8, ..., points), from Ca, Ca², Na and Nmax (4, ..., points)."""
        loaded = np.array(under_load(terms, 1 / self.strength_factor))
        return np.concatenate([loaded, self.strength_factor * loaded])

    def weights_at(self, places: Array) -> Array:
        """Each point's weights (4, points) at its place. Beyond the table's ends they are those of the end."""
        places = np.clip(places, 0, len(self.table) - 1)
        rows = places.astype(np.int64)
        low, high = self.table.take(rows, axis=0), self.table.take(rows + 1, axis=0, mode="clip")
        columns = low.T + (places - rows) * np.ascontiguousarray((high - low).T)
        return np.array(under_load(columns[:4] + self.strength_factor * columns[4:], 1 / self.strength_factor))
