"""The plane on which a formula over plane measures is largest."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ...kernels.geometry import CENTRE_KINK, coarse_shear_factor
from ...materials.strengths import Strengths
from ...support.arrays import Array
from ..path import StressPath
from .measures import PlaneMeasures
from .mohr_circle import MohrCircle
from .orientation import cell_normals
from .search import best_angle, best_by_probing, best_planes

PlaneFormula = Callable[[PlaneMeasures, Strengths], Array]


def critical_planes(path: StressPath, formula: PlaneFormula, strengths: Strengths, amplitude: int,
                    instant_weight: Any = None, mean_weight: Any = None) -> tuple[Array, PlaneMeasures]:
    """The normals (points, 3) that maximise `formula`, which must not fall as shear rises, and measures (1, points).

    A `mean_weight` tells that the formula rises with Ct + `instant_weight`·Nt + `mean_weight`·Nm alone.
    """
    normals, measures = np.empty((len(path), 3)), np.empty((6, 1, len(path)))
    simple, general = np.flatnonzero(path.is_proportional), np.flatnonzero(~path.is_proportional)
    if len(simple):
        circle, own = MohrCircle.of(path).take(simple), strengths.take(simple)
        angle = best_angle(lambda angle: formula(circle.measures(np.cos(angle), np.sin(angle)), own), len(simple),
                           np.pi, parts=4)
        normals[simple] = circle.normals(np.cos(angle))
        measures[:, 0, simple] = circle.measures(np.cos(angle), np.sin(angle))
    if len(general):
        part = path.take(general)
        weight = None if instant_weight is None else np.broadcast_to(instant_weight, len(path))[general]
        if mean_weight is not None and path.kernels.best_instant_planes:
            weights = np.array([weight, np.broadcast_to(mean_weight, len(path))[general]])
            found = path.kernels.best_instant_planes(part.stress, weights, part.largest_root_j2)
        else:
            found = _over_all_planes(part, formula, strengths.take(general), amplitude, weight).T
        normals[general], measures[:, :, general] = found, part.on_own_planes(found[None], amplitude, weight)
    return normals, PlaneMeasures(*measures)


def creased_planes(path: StressPath, formula: PlaneFormula, strengths: Strengths, amplitude: int,
                   instant_weight: Any = None) -> tuple[Array, PlaneMeasures]:
    """As `critical_planes`, for the lesser of two formulas, which has creases too steep for any useful bound."""
    def objective(owner: Array, normals: Array) -> Array:
        return formula(path.on_planes(owner, normals, amplitude, instant_weight), strengths.take(owner))

    if path.is_proportional.all():
        return critical_planes(path, formula, strengths, amplitude, instant_weight)
    normals = best_by_probing(objective, len(path)).T
    return normals, path.on_own_planes(normals[None], amplitude, instant_weight)


def _over_all_planes(path: StressPath, formula: PlaneFormula, strengths: Strengths, amplitude: int,
                     instant_weight: Array | None) -> Array:
    def objective(owner: Array, normals: Array) -> Array:
        return formula(path.on_planes(owner, normals, amplitude, instant_weight), strengths.take(owner))

    coarse = np.array(path.on_common_planes(cell_normals(0), amplitude, instant_weight))
    values = formula(PlaneMeasures(*coarse), strengths)
    alternating, whole = coarse_shear_factor(0) * coarse[0].max(axis=0), path.largest_root_j2

    def swing_by(reach: list[Array]) -> Array:
        return swing_of(lambda measures: formula(PlaneMeasures(*measures), strengths), coarse, values, np.array(reach))

    swing = swing_by([alternating, whole, whole, -whole, alternating, whole])
    if instant_weight is None:
        return best_planes(objective, values.T, swing)
    # Only Ct, which is measured from the centre, has creases.
    still = np.zeros(len(path))
    of_ct = swing_by([still, still, still, still, alternating, still])
    return best_planes(objective, values.T, swing, kink=CENTRE_KINK * of_ct / np.maximum(swing, 1e-300))


def swing_of(formula: Callable[[Array], Array], coarse: Array, values: Array, reach: Array) -> Array:
    """How far a formula moves when each measure moves by its `reach` (measures, points), on the two likeliest planes.

    `coarse` are the measures (measures, planes, points), shear first, and `values` the formula's on them.
    """
    of_most_damage, of_most_shear = values.argmax(axis=0), coarse[0].argmax(axis=0)
    likely = coarse[:, [of_most_damage, of_most_shear], np.arange(values.shape[1])]
    # (measures, the measure that is moved, points).
    one_at_a_time = np.eye(len(reach))[:, :, None] * reach[:, None]
    nudged = likely[:, None] + 1e-3 * one_at_a_time[:, :, None]
    return 1e3 * np.abs(formula(nudged) - formula(likely)).sum(axis=0).max(axis=0)
