"""What a criterion may know of the stress history on one plane."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ...kernels import geometry
from ...support.arrays import Array

SHEAR_AMPLITUDES = {"circle": geometry.CIRCLE, "chord": geometry.CHORD, "hull": geometry.HULL}


class PlaneMeasures(NamedTuple):
    """Arrays of one shape, with a value for each plane."""

    Ca: Array  # shear amplitude
    Cm: Array  # mean shear: the distance to the centre of the smallest circle around the shear path
    Nmax: Array
    Nmin: Array
    Ct: Array  # the shear, measured from that centre, at the instant that `Criterion.instant_weight` picks
    Nt: Array  # the normal stress at that instant

    @classmethod
    def without_instant(cls, found: Any) -> PlaneMeasures:
        """From Ca, Cm, Nmax and Nmin. No instant is chosen, so Ct and Nt are only stand-ins."""
        amplitude, mean, highest, lowest = found
        return cls(amplitude, mean, highest, lowest, amplitude, highest)

    @property
    def Na(self) -> Array:
        return (self.Nmax - self.Nmin) / 2

    @property
    def Nm(self) -> Array:
        return (self.Nmax + self.Nmin) / 2


class WeightedSum(NamedTuple):
    """The weights in a sum of plane measures. None is negative, and each is a number or has a value for each point."""

    Ca: Any = 0.0
    Ca_squared: Any = 0.0
    Na: Any = 0.0
    Nmax: Any = 0.0

    def take(self, points: Array) -> WeightedSum:
        return WeightedSum(*(weight[points] if np.ndim(weight) else weight for weight in self))

    def table(self, points: int) -> Array:
        """The weights as (4, points)."""
        return np.array([weight + np.zeros(points) for weight in self])
