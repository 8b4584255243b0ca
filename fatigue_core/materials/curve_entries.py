"""The entries of one S-N curve in a material file: their checks, and their conversion to amplitudes."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..support.errors import InputError, finite_number, positive_number, unknown
from ..support.jsonfile import check_keys

MEASURES = ("amplitude", "range", "maximum")
_ABOUT_THE_SLOPE = "The slope is k in N ∝ S^-k, commonly 3 to 30; for a Basquin exponent b give -1/b."
_NUMBERS = (*MEASURES, "cycles", "slope", "knee", "second_slope", "cutoff")
_KEYS = (*_NUMBERS, "points", "table", "given_as", "load_ratio", "mean_stress")
_MOST_ROWS = 1000


class MeanLoad(NamedTuple):
    """What was held fixed in a curve's tests: the load ratio, or else the mean stress."""

    load_ratio: float | None
    mean_stress: float | None

    @property
    def is_reversed(self) -> bool:
        return self.load_ratio == -1

    @property
    def level(self) -> float:
        """The mean stress or, at a fixed load ratio, the mean stress ÷ amplitude."""
        if self.load_ratio is None:
            return self.mean_stress or 0.0
        return (1 + self.load_ratio) / (1 - self.load_ratio)

    def __str__(self) -> str:
        return f"a mean stress of {self.mean_stress:g}" if self.load_ratio is None else f"R = {self.load_ratio:g}"


def mean_load(name: str, entries: Any, usual_ratio: float = -1.0) -> MeanLoad:
    """The mean load that the entries of the curve `name` state, or else `usual_ratio`."""
    check_keys(name, entries, _KEYS)
    if "load_ratio" in entries and "mean_stress" in entries:
        raise InputError(f"{name} has both 'load_ratio' and 'mean_stress'. Keep the one that its tests held fixed.")
    if "mean_stress" in entries:
        mean = finite_number(f"{name}.mean_stress", entries["mean_stress"])
        return MeanLoad(None, mean) if mean else MeanLoad(-1.0, None)
    ratio = finite_number(f"{name}.load_ratio", entries.get("load_ratio", usual_ratio))
    if ratio == 1:
        raise InputError(f"{name} has a load ratio of 1, which is a steady stress. Give minimum ÷ maximum stress.")
    return MeanLoad(ratio, None)


def curve_fields(name: str, entries: Any, usual_ratio: float) -> dict[str, Any]:
    """The fields of an `SNCurve`, from the entries of the curve `name`."""
    mean = mean_load(name, entries, usual_ratio)
    if "slope" in entries and finite_number(f"{name}.slope", entries["slope"]) < 0:
        raise InputError(f"{name}.slope must be above zero, not {entries['slope']}. {_ABOUT_THE_SLOPE}")
    numbers = {key: positive_number(f"{name}.{key}", entries[key]) for key in _NUMBERS if key in entries}
    lists = [key for key in ("points", "table") if key in entries]
    if len(lists) == 2:
        raise InputError(f"{name} has both 'points', which are fitted, and a 'table', which is joined. Keep one.")
    if lists and set(numbers) & {*MEASURES, "cycles", "slope"}:
        raise InputError(f"{name} has both {lists[0]!r} and a line. Give {lists[0]!r}, or amplitude, cycles and slope.")
    if lists:
        to_amplitude = _conversion(name, entries.get("given_as", "amplitude"), mean)
        rows = _rows(f"{name}.{lists[0]}", entries[lists[0]], to_amplitude)
        fields = _least_squares_line(name, rows) if "points" in entries else _joined_rows(name, rows)
    else:
        fields = _line(name, entries, numbers, mean)
    return _with_long_lives(name, fields, numbers)


def number_pairs(name: str, given: Any, meaning: str) -> list[Any]:
    """`given`, if it is a list of pairs. `meaning` names the two values of a pair."""
    rows = given.tolist() if isinstance(given, np.ndarray) else given
    if not isinstance(rows, (list, tuple)) or any(not isinstance(row, (list, tuple)) or len(row) != 2 for row in rows):
        raise InputError(f"{name} must be a list of [{meaning}] pairs.")
    return list(rows)


def _conversion(name: str, measure: Any, mean: MeanLoad) -> Callable[[float], float]:
    """From a stress as it is given to its amplitude."""
    if measure not in MEASURES:
        raise unknown(f"'given_as' of {name}:", measure, MEASURES)
    if measure == "amplitude":
        return lambda stress: stress
    if measure == "range":
        return lambda stress: stress / 2
    ratio = mean.load_ratio
    if ratio is None:
        return lambda stress: stress - mean.level
    if ratio > 1:
        raise InputError(f"{name} is wholly in compression ({mean}), where the maximum says little. Give the amplitude "
                         "or the range.")
    return lambda stress: stress * (1 - ratio) / 2


def _rows(name: str, given: Any, to_amplitude: Callable[[float], float]) -> list[tuple[float, float]]:
    rows = []
    for number, (cycles, stress) in enumerate(number_pairs(name, given, "cycles, amplitude"), 1):
        where = f"each value of {name} (row {number})"
        amplitude = to_amplitude(positive_number(where, stress))
        if amplitude <= 0:
            raise InputError(f"Row {number} of {name} has a maximum of {stress:g}, which is not above the mean stress. "
                             "Correct it.")
        rows.append((positive_number(where, cycles), amplitude))
    if len({cycles for cycles, _ in rows}) < 2:
        raise InputError(f"{name} needs two different lives or more. For a limit, give 'amplitude' alone.")
    return rows


def _line(name: str, entries: Mapping[str, Any], numbers: Mapping[str, float], mean: MeanLoad) -> dict[str, Any]:
    measures = [key for key in MEASURES if key in numbers]
    if not measures:
        raise InputError(f"{name} lacks 'amplitude' (or 'range', 'maximum', 'points' or 'table'). Add it.")
    if len(measures) > 1 or "given_as" in entries:
        raise InputError(f"{name} gives its stress in two ways. Keep one of amplitude, range and maximum; 'given_as' "
                         "is for 'points' and 'table'.")
    if measures == ["maximum"] and mean.load_ratio is None:
        raise InputError(f"{name} is a line of the maximum at a fixed mean stress, which is no line of the amplitude. "
                         "Give it as a 'table'.")
    if "slope" in numbers and "cycles" not in numbers:
        raise InputError(f"{name} has a slope but lacks 'cycles', the life at its amplitude. Add it.")
    if numbers.get("slope", 1) < 1:
        raise InputError(f"{name} has a slope of {numbers['slope']:g}. {_ABOUT_THE_SLOPE}")
    for key in ("knee", "cutoff"):
        if key in numbers and "slope" not in numbers:
            raise InputError(f"{name} has a {key} but lacks 'slope'. Add it, or remove the {key} for a limit only.")
        if key in numbers and numbers[key] < numbers["cycles"]:
            raise InputError(f"{name} has its {key} before 'cycles', so the curve would not pass through the given "
                             f"amplitude. Give a point at or before the {key}.")
    amplitude = _conversion(name, measures[0], mean)(numbers[measures[0]])
    return {"amplitude": amplitude, "cycles": numbers.get("cycles", 1.0), "slope": numbers.get("slope")}


def _least_squares_line(name: str, rows: list[tuple[float, float]]) -> dict[str, Any]:
    """The regression of log S on log N."""
    logs = np.log(rows)
    centre = logs.mean(axis=0)
    life, strength = (logs - centre).T
    exponent = life @ strength / (life @ life)
    if exponent > -1e-9:
        raise InputError(f"{name}.points give a flat or rising curve: strength must fall with life. Check the values.")
    if exponent < -1:
        raise InputError(f"{name}.points fall faster than any metal's curve. Each pair must be [cycles, amplitude].")
    return {"cycles": math.exp(centre[0]), "amplitude": math.exp(centre[1]), "slope": float(-1 / exponent)}


def _joined_rows(name: str, rows: list[tuple[float, float]]) -> dict[str, Any]:
    """Straight pieces from row to row. Where the last rows have one stress, that is the fatigue limit."""
    if len(rows) > _MOST_ROWS:
        raise InputError(f"{name}.table has {len(rows)} rows, and the limit is {_MOST_ROWS}. Thin it out.")
    order = sorted(range(len(rows)), key=lambda row: rows[row][0])
    pieces = []
    for before, row in zip(order, order[1:]):
        (start, upper), (cycles, lower) = rows[before], rows[row]
        where = f"Row {row + 1} of {name}.table ({cycles:g} cycles)"
        if cycles == start:
            raise InputError(f"{where} has the same life as row {before + 1}. Keep one, or give tests as 'points' to "
                             "have a line fitted.")
        if lower > upper:
            raise InputError(f"{where} has a higher stress than row {before + 1} ({start:g} cycles), but strength must "
                             "fall with life. Correct it, or give tests as 'points' to have a line fitted.")
        slope = math.log(cycles / start) / math.log(upper / lower) if lower < upper else math.inf
        if slope < 1:
            raise InputError(f"{where} falls faster from row {before + 1} than any metal's curve. Each pair must be "
                             "[cycles, stress].")
        pieces.append((start, slope))
    (first_cycles, amplitude), last_cycles = rows[order[0]], rows[order[-1]][0]
    knee = None
    while pieces and pieces[-1][1] == math.inf:
        knee = pieces.pop()[0]
    if not pieces:
        raise InputError(f"{name}.table has one stress at every life. For a limit, give 'amplitude' alone.")
    last_log_life = math.inf if knee else math.log10(last_cycles)
    return {"amplitude": amplitude, "cycles": first_cycles, "slope": pieces[0][1], "bends": tuple(pieces[1:]),
            "knee": knee, "table_lives": (math.log10(first_cycles), last_log_life)}


def _with_long_lives(name: str, fields: dict[str, Any], numbers: Mapping[str, float]) -> dict[str, Any]:
    """Adds the knee, the second slope and the cut-off."""
    knee, second_slope, cutoff = (numbers.get(key) for key in ("knee", "second_slope", "cutoff"))
    if knee and fields.get("knee"):
        raise InputError(f"{name}.table ends flat, which is its knee. Remove 'knee'.")
    knee = knee or fields.get("knee")
    end = knee or cutoff
    if end and "table_lives" in fields and not fields["knee"]:
        first, last = fields["table_lives"]
        if math.log10(end) < last:
            raise InputError(f"{name} has its knee or cutoff before the last row of its table. Remove the later rows.")
        if math.log10(end) == last:
            fields["table_lives"] = first, math.inf
    if knee and cutoff and cutoff < knee:
        raise InputError(f"{name} has its cutoff before its knee. Both are in cycles; give a later cutoff.")
    if second_slope is None:
        return {**fields, "knee": knee, "cutoff": cutoff}
    if knee is None or second_slope < 1:
        raise InputError(f"{name} has a second slope, which needs a 'knee' to start from and is k in N ∝ S^-k, 1 or "
                         "more. Correct it.")
    bends = (*fields.get("bends", ()), (knee, second_slope))
    if knee < fields["cycles"]:
        # The centre of fitted points may lie past the knee, and the first piece must start before the second.
        fields["amplitude"] *= (fields["cycles"] / knee) ** (1 / fields["slope"])
        fields["cycles"] = knee
    return {**fields, "bends": bends, "knee": None, "cutoff": cutoff}
