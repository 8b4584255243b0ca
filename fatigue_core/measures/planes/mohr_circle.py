"""The planes of a proportional history. The most shear for any normal stress lies on its outer Mohr circle."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...support.arrays import Array
from ..path import StressPath
from .measures import PlaneMeasures, WeightedSum


class MohrCircle(NamedTuple):
    """Of one tensor times a signal. A plane is given by twice its angle from the first principal axis."""

    centre: Array  # (points,), of the tensor
    radius: Array
    top: Array  # (points,), of the signal
    bottom: Array
    first_axis: Array  # (points, 3)
    third_axis: Array

    @classmethod
    def of(cls, path: StressPath) -> MohrCircle:
        values, axes = path.peak_axes
        return cls((values[:, 0] + values[:, 2]) / 2, (values[:, 0] - values[:, 2]) / 2, path.survey.peak,
                   path.survey.trough, axes[:, 0], axes[:, 2])

    def take(self, points: Array) -> MohrCircle:
        return MohrCircle(*(field.take(points, axis=0) for field in self))

    def measures(self, cos: Array, sin: Array) -> PlaneMeasures:
        normal, shear = self.centre + self.radius * cos, self.radius * sin
        at_top, at_bottom = self.top * normal, self.bottom * normal
        highest, lowest = np.maximum(at_top, at_bottom), np.minimum(at_top, at_bottom)
        amplitude, mean = (self.top - self.bottom) / 2 * shear, np.abs(self.top + self.bottom) / 2 * shear
        return PlaneMeasures.without_instant((amplitude, mean, highest, lowest))

    def largest_terms(self) -> Array:
        """The largest Ca, Ca², Na and Nmax (4, points), each on a plane of its own."""
        amplitude = (self.top - self.bottom) / 2
        shear = amplitude * self.radius
        highest = [level * self.centre + np.abs(level) * self.radius for level in (self.top, self.bottom)]
        return np.array([shear, shear * shear, amplitude * np.abs(self.centre) + shear, np.maximum(*highest)])

    def normals(self, cos: Array) -> Array:
        """(points, 3)."""
        along_first, along_third = np.sqrt(np.maximum([1 + cos, 1 - cos], 0) / 2)[:, :, None]
        return along_first * self.first_axis + along_third * self.third_axis

    def peak_of(self, weights: WeightedSum) -> tuple[Array, Array]:
        """The cosine and sine (points,) at which a sum is largest. It must not weigh both Ca and its square."""
        amplitude = (self.top - self.bottom) / 2
        # The normal terms are the larger of two multiples of the tensor's normal stress, one for each of its signs.
        slopes = np.array([weights.Nmax * self.top + weights.Na * amplitude,
                           weights.Nmax * self.bottom - weights.Na * amplitude])
        of_sin, of_sin_squared = weights.Ca * amplitude, weights.Ca_squared * amplitude**2 * self.radius
        if np.any(weights.Ca_squared):
            # A parabola in the cosine, whose top may lie beyond the circle's ends.
            size = np.maximum(2 * of_sin_squared, np.abs(slopes))
            cos = np.where(size > 0, slopes, 1) / np.where(size > 0, size, 1)
            sin = np.sqrt(1 - cos * cos)
        else:
            # A sinusoid in the angle.
            size = np.sqrt(of_sin * of_sin + slopes * slopes)
            cos = np.where(size > 0, slopes, 1) / np.where(size > 0, size, 1)
            sin = of_sin / np.where(size > 0, size, 1)
        sums = slopes * self.centre + self.radius * (slopes * cos + (of_sin + of_sin_squared * sin) * sin)
        is_first = sums[0] >= sums[1]
        return np.where(is_first, cos[0], cos[1]), np.where(is_first, sin[0], sin[1])
