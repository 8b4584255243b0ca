"""Whether a dimensioned setting fits the part's size and the material's strength.

A value in the wrong unit is off by a factor of 25 to a million, so the bounds are wide. They are our own assumptions.
Each check gives one warning at most. A value that was typed with its unit is not asked about that unit.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..materials.material import Material
from ..support import units
from ..support.errors import InputError
from ..support.quantities import LENGTH, STRESS, Typed
from .static_checks import static_strength

_USUAL_PART_MM = (5.0, 20_000.0)
_CRITICAL_DISTANCE_MM = (1e-3, 5.0)
_TREATED_DEPTH_MM = (1e-3, 10.0)
# The usual rule of thumb for steel.
_ULTIMATE_MPA_PER_HV = 3.2
_MOST_ULTIMATE_MPA = 3500.0
# The most that each curve's amplitude at a million cycles may be, as a share of the ultimate strength.
_MOST_FATIGUE_RATIOS = {"axial": 0.7, "torsion": 0.55, "pulsating": 0.55}


class PartSize(NamedTuple):
    """Of the box around the mesh, in the mesh's `unit`. A table without positions has a diagonal of 0."""

    diagonal: float
    #: The box's shortest side that is not 0.
    thickness: float
    unit: str
    #: Whether the unit was taken from that of the stress.
    unit_is_assumed: bool

    def millimetres(self, length: float) -> float:
        return length * LENGTH[self.unit]

    @property
    def remedy(self) -> str:
        return f"Check its unit, and that of the mesh, which is taken in {self.unit}."


def strengths(material: Material) -> list[str]:
    """For a material that is stronger than metals are, as with a wrong unit or a range given as an amplitude."""
    if static_strength(material) * units.factor(material.unit, "MPa") > _MOST_ULTIMATE_MPA:
        return [f"The strengths of {material.name!r} are in {material.unit}, which makes it stronger than any "
                "structural metal. Check the material's unit."]
    ultimate = material.ultimate_strength or math.inf
    for key, share in _MOST_FATIGUE_RATIOS.items():
        curve = getattr(material, key)
        if curve and curve.at(6.0) > share * ultimate:
            return [f"The {key} amplitude of {material.name!r} at 1e6 cycles is over {100 * share:.0f} % of its "
                    "ultimate strength, which is more than metals bear. Is it a range or a maximum? An amplitude is "
                    "half the range."]
    return []


def mesh_unit(part: PartSize) -> list[str]:
    """For a result that depends on the mesh's unit."""
    if not (part.unit_is_assumed and part.diagonal) or _within(part.millimetres(part.diagonal), _USUAL_PART_MM):
        return []
    return [f"The mesh is taken in {part.unit}, to go with the stress unit, which makes the part {part.diagonal:.4g} "
            f"{part.unit} across. Depths and distances depend on that. Set the mesh unit."]


def critical_distance(depth: float, part: PartSize) -> list[str]:
    """`depth` is in the mesh's unit."""
    if not depth:
        return []
    stated = f"The critical distance is {depth:g} {part.unit}"
    if depth > part.thickness / 4:
        return [f"{stated}, in a part {part.thickness:.4g} {part.unit} thick, so the stress is no longer that of the "
                f"notch. {part.remedy}"]
    if not isinstance(depth, Typed) and not _within(part.millimetres(depth), _CRITICAL_DISTANCE_MM):
        return [f"{stated}, and a metal's lies between 1 um and 5 mm. {part.remedy}"]
    return mesh_unit(part)


def profile_depth(deepest: float, core_depth: float, part: PartSize) -> list[str]:
    """`core_depth` is that of the deepest location under the treated surface, and 0 in a shell."""
    stated, remedy = f"The profile is {deepest:g} {part.unit} deep", "name the depth's unit in the header: depth (um)."
    if deepest > part.diagonal / 4:
        raise InputError(f"{stated}, in a model {part.diagonal:.4g} {part.unit} across. Check the unit of the mesh, "
                         f"and {remedy}")
    if not _within(part.millimetres(deepest), _TREATED_DEPTH_MM):
        how = "more" if part.millimetres(deepest) > _TREATED_DEPTH_MM[1] else "less"
        return [f"{stated}, far {how} than a surface treatment reaches. Check the unit of the mesh, and {remedy}"]
    if 0 < core_depth <= deepest:
        return [f"{stated}, and so fills the whole section, whose core lies {core_depth:.4g} {part.unit} deep. Check "
                f"the unit of the mesh, which is taken in {part.unit}, and {remedy}"]
    return mesh_unit(part)


def hot_spot_distance(distance: float, part: PartSize) -> list[str]:
    """`distance` is in the mesh's unit."""
    if not (distance and part.diagonal):
        return []
    if _within(distance / part.diagonal, (3e-4, 1.0)):
        return mesh_unit(part) if isinstance(distance, Typed) else []
    effect = "only one is listed" if distance > part.diagonal else "one notch may fill the list"
    return [f"The distance between hot spots is {distance:g} {part.unit}, in a model {part.diagonal:.4g} {part.unit} "
            f"across, so {effect}. {part.remedy}"]


def roughness(largest_rz: float, part: PartSize) -> list[str]:
    """In micrometres."""
    if 0 < largest_rz < 1 and not isinstance(largest_rz, Typed):
        return [f"The roughness Rz is at most {largest_rz:g} um, which counts as polished and changes nothing. It is "
                "read in micrometres, whatever the mesh's unit. Convert it, or type a number with its unit: 0.025 mm."]
    if 0 < part.millimetres(part.thickness) / 4 < largest_rz * LENGTH["um"]:
        return [f"The roughness Rz is {largest_rz:g} um, in a part {part.thickness:.4g} {part.unit} thick. "
                + part.remedy]
    return []


def diameter(largest_mm: float, part: PartSize) -> list[str]:
    """A model may be a cut-out of the part, or hold more than the part, so only a large mismatch tells."""
    low, high = part.millimetres(part.thickness) / 10, part.millimetres(part.diagonal) * 10
    if not (largest_mm and part.diagonal) or _within(largest_mm, (low, high)):
        return []
    return [f"The diameter is {largest_mm:g} mm, in a model {part.thickness:.4g} {part.unit} thick and "
            f"{part.diagonal:.4g} {part.unit} across. {part.remedy}"]


def core_hardness(vickers: float, material: Material) -> list[str]:
    if not (vickers and material.ultimate_strength):
        return []
    expected = material.ultimate_strength * STRESS[material.unit] / _ULTIMATE_MPA_PER_HV
    if _within(vickers / expected, (1 / 1.5, 1.5)):
        return []
    return [f"The core hardness is {vickers:g} HV, but a steel as strong as {material.name!r} has about {expected:.0f} "
            "HV. Give the Vickers hardness of the specimens behind its curves."]


def residual_stress(peak: float, stress_unit: str, material: Material, is_typed: bool) -> list[str]:
    """`peak` is the largest size of a component, in `stress_unit`."""
    strength = static_strength(material) * STRESS[material.unit] / STRESS[stress_unit]
    stated = (f"The residual stress reaches {peak:.4g} {stress_unit}, and the strength of {material.name!r} is about "
              f"{strength:.4g} {stress_unit}")
    remedy = f"Without a unit it is read in {stress_unit}. Convert it, or give its unit: -300 MPa."
    if peak > 10 * strength:
        raise InputError(f"{stated}. {remedy}")
    if peak > strength:
        return [f"{stated}, so only a hardened layer could hold it. {remedy}"]
    if 0 < peak < 5e-3 * strength and not is_typed:
        return [f"{stated}, so it changes next to nothing. {remedy}"]
    return []


def criterion_constants(options: Mapping[str, Any], material: Material) -> list[str]:
    """Of the options that are stresses, given in the material's unit."""
    lines, limit, work = [], options.get("C"), options.get("work_coefficient")
    remedy = f"Without a unit it is read in the material's, {material.unit}. Convert it, or type its unit."
    strength = static_strength(material)
    if limit and (limit > strength or limit < strength / 20):
        lines.append(f"Lu's C, a fatigue limit in shear, is {limit:g} {material.unit}, and the strength of "
                     f"{material.name!r} is about {strength:.4g} {material.unit}. {remedy}")
    if work and material.strain_life:
        # The plastic work of a loop that breaks the metal in one cycle.
        expected = material.strain_life["sigma_f"] * material.strain_life["epsilon_f"]
        if not _within(work / expected, (1 / 30, 30)):
            lines.append(f"The work coefficient is {work:g} {material.unit}, and the strain-life curve of "
                         f"{material.name!r} suggests some {expected:.3g} {material.unit}. {remedy}")
    return lines


def _within(value: float, bounds: tuple[float, float]) -> bool:
    return bounds[0] <= value <= bounds[1]
