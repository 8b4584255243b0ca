"""Write the tables of docs/reference/ from the code. Run it after changing a property, field, criterion or flag.

A table stands between the comments <!-- NAME --> and <!-- /NAME -->. The text around it is written by hand.
"""

from __future__ import annotations

import math
import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(ROOT), str(ROOT / "plugin")]

import numpy as np  # noqa: E402

import fatigue_core as fc  # noqa: E402
from fatigue_core.support.notes import Note  # noqa: E402
from fatigue_vtk import analyses  # noqa: E402
from fatigue_vtk.results.status_words import status_warnings  # noqa: E402
from fatigue_vtk.support.properties import Properties, Property  # noqa: E402

REFERENCE = ROOT / "docs" / "reference"
#: The XML files of the properties that only ParaView has, by their heading.
WITHOUT_COMMAND = {"The View of Every Analysis": ["view"], "Fatigue Probe": ["probe", "probe_view"],
                   "Critical Planes": ["discs"]}
_PROPERTY_COLUMNS = ("Property", "Flag", "Default", "Meaning")


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def code(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def properties() -> str:
    """A section for each filter. A property that an earlier filter has in the same words is only named again."""
    sections, described = [], set()
    for analysis in analyses.built_in():
        sections.append(f"## {analysis.label}\n\nIn scripts it is `{analysis.name}`, and on the command line "
                        f"`pvfatigue {analysis.command}`.")
        shared = []
        for group, members in _by_group(analysis.properties()).items():
            rows = [_property_row(member, _flag(member)) for member in members]
            shared += [member.label for member, row in zip(members, rows) if row in described]
            new_rows = [row for row in rows if row not in described]
            if new_rows:
                sections.append(f"### {analysis.label}: {group}\n\n{table(_PROPERTY_COLUMNS, new_rows)}")
            described.update(rows)
        if shared:
            sections.append(f"{analysis.label} also has these properties, as described above: {', '.join(shared)}.")
    for label, files in WITHOUT_COMMAND.items():
        rows = [_property_row(member, "") for member in Properties(files).settable.values()]
        sections.append(f"## {label}\n\n{table(_PROPERTY_COLUMNS, rows)}")
    return "\n\n".join(sections)


def _by_group(declared: Properties) -> dict[str, list[Property]]:
    group_of = {member.get("name"): group.attrib["label"]
                for group in declared.groups for member in group.findall("Property")}
    groups: dict[str, list[Property]] = {}
    for name, member in declared.settable.items():
        groups.setdefault(group_of.get(name, "Main Settings"), []).append(member)
    return groups


def _flag(member: Property) -> str:
    """Empty if only the panel has the property."""
    name = member.setting or member.element.get("option")
    if name is None:
        return ""
    flag = member.element.get("flag", "--" + name.replace("_", "-"))
    return "" if flag == "none" else f"`{flag}`"


def _property_row(member: Property, flag: str) -> tuple[str, ...]:
    name = f"**{member.label}**"
    if member.element.get("panel_visibility") == "advanced":
        name += " (advanced)"
    meaning = member.help.replace("*", "\\*")
    if member.keys:
        meaning += f" Choices: {', '.join(_choices(member, has_flag=bool(flag)))}."
    return name, flag, _default(member), meaning


def _choices(member: Property, has_flag: bool) -> list[str]:
    """Each as the panel shows it, and as a flag takes it where that is more than its lower case with hyphens."""
    choices = []
    for entry in member.element.iter("Entry"):
        text, key = entry.attrib["text"], entry.attrib["key"]
        is_obvious = key in (text, text.lower().replace(" ", "-"))
        if has_flag and entry.get("flag") != "none" and not is_obvious:
            choices.append(f"{text} (`{key}`)")
        else:
            choices.append(text)
    return choices


def _default(member: Property) -> str:
    if member.is_check_box:
        return "on" if member.default else "off"
    texts = {int(entry.attrib["value"]): entry.attrib["text"] for entry in member.element.iter("Entry")}
    values = member.default if isinstance(member.default, list) else [member.default]
    if texts:
        return ", ".join(texts[value] for value in values)
    return ", ".join(value if isinstance(value, str) else f"{value:g}" for value in values)


def fields() -> str:
    """A section for each analysis. A field that an earlier one has with the same meaning is only named again."""
    sections, described = [], set()
    for analysis in analyses.built_in():
        meanings = analysis.field_meanings.items()
        new_rows = [(f"`{name}`", meaning) for name, meaning in meanings if (name, meaning) not in described]
        shared = [name for name, meaning in meanings if (name, meaning) in described]
        sections.append(f"## Of {analysis.label}\n\n{table(('Field', 'Meaning'), new_rows)}")
        if shared:
            sections.append(f"It also has these fields, as described above: {code(shared)}.")
        described.update(meanings)
    return "\n\n".join(sections)


def criteria(kind: str) -> str:
    rows = []
    for criterion in map(fc.criteria.get, fc.criteria.names(kind)):
        has_plane = criterion.plane is not None or criterion.facet is not None
        row = [f"`{criterion.name}`", criterion.label, code(criterion.needs), "yes" if has_plane else "no"]
        if kind == "stress":
            row.append(_range_of_kappa(criterion))
        rows.append([*row, code(criterion.options), criterion.source])
    ranges = ["Range of κ"] if kind == "stress" else []
    return table(["Name", "In the panel", "Needs", "Gives a plane", *ranges, "Options", "Source"], rows)


def _range_of_kappa(criterion: fc.criteria.Criterion) -> str:
    low, high = criterion.kappa
    if math.isinf(high):
        text = "any"
    elif low == 0:
        text = f"up to {high:.3g}"
    else:
        text = f"{low:.3g} to {high:.3g}"
    return f"{text} †" if criterion.doubtful else text


def options() -> str:
    rows = [(f"`{name}`", code(option.choices or ()), option.help) for name, option in fc.criteria.OPTIONS.items()]
    return table(("Option", "Choices", "Meaning"), rows)


def status() -> str:
    rows = []
    for flag in fc.Status:
        lines = status_warnings(fc.status.counts(np.array([flag], np.uint32)))
        if not lines:
            reported = "not reported"
        else:
            reported = "note" if isinstance(lines[0], Note) else "warning"
        meaning = fc.status.MEANINGS[flag]
        rows.append((str(int(flag)), f"[`{flag.name}`](../trust.md#{flag.name.lower()})", reported,
                     f"{meaning[0].upper()}{meaning[1:]}."))
    return table(("Value", "Flag", "In the summary", "Meaning"), rows)


def updated_pages() -> dict[Path, str]:
    """The text that each page should have."""
    tables = {"properties": properties(), "stress criteria": criteria("stress"), "strain criteria": criteria("strain"),
              "fields": fields(), "options": options(), "status": status()}

    def filled(match: re.Match[str]) -> str:
        return f"<!-- {match[1]} -->\n\n{tables[match[1]]}\n\n<!-- /{match[1]} -->"

    return {page: re.sub(r"(?s)<!-- ([\w ]+) -->.*?<!-- /\1 -->", filled, page.read_text(encoding="utf-8"))
            for page in REFERENCE.glob("*.md")}


if __name__ == "__main__":
    for page, text in updated_pages().items():
        page.write_text(text, encoding="utf-8")
