"""A stress path that is a superposition, whose tensors are worked out at all steps only if something reads them all."""

from __future__ import annotations

from types import ModuleType

import numpy as np

from ..support.arrays import Array
from .path import StressPath, remembered


class SuperposedPath(StressPath):
    """`fixed` (points, 6) plus unit `cases` (points, channels, 6) times `channels` (channels, steps)."""

    def __init__(self, cases: Array, channels: Array, fixed: Array, kernels: ModuleType) -> None:
        # Each other layout of an array would have numba compile its kernels again.
        self.cases, self.channels, self.fixed = map(np.ascontiguousarray, (cases, channels, fixed))
        self.kernels = kernels
        self.memory = {}

    def __len__(self) -> int:
        return len(self.cases)

    @property
    def steps(self) -> int:
        return self.channels.shape[1]

    @property
    @remembered
    def stress(self) -> Array:  # type: ignore[override]
        stress = self.channels.T @ self.cases
        if self.fixed.any():
            stress += self.fixed[:, None]
        return stress

    def at(self, point: Array, step: Array) -> Array:
        return np.einsum("c...,...ci->...i", self.channels[:, step], self.cases[point]) + self.fixed[point]

    def at_steps(self, points: Array, steps: Array) -> Array:
        return self.channels[:, steps].T @ self.cases[points] + self.fixed[points, None]

    def during(self, steps: slice) -> StressPath:
        return SuperposedPath(self.cases, self.channels[:, steps], self.fixed, self.kernels)

    def _changed(self, factor: Array, shift: Array) -> StressPath:
        return SuperposedPath(factor[:, None, None] * self.cases, self.channels, factor[:, None] * self.fixed + shift,
                              self.kernels)

    def _part(self, points: Array) -> StressPath:
        return SuperposedPath(self.cases[points], self.channels, self.fixed[points], self.kernels)

    def _surveyed(self) -> Array:
        if self.kernels.superposed_survey:
            return self.kernels.superposed_survey(self.cases, self.channels, self.fixed)
        return self.kernels.survey(self.stress)
