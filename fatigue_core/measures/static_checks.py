"""Checks of the peak stress against the material's static strengths."""

from __future__ import annotations

import numpy as np

from ..materials.material import CURVES, Material
from ..support import tensors
from ..support.arrays import Array
from ..support.status import Status, flag
from .path import StressPath, remembered


def peak_von_mises(path: StressPath) -> Array:
    return 3**0.5 * path.largest_root_j2


@remembered
def static_flags(path: StressPath, yield_strength: float | None, ultimate_strength: float | None) -> Array:
    von_mises, ultimate = peak_von_mises(path), ultimate_strength or np.inf
    broken = von_mises > ultimate
    # σ1 is at most P + 2/3 of the von Mises stress, so few points need their principal stresses.
    close = np.flatnonzero(~broken & (path.Pmax + 2 / 3 * von_mises > ultimate))
    if len(close):
        broken[close] = tensors.largest_principal(path.take(close).stress).max(axis=1) > ultimate
    return flag(Status.YIELDING, von_mises > (yield_strength or np.inf)) | flag(Status.STATIC_FAILURE, broken)


def static_strength(material: Material) -> float:
    """The ultimate strength, or else what the fatigue curves suggest of its size; NaN if there are none."""
    curves = [getattr(material, key) for key in CURVES if getattr(material, key)]
    if material.ultimate_strength:
        return material.ultimate_strength
    if curves:
        return max(2 * float(curve.at(6.0)) for curve in curves)
    return material.strain_life["sigma_f"] if material.strain_life else np.nan


def unit_question(peak: float, material: Material, stress_unit: str) -> list[str]:
    """A warning if the model's peak von Mises stress, in the material's unit, is far from any strength."""
    strength = static_strength(material)
    if not (peak > 10 * strength or 0 < peak < 2e-3 * strength):
        return []
    return [f"The peak stress, {peak:.4g} {material.unit}, is far {'above' if peak > strength else 'below'} the "
            f"material's strength. Is the stress unit really {stress_unit}? If not, set the stress unit. If it is, "
            "check the scales of the load."]
