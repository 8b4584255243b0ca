"""What the filters that assess a stress history share: settings, the kept history, the fields and the summary."""

from __future__ import annotations

import dataclasses
import json
import os
from collections.abc import Callable
from typing import Any

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkDataObject

import fatigue_core as fc
from fatigue_core.arrays import Array
from fatigue_core.errors import positive_number, unknown

from .blocks import field_values
from .fields import capped, life_fields, of_worse_face, write_fields, write_texts
from .history import History, read_history
from .load_cycle import LoadCycle, load_cycle, steps_to_read
from .settings import Settings
from .summary import extremes, status_warnings
from .time_loop import TimeLoop
from .unit_cases import case_arrays, side_by_side

# The part of the progress bar that reading takes.
_READING = 0.3


@dataclasses.dataclass(frozen=True, eq=False)
class Findings:
    """A result, with the fields, summary entries and tables that are particular to one filter."""

    result: fc.Result | fc.Comparison
    fields: dict[str, Array]
    summary: dict[str, Any]
    tables: tuple[vtkDataObject, ...] = ()


class StressFilter(TimeLoop):
    """A subclass writes `assess`."""

    def __init__(self, tables: int = 0) -> None:
        super().__init__(tables)
        self.settings = Settings()
        self._summary: dict[str, Any] = {}
        self._kept: tuple[Any, History] | None = None

    def configure(self, **changes: Any) -> None:
        """Sets fields of `Settings`."""
        known = [field.name for field in dataclasses.fields(Settings)]
        for name in changes:
            if name not in known:
                raise unknown("setting", name, known)
        self.settings = dataclasses.replace(self.settings, **changes)
        self.Modified()

    @property
    def summary(self) -> dict[str, Any]:
        """Of the last execution; empty if that failed."""
        return {} if self.failure else self._summary

    def assess(self, history: History, cycle: LoadCycle, material: fc.Material, **keywords: Any) -> Findings:
        raise NotImplementedError

    def setting_warnings(self) -> list[str]:
        """Doubts of whatever made the settings."""
        return []

    def compute(self, outputs: list[vtkDataObject]) -> None:
        settings = self.settings
        material = settings.load_material()
        history = self._history()
        cycle = load_cycle(history, settings)
        length = _block_length(settings, cycle)
        findings = self.assess(history, cycle, material, progress=self._stage("Assessing fatigue", _READING, 1.0),
                               **settings.keywords())
        result = findings.result
        if np.isnan(result.fatigue_index).all():
            raise fc.InputError("The stress is NaN or infinite at every location. Check that the solver converged.")

        service = {"ServiceLife": result.life * length[0]} if length else {}
        fields, locations = of_worse_face({**life_fields(result), **service, **findings.fields}, history)
        replaced = write_fields(outputs[0], history, capped(fields))
        warnings = [*self.setting_warnings(), *cycle.warnings, *history.warnings(), *result.warnings,
                    *status_warnings(fields["Status"][locations])]
        if replaced:
            warnings.append(f"Results replace these arrays of the input in the output: {', '.join(replaced)}.")
        self._summary = {
            "version": fc.__version__, **findings.summary, "material": material.name,
            "target_life": float(settings.target_life), "stress_unit": fc.units.canonical(settings.stress_unit),
            "stress": "; ".join(dict.fromkeys(part.description for part in history.parts)),
            "loading": cycle.description, "locations": len(locations), "steps": len(history.steps),
            **extremes(result, history), "backend": result.backend, "warnings": warnings,
            "counting": settings.counting_method}
        if length:
            shortest = self._summary["min_life"]
            self._summary.update(min_service_life=shortest and shortest * length[0], length_unit=length[1])
        # The material goes in whole, since its file may change or stay behind.
        record = {**vars(settings), "material": material.to_dict(), "options": dict(settings.options)}
        write_texts(outputs[0], {"FatigueVersion": fc.__version__, "FatigueSettings": _json(record),
                                 "FatigueSummary": _json(self._summary), "FatigueFields": json.dumps(list(fields))})
        for output, table in zip(outputs[1:], findings.tables):
            output.ShallowCopy(table)

    def _history(self) -> History:
        settings = self.settings
        steps = steps_to_read(settings, len(self.times) or 1)
        arrays: list[Any] = case_arrays(settings) or [settings.stress_array]
        key = (self.input_version(), steps, arrays, settings.component_order)
        if self._kept is None or self._kept[0] != key:
            self._kept = None  # so that two histories are never in memory at once
            read = [read_history(self.read_step, steps, array, settings.component_order,
                                 self._stage("Reading steps", 0.0, _READING)) for array in arrays]
            self._kept = key, side_by_side(read) if len(read) > 1 else read[0]
        history = self._kept[1]
        for stated in field_values(history.mesh, "StressUnit"):
            if stated != fc.units.canonical(settings.stress_unit):
                raise fc.InputError(f"The file gives its stresses in {stated}, but the stress unit is "
                                    f"{settings.stress_unit}. Set the stress unit to the file's one unit.")
        if not self.times and settings.loading != "static" and field_values(history.mesh, "FatigueSettings"):
            raise fc.InputError("The input is itself a fatigue result, which keeps only one step of the stress. "
                                "Use the solver's result as the input.")
        return history

    def _stage(self, text: str, start: float, end: float) -> Callable[[float], None]:
        self.SetProgressText(text)
        self.UpdateProgress(start)
        return lambda share: self.UpdateProgress(start + share * (end - start))


def _block_length(settings: Settings, cycle: LoadCycle) -> tuple[float, str] | None:
    """What one repetition stands for: as set, or else as the duty cycle says."""
    if not settings.block_length:
        return cycle.length
    if not settings.length_unit:
        raise fc.InputError("The block length has no unit. Give one, such as h or km.")
    return positive_number("The block length", settings.block_length), settings.length_unit


def _json(entries: dict[str, Any]) -> str:
    return json.dumps(entries, default=lambda value: os.fspath(value) if isinstance(value, os.PathLike)
                      else np.asarray(value).tolist())
