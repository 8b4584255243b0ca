"""Which locations of a model are searched again thoroughly, so that its least life is as exact as can be."""

from __future__ import annotations

import numpy as np

from ...support.arrays import Array

# The factor above the least value up to which a location is taken. It is beyond what the default search misses.
_LIFE_REACH = 1.25
_SAFETY_FACTOR_REACH = 1.05
# The most locations that are taken for each.
_MOST_FOR_LIFE = 24
_MOST_FOR_SAFETY_FACTOR = 8


def contenders(life: Array, safety_factor: Array, positions: Array) -> Array:
    """The places, in rising order, of the locations that could be the worst.

    The contenders of a whole model are among those of its parts, so the choice does not depend on how it is divided.

    Parameters
    ----------
    life, safety_factor : (locations,)
        As the default search found them.
    positions : (locations, 3)
        In any unit of length. They settle ties.
    """
    return np.union1d(_least(life, positions, _LIFE_REACH, _MOST_FOR_LIFE),
                      _least(safety_factor, positions, _SAFETY_FACTOR_REACH, _MOST_FOR_SAFETY_FACTOR))


def _least(values: Array, positions: Array, reach: float, most: int) -> Array:
    """The places of the `most` least finite values within `reach` of the least. Copies of a location count once."""
    least = np.fmin.reduce(values, initial=np.inf)
    near = np.flatnonzero((values <= reach * least) & (values < np.inf))
    _, rising = np.unique(keys(values[near], positions[near]), axis=0, return_index=True)
    return near[rising[:most]]


def keys(values: Array, positions: Array) -> Array:
    """Rows (locations, 4) that are equal for two copies of one location, whatever the round-off."""
    return np.c_[np.log(np.clip(values, 1e-300, 1e300)).round(7), positions]
