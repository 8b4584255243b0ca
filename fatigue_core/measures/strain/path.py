"""Measures of one cycle's strain, with the stress that goes with it."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from ...kernels import geometry
from ...materials.metal import Metal
from ...support import tensors, ties
from ...support.arrays import Array
from ..path import StressPath, remembered

# A plastic range below this share of the strain amplitude is round-off.
_ROUND_OFF = 1e-9
# The steps do not trace a loop if one spans this share of its plastic range, or if they enclose less than this share of
# a Masing loop's area.
_LONG_STEP, _LEAST_AREA = 0.5, 0.02


class StrainMeasures(NamedTuple):
    """Arrays of one shape, with a value for each plane."""

    gamma_a: Array  # engineering shear strain amplitude
    epsilon_a: Array  # normal strain amplitude
    Nmax: Array  # largest normal stress


class StrainPath:
    """`strain` is tensorial. `surface` are normals (points, 3), NaN inside the part.

    `elastic` is the history that stress and strain were worked out from, if they were.
    """

    #: For a counted cycle: the plastic work of the cycles within it, and the share of a whole loop that it travels.
    inner_work: Any = 0.0
    share_of_loop: Any = 1.0

    def __init__(self, stress: StressPath, strain: StressPath, metal: Metal, surface: Array | None,
                 elastic: StressPath | None) -> None:
        self.stress, self.strain, self.metal, self.surface, self.elastic = stress, strain, metal, surface, elastic
        self.memory: dict[Hashable, Any] = {}

    def __len__(self) -> int:
        return len(self.stress)

    @property
    def follows_hooke(self) -> bool:
        return self.elastic is self.stress

    def take(self, points: Array) -> StrainPath:
        if len(points) == len(self):
            return self
        stress = self.stress.take(points)
        elastic: StressPath | None = stress
        if not self.follows_hooke:
            elastic = None if self.elastic is None else self.elastic.take(points)
        return StrainPath(stress, self.strain.take(points), self.metal,
                          None if self.surface is None else self.surface[points], elastic)

    def on_planes(self, owner: Array, normals: Array, amplitude: int) -> StrainMeasures:
        strain = self.strain.on_planes(owner, normals, amplitude)
        return StrainMeasures(2 * strain.Ca, strain.Na, self.stress.on_planes(owner, normals, geometry.NO_SHEAR).Nmax)

    def on_own_planes(self, normals: Array, amplitude: int) -> StrainMeasures:
        """Measures (planes, points) on each point's own normals (planes, points, 3)."""
        strain = self.strain.on_own_planes(normals, amplitude)
        return StrainMeasures(2 * strain.Ca, strain.Na, self.stress.on_own_planes(normals, geometry.NO_SHEAR).Nmax)

    @property
    @remembered
    def stretch(self) -> Array:
        """The largest sum of the positive principal strains."""
        return np.maximum(tensors.principal_values(self.strain.stress), 0).sum(axis=0).max(axis=1)

    @property
    @remembered
    def radius(self) -> Array:
        """The largest √(ε1² + ε2² + ε3²), measured from the centre of the smallest sphere around the path."""
        path = self.strain.stress * tensors.FRAME_FREE
        return tensors.length(path - self.strain.kernels.smallest_ball(path)[:, None]).max(axis=1)

    @property
    @remembered
    def _plastic_strain(self) -> Array:
        return self.strain.deviator - self.stress.deviator * ((1 + self.metal.nu) / self.metal.E)

    @property
    @remembered
    def _plastic_steps(self) -> Array:
        """(points, steps, 5): from each step to the next, and from the last back to the first."""
        return np.roll(self._plastic_strain, -1, axis=1) - self._plastic_strain

    @property
    def enclosed_work(self) -> Array:
        """∮σ:dεp over the steps, closed by a straight line."""
        stress = self.stress.deviator
        # A product of deviator coordinates is half the tensors' double product.
        return tensors.dot(stress + np.roll(stress, -1, axis=1), self._plastic_steps).sum(axis=1)

    @property
    @remembered
    def plastic_work(self) -> tuple[Array, Array]:
        """∮σ:dεp, and where the steps do not trace the loop, so that a Masing loop over their range stands in."""
        traced = np.abs(self.enclosed_work - self.inner_work) / self.share_of_loop
        plastic_range = tensors.length(self.strain.kernels.longest_chord(self._plastic_strain))
        yields = plastic_range > _ROUND_OFF * self.strain.root_j2a
        has_long_step = tensors.length(self._plastic_steps).max(axis=1) > _LONG_STEP * plastic_range
        # A Masing loop stands in where its work is above this.
        least_masing = np.where(has_long_step, traced, traced / _LEAST_AREA)
        # Listing tied chords is dear, and a bound on that work spares most paths it.
        from_first_step = tensors.length(self.stress.deviator - self.stress.deviator[:, :1]).max(axis=1)
        points = np.flatnonzero(yields & (self._masing_factor * 2 * from_first_step * plastic_range > least_masing))
        masing = np.zeros(len(self))
        if len(points):
            masing[points] = self._masing_work(points)
        stands_in = masing > least_masing
        return np.where(stands_in, masing, np.where(yields, traced, 0.0)), stands_in

    @property
    def _masing_factor(self) -> float:
        """The work of a Masing loop, divided by the product of its ranges in deviator coordinates."""
        return 2 * (1 - self.metal.n) / (1 + self.metal.n)

    def _masing_work(self, points: Array) -> Array:
        """That of a loop over the longest chord of the plastic strain. Of tied chords, the worst counts."""
        stress, plastic = self.stress.deviator[points], self._plastic_strain[points]
        states = np.concatenate([plastic, stress / self.metal.E], axis=2)
        owner, start, end = ties.longest_chords(plastic, self.strain.kernels, states)
        products = tensors.dot(stress[owner, end] - stress[owner, start], plastic[owner, end] - plastic[owner, start])
        return self._masing_factor * ties.largest_by_point(owner, products)
