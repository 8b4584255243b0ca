"""The critical planes of the strain criteria. Each function gives normals (points, 3) and measures (1, points)."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...kernels import geometry
from ...materials.strain_curves import StrainStrengths
from ...support.arrays import Array
from ..path import remembered
from ..planes import free_surface
from ..planes.critical import swing_of
from ..planes.measures import WeightedSum
from ..planes.orientation import cell_normals
from ..planes.search import best_angle, best_planes
from ..planes.weighted import TIE, weighted_planes
from .fixed_axes import common_axes, has_fixed_axes
from .normal_energy import largest_normal_energy
from .path import StrainMeasures, StrainPath

Formula = Callable[[StrainMeasures, StrainStrengths], Array]
Found = tuple[Array, StrainMeasures]
# In principal axes: the axes themselves, and the planes of principal shear.
_PRINCIPAL_PLANES = np.concatenate([np.eye(3), (1 - np.eye(3)) / 2**0.5])
# The closed form pairs all steps, so a longer history is searched sooner.
_MOST_PAIRED_STEPS = 96


@remembered
def own_plane(path: StrainPath, rule: str, second_term: str, amplitude: int) -> Found:
    """The plane that a criterion's `rule` names. A tie in strain amplitude goes to the larger `second_term`."""
    def shear_into_surface(plane: StrainMeasures, points: Array) -> Array:
        return plane.gamma_a + TIE * plane.epsilon_a

    def inside_the_part(points: Array) -> Found:
        return own_plane(path.take(points), "max-shear", second_term, amplitude)

    if rule == "into-surface":
        return _at_surface(path, shear_into_surface, inside_the_part)
    if rule == "max-normal-energy":
        normals = largest_normal_energy(path)
        return normals, path.on_own_planes(normals[None], amplitude)
    return _largest_amplitude(path, rule, second_term, amplitude)


def _largest_amplitude(path: StrainPath, rule: str, second_term: str, amplitude: int) -> Found:
    """The plane of the largest amplitude of shear strain or of normal strain."""
    weights = WeightedSum(Ca=1.0) if rule == "max-shear" else WeightedSum(Na=1.0)
    if second_term == "epsilon_a":
        weights = weights._replace(Na=weights.Na + TIE)
    elif second_term == "Nmax":
        weights = weights._replace(Nmax=TIE / path.metal.E)
    normals, measures = np.empty((len(path), 3)), np.full((3, 1, len(path)), np.nan)
    fixed = np.flatnonzero(has_fixed_axes(path))
    if len(fixed):
        normals[fixed], measures[:, :, fixed] = _among_principal_planes(path.take(fixed), weights, amplitude)
    left = np.flatnonzero(np.isnan(measures[0, 0]))
    chord_planes, is_short = path.strain.kernels.chord_planes, path.strain.steps <= _MOST_PAIRED_STEPS
    if len(left) and chord_planes and is_short and rule == "max-shear" and amplitude == geometry.CIRCLE:
        part = path.take(left)
        normals[left], found = chord_planes(part.strain.stress, part.stress.stress, weights.Na, weights.Nmax)
        measures[:, 0, left] = 2 * found[0], found[1], found[2]
        left = left[np.isnan(found[0])]
    if len(left):
        part = path.take(left)
        normals[left] = weighted_planes(part.strain, part.stress, weights, amplitude)
        measures[:, :, left] = part.on_own_planes(normals[None, left], amplitude)
    return normals, StrainMeasures(*measures)


def _among_principal_planes(path: StrainPath, weights: WeightedSum, amplitude: int) -> tuple[Array, Array]:
    """For a path with fixed axes: the normals (points, 3) of the largest sum, and the measures (3, 1, points)."""
    candidates = (_PRINCIPAL_PLANES @ common_axes(path)).transpose(1, 0, 2)
    plane = path.on_own_planes(candidates, amplitude)
    total = weights.Ca * plane.gamma_a / 2 + weights.Na * plane.epsilon_a + weights.Nmax * plane.Nmax
    best, points = total.argmax(axis=0), np.arange(len(path))
    return candidates[best, points], np.array(plane)[:, None, best, points]


def most_damaged(path: StrainPath, formula: Formula, strengths: StrainStrengths, rule: str, amplitude: int) -> Found:
    """The plane on which `formula` is largest, among those that the criterion's `rule` allows."""
    def index_of(plane: StrainMeasures, points: Array) -> Array:
        return formula(plane, strengths.take(points))

    def index_on(owner: Array, normals: Array) -> Array:
        return index_of(path.on_planes(owner, normals, amplitude), owner)

    def inside_the_part(points: Array) -> Found:
        return most_damaged(path.take(points), formula, strengths.take(points), "max-shear", amplitude)

    if rule == "max-normal-energy":
        # That plane is the most damaged, and its search also finds a narrow cone of tension amid compression.
        return own_plane(path, rule, "Nmax", amplitude)
    if rule == "into-surface":
        return _at_surface(path, index_of, inside_the_part)
    coarse = path.on_own_planes(np.repeat(cell_normals(0).T[:, None], len(path), axis=1), amplitude)
    values, gamma = formula(coarse, strengths), 1.1 * coarse.gamma_a.max(axis=0)
    reach = np.array([gamma, gamma / 2, path.stress.largest_root_j2])
    swing = swing_of(lambda measures: formula(StrainMeasures(*measures), strengths), np.array(coarse), values, reach)
    normals = best_planes(index_on, values.T, swing).T
    return normals, path.on_own_planes(normals[None], amplitude)


def _at_surface(path: StrainPath, objective: Callable[[StrainMeasures, Array], Array],
                anywhere: Callable[[Array], Found]) -> Found:
    """Among the planes at 45° to the free surface, with the shear that leads into it. Inside, any plane counts."""
    normals, measures = np.empty((len(path), 3)), np.empty((3, 1, len(path)))
    outer, inner = free_surface.split(path.surface, len(path))
    if len(inner):
        normals[inner], measures[:, :, inner] = anywhere(inner)
    if len(outer):
        part = path.take(outer)
        assert part.surface is not None
        surface, strain = part.surface, part.strain.stress

        def on_cone(angle: Array) -> tuple[Array, StrainMeasures]:
            normal, slip = free_surface.inclined(surface, free_surface.along(surface, angle))
            weights = np.array(geometry.resolving_weights(np.moveaxis(normal, -1, 0), np.moveaxis(slip, -1, 0)))
            shear = np.ptp(strain @ weights.transpose(2, 0, 1), axis=1).T
            return normal, part.on_own_planes(normal, geometry.NO_SHEAR)._replace(gamma_a=shear)

        angle = best_angle(lambda angle: objective(on_cone(angle)[1], outer), len(outer), 2 * np.pi, parts=8)
        worst_normals, measures[:, :, outer] = on_cone(angle[None])
        normals[outer] = worst_normals[0]
    return normals, StrainMeasures(*measures)
