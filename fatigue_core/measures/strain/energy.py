"""What an energy criterion reads on a plane, and the search for its plane of most damage."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...kernels.geometry import BEST_PEAK
from ...materials.strain_curves import StrainStrengths
from ...support.arrays import Array
from ..planes.critical import swing_of
from ..planes.orientation import cell_normals
from ..planes.search import best_angle, best_planes
from .fixed_axes import common_axes, has_fixed_axes
from .path import StrainPath

# The longest chord of a round path pairs all steps, so trying directions is quicker on a longer history.
_MOST_PAIRED_STEPS = 64


class EnergyMeasures(NamedTuple):
    """Arrays of one shape, with a value for each plane. Shear is resolved where `tau` times `gamma_a` is largest."""

    gamma_a: Array  # engineering shear strain amplitude
    epsilon_a: Array  # normal strain amplitude
    Nmax: Array  # largest normal stress
    tau: Array  # shear stress: its amplitude or its largest size, as `Criterion.shear_stress` says


Formula = Callable[[EnergyMeasures, StrainStrengths], Array]


def on_planes(path: StrainPath, owner: Array, normals: Array, reads_peak: bool) -> EnergyMeasures:
    """Measures (planes,) on planes given by their point (planes,), in rising order, and normal (3, planes)."""
    return EnergyMeasures(*path.stress.kernels.energy_measures(
        path.stress.stress, path.strain.stress, np.ascontiguousarray(owner), np.ascontiguousarray(normals), reads_peak))


def on_own_planes(path: StrainPath, normals: Array, reads_peak: bool) -> EnergyMeasures:
    """Measures (planes, points) on each point's own normals (planes, points, 3)."""
    owner = np.repeat(np.arange(len(path)), len(normals))
    measures = on_planes(path, owner, normals.transpose(2, 1, 0).reshape(3, -1), reads_peak)
    return EnergyMeasures(*(values.reshape(len(path), -1).T for values in measures))


def normal_weights(formula: Formula, strengths: StrainStrengths, points: int) -> Array:
    """The w (2, points) of a formula that rises with τ·γa + w·Nmax·εn,a: where Nmax is positive, and where negative."""
    def on(gamma_a: float, epsilon_a: float, Nmax: float, tau: float) -> Array:
        return formula(EnergyMeasures(*np.array([gamma_a, epsilon_a, Nmax, tau])), strengths) + np.zeros(points)

    return np.array([on(0, 1, 1, 0), -on(0, 1, -1, 0)]) / on(1, 0, 0, 1)


def most_damaged(path: StrainPath, formula: Formula, strengths: StrainStrengths, reads_peak: bool,
                 starts: Array | None = None, reach: int = BEST_PEAK) -> tuple[Array, EnergyMeasures]:
    """The normals (points, 3) on which `formula` is largest, and the measures (1, points) there.

    `starts` and `reach` are those of the kernel `best_energy_planes`, and only save time.
    """
    compiled_search = path.stress.kernels.best_energy_planes
    if compiled_search:
        has_chords = path.follows_hooke and not reads_peak and path.stress.steps <= _MOST_PAIRED_STEPS
        compliance = (1 + path.metal.nu) / path.metal.E if has_chords else 0.0
        normals, measures = compiled_search(
            path.stress.stress, path.strain.stress, reads_peak, compliance,
            normal_weights(formula, strengths, len(path)), path.stress.largest_root_j2,
            np.empty((0, 3)) if starts is None else starts, reach)
        return normals, EnergyMeasures(*measures[:, None])
    normals, is_fixed = np.empty((len(path), 3)), has_fixed_axes(path)
    for search, is_chosen in ((_on_mohr_circles, is_fixed), (_over_all_planes, ~is_fixed)):
        points = np.flatnonzero(is_chosen)
        if len(points):
            normals[points] = search(path.take(points), formula, strengths.take(points), reads_peak)
    return normals, on_own_planes(path, normals[None], reads_peak)


def _on_mohr_circles(path: StrainPath, formula: Formula, strengths: StrainStrengths, reads_peak: bool) -> Array:
    """With fixed principal axes, the worst plane holds one of them. Each third of the angle sweeps one circle."""
    axes, points = common_axes(path), np.arange(len(path))

    def normals(angle: Array) -> Array:
        circle, turn = np.divmod(angle, np.pi / 2)
        first = circle.astype(np.int64) % 3
        return np.cos(turn)[..., None] * axes[points, first] + np.sin(turn)[..., None] * axes[points, (first + 1) % 3]

    def index(angle: Array) -> Array:
        return formula(on_own_planes(path, normals(angle), reads_peak), strengths)

    return normals(best_angle(index, len(path), 1.5 * np.pi, parts=6))


def _over_all_planes(path: StrainPath, formula: Formula, strengths: StrainStrengths, reads_peak: bool) -> Array:
    def index(owner: Array, normals: Array) -> Array:
        return formula(on_planes(path, owner, normals, reads_peak), strengths.take(owner))

    coarse = on_own_planes(path, np.repeat(cell_normals(0).T[:, None], len(path), axis=1), reads_peak)
    values = formula(coarse, strengths)
    gamma, tau = 1.1 * coarse.gamma_a.max(axis=0), 1.1 * coarse.tau.max(axis=0)
    reach = np.array([gamma, gamma / 2, path.stress.largest_root_j2, tau])
    swing = swing_of(lambda measures: formula(EnergyMeasures(*measures), strengths), np.array(coarse), values, reach)
    return best_planes(index, values.T, swing).T
