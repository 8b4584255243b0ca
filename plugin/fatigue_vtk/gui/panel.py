"""Between ParaView and the algorithms: property values become settings, and outcomes become messages."""

from __future__ import annotations

import json
from typing import Any

from vtkmodules.vtkCommonCore import vtkOutputWindow
from vtkmodules.vtkCommonDataModel import vtkDataObject

from ..filters.time_loop import TimeLoop
from ..readers.common.step_reader import StepReader
from ..results.manual_entries import where_to_read
from ..results.summary import format_probe
from ..results.verdict import headline, needing_action, true_warnings
from ..support.failures import explain
from ..support.properties import Properties, Property


class Panel(TimeLoop):
    """Gives a filter a setter for each of its `properties`. Only those that the panel shows take effect."""

    properties: Properties

    def __init_subclass__(cls) -> None:
        if hasattr(cls, "properties"):
            for declared in cls.properties.settable.values():
                _add_setters(cls, declared)

    def __init__(self) -> None:
        super().__init__()  # type: ignore[call-arg]  # The filter, which comes next in line, has no arguments.
        self.values = self.properties.defaults()

    def set_value(self, name: str, value: Any) -> None:
        value = "" if value is None else value  # An empty text arrives as None.
        if value != self.values[name]:
            self.values[name] = value
            self.Modified()

    def compute(self, outputs: list[vtkDataObject]) -> dict[str, Any]:
        self.settings = self.settings_from(dict(self.values))
        return super().compute(outputs)

    def settings_from(self, values: dict[str, Any]) -> Any:
        return type(self.settings)(**self.going_to("setting", values))

    def going_to(self, attribute: str, values: dict[str, Any]) -> dict[str, Any]:
        """The meaning of each shown property that has this attribute, by the attribute's value."""
        return {declared.element.attrib[attribute]: declared.meaning(values[name])
                for name, declared in self.properties.settable.items()
                if declared.element.get(attribute) and declared.is_shown(values)}

    def message(self) -> str:
        """What the output window shows of a result."""
        return ""

    def announce(self) -> None:
        if not self.ranks.is_first:
            return
        window = vtkOutputWindow.GetInstance()
        if self.failure:
            window.DisplayErrorText(f"Fatigue: {self.GetLastError()}\n")
            return
        # Only a warning or an error opens the window of messages, so the standing notes go as plain text.
        if "verdict" in self.summary:
            window.DisplayText(headline(self.summary) + "\n")
        for line in needing_action(self.summary):
            window.DisplayWarningText(f"Fatigue warning: {line}\n")
        if true_warnings(self.summary):
            window.DisplayText(where_to_read(true_warnings(self.summary)) + "\n")
        if self.message():
            window.DisplayText(self.message() + "\n")
        for line in self.summary.get("notes", ()):
            window.DisplayText(f"Note: {line}\n")

    def LeaveToClient(self) -> None:
        """The command of the buttons that `gui.buttons` acts on."""

    def GetLastError(self) -> str:
        return explain(self.failure) if self.failure else ""

    def GetSummary(self) -> str:
        return json.dumps(self.summary)


def _add_setters(kind: type[Panel], declared: Property) -> None:
    """The methods that the property's `command` and `clean_command` name. A table's rows arrive as one flat list."""
    name = declared.name

    def set_values(self: Panel, *values: Any) -> None:
        self.set_value(name, values[0] if len(values) == 1 else list(values))

    def add_values(self: Panel, *values: Any) -> None:
        self.set_value(name, [*self.values[name], *values])

    def clear(self: Panel) -> None:
        self.set_value(name, [])

    if declared.is_repeatable:
        setattr(kind, f"Add{name}", add_values)
        setattr(kind, f"Clear{name}", clear)
    else:
        setattr(kind, f"Set{name}", set_values)


class ProbePanel(Panel):
    def message(self) -> str:
        return format_probe(self.summary)


class AnnouncingReader(StepReader):
    """Shows a reader's failure in ParaView's output window, once."""

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        super().RequestData(request, inputs, outputs)
        if self.error and self.error != getattr(self, "_announced", ""):
            vtkOutputWindow.GetInstance().DisplayErrorText(f"Fatigue: {self.error}\n")
        self._announced = self.error
        return 1
