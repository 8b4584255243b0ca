"""Counting for criteria without a plane search: of the deviator's projection, or of the signed von Mises stress."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from .. import tensors
from ..arrays import Array
from ..block import Block, Mixture
from ..path import StressPath
from .method import Counted, Load, Method

_DEVIATOR = tensors.deviator(np.eye(6))
_TRACE = np.array([1.0, 1, 1, 0, 0, 0])
# Steps of all spans that are assessed at once, and a cap on the spans, which may each hold hundreds of planes.
_SPAN_STEPS, _SPANS = 100_000, 2048


def _leading_axes(blocks: Sequence[Block]) -> tuple[Array, Array]:
    """The variances (points, 5) and axes (points, 5, 5), as columns, of the deviatoric paths; largest last."""
    covariance = 0.0
    for block in blocks:
        centred = block.path.deviator - block.path.deviator.mean(axis=1, keepdims=True)
        covariance = covariance + block.repeats * centred.transpose(0, 2, 1) @ centred
    return np.linalg.eigh(covariance)


class ProjectedCycles(Method):
    """Vidal et al. §4: each cycle of a projection of the deviator gives a span, which is assessed as one cycle.

    An orientation is the projection's six weights.
    """

    def worst(self, factor: Array) -> Array:
        load = self.load(factor)
        variances, axes = _leading_axes(self.blocks)
        first, second = _DEVIATOR @ axes[:, :, -1].T, _DEVIATOR @ axes[:, :, -2].T
        # A straight path has the same cycles in every direction but one, where it has none.
        turning = np.flatnonzero(variances[:, -2] > 1e-12 * variances[:, -1])
        worst = first.copy()
        if len(turning):
            angle = self._worst_angle(turning, first[:, turning], second[:, turning], load)
            worst[:, turning] = np.cos(angle) * first[:, turning] + np.sin(angle) * second[:, turning]
        # At a free surface P travels at most 1.16 times as far as the deviator. Beyond that it has its own cycles.
        pressure = sum(block.repeats * np.abs(np.diff(block.path.P, axis=0)).sum(axis=0) for block in self.blocks)
        shear = sum(block.repeats * tensors.length(np.diff(block.path.deviator, axis=1)).sum(axis=1)
                    for block in self.blocks)
        rivals = np.flatnonzero(pressure > 1.2 * shear)
        trace = np.tile(_TRACE[:, None], len(rivals))
        worse = self.rough_damage(rivals, trace, load) > self.rough_damage(rivals, worst[:, rivals], load)
        worst[:, rivals[worse]] = trace[:, worse]
        return worst

    def _worst_angle(self, points: Array, first: Array, second: Array, load: Load) -> Array:
        """Damage jumps with the angle, most in short histories, where many angles also cost least."""
        def damage(angles: Array) -> Array:
            weights = np.cos(angles) * first[:, :, None] + np.sin(angles) * second[:, :, None]
            return self.rough_damage(np.repeat(points, angles.shape[1]), weights.reshape(6, -1), load
                                     ).reshape(angles.shape)

        count = int(np.clip(40_000 // sum(block.steps for block in self.blocks), 24, 180))
        angles = np.tile(np.arange(count) * np.pi / count, (len(points), 1))
        values = damage(angles)
        for step in np.pi / count / np.array([3, 9, 27]):
            best = np.take_along_axis(angles, np.argsort(-values, axis=1)[:, :count // 12], axis=1)
            closer = np.concatenate([best - step, best + step], axis=1)
            angles, values = np.concatenate([angles, closer], axis=1), np.concatenate([values, damage(closer)], axis=1)
        return angles[np.arange(len(points)), values.argmax(axis=1)]

    def count(self, block: Block, owner: Array, orientations: Array, load: Load) -> Iterator[Counted]:
        cycles = self.cycles(block, block.mixture(owner, orientations.T, load.factor), owner, load)
        end, count = cycles.end, cycles.count
        last = np.ceil(end).astype(np.int64)
        # Spans of about one length go together, each padded with its end point.
        lengths = np.ceil(1.5 ** np.ceil(np.log(np.maximum(last - cycles.start + 1, 4)) / np.log(1.5)))
        for length in np.unique(lengths).astype(int):
            alike = np.flatnonzero(lengths == length)
            size = max(1, min(_SPANS, _SPAN_STEPS // length))
            for spans in np.split(alike, range(size, len(alike), size)):
                point, final = owner[cycles.row[spans]], last[spans, None]
                steps = cycles.start[spans, None] + np.arange((last - cycles.start)[spans].max() + 1)
                before, after = block.stress(point, final - [1, 0], load.factor).transpose(1, 0, 2)
                stress = block.stress(point, steps, load.factor)
                np.copyto(stress, (after - (last - end)[spans, None] * (after - before))[:, None],
                          where=(steps >= final)[:, :, None])
                path = StressPath(stress, block.primitives)
                yield Counted(cycles.row[spans], count[spans], partial(self.calibration.formula, path))


class SignedVonMisesCycles(Method):
    """Counts the von Mises stress, signed by the side of the path's leading axis that the deviator is on.

    The sign of the trace or of the largest principal stress would be undefined in torsion, and lose its cycles.
    An orientation is the side that counts as tension, 1 or −1.
    """

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._axis = _leading_axes(self.blocks)[1][:, :, -1:]
        self._unscaled = {block: _signed_von_mises(block.path.deviator, self._axis) for block in self.blocks}

    def worst(self, factor: Array) -> Array:
        tension = sum(block.repeats * tensors.dot(signal, block.path.P.T) for block, signal in self._unscaled.items())
        size = sum(block.repeats * tensors.dot(signal, signal) for block, signal in self._unscaled.items())
        side = np.where(tension < 0, -1.0, 1.0)[None]
        # Where there is no tension to go by, as in torsion, the worse side counts.
        tied, load = np.flatnonzero(np.abs(tension) <= 0.03 * size), self.load(factor)
        worse = self.rough_damage(tied, -side[:, tied], load) > self.rough_damage(tied, side[:, tied], load)
        side[:, tied[worse]] *= -1
        return side

    def count(self, block: Block, owner: Array, orientations: Array, load: Load) -> Iterator[Counted]:
        if block.residual.any():
            deviator = tensors.deviator(block.stress(owner, np.arange(block.steps)[None], load.factor))
            signals = Mixture.of(orientations.T * _signed_von_mises(deviator, self._axis[owner]))
        else:
            signals = Mixture((orientations[0] * load.factor[owner])[:, None].copy(), self._unscaled[block][:, None],
                              np.ascontiguousarray(owner), np.zeros(len(owner)))
        yield self.uniaxial(block, signals, owner, load)


def _signed_von_mises(deviator: Array, axis: Array) -> Array:
    return np.copysign(3**0.5 * tensors.length(deviator), (deviator @ axis)[:, :, 0])
