"""The safety factor with a notch correction, where each trial of a factor repeats the correction and the search."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ..measures.stressing import Stressing, largest_range
from ..support import tensors
from ..support.arrays import Array
from ..support.roots import excess, load_factor_from_guess
from .cycle import Cycle

# Newton steps on the forecast, and the change in the logarithm of the factor that gives their slope.
_FORECAST_STEPS, _NUDGE = 3, 1e-3
# Bounds on that slope and on those steps, for an index that hardly rises with the load.
_LEAST_SLOPE, _LONGEST_STEP = 0.5, 3.0


def notch_safety_factor(index_under: Callable[[Array, Array], Array], stressing: Stressing, cycle: Cycle,
                        index: Array, rule: str) -> Array:
    """The factor (points,) on the load at which the index reaches 1. A cheap forecast spares most trials.

    Parameters
    ----------
    index_under
        The index as a function of the factors (count,) and of the points (count,) that those belong to.
    stressing, cycle, index
        Under the load as it is given.
    rule : {"neuber", "glinka"}
    """
    forecast = _forecast(stressing, cycle, rule)
    log_factor = np.zeros(len(index))
    for _ in range(_FORECAST_STEPS):
        value = forecast(log_factor)
        slope = np.maximum((forecast(log_factor + _NUDGE) - value) / _NUDGE, _LEAST_SLOPE)
        log_factor = log_factor - np.clip(value / slope, -_LONGEST_STEP, _LONGEST_STEP)
    return load_factor_from_guess(index_under, index, log_factor, slope)


def _forecast(stressing: Stressing, cycle: Cycle, rule: str) -> Callable[[Array], Array]:
    """The `excess` by the logarithm of the factor, if stress and strain grew as in an axial test of the same range."""
    metal = cycle.path.metal
    amplitude = np.maximum(tensors.von_mises(largest_range([stressing])) / 2, 1e-6 * metal.K)

    def in_axial_test(log_factor: Any) -> Array:
        """Its stress, its shear strain and its plastic work."""
        stress, plastic = metal.at_notch(amplitude * np.exp(log_factor), rule)
        return np.array([stress, (1 + metal.nu) * stress / metal.E + 1.5 * plastic, stress * plastic + 1e-300])

    as_given = in_axial_test(0.0)
    return lambda log_factor: excess(cycle.index(cycle.strengths.under_factors(*in_axial_test(log_factor) / as_given)))
