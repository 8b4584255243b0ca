"""The damage of some points in any orientation, and what the search must know of its creases, jumps and narrow tops."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..support.arrays import Array
from . import planes
from .cycles import Cycles
from .damage import has_limit
from .forms import Excitation
from .methods import log_shape
from .planes import ALL_POINTS, Points
from .strength import Strength

# A sine just above a fatigue limit does its damage on a small island of planes, with no slope that leads there. The
# search is guided by curves that go on below the limit at these slopes.
_FADES = (30.0, 300.0)


@dataclass(frozen=True, eq=False)
class Landscape:
    """Each method that takes `weights` (6, orientations, points or 1) and `points` is a `planes.Score`."""

    excitations: Sequence[Excitation]
    #: For each event, the terms (terms, 21, points) of the pairs of stress components, in the curve's unit squared.
    products: Sequence[Array]
    method: str
    strength: Strength
    shear: bool
    #: (points,), on every amplitude in all orientations.
    factor: Array
    #: (6, points): the steady stress, if its value on the plane is the mean.
    steady: Array | None

    def frame_of_most_variance(self) -> Array:
        """(3, 3, points)."""
        return planes.best_frame(self._log_rms, self.shear)

    def frame_of_most_damage(self) -> Array:
        """(3, 3, points)."""
        is_sine = [each.rates is not None for each in self.excitations]
        damage_jumps = has_limit(self.strength.curve) and (any(is_sine) or self.method == "steinberg")
        aids = planes.Aids(guides=[partial(self._guide, fade) for fade in _FADES] if damage_jumps else [],
                           piece=None if self.steady is None else self._piece,
                           shape=None if all(is_sine) else self._shape)
        return planes.best_frame(self._log_damage, self.shear, aids)

    def cycles_on(self, frame: Array) -> Cycles:
        """The cycles of each point in its own frame (3, 3, points)."""
        weights = planes.weights_of(frame, self.shear)
        terms = [planes.resolved(each, weights[:, None])[:, 0] for each in self.products]
        return Cycles(self.excitations, terms, self.method, self.strength.curve, self._factor(weights, ALL_POINTS))

    def _cycles(self, weights: Array, points: Points) -> Cycles:
        terms = [planes.resolved(each[:, :, points], weights) for each in self.products]
        return Cycles(self.excitations, terms, self.method, self.strength.curve, self._factor(weights, points))

    def _factor(self, weights: Array, points: Points) -> Array:
        if self.steady is None:
            return self.factor[points]
        return self.factor[points] * self.strength.mean_factor(self._mean(weights, points))

    def _mean(self, weights: Array, points: Points) -> Array:
        assert self.steady is not None
        return np.einsum("c...,c...->...", weights, self.steady[:, points])

    def _log_rms(self, weights: Array, points: Points) -> Array:
        return np.log(np.maximum(self._cycles(weights, points).rms, 1e-300))

    def _log_damage(self, weights: Array, points: Points) -> Array:
        return self._cycles(weights, points).score()

    def _guide(self, fade: float, weights: Array, points: Points) -> Array:
        return self._cycles(weights, points).score_without_jumps(fade)

    def _piece(self, weights: Array, points: Points) -> Array:
        return np.searchsorted(self.strength.mean_corners, self._mean(weights, points))

    def _shape(self, weights: Array, points: Points) -> Array:
        random = [terms for terms, each in zip(self.products, self.excitations) if each.rates is None]
        return np.concatenate([log_shape(planes.resolved(each[:, :, points], weights)) for each in random])
