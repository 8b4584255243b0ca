"""Measures of the stress path of one cycle. Each is computed when first asked for, and shared between criteria."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from functools import wraps
from types import MappingProxyType, ModuleType
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..kernels import geometry, numpy_chords
from ..support import tensors
from ..support.arrays import Array
from .planes.measures import PlaneMeasures
from .planes.orientation import quadrature, quadrature_batches

T = TypeVar("T")
# One convex loop is at most π diameters long; two equal cycles are 4.
_LONGEST_SINGLE_CYCLE = 3.8


def remembered(measure: Callable[..., T]) -> Callable[..., T]:
    """Keeps the value of a function of a path, and of hashable arguments, on the path.

    `functools.cached_property` would not do: before Python 3.12 it makes all threads wait on one lock.
    """

    @wraps(measure)
    def recall(path: Any, *arguments: Hashable) -> T:
        key = (measure, *arguments)
        if key not in path.memory:
            path.memory[key] = measure(path, *arguments)
        return path.memory[key]

    return recall


class Survey(NamedTuple):
    """What one look at a history tells. Each is (points,), and sizes are tensor norms, which no frame changes."""

    squares: Array  # the sum of the steps' squared sizes
    squares_along_peak: Array  # the part of that which is a multiple of the largest tensor
    peak_step: Array
    peak: Array  # the largest size
    trough: Array  # the lowest share of the largest tensor in any step, as a size with its sign
    Pmax: Array
    Pmin: Array
    largest_root_j2: Array
    travel: Array  # the length of the closed path
    width: Array  # a chord that is at least half as long as the longest, and mostly is the longest
    width_start: Array  # the steps at its ends
    width_end: Array


class StressPath:
    """The histories `stress` (points, steps, 6). A measure is (points,) unless it says otherwise.

    Points are always the last axis of a measure, so that it combines with strengths that vary by point.
    """

    #: Arrays with a row for each point, by name, that no factor on the path changes. They pass on to its multiples.
    scale_free: Mapping[str, Array] = MappingProxyType({})
    _survey: Survey | None = None

    def __init__(self, stress: Array, kernels: ModuleType) -> None:
        self.stress, self.kernels = np.ascontiguousarray(stress, dtype=float), kernels
        self.memory: dict[Hashable, Any] = {}

    def __len__(self) -> int:
        return len(self.stress)

    @property
    def steps(self) -> int:
        return self.stress.shape[1]

    def at(self, point: Array, step: Array) -> Array:
        """The tensors (..., 6) of points at steps, which are arrays that broadcast."""
        # `take` is several times faster than a pair of indices.
        return self.stress.reshape(-1, 6).take(point * self.steps + step % self.steps, axis=0)

    def at_steps(self, points: Array, steps: Array) -> Array:
        """The tensors (points, steps, 6) of some points, all at the same steps."""
        return self.stress[points[:, None], steps]

    def during(self, steps: slice) -> StressPath:
        return StressPath(self.stress[:, steps], self.kernels)

    def changed(self, factor: Array, shift: Array) -> StressPath:
        """Each point's path times its positive `factor`, plus its `shift` (points, 6)."""
        path = self._changed(factor, shift)
        if not shift.any():
            path.scale_free = self.scale_free
        return path

    def _changed(self, factor: Array, shift: Array) -> StressPath:
        stress = factor[:, None, None] * self.stress
        if shift.any():
            stress += shift[:, None]
        return StressPath(stress, self.kernels)

    def take(self, points: Array) -> StressPath:
        """The paths of some points, given in rising order."""
        if len(points) == len(self):
            return self
        part = self._part(points)
        part.scale_free = {name: values[points] for name, values in self.scale_free.items()}
        if self._survey is not None:
            part._survey = Survey(*(field[points] for field in self._survey))
        return part

    def _part(self, points: Array) -> StressPath:
        return StressPath(self.stress[points], self.kernels)

    @property
    def survey(self) -> Survey:
        if self._survey is None:
            self._survey = Survey(*self._surveyed())
        return self._survey

    def _surveyed(self) -> Array:
        return self.kernels.survey(self.stress)

    @property
    @remembered
    def chord_ends(self) -> tuple[Array, Array]:
        """The tensors (points, 6) at the two ends of the survey's `width`."""
        points, survey = np.arange(len(self)), self.survey
        return self.at(points, survey.width_start.astype(np.int64)), self.at(points, survey.width_end.astype(np.int64))

    @property
    @remembered
    def P(self) -> Array:
        """Hydrostatic stress (steps, points)."""
        return np.ascontiguousarray(tensors.hydrostatic(self.stress).T)

    @property
    def Pmax(self) -> Array:
        return self.survey.Pmax

    @property
    @remembered
    def Pa(self) -> Array:
        return (self.Pmax - self.survey.Pmin) / 2

    @property
    def Pm(self) -> Array:
        return self.Pmax - self.Pa

    @property
    @remembered
    def deviator(self) -> Array:
        """(points, steps, 5), in coordinates whose length is √J2."""
        return tensors.deviator(self.stress)

    @property
    def largest_root_j2(self) -> Array:
        return self.survey.largest_root_j2

    @property
    @remembered
    def longest_chord(self) -> Array:
        """(points, 5)."""
        return self.kernels.longest_chord(self.deviator)

    @property
    @remembered
    def root_j2a(self) -> Array:
        """√J2a: half the longest chord."""
        return tensors.length(self.longest_chord) / 2

    @property
    @remembered
    def centred_deviator(self) -> Array:
        """(points, steps, 5), measured from the centre of the smallest sphere around the path."""
        return self.deviator - self.kernels.smallest_ball(self.deviator)[:, None]

    @property
    @remembered
    def centred_root_j2(self) -> Array:
        """(steps, points)."""
        return np.ascontiguousarray(tensors.length(self.centred_deviator).T)

    @property
    @remembered
    def centred_shear(self) -> Array:
        """The largest shear (steps, points) of the centred deviator."""
        return np.ascontiguousarray(self.kernels.largest_shear(self.centred_deviator).T)

    @property
    @remembered
    def sphere_radius(self) -> Array:
        return self.centred_root_j2.max(axis=0)

    @property
    @remembered
    def largest_shear_amplitude(self) -> Array:
        """Half the largest shear of any difference of two instants."""
        shear = self.kernels.largest_shear
        return shear(numpy_chords.longest_chord(self.deviator, shear)) / 2

    @property
    @remembered
    def peak_shape(self) -> Array:
        """The history's largest tensor (points, 6), scaled to a size of 1."""
        survey = self.survey
        tensor = self.stress[np.arange(len(self)), survey.peak_step.astype(np.int64)]
        return tensor / np.where(survey.peak > 0, survey.peak, 1)[:, None]

    @property
    @remembered
    def peak_axes(self) -> tuple[Array, Array]:
        """That tensor's principal values (points, 3), largest first, and their axes as rows (points, 3, 3)."""
        return self.kernels.principal(self.peak_shape)

    @property
    @remembered
    def peak_signal(self) -> Array:
        """That tensor's share in each step (points, steps)."""
        return (self.stress @ (self.peak_shape * tensors.FRAME_FREE**2)[:, :, None])[:, :, 0]

    @property
    @remembered
    def is_proportional(self) -> Array:
        """Whether the history is one tensor times a signal, to the precision of single floats."""
        return self.survey.squares_along_peak >= (1 - 1e-13) * self.survey.squares

    @property
    def holds_several_cycles(self) -> Array:
        """Whether the closed path is too long for its size to be one cycle. Round-off in a constant stress is none."""
        survey = self.survey
        return (survey.travel > _LONGEST_SINGLE_CYCLE * survey.width) & (survey.width > 1e-4 * survey.peak)

    def on_planes(self, owner: Array, normals: Array, amplitude: int = geometry.CIRCLE,
                  instant_weight: Any = None) -> PlaneMeasures:
        """Measures (planes,) on planes given by their point (planes,), in rising order, and normal (3, planes)."""
        weight = np.empty(0) if instant_weight is None else np.zeros(len(self)) + instant_weight
        # numba would compile the kernel again for an array that is not contiguous, or not writeable.
        owner, normals = (np.require(each, requirements=["C", "W"]) for each in (owner, normals))
        return PlaneMeasures(*self.kernels.plane_measures(self.stress, owner, normals, amplitude, weight))

    def on_own_planes(self, normals: Array, amplitude: int = geometry.CIRCLE,
                      instant_weight: Any = None) -> PlaneMeasures:
        """Measures (planes, points) on each point's own normals (planes, points, 3)."""
        owner = np.repeat(np.arange(len(self)), len(normals))
        measures = self.on_planes(owner, normals.transpose(2, 1, 0).reshape(3, -1), amplitude, instant_weight)
        return PlaneMeasures(*(values.reshape(len(self), -1).T for values in measures))

    def on_common_planes(self, normals: Array, amplitude: int = geometry.CIRCLE,
                         instant_weight: Any = None) -> PlaneMeasures:
        """Measures (planes, points) on the same normals (3, planes) at every point."""
        each = np.broadcast_to(normals.T[:, None], (normals.shape[1], len(self), 3))
        return self.on_own_planes(each, amplitude, instant_weight)

    @remembered
    def _on_quadrature(self, amplitude: int) -> PlaneMeasures:
        return self._ends_if_proportional().on_common_planes(quadrature()[0], amplitude)

    @remembered
    def _usual_means(self) -> Array:
        return self.kernels.plane_means(self._ends_if_proportional().stress, quadrature_batches())

    def _ends_if_proportional(self) -> StressPath:
        """A path with the same measures on every plane. A straight one needs only its two ends."""
        return StressPath(np.stack(self.chord_ends, axis=1), self.kernels) if self.is_proportional.all() else self

    @remembered
    def mean(self, product: str, amplitude: int = geometry.CIRCLE) -> Array:
        """The mean over all planes of a product of plane measures, such as "Ca Ca Cm"."""
        if amplitude == geometry.CIRCLE and product in geometry.MEAN_PRODUCTS and self.kernels.plane_means:
            return self._usual_means()[geometry.MEAN_PRODUCTS.index(product)]
        values: Any = 1.0
        for name in product.split():
            values = values * getattr(self._on_quadrature(amplitude), name)
        return quadrature()[1] @ values
