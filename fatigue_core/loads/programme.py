"""Which channel drives which unit load case, in one load file or in each event of a duty-cycle file."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..support.arrays import Array
from ..support.errors import InputError, finite_number, positive_number, unknown
from ..support.jsonfile import check_format, check_keys, read_json
from .channels import Channels, read_channels
from .duty_cycle import DutyCycle, Event
from .loading import Superposition

_MAPPING = ("channels", "scales", "offsets")


@dataclass(frozen=True, eq=False)
class LoadProgramme:
    """The loads on some unit load cases: one history, or the events of a duty cycle."""

    events: list[tuple[str, Array, float]]  # name, channels (cases, steps), repeats
    is_duty_cycle: bool
    mapping: list[str]  # a line for each event that says what drives each case
    length: float | None = None  # of one repetition, in `unit`
    unit: str = ""
    warnings: Sequence[str] = ()

    def applied_to(self, unit_stress: Array, scale: float = 1.0, static: bool = False) -> Superposition | DutyCycle:
        """The stress history under these loads.

        Parameters
        ----------
        unit_stress : (points, cases, 6) array
        scale : float
            A factor on all the loads.
        static : bool
            Whether `unit_stress` has one more case, the last, whose load is always 1.
        """
        events = []
        for name, loads, repeats in self.events:
            channels = np.vstack([loads, np.ones(loads.shape[1])]) if static else loads
            events.append(Event(name, Superposition(unit_stress, scale * channels), repeats))
        return DutyCycle(events) if self.is_duty_cycle else events[0].stress


def read_loads(path: str | os.PathLike[str], cases: Sequence[str], channels: Sequence[str | int] = (),
               scales: Sequence[float] = (), offsets: Sequence[float] = ()) -> LoadProgramme:
    """The load on each unit load case, which is scale × channel + offset.

    Parameters
    ----------
    path : str or path
        A load file, or a duty cycle's JSON file. An event's own channels, scales and offsets replace those given here.
    cases : (cases,) sequence of str
        The names of the unit load cases.
    channels : (cases,) sequence, optional
        Each case's channel, by name or by its number from 1. By default channels go to the cases of their names if all
        have one, else in order.
    scales, offsets : (cases,) sequence, optional
    """
    if Path(path).suffix.lower() != ".json":
        loads, line, warnings = _mapped(Path(path), cases, channels, scales, offsets)
        return LoadProgramme([(Path(path).name, loads, 1.0)], False, [line], warnings=warnings)
    return _read_duty_cycle(path, cases, (channels, scales, offsets))


def _read_duty_cycle(path: str | os.PathLike[str], cases: Sequence[str], usual_mapping: Sequence[Any]) -> LoadProgramme:
    entries = read_json(path)
    check_keys(str(path), entries, ("format", "name", "length", "unit", "events"), required=("events",))
    check_format(str(path), entries)
    if not isinstance(entries["events"], list) or not entries["events"]:
        raise InputError(f"'events' of {path} must be a list of one or more events.")
    if ("length" in entries) != ("unit" in entries):
        raise InputError(f"{path} must give 'length' and 'unit' together, such as 100 and \"km\".")
    events, mapping, warnings = [], [], []
    for number, event in enumerate(entries["events"], 1):
        where = f"event {number} of {path}"
        check_keys(where, event, ("name", "loads", "repeats", *_MAPPING), required=("loads", "repeats"))
        own = [event.get(key, default) for key, default in zip(_MAPPING, usual_mapping)]
        if not isinstance(event["loads"], str) or not all(isinstance(each, (list, tuple)) for each in own):
            raise InputError(f"In {where}, 'loads' must be a file's name, and {', '.join(_MAPPING)} must be lists.")
        loads, line, doubts = _mapped(Path(path).parent / event["loads"].replace("\\", "/"), cases, *own)
        warnings += doubts
        name = str(event.get("name") or f"event {number}")
        repeats = positive_number(f"'repeats' of {where}", event["repeats"])
        events.append((name, loads, repeats))
        mapping.append(f"{name}, {repeats:g} times, {line}")
    length = positive_number(f"'length' of {path}", entries["length"]) if "length" in entries else None
    return LoadProgramme(events, True, mapping, length, str(entries.get("unit", "")), list(dict.fromkeys(warnings)))


def _mapped(path: Path, cases: Sequence[str], wanted: Sequence[Any], scales: Sequence[Any],
            offsets: Sequence[Any]) -> tuple[Array, str, list[str]]:
    """The loads (cases, steps), a line that says what drives each case, and warnings."""
    found = read_channels(path)
    for key, values in zip(_MAPPING, (wanted, scales, offsets)):
        if len(values) not in (0, len(cases)):
            raise InputError(f"There are {len(values)} {key} for {len(cases)} unit load cases ({', '.join(cases)}). "
                             "Give one for each case, or choose the cases with Steps (--steps).")
    warnings: list[str] = []
    if not len(wanted):
        wanted, warnings = _default_channels(path, found, cases)
    rows = [_channel_row(path, found, channel) for channel in wanted]
    scale = [finite_number("A channel's scale", value) for value in scales] or [1.0] * len(cases)
    offset = [finite_number("A channel's offset", value) for value in offsets] or [0.0] * len(cases)
    with np.errstate(over="ignore"):
        loads = np.array(scale)[:, None] * found.values[rows] + np.array(offset)[:, None]
    pairs = [f"{case} by {_channel_text(found, *mapping)}" for case, *mapping in zip(cases, rows, scale, offset)]
    return loads, f"{loads.shape[1]} rows of {path.name}{_left_out(found)}: {', '.join(pairs)}", warnings


def _default_channels(path: Path, found: Channels, cases: Sequence[str]) -> tuple[Sequence[Any], list[str]]:
    """The channels of the cases' own names, or else all in order; and warnings."""
    named = [case for case in cases if case.lower() in map(str.lower, found.names)]
    if len(named) == len(cases):
        return named, []
    if named or len(found.names) != len(cases):
        raise InputError(f"The channels of {path}, {', '.join(found.names)}{_left_out(found)}, do not match the "
                         f"{len(cases)} unit load cases ({', '.join(cases)}). Name a channel for each case.")
    in_order = range(1, len(cases) + 1)
    if len(cases) == 1 or all(name.startswith("column ") for name in found.names):
        return in_order, []
    pairing = ", ".join(f"{name} drives {case}" for name, case in zip(found.names, cases))
    return in_order, [f"The channels of {path.name} go to the unit load cases by their order alone: {pairing}. "
                      "Name a channel for each case to confirm or change that."]


def _channel_row(path: Path, found: Channels, channel: Any) -> int:
    """The place of a channel that is given by its name or its number from 1."""
    names, name = [each.lower() for each in found.names], str(channel).strip().lower()
    if names.count(name) > 1:
        raise InputError(f"{path} has several channels named {channel!r}. Choose one by its number.")
    if name in names:
        return names.index(name)
    if name in map(str, range(1, len(names) + 1)):
        return int(name) - 1
    raise unknown(f"load channel of {path}{_left_out(found)}:", channel, found.names)


def _channel_text(found: Channels, row: Any, scale: float, offset: float) -> str:
    text = found.names[row]
    if found.units[row]:
        text += f" [{found.units[row]}]"
    if scale != 1:
        text += f" x {scale:g}"
    if offset:
        text += f" {offset:+g}"
    return text


def _left_out(found: Channels) -> str:
    text = ""
    if found.time_columns:
        text += f" (time column: {', '.join(found.time_columns)})"
    if found.text_columns:
        text += f" ({', '.join(found.text_columns)} is text and left out)"
    return text
