"""The one reader of numeric tables in text, as people and spreadsheets save them."""

from __future__ import annotations

import csv
import os
import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from .arrays import Array
from .errors import InputError
from .textfile import read_text

_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eEdD][-+]?\d+)?", re.ASCII)
_CLOCK = re.compile(r"(\d{1,4}[-./]\d\d?[-./]\d{1,4}[T ])?\d+:\d\d(:\d\d)?([.,]\d+)?(Z|[-+][\d:]+| [AP]M)?", re.ASCII)
# A spoilt number must not pass for a column's name, or its row would be lost.
_SPOILT = re.compile(r"[-+]\d.*|\d*[.,]\d.*|\d+[A-Za-z]?\d*|[-+]?(nan|inf\w*)|#.*[!?]|#?n/a", re.ASCII | re.IGNORECASE)
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_UNIT = re.compile(r"[(\[].*[)\]]|-*|[kmMG]?(s|sec|N|N[-.·* ]?m+|m|Pa|g|V|Hz|psi|lbf?|m/s\S*)|ksi|deg|rad|rpm|min|h|%")
_ALIASES = str.maketrans({"\u2212": "-", "\u00a0": " ", "\x1a": ""})

_Row = tuple[int, list[str]]


@dataclass(frozen=True, eq=False)
class Table:
    """A column without a name or unit has an empty one. A first column of clock times is named "time"."""

    names: list[str]
    units: list[str]
    values: Array  # (rows, columns)


def read_table(path: str | os.PathLike[str]) -> Table:
    """Cells part at semicolons, tabs, commas or blanks. Titles, a header and a row of units may come first."""
    text = read_text(path).translate(_ALIASES)
    lines = [(number, line) for number, line in enumerate(re.split(r"\r\n?|\n", text), 1) if line.strip(' \t,;"')]
    try:
        return _table(lines)
    except csv.Error as error:
        raise InputError(f"{path} is not a table of numbers ({error}). Save it as CSV.") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _table(lines: list[tuple[int, str]]) -> Table:
    delimiter = _delimiter(lines)
    rows = [(number, _cells(line, delimiter)) for number, line in lines]
    comments = {number for number, line in lines if _is_comment(line)}
    data = [row for row in rows if row[0] not in comments]
    width = Counter(len(cells) for _, cells in data[-200:] if _is_data(cells)).most_common(1)
    if not width:
        raise InputError("it holds no row of numbers. Check that it is a table, saved as text.")
    # A short title with a number in it is no row of data, but a row of numbers is, whatever its length.
    first = next(number for number, cells in data
                 if (_is_data(cells) and len(cells) == width[0][0]) or all(map(_NUMBER.fullmatch, cells)))
    data = [row for row in data if row[0] >= first]
    names, units = _header([row for row in rows if row[0] < first], width[0][0])
    for number, cells in data:
        if len(cells) != len(names):
            raise InputError(f"line {number}, column {min(len(cells), len(names)) + 1}: the row has {len(cells)} "
                             f"values where the table has {len(names)}. Complete or remove the row.")
    if len(names) > 1 and all(_CLOCK.fullmatch(cells[0]) for _, cells in data):
        names[0], data = "time", [(number, [str(number), *cells[1:]]) for number, cells in data]
    return Table(names, units, _values(data, delimiter))


def _is_comment(line: str) -> bool:
    return bool(re.match(r"\s*(#(?!N/A|[A-Z/0]+[!?]|##)|%|!|//)", line))


def _is_data(cells: list[str]) -> bool:
    numeric = sum(bool(_NUMBER.fullmatch(cell) or _SPOILT.fullmatch(cell) or _CLOCK.fullmatch(cell)) for cell in cells)
    return numeric > 0 and 2 * numeric >= len(cells)


def _delimiter(lines: list[tuple[int, str]]) -> str:
    """A blank stands for any run of white space."""
    plain = [(number, line.strip(" ")) for number, line in lines if not _is_comment(line)]
    numeric = [(number, line) for number, line in plain[-200:] if re.match(r'[\s";,]*[-+]?[.,]?\d', line)]
    sample = [line for _, line in numeric]
    for delimiter in ";\t|":
        if 2 * sum(delimiter in line.strip("\t") for line in sample) > len(sample):
            return "," if delimiter == "\t" and ",\t" in sample[0] else delimiter
    unquoted = [re.sub(r'"[^"]*"', "0", line) for line in sample]
    if not any("," in line for line in unquoted):
        return " "
    if all(_NUMBER.fullmatch(line) for line in unquoted):
        heading = [line for number, line in lines if not _is_data(_cells(line, " "))][-1:]
        if heading and ("," in heading[0]) == all("," in line for line in sample):
            return "," if "," in heading[0] else " "
        if all("," in line for line in sample) and not any(re.search(r",0\d|^-0,", line) for line in sample):
            raise InputError(f"line {numeric[0][0]}: {sample[0]!r} may be one number with a decimal comma or two "
                             "numbers. Use decimal points, or part the columns with semicolons.")
        return " "
    blanks_part = all(re.search(r"\d\s+[-+]?\d", line) and not _CLOCK.match(line) for line in unquoted)
    return " " if blanks_part else ","


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        cells = [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
    else:
        split = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) if '"' in line else None
        cells = [cell.strip() for cell in split or line.split(delimiter)]
    while len(cells) > 1 and not cells[-1]:
        cells.pop()
    return cells


def _header(rows: list[_Row], width: int) -> tuple[list[str], list[str]]:
    """The names and units from the last lines above the numbers, if those fit the columns."""
    above = []
    for _, cells in rows[-2:]:
        cells = [cells[0].lstrip("#%!/ "), *cells[1:]]
        cells = cells[1:] if len(cells) > width and not cells[0] else cells
        if len(cells) > width:
            cells = re.findall(r"[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?", " ".join(cells))
        above.append(cells)
    names, units = [""] * width, [""] * width
    if above and len(above[-1]) <= width and all(map(_UNIT.fullmatch, above[-1])) and (
            len(above) == 2 and len(above[0]) == width):
        units[:len(above[-1])] = [unit.strip("()[]") for unit in above.pop()]
    if above and len(above[-1]) == width:
        for column, cell in enumerate(above[-1]):
            with_unit = re.fullmatch(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]", cell)
            names[column], units[column] = with_unit.groups() if with_unit else (cell, units[column])
    return names, units


def _values(rows: list[_Row], delimiter: str) -> Array:
    cells = [cell for _, row in rows for cell in row]

    def refuse(place: int, fault: str) -> InputError:
        row, column = divmod(place, len(rows[0][1]))
        return InputError(f"line {rows[row][0]}, column {column + 1}: {cells[place][:40]!r} {fault}")

    for place, cell in enumerate(cells):
        if not _NUMBER.fullmatch(cell):
            raise refuse(place, "is not a number. Correct it, without units or thousands separators.")
    commas, points = ([place for place, cell in enumerate(cells) if mark in cell] for mark in ",.")
    if commas and points:
        raise refuse(min(commas, points, key=len)[0], "has another decimal mark than the rest. Use one mark, and "
                                                      "no thousands separators.")
    marked = commas or (points if delimiter == ";" and len(points) < len(cells) else [])
    if marked and all(_THOUSANDS.fullmatch(cells[place]) for place in marked):
        raise refuse(marked[0], "may hold a decimal mark or a thousands separator. Save the table with decimal "
                                "points, commas between the columns, and no thousands separators.")
    values = np.array(" ".join(cells).translate(str.maketrans(",dD", ".ee")).split(), float)
    if not np.isfinite(values).all():
        raise refuse(int(np.isinf(values).argmax()), "is too large. Correct it.")
    return values.reshape(len(rows), -1)
