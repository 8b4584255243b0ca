"""The settings that say where the input's stress is, and in which units the model was made."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from fatigue_core.loads.depth_profile import LENGTH_UNITS
from fatigue_core.support import quantities, units
from fatigue_core.support.errors import unknown

from ..support.settings import DECLARED, SettingsGroup

_MESH_UNIT_WITH = {"Pa": "m", "kPa": "m", "MPa": "mm", "GPa": "mm", "psi": "in", "ksi": "in"}


class UnitChoice(NamedTuple):
    """What the user says of the stress's unit, beside its name."""

    #: Whether MPa was chosen, and is not merely the default. Any other unit can only have been chosen.
    insists: bool = False
    #: The factor on the load, by which a user may convert the unit.
    load_scale: float = 1.0


@dataclass(frozen=True)
class InputSettings(SettingsGroup):
    """It also converts every length of the other groups that was typed with a unit, such as "0.2 mm"."""

    stress_array: str | None = DECLARED
    stress_unit: str = DECLARED
    insist_on_unit: bool = DECLARED
    component_order: str = DECLARED
    mesh_unit: str = DECLARED
    memory_budget: float = DECLARED

    def __post_init__(self) -> None:
        # `dataclasses.replace` comes here too, so a typed value follows a later change of the model's units.
        super().__post_init__()
        for name in self._lengths():
            described = f"The {self.properties[name].label.lower()}"
            length = quantities.convert(described, getattr(self, name), quantities.LENGTH, self.unit_of_mesh)
            self._convert(name, length)

    @classmethod
    def implied_by(cls, given: Mapping[str, Any]) -> dict[str, Any]:
        implied = super().implied_by(given)
        if "stress_unit" in given:
            implied["insist_on_unit"] = True
        return implied

    @property
    def unit_choice(self) -> UnitChoice:
        return UnitChoice(self.insist_on_unit)

    @property
    def has_case_arrays(self) -> bool:
        """Whether the stress is read from arrays that are each a unit load case."""
        return False

    @property
    def unit_of_mesh(self) -> str:
        """The one that was chosen, or else the one that goes with the stress unit."""
        if self.mesh_unit == "auto":
            return _MESH_UNIT_WITH[units.canonical(self.stress_unit)]
        if self.mesh_unit not in LENGTH_UNITS:
            raise unknown("unit of the mesh", self.mesh_unit, LENGTH_UNITS)
        return self.mesh_unit

    @property
    def needs_mesh_unit(self) -> bool:
        """Whether the result depends on the mesh's unit."""
        return any(isinstance(getattr(self, name), quantities.Typed) for name in self._lengths())

    def _lengths(self) -> list[str]:
        """The names of the lengths that are given."""
        return [name for name, declared in self.properties.items() if declared.unit == "mesh" and getattr(self, name)]
