"""Between ParaView and the algorithms: property values become `Settings`, and outcomes become messages."""

from __future__ import annotations

import json
import traceback
from collections.abc import Callable
from typing import Any

from vtkmodules.vtkCommonCore import vtkOutputWindow
from vtkmodules.vtkCommonDataModel import vtkDataObject

import fatigue_core as fc
from fatigue_core.material import CURVES

from .properties import Properties
from .readers.step_reader import StepReader
from .settings import Settings
from .steps import parse_steps
from .stress_filter import StressFilter
from .summary import format_summary


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")] if text.strip() else []


def _numbers(text: str) -> list[float]:
    try:
        return [float(number) for number in _names(text)]
    except ValueError:
        raise fc.InputError(f"Cannot read {text!r} as numbers. Use decimal points, and commas between them.") from None


_FROM_PANEL: dict[str, Callable[[Any], Any]] = {
    "steps": parse_steps, "case_arrays": _names, "channels": _names, "channel_scales": _numbers,
    "channel_offsets": _numbers, "static_case": str.strip, "threads": lambda count: count or None,
    "stress_array": lambda name: None if name in ("", "Automatic") else name,
    "load_ratio": lambda ratio: None if ratio == -1 else ratio,
}


class Panel(StressFilter):
    """Gives a filter a setter for each of its `properties`. Only those that the panel shows take effect."""

    properties: Properties

    def __init_subclass__(cls) -> None:
        for name, element in cls.properties.settable.items():
            if element.get("repeat_command"):
                setattr(cls, f"Clear{name}", lambda self, name=name: self._set(name, []))
                setattr(cls, f"Add{name}", lambda self, item, name=name: self._set(name, [*self._values[name], item]))
            else:
                setattr(cls, f"Set{name}", lambda self, value, name=name: self._set(name, value))

    def __init__(self) -> None:
        super().__init__()
        self._values = {name: self.properties.default(name) for name in self.properties.settable}
        self._unused: list[str] = []

    def _set(self, name: str, value: Any) -> None:
        value = "" if value is None else value  # An empty text arrives as None.
        if value != self._values[name]:
            self._values[name] = value
            self.Modified()

    def compute(self, outputs: list[vtkDataObject]) -> None:
        self.settings = self._settings()
        super().compute(outputs)

    def setting_warnings(self) -> list[str]:
        return [f"Set, but not used with the other settings: {', '.join(self._unused)}."] if self._unused else []

    def announce(self) -> None:
        window = vtkOutputWindow.GetInstance()
        if self.failure:
            window.DisplayErrorText(f"Fatigue: {self.GetLastError()}\n")
            return
        window.DisplayText(format_summary(self.summary, warnings=False) + "\n")
        for line in self.summary["warnings"]:
            window.DisplayWarningText(f"Fatigue warning: {line}\n")

    def GetLastError(self) -> str:
        if self.failure is None or isinstance(self.failure, fc.InputError):
            return str(self.failure or "")
        if isinstance(self.failure, MemoryError):
            return "There is not enough memory. Choose fewer steps, or a part of the mesh."
        return "Unexpected failure; please report it. " + "".join(
            traceback.format_exception_only(type(self.failure), self.failure)).strip()

    def GetSummary(self) -> str:
        return json.dumps(self.summary)

    def _settings(self) -> Settings:
        properties, values = self.properties, dict(self._values)
        changed = [name for name in values if values[name] != properties.default(name)]
        # A script that gives a load file needs no second switch.
        if values["LoadFile"] and "Loading" not in changed:
            values["Loading"] = properties.value_of("Loading", "superposition")
        shown = {name: properties.meaning(name, value) for name, value in values.items()
                 if properties.is_shown(name, values)}

        def going_to(kind: str) -> dict[str, Any]:
            return {properties.settable[name].attrib[kind]: value for name, value in shown.items()
                    if properties.settable[name].get(kind)}

        settings = {key: _FROM_PANEL[key](value) if key in _FROM_PANEL else value
                    for key, value in going_to("setting").items()}
        if values["MaterialFile"]:
            settings["material"] = values["MaterialFile"]
        elif settings["material"] == "typed":
            settings["material"] = _typed_material(going_to("material"), settings["stress_unit"],
                                                   values["ReferenceLife"], values["Knee"])
        chosen = [settings["criterion"]] if "criterion" in settings else settings["criteria"]
        known = {key for name in chosen for key in fc.criteria.get(name).options}
        options = {name: properties.settable[name].get("option") for name in values}
        used = [name for name in shown if options[name] in (None, *known)]
        self._unused = [properties.settable[name].get("label", name) for name in changed if name not in used]
        return Settings(**settings, options={str(options[name]): shown[name] for name in used if options[name]
                                             and (name in changed or options[name] in ("A", "B", "C"))})


def _typed_material(typed: dict[str, float], unit: str, life: float, knee: float) -> dict[str, Any]:
    """A value of 0 is one that is left out."""
    entries: dict[str, Any] = {key: value for key, value in typed.items() if value and "." not in key}
    for curve in CURVES:
        amplitude, slope = typed.get(f"{curve}.amplitude"), typed.get(f"{curve}.slope")
        if amplitude:
            line = {"cycles": life, "slope": slope, **({"knee": knee} if knee else {})} if slope else {}
            entries[curve] = {"amplitude": amplitude, **line}
    return {"name": "Typed material", "unit": unit, **entries}


class AnnouncingReader(StepReader):
    """Shows a reader's failure in ParaView's output window, once."""

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        super().RequestData(request, inputs, outputs)
        if self.error and self.error != getattr(self, "_announced", ""):
            vtkOutputWindow.GetInstance().DisplayErrorText(f"Fatigue: {self.error}\n")
        self._announced = self.error
        return 1
