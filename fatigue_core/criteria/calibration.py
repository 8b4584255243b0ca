"""A criterion joined to its options and a material, with every check made before any stress is read."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from .. import criteria
from ..materials.material import Material
from ..materials.strain_curves import StrainCurves
from ..materials.strengths import StrengthCurves
from ..measures import plausibility
from ..measures.ceiling import capped
from ..support.arrays import Array
from ..support.errors import InputError, unknown
from ..support.notes import Note

# These choose how measures are taken, and reach a formula only if it is over the whole path.
_PLANE_OPTIONS = ("plane", "shear_amplitude")


class Calibration:
    """A criterion with its options, on the curves of a material that suits it.

    Parameters
    ----------
    criterion : Criterion
    material : Material
    options : mapping
        Those that differ from the criterion's defaults.
    target_life : float
        In cycles.
    names_others : bool
        Whether the refusal of a material lists the criteria that would suit it, which takes time.
    """

    def __init__(self, criterion: criteria.Criterion, material: Material, options: Mapping[str, Any],
                 target_life: float, names_others: bool = True) -> None:
        self.criterion, self.material, self.log_target = criterion, material, math.log10(target_life)
        self.options = _checked_options(criterion, options)
        self.linear = criterion.linear(self.options) if callable(criterion.linear) else criterion.linear
        self.plane = "max-damage" if self.options.get("plane") == "max-damage" else criterion.plane
        self._formula_options = {key: value for key, value in self.options.items()
                                 if criterion.plane is None or key not in _PLANE_OPTIONS}
        self.needs = criterion.needs_for(self.options) if criterion.needs_for else criterion.needs
        if criterion.reads_surface and "torsion" in self.needs and material.torsion_case_b:
            self.needs += ("torsion_case_b",)
        self.reads_mean = criterion.reads_mean and self.options.get("mean_stress") != "none"
        self.curves, fault = _curves_or_fault(criterion, material, self.needs, self.log_target)
        if fault:
            others = _criteria_that_suit(material, self.log_target) if names_others else []
            alternative = f", or choose one of: {', '.join(others)}" if others else ""
            raise InputError(f"{criterion.label} cannot use the material {material.name!r}: {fault}. Correct the "
                             f"material{alternative}.")
        self.estimates = self.curves.estimates(self.log_target)

    def curves_with(self, **changes: Any) -> Any:
        """The material's curves, with other keywords of `StrengthCurves`."""
        return _curves(self.criterion, self.material, self.needs, **changes)

    def published_formula(self, measures: Any, strengths: Any) -> Array:
        """The index as its authors give it."""
        return self.criterion.formula(measures, strengths, **self._formula_options)

    def formula(self, measures: Any, strengths: Any) -> Array:
        """The index, within the ceiling that the cycle's own amplitude sets."""
        index = self.published_formula(measures, strengths)
        return capped(index, measures, self.axial_strength(strengths)) if self.reads_mean else index

    def axial_strength(self, strengths: Any) -> Any:
        """What an amplitude is held against. A criterion that reads no axial curve takes von Mises's ratio."""
        if self.criterion.reads_strain:
            return strengths.axial
        if "axial" in self.needs:
            return strengths.f
        if self.needs:
            return 3**0.5 * strengths.t
        # Lu's general form has a limit of its own.
        return 3**0.5 * self.options["C"] * strengths.unit

    def assumptions(self) -> list[str]:
        lines: list[str] = [Note(f"Assumed in {self.material.name}: {line}") for line in self.material.assumed]
        lines += plausibility.strengths(self.material)
        lines += map(Note, self.estimates)
        # The plane of largest Nmax·εn,a is the plane of most damage already.
        if self.criterion.plane not in (self.plane, "max-normal-energy"):
            lines.append(Note(f"On the plane of most damage {self.criterion.label} may exceed 1 in its calibration "
                              "tests."))
        # A diagram of the reversed and the pulsating curve alone says no more than the other rules read.
        has_own_diagram = self.material.haigh and self.material.haigh.levels != (0.0, 1.0)
        if has_own_diagram and self.options.get("mean_stress") not in (None, "haigh"):
            lines.append(f"The material has strengths at several mean stresses, but the mean stress rule is "
                         f"{self.options['mean_stress']!r}. Choose the rule 'haigh' to read them.")
        if self.material.ultimate_strength is None:
            lines.append("The material has no ultimate_strength, so static failure is not checked.")
        return lines


def _curves(criterion: criteria.Criterion, material: Material, needs: tuple[str, ...], **changes: Any) -> Any:
    """`StrengthCurves`, or `StrainCurves`, which have no knee to go past."""
    if criterion.reads_strain:
        return StrainCurves(material, needs, changes.get("factors"))
    return StrengthCurves(material, needs, criterion.kappa, **changes)


def _curves_or_fault(criterion: criteria.Criterion, material: Material, needs: tuple[str, ...],
                     log_life: float) -> tuple[Any, str]:
    """The curves, and why the criterion cannot use the material, or nothing."""
    try:
        curves = _curves(criterion, material, needs)
    except InputError as error:
        return None, str(error)
    return curves, "" if curves.is_valid else curves.why_invalid(log_life)


def _criteria_that_suit(material: Material, log_life: float) -> list[str]:
    return [name for name in criteria.names()
            if not _curves_or_fault(criteria.get(name), material, criteria.get(name).needs, log_life)[1]]


def _checked_options(criterion: criteria.Criterion, given: Mapping[str, Any]) -> dict[str, Any]:
    options = dict(criterion.options)
    for name, value in given.items():
        if name == "plane" and value == criterion.plane == "max-damage":
            continue
        if name not in options:
            raise unknown(f"option of {criterion.label}:", name, options)
        if value is not None:
            options[name] = criteria.OPTIONS[name].checked(name, value) if name in criteria.OPTIONS else value
    return options
