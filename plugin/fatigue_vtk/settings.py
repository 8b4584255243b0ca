"""Everything that decides a result, in one place for the panel, scripts and the command line."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import fatigue_core as fc


@dataclass(frozen=True)
class Settings:
    criterion: str = "dang-van"
    #: What Compare Criteria assesses, in place of `criterion`.
    criteria: Sequence[str] = ("crossland", "dang-van", "findley", "matake")
    options: Mapping[str, Any] = field(default_factory=dict)
    #: A built-in name, the path of a JSON file, or the entries of such a file.
    material: str | os.PathLike[str] | Mapping[str, Any] = "ck45"
    target_life: float = 1e6
    #: The strengths' coefficient of variation; above zero it adds a band around the life.
    scatter: float = 0.0
    seed: int = 0

    stress_unit: str = "MPa"
    #: None finds it.
    stress_array: str | None = None
    component_order: str = "auto"

    #: "all" steps, chosen "steps", one "static" step, or the "superposition" of unit load cases. "auto" is the
    #: last if there are `loads`, else "static" if one step holds stress, else "all".
    loading: str = "auto"
    #: Steps count from 0, as ParaView's time index does, and from the end if negative.
    steps: Sequence[int] = ()
    add_unloaded: bool = False
    static_step: int = -1
    scale: float = 1.0
    #: R of a static step; None is fully reversed.
    load_ratio: float | None = None

    #: A load file or a duty cycle. Its unit cases are `case_arrays` at `static_step`, else `steps`, else all steps.
    loads: str | os.PathLike[str] | None = None
    case_arrays: Sequence[str] = ()
    #: The step, as text, or the array whose stress is always there.
    static_case: str = ""
    #: For each case: its channel by name or number from 1, and that channel's scale and offset.
    channels: Sequence[str | int] = ()
    channel_scales: Sequence[float] = ()
    channel_offsets: Sequence[float] = ()

    #: "auto" is "rainflow" for a superposition, else "none".
    counting: str = "auto"
    below_knee: str = "haibach"
    critical_damage: float = 1.0
    gate: float = 0.0
    half_cycles: bool = False
    #: What one repetition of the history stands for, such as 100 km; 0 if that is not known.
    block_length: float = 0.0
    length_unit: str = ""

    backend: str = "auto"
    threads: int | None = None

    @property
    def loading_kind(self) -> str:
        return "superposition" if self.loading == "auto" and self.loads else self.loading

    @property
    def counting_method(self) -> str:
        automatic = "rainflow" if self.loading_kind == "superposition" else "none"
        return automatic if self.counting == "auto" else self.counting

    def load_material(self) -> fc.Material:
        if isinstance(self.material, Mapping):
            return fc.Material.from_dict(self.material)
        return fc.Material.load(self.material)

    def keywords(self) -> dict[str, Any]:
        """Those of `fc.assess` and `fc.compare`."""
        return {"target_life": self.target_life, "stress_unit": self.stress_unit, "scatter": self.scatter,
                "seed": self.seed, "backend": self.backend, "threads": self.threads,
                "counting": self.counting_method, "below_knee": self.below_knee, "gate": self.gate,
                "critical_damage": self.critical_damage, "half_cycles": self.half_cycles, **self.options}
