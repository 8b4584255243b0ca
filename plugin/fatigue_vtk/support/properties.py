"""A filter's properties as its XML files declare them. The panel, the flags and the defaults all follow from these.

Beside ParaView's own attributes, a property may have:

setting, option, material
    Where its value goes: a field of the settings, an option of a criterion, or an entry of a typed material.
only
    The one criterion that an option is meant for, where two criteria read it differently.
stands_for
    On a text: the numeric property whose place it takes, with a unit. Scripts and saved states need that one to stay
    a number.
switches
    On a check box that only shows or hides other properties: a setting without which a filter has no use for it.
form
    How a text is read: as "steps", a "list" of words, "numbers", or "materials" by their place.
unset
    The value that the panel shows for "not given".
unit
    "mesh" for a length in the mesh's unit and "stress" for the model's unit of stress, both of which may also be
    typed with a unit of their own. Any other text is the unit itself.
minimum, maximum
    The range of a number that only the plugin reads. The core checks the range of whatever is passed on to it.
flag, metavar
    On the command line. The flag is the setting's name with hyphens unless it is given, and "none" leaves it out.

Each entry of a drop-down has the `key` that stands for it, and `flag="none"` if only the panel offers it. A group of
properties is a section of the command's help too, where `flags_help` introduces it. The criteria for which a property
is shown are written by scripts/update_xml.py.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ..installing.folder import ROOT
from .text_forms import FORMS

XML_FOLDER = ROOT / "xml"
_TYPES = {"IntVectorProperty": int, "DoubleVectorProperty": float, "StringVectorProperty": str}


class Property:
    """One property that a user can set."""

    def __init__(self, element: Element) -> None:
        self.element = element
        self.name = element.attrib["name"]
        self.label = element.get("label", self.name)
        self.help = " ".join(element.findtext("Documentation", "").split())
        self.setting = element.get("setting")
        self.unit = element.get("unit")
        self.form = element.get("form")
        self.kind = _TYPES[element.tag]
        self.is_repeatable = bool(element.get("repeat_command"))
        self.is_check_box = element.find("BooleanDomain") is not None
        self.is_file = element.find("FileListDomain") is not None
        self.is_array = element.find("ArrayListDomain") is not None
        #: The keys of a drop-down's entries, by their values.
        self.keys = {int(entry.attrib["value"]): entry.attrib["key"] for entry in element.iter("Entry")}

    @property
    def default(self) -> Any:
        """As ParaView holds it."""
        text = self.element.get("default_values", "")
        if self.is_repeatable or self.element.get("number_of_elements") != "1":
            return [self.kind(item) for item in text.split()]
        return self.kind(text)

    def meaning(self, value: Any) -> Any:
        """What a value from ParaView stands for in the settings."""
        if isinstance(value, list):
            return [self.meaning(item) for item in value]
        if self.is_check_box:
            return bool(value)
        if self._is_unset(value):
            return None
        if self.form:
            return FORMS[self.form](value)
        if isinstance(value, str):
            # The name of a file or an array may begin or end with a blank.
            keeps_blanks = self.is_file or "Array" in self.name
            return value if keeps_blanks else value.strip()
        return self.keys.get(value, value)

    def value_of(self, key: str) -> int:
        """The value of a drop-down's entry."""
        return next(value for value, own_key in self.keys.items() if own_key == key)

    def is_shown(self, values: Mapping[str, Any]) -> bool:
        """Whether the panel shows it while the properties have these `values`."""
        for condition in self.element.iter("PropertyWidgetDecorator"):
            accepted = condition.get("values", "").split() or [condition.attrib["value"]]
            if str(values[condition.attrib["property"]]) not in accepted:
                return False
        return True

    def _is_unset(self, value: Any) -> bool:
        if self.is_array:
            return value in ("", "Automatic")
        if self.is_file:
            return value == ""
        return "unset" in self.element.attrib and value == self.kind(self.element.attrib["unset"])


class Properties:
    """The properties of one filter.

    Parameters
    ----------
    files
        Names in `xml/` without the suffix, or whole paths, in the panel's order. A property in a later file replaces
        one of the same name.
    settings
        The names of the filter's settings. The files are shared between filters, so properties that go to any other
        setting are left out. None keeps them all.
    """

    def __init__(self, files: Sequence[str | Path], settings: Collection[str] | None = None) -> None:
        elements = [element for file in files for element in ElementTree.parse(_path(file)).getroot()]
        elements = _without_replaced(elements)
        if settings is not None:
            elements = _going_to(settings, elements)
        self.settable = {element.attrib["name"]: Property(element) for element in elements
                         if element.tag in _TYPES and not element.get("information_only")}
        _drop_missing_conditions(elements, self.settable)
        self._elements = _without_empty_groups(elements)

    @property
    def xml(self) -> str:
        return "".join(ElementTree.tostring(element, encoding="unicode") for element in self._elements)

    @property
    def groups(self) -> list[Element]:
        return [element for element in self._elements if element.tag == "PropertyGroup"]

    @property
    def by_setting(self) -> dict[str, Property]:
        return {each.setting: each for each in self.settable.values() if each.setting}

    def defaults(self) -> dict[str, Any]:
        return {name: each.default for name, each in self.settable.items()}


def _path(file: str | Path) -> Path:
    return file if isinstance(file, Path) else XML_FOLDER / f"{file}.xml"


def _without_replaced(elements: list[Element]) -> list[Element]:
    last = {element.get("name"): element for element in elements if element.tag in _TYPES}
    return [element for element in elements if element.tag not in _TYPES or last[element.get("name")] is element]


def _going_to(settings: Collection[str], elements: list[Element]) -> list[Element]:
    by_name = {element.get("name"): element for element in elements}

    def is_wanted(element: Element) -> bool:
        if element.get("stands_for"):
            return is_wanted(by_name[element.get("stands_for")])
        if element.get("option"):
            return "options" in settings
        if element.get("switches"):
            return element.get("switches") in settings
        return element.get("setting") is None or element.get("setting") in settings

    return [element for element in elements if is_wanted(element)]


def _drop_missing_conditions(elements: list[Element], present: Collection[str]) -> None:
    """A property that depends on one which this filter lacks is always shown; an option, among the advanced ones."""
    for element in elements:
        for hints in element.iter("Hints"):
            for condition in hints.findall("PropertyWidgetDecorator"):
                if condition.get("property") in present:
                    continue
                hints.remove(condition)
                if element.get("option"):
                    element.set("panel_visibility", "advanced")


def _without_empty_groups(elements: list[Element]) -> list[Element]:
    """Each group keeps the members that are there and that no later group holds."""
    ungrouped = {element.get("name") for element in elements if element.tag != "PropertyGroup"}
    for group in reversed([element for element in elements if element.tag == "PropertyGroup"]):
        for member in group.findall("Property"):
            if member.get("name") in ungrouped:
                ungrouped.remove(member.get("name"))
            else:
                group.remove(member)
    return [element for element in elements if element.tag != "PropertyGroup" or element.find("Property") is not None]
