"""The settings that make a load history of the input's steps, and those of counting its cycles."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..model.settings import InputSettings, UnitChoice
from ..support.settings import DECLARED, SettingsGroup


@dataclass(frozen=True)
class LoadingSettings(InputSettings):
    loading: str = DECLARED
    steps: Sequence[int] = DECLARED
    add_unloaded: bool = DECLARED
    static_step: int = DECLARED
    scale: float = DECLARED
    load_ratio: float | None = DECLARED

    loads: str | os.PathLike[str] | None = DECLARED
    case_arrays: Sequence[str] = DECLARED
    static_case: str = DECLARED
    channels: Sequence[str | int] = DECLARED
    channel_scales: Sequence[float] = DECLARED
    channel_offsets: Sequence[float] = DECLARED

    amplitudes: Sequence[float] = DECLARED
    means: Sequence[float] = DECLARED
    phases: Sequence[float] = DECLARED
    frequency_ratios: Sequence[float] = DECLARED

    block_programme: str | os.PathLike[str] | None = DECLARED
    #: Rows of amplitude, mean and cycles, or those numbers in one flat list.
    levels: Sequence[Any] = DECLARED

    preload_step: int | None = DECLARED
    preload_array: str = DECLARED
    cases_include_preload: bool = DECLARED

    block_length: float = DECLARED
    length_unit: str = DECLARED

    @classmethod
    def implied_by(cls, given: Mapping[str, Any]) -> dict[str, Any]:
        implied = super().implied_by(given)
        if {"loads", "amplitudes", "block_programme", "levels"} & set(given):
            return implied
        if "steps" in given:
            implied["loading"] = "steps"
        elif "static_step" in given:
            implied["loading"] = "static"
        return implied

    @property
    def unit_choice(self) -> UnitChoice:
        return UnitChoice(self.insist_on_unit, self.scale)

    @property
    def has_case_arrays(self) -> bool:
        return len(self.case_arrays) > 0

    @property
    def loading_kind(self) -> str:
        """`loading`, unless that is "auto" and another setting says more."""
        if self.loading != "auto":
            return self.loading
        if self.loads:
            return "superposition"
        if len(self.amplitudes):
            return "phased"
        return "block-programme" if self.has_levels else "auto"

    @property
    def has_levels(self) -> bool:
        return bool(self.block_programme or len(self.levels))

    @property
    def has_unit_cases(self) -> bool:
        return self.loading_kind in ("superposition", "phased")

    @property
    def is_superposed(self) -> bool:
        """Whether the steps are multiplied by loads, and so must be elastic."""
        return self.has_unit_cases or self.loading_kind == "block-programme"

    @property
    def holds_many_cycles(self) -> bool:
        """Whether the loading is of a kind that must be counted."""
        if self.loading_kind != "phased":
            return self.is_superposed
        is_faster = [ratio != 1 and amplitude != 0 for ratio, amplitude in zip(self.frequency_ratios, self.amplitudes)]
        return self.has_levels or any(is_faster)

    @property
    def has_preload(self) -> bool:
        return self.preload_step is not None or bool(self.preload_array)

    @property
    def cycle_holds_preload_step(self) -> bool:
        """Whether the preload's step is also one of the steps that follow each other."""
        if self.loading_kind == "steps":
            return self.preload_step in self.steps
        return self.loading_kind in ("auto", "all")

    @property
    def peak_array(self) -> str | None:
        """A scalar array whose highest value over the steps is wanted too."""
        return None

    @property
    def is_counted(self) -> bool:
        """Whether the history's cycles are counted. Otherwise it is taken as one cycle."""
        return True


@dataclass(frozen=True)
class CountingSettings(SettingsGroup):
    """What any rainflow count with Miner's sum needs."""

    critical_damage: float = DECLARED
    half_cycles: bool = DECLARED
