"""From the settings to the steps and arrays that must be read."""

from __future__ import annotations

import numbers
from collections.abc import Sequence

import fatigue_core as fc
from fatigue_core.support.errors import unknown

from ..model.kept_model import Reading
from ..model.request import Request
from ..support.steps import format_steps, parse_steps
from .settings import LoadingSettings

_UNIT_CASES = ("steps", "static_step", "case_arrays", "preload_array", "cases_include_preload")
_LEVELS = ("block_programme", "levels")
# The settings that each loading reads. Any other is refused, since ignoring it would give a plausible wrong life.
LOADING_SETTINGS = {
    "auto": ("add_unloaded", "load_ratio"),
    "all": ("add_unloaded",),
    "steps": ("steps", "add_unloaded"),
    "static": ("static_step", "load_ratio"),
    "superposition": (*_UNIT_CASES, "loads", "static_case", "channels", "channel_scales", "channel_offsets"),
    "phased": (*_UNIT_CASES, "amplitudes", "means", "phases", "frequency_ratios", *_LEVELS),
    "block-programme": ("static_step", *_LEVELS),
}


def reading_for(settings: LoadingSettings, count: int) -> Reading:
    """What the loading needs of an input that has `count` steps."""
    _check_settings_apply(settings)
    steps = _case_steps(settings, count) if settings.has_unit_cases else _cycle_steps(settings, count)
    if settings.preload_step is not None and not settings.cycle_holds_preload_step:
        steps = [*_existing([settings.preload_step], count), *steps]
    arrays: Sequence[str | None] = case_arrays(settings) or [settings.stress_array]
    if settings.preload_array:
        arrays = [settings.preload_array, *arrays]
    requests = [Request(steps, array, settings.component_order, stress_unit=settings.stress_unit,
                        peak_array=settings.peak_array) for array in arrays]
    return Reading(requests, is_one_step=settings.loading == "static")


def case_arrays(settings: LoadingSettings) -> list[str]:
    """The arrays that are unit load cases, if any are; the static case is last."""
    if settings.has_case_arrays and settings.static_case:
        return [*settings.case_arrays, settings.static_case]
    return list(settings.case_arrays)


def _check_settings_apply(settings: LoadingSettings) -> None:
    if settings.loading not in LOADING_SETTINGS:
        raise unknown("loading", settings.loading, LOADING_SETTINGS)
    for name in dict.fromkeys(name for names in LOADING_SETTINGS.values() for name in names):
        if _is_given(settings, name) and name not in LOADING_SETTINGS[settings.loading_kind]:
            raise fc.InputError(f"The loading {settings.loading_kind!r} does not use the setting {name}. "
                                "Leave it out, or choose another loading.")
    has_arrays = settings.has_case_arrays
    if has_arrays and settings.preload_step is not None or settings.preload_array and not has_arrays:
        raise fc.InputError("The preload is a step where the loads are steps, and an array beside case arrays. Give it "
                            "in the same way as the loads.")
    if settings.preload_array in case_arrays(settings):
        raise fc.InputError(f"{settings.preload_array} is both the preload and a load case. Choose it once.")
    if settings.cases_include_preload and not settings.has_preload:
        raise fc.InputError("The cases are said to include a preload, but none is given. Name its step or array.")


def _is_given(settings: LoadingSettings, name: str) -> bool:
    value = getattr(settings, name)
    if name == "static_step":
        return value != -1
    if name == "load_ratio":
        return value is not None
    return len(value) > 0 if hasattr(value, "__len__") else bool(value)


def _cycle_steps(settings: LoadingSettings, count: int) -> list[int]:
    """The steps of a loading that has no unit load cases."""
    preload = [] if settings.preload_step is None else _existing([settings.preload_step], count)
    if settings.loading_kind in ("auto", "all"):
        steps = list(range(count))
    else:
        steps = _existing(settings.steps if settings.loading_kind == "steps" else [settings.static_step], count)
    if set(steps) == set(preload):
        raise fc.InputError(f"Step {steps[0]} is the preload, and no other step is chosen. Choose a step that holds "
                            "the service load too.")
    return steps


def _case_steps(settings: LoadingSettings, count: int) -> list[int]:
    """The steps that hold the unit load cases; the static case is last."""
    if settings.has_case_arrays:
        is_mixed = bool(len(settings.steps) or settings.stress_array)
    else:
        is_mixed = settings.static_step != -1
    if is_mixed:
        raise fc.InputError("The unit load cases are either steps of one stress array, or arrays at one static step. "
                            "Leave out the settings of the other kind.")
    if settings.has_case_arrays:
        return _existing([settings.static_step], count)
    static = list(parse_steps(str(settings.static_case)))
    if settings.static_case and (len(static) != 1 or static[0] >= count):
        raise fc.InputError(f"The static case must be one step from 0 to {count - 1}, not {settings.static_case!r}.")
    if len(settings.steps):
        cases = _existing(settings.steps, count)
    else:
        cases = [step for step in range(count) if step not in (*static, settings.preload_step)]
    if set(static) & set(cases):
        raise fc.InputError(f"Step {static[0]} is both a unit load case and the static case. Choose it once.")
    if settings.preload_step in (*cases, *static):
        raise fc.InputError(f"Step {settings.preload_step} is both the preload and a load case. Choose it once.")
    if not cases:
        raise fc.InputError("There is no unit load case besides the static one or the preload. Choose more steps.")
    return [*cases, *static]


def _existing(chosen: Sequence[int], count: int) -> list[int]:
    if not len(chosen):
        raise fc.InputError(f"No steps are chosen. The input has {format_steps(range(count))}.")
    for step in chosen:
        if not isinstance(step, numbers.Integral) or not -count <= int(step) < count:
            raise fc.InputError(f"There is no step {step}. The input has {format_steps(range(count))}.")
    return [int(step) % count for step in chosen]
