"""The residual stress at each location: from an array, a uniform value, or a depth profile."""

from __future__ import annotations

from typing import Any

import numpy as np

from fatigue_core import InputError
from fatigue_core.loads.depth_profile import DepthProfile
from fatigue_core.measures import plausibility
from fatigue_core.measures.notch_support import Depths
from fatigue_core.support import tensors
from fatigue_core.support.arrays import Array

from ..model.geometry.depth import at_depths, layer_under
from ..model.geometry.model import Model
from ..model.history_reading import array_names
from ..model.step_tensors import further_stress
from ..model.tensors import find_stress
from .part_size import part_size
from .settings import ResidualSettings

# Locations that a profile needs over its depth for its shape to show.
_RESOLVING = 4


def residual_stress(model: Model, settings: ResidualSettings,
                    depths: Depths | None) -> tuple[Array | None, str, list[str]]:
    """The tensors (rows, 6) in the stress's unit, their description, and warnings.

    With `depths`, the rows of the surface get the stress that far below them.
    """
    uniform = list(settings.residual_stress)
    given = [way for way in (uniform, settings.residual_array, settings.residual_profile) if way]
    if len(given) > 1:
        raise InputError("The residual stress is given twice. Keep one of the value, the array and the profile.")
    if len(uniform) not in (0, 1, 6):
        raise InputError(f"The residual stress has {len(uniform)} numbers. Give one, for an equal biaxial stress on "
                         "the surface, or six: XX YY ZZ XY YZ XZ.")
    if settings.residual_region and len(uniform) != 1 and not settings.residual_profile:
        raise InputError("A treated region needs a depth profile or one value of residual stress. Give one of them.")
    if len(uniform) == 6:
        listed = ", ".join(f"{value:g}" for value in uniform)
        return np.broadcast_to(uniform, (len(model.locations), 6)), f"{listed} everywhere", []
    if settings.residual_array:
        return *_from_array(model, settings, depths), []
    if not given:
        return None, "", []

    treated, where = model.surface.outer, "the whole surface"
    if settings.residual_region:
        region = model.locations.values(settings.residual_region, "the treated region")
        treated = treated & (np.nan_to_num(region) != 0)
        where = f"the surface where {settings.residual_region} is not 0"
    if settings.residual_profile:
        return _from_profile(model, settings, treated, where, depths)
    if depths:
        raise InputError("One value of residual stress holds on the surface only, not at the critical distance. "
                         "Give a depth profile.")
    rows = np.flatnonzero(treated & ~np.isnan(model.surface.normals[:, 0]))
    if not sum(model.ranks.gather(len(rows))):
        raise InputError("The residual stress has no surface to lie in. Check the mesh and the region, or give all six "
                         "components.")
    return _biaxial(model, rows, uniform[0], model.surface.normals[rows]), f"{uniform[0]:g} in {where}", []


def _biaxial(model: Model, rows: Array, values: Any, normals: Array) -> Array:
    """(all rows, 6): an equal stress in every direction of the surface at `rows`, and none elsewhere."""
    stress = np.zeros((len(model.locations), 6), np.float32)
    stress[rows] = np.reshape(values, (-1, 1)) * (tensors.IDENTITY - tensors.dyad(normals))
    return stress


def _from_array(model: Model, settings: ResidualSettings, depths: Depths | None) -> tuple[Array, str]:
    locations, described = model.locations, []
    stress = np.zeros((len(locations), 6))
    for part in locations.parts:
        source = find_stress(locations.blocks[part.block], settings.residual_array, settings.component_order)
        if source is None or source.association != part.association:
            raise InputError(f"There is no tensor {settings.residual_array!r} on the {part.association} that hold the "
                             f"stress. The arrays are: {', '.join(array_names(model.history.mesh))}. Name another as "
                             "the residual stress.")
        # Of the arrays that are unit load cases, one may well be the residual stress too.
        if source.name == part.array and not settings.has_case_arrays:
            raise InputError(f"{source.name} is the applied stress. Name another array as the residual stress.")
        stress[part.rows] = further_stress(model.history, locations.blocks[part.block], source)
        described.append(source.description)
    if depths:
        rows = np.flatnonzero(model.surface.outer)
        stress[rows] = at_depths(model.surface, rows, depths, stress[:, None])[0][:, 0]
    return stress, "; ".join(model.ranks.union(described))


def _from_profile(model: Model, settings: ResidualSettings, treated: Array, where: str,
                  depths: Depths | None) -> tuple[Array, str, list[str]]:
    unit = settings.unit_of_mesh
    assert settings.residual_profile
    profile = DepthProfile.read(settings.residual_profile, unit, settings.stress_unit)
    layer, deepest = layer_under(model.surface, treated), profile.depth[-1]
    core_depth = max(model.ranks.gather(float(layer.depth.max(initial=0)))) if np.isfinite(layer.spacing) else 0.0
    warnings = plausibility.profile_depth(deepest, core_depth, part_size(model, settings))
    if layer.spacing > deepest / _RESOLVING:
        first = f"{layer.spacing:.3g} {unit} deep" if np.isfinite(layer.spacing) else "missing"
        warnings.append(f"The mesh is too coarse for the residual stress profile: the first location below the surface "
                        f"is {first}, and the profile ends at {deepest:g} {unit}. A crack that starts under the "
                        f"treated layer can be missed. Refine to {deepest / _RESOLVING:.2g} {unit} there.")
    if abs(profile.stress[-1]) > 0.1 * np.abs(profile.stress).max():
        warnings.append(f"The profile ends at {profile.stress[-1]:g} {settings.stress_unit}, and is 0 below that. The "
                        "tension that balances a compressed layer counts only as far as the profile holds it.")
    values = profile.at(layer.depth[:, None] + depths.depths) @ depths.weights if depths else profile.at(layer.depth)
    return (_biaxial(model, layer.rows, values, layer.normals),
            f"a profile from {profile.stress[0]:g} {settings.stress_unit} at the top to {deepest:g} {unit} deep, under "
            f"{where} (the mesh is taken in {unit})", warnings)
