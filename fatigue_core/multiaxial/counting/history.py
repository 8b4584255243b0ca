"""A stress or strain history at a few points, in the form from which any resolved signal is quickly made."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from types import ModuleType

import numpy as np

from ...loads.cycles import Mixture
from ...measures.ceiling import MOST_GAIN
from ...measures.path import StressPath, remembered
from ...measures.superposed_path import SuperposedPath
from ...support import tensors
from ...support.arrays import Array

# Ranges below this share of the largest stress are round-off of single floats, not cycles.
_ROUND_OFF = 1e-6
# An amplitude may be noise of measurement if it is below both these shares: of the peak, and of the largest amplitude.
_NOISE_OF_PEAK = 0.01
_NOISE_OF_AMPLITUDE = 0.1
# The windows of time that each give one outer step.
_WINDOWS = 256


@dataclass(frozen=True, eq=False)
class History:
    """The tensors at some points over time: a `fixed` part, plus `factor` times an applied part."""

    path: StressPath  # at a factor of 1
    fixed: Array  # (points, 6)
    factor: Array  # (points,)
    #: If the applied part is a superposition: its unit cases (points, channels, 6) and channels (1, channels, steps).
    unit_cases: Array | None = None
    channels: Array | None = None

    @classmethod
    def joined(cls, parts: Sequence[History]) -> History:
        """The histories end to end. It is a superposition still if they all have the same unit cases."""
        first = parts[0]
        if first.unit_cases is None or not all(part._has_cases(first.unit_cases) for part in parts):
            steps = np.concatenate([part.path.stress for part in parts], axis=1)
            return cls(StressPath(steps, first.primitives), first.fixed, first.factor)
        channels = np.concatenate([part.channels for part in parts], axis=2)
        return replace(first, path=SuperposedPath(first.unit_cases, channels[0], first.fixed, first.primitives),
                       channels=channels)

    def _has_cases(self, unit_cases: Array) -> bool:
        return self.unit_cases is not None and np.array_equal(self.unit_cases, unit_cases)

    @property
    def primitives(self) -> ModuleType:
        return self.path.kernels

    @property
    def steps(self) -> int:
        return self.path.steps if self.channels is None else self.channels.shape[2]

    @property
    def basis(self) -> Array:
        """The channels (points or 1, channels, steps), which are the tensor's own components if there are no others."""
        if self.channels is not None:
            return self.channels
        if "components" not in self.path.memory:
            applied = self.path.stress - self.fixed[:, None]
            self.path.memory["components"] = np.ascontiguousarray(applied.transpose(0, 2, 1))
        return self.path.memory["components"]

    @property
    def channel_means(self) -> Array:
        """The mean (points or 1, channels) of each channel of the basis."""
        return self.basis.mean(axis=2)

    @property
    def outer_steps(self) -> Array:
        """In each of a few hundred windows of time, the step (points, windows) that lies furthest from the mean."""
        if "outer steps" not in self.path.memory:
            centred = self.basis - self.channel_means[:, :, None]
            window = math.ceil(self.steps / _WINDOWS)
            self.path.memory["outer steps"] = self.primitives.outer_steps(self._unit_cases, centred, window)
        return self.path.memory["outer steps"]

    def covariance(self) -> Array:
        """The covariance (points, 6, 6) of the applied part over all steps, at a factor of 1."""
        centred = self.basis - self.channel_means[:, :, None]
        cases = self._unit_cases
        return cases.transpose(0, 2, 1) @ (centred @ centred.transpose(0, 2, 1) / self.steps) @ cases

    def quick_cycles(self) -> tuple[Array, Array]:
        """The covariance (points, 6, 6) of the quickest cycles' amplitudes, and their number (points,).

        Both are estimated from the changes between steps, at a factor of 1, and are exact for a sine.
        """
        if "quick cycles" not in self.path.memory:
            self.path.memory["quick cycles"] = self._quick_cycles()
        return self.path.memory["quick cycles"]

    def _quick_cycles(self) -> tuple[Array, Array]:
        moves = self.basis - np.roll(self.basis, 1, axis=2)
        bends = moves - np.roll(moves, 1, axis=2)
        cases = self._unit_cases
        speed, turning = (cases.transpose(0, 2, 1) @ (each @ each.transpose(0, 2, 1)) @ cases
                          for each in (moves, bends))
        size, bend = (np.einsum("pii,i->p", each, tensors.FRAME_FREE**2) + 1e-300 for each in (speed, turning))
        # For a sine of ω radians in a step, bend ÷ size is ω².
        covariance = 2 * speed * (size / bend / self.steps)[:, None, None]
        cycles = self.steps * np.sqrt(bend / size) / (2 * np.pi)
        return covariance, cycles

    def excursions(self, steps: Array) -> tuple[Array, Array]:
        """The applied part's mean (points, 1, 6), and its tensors (points, count, 6) measured from that mean.

        They are taken at `steps` (points, count) and at a factor of 1.
        """
        source = self.source(np.arange(len(steps)))
        mean = self.channel_means[:, None]
        return mean @ self._unit_cases, (self.basis[source[:, None], :, steps] - mean) @ self._unit_cases

    @property
    def _unit_cases(self) -> Array:
        return np.tile(np.eye(6), (len(self.fixed), 1, 1)) if self.unit_cases is None else self.unit_cases

    def at_steps(self, steps: Array) -> History:
        """The history with only some `steps` (points, count) of each point's basis. Its path stays whole."""
        source = self.source(np.arange(len(steps)))
        channel = np.arange(self.basis.shape[1])
        return replace(self, channels=self.basis[source[:, None, None], channel[:, None], steps[:, None]])

    def source(self, owner: Array) -> Array:
        """The row of the basis that each `owner` reads."""
        return owner.copy() if len(self.basis) > 1 else np.zeros_like(owner)

    def cases(self, owner: Array) -> Array:
        """The tensor (rows, channels, 6) that each channel multiplies, with the factor."""
        return self.factor[owner, None, None] * self._unit_cases[owner]

    def signals(self, owner: Array, weights: Array) -> Mixture:
        """One signal for each row: the sum of its `owner`'s six components times its `weights` (rows, 6)."""
        shares = weights if self.unit_cases is None else np.einsum("rci,ri->rc", self.unit_cases[owner], weights)
        return Mixture(np.ascontiguousarray(shares * self.factor[owner, None]), self.basis, self.source(owner),
                       tensors.dot(self.fixed[owner], weights))

    def at(self, point: Array, time: Array) -> Array:
        """The tensors (rows, 6) of some points, each at its own time."""
        step = time.astype(np.int64)
        before, after = (self.path.at(point, (step + ahead) % self.steps) for ahead in (0, 1))
        applied = before + (time - step)[:, None] * (after - before) - self.fixed[point]
        return self.fixed[point] + self.factor[point, None] * applied

    def on_basis(self, point: Array, time: Array) -> Array:
        """As `at`, with times counted in the steps of the basis, which a sketch has fewer of than its path."""
        step = time.astype(np.int64)
        source = self.source(point)
        before, after = (self.basis[source, :, (step + ahead) % self.steps] for ahead in (0, 1))
        applied = before + (time - step)[:, None] * (after - before)
        if self.unit_cases is not None:
            applied = np.einsum("rc,rci->ri", applied, self.unit_cases[point])
        return self.fixed[point] + self.factor[point, None] * applied

    def largest_range(self, of_shear: bool) -> Array:
        """The largest range (points,) on any plane: of the shear component, or else of the normal one."""
        values = _principal_ranges(self.path)
        largest = (values[0] - values[2]) / 2 if of_shear else np.abs(values).max(axis=0)
        return self.factor * largest

    @property
    def round_off(self) -> Array:
        """The range (points,) below which there is no cycle."""
        return _ROUND_OFF * self.path.survey.peak * self.factor

    @property
    def noise_floor(self) -> Array:
        """The amplitude (points,) below which a cycle may be noise."""
        one, other = self.path.chord_ends
        half = self.path.survey.width / 2
        peak = tensors.magnitude((one + other) / 2 - self.fixed) + half
        return self.factor * np.maximum(np.minimum(_NOISE_OF_PEAK * peak, _NOISE_OF_AMPLITUDE * half), 1e-300)


@remembered
def _principal_ranges(path: StressPath) -> Array:
    one, other = path.chord_ends
    return tensors.principal_values(one - other)


def noise_ceiling(amplitude: Array, noise_floor: Array, beside: Array | None = None) -> Array:
    """The largest axial amplitude (cycles,) that a counted cycle may count as; see `measures.ceiling`.

    A cycle that may be noise counts only as itself. The gain from a mean stress, and from the second signal, sets in
    between the noise floor and twice that.

    Parameters
    ----------
    amplitude, noise_floor : (cycles,)
        The counted amplitude, and the one below which a cycle may be noise.
    beside : (cycles,), optional
        The amplitude of the second signal over each cycle's span.
    """
    real = np.clip(amplitude / noise_floor - 1, 0, 1)
    ceiling = (1 + (MOST_GAIN - 1) * real) * amplitude
    return ceiling if beside is None else np.maximum(ceiling, MOST_GAIN * real * beside)
