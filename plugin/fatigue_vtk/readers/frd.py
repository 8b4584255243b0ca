"""CalculiX .frd results, text or binary. Opening a file finds its blocks; a step's values are read on demand."""

from __future__ import annotations

import mmap
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np

from fatigue_core import InputError
from fatigue_core.arrays import Array

#: The number of nodes of each element type.
NODES = {1: 8, 2: 6, 3: 4, 4: 20, 5: 15, 6: 10, 7: 3, 8: 6, 9: 4, 10: 8, 11: 2, 12: 3}
_SHORT_TEXT, _TEXT, _SINGLES, _DOUBLES = range(4)
_MODAL, _BUCKLING = 2, 4
# Some Windows builds write three digits of exponent, so that columns are not of one width.
_REAL = re.compile(rb"[-+]?\d\.\d+E[-+]\d\d(?:\d(?!\.))?|-?NaN|-?Inf(?:inity)?", re.IGNORECASE)


@dataclass(frozen=True)
class _Block:
    name: str
    components: tuple[str, ...]
    rows: int
    encoding: int
    start: int
    end: int


@dataclass
class Step:
    time: float
    is_eigenmode: bool
    blocks: list[_Block] = field(default_factory=list)


class FrdFile:
    """`elements` holds, by type, rows of the element's number and then the indices of its points."""

    def __init__(self, path: str) -> None:
        self.path, self.has_end_mark = path, False
        self.steps: list[Step] = []
        with self._mapped() as data:
            nodes, elements = self._scan(data)
            self.node_ids, self.points = _values(data, nodes)
            self._order = np.argsort(self.node_ids)
            self.elements = {kind: np.c_[rows[:, 0], self._indices(rows[:, 1:])]
                             for kind, rows in _elements(data, elements).items()}

    def read(self, step: int) -> Iterator[tuple[str, tuple[str, ...], Array]]:
        """Each result's name, components and values (points, components); NaN where a node has none."""
        with self._mapped() as data:
            for block in self.steps[step].blocks:
                ids, values = _values(data, block)
                if not np.array_equal(ids, self.node_ids):
                    values, given = np.full((len(self.node_ids), values.shape[1]), np.nan, values.dtype), values
                    values[self._indices(ids)] = given
                yield block.name, block.components, values

    @contextmanager
    def _mapped(self) -> Iterator[mmap.mmap]:
        try:
            with open(self.path, "rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
                yield data
        except OSError as error:
            raise InputError(f"Cannot read {self.path}: {error.strerror}. Check the path.") from None
        except (ValueError, IndexError, KeyError, OverflowError) as error:
            cause = error if isinstance(error, InputError) else "a record cannot be read"
            raise InputError(f"{self.path} is not a complete CalculiX result: {cause}. "
                             "Copy it again, or let the solver finish.") from None

    def _indices(self, ids: Array) -> Array:
        indices = self._order[np.searchsorted(self.node_ids, ids, sorter=self._order) % len(self._order)]
        if (self.node_ids[indices] != ids).any():
            raise InputError("it refers to a node that it does not list")
        return indices

    def _scan(self, data: mmap.mmap) -> tuple[_Block, _Block]:
        mesh: dict[bytes, _Block] = {}
        last_step = None
        for line in iter(data.readline, b""):
            key = line[:6].strip()
            if key in (b"2C", b"3C"):
                if key in mesh:
                    raise InputError("it holds more than one mesh")
                mesh[key] = _block(data, line, "", ("x", "y", "z") if key == b"2C" else ())
            elif key == b"100C":
                heading = data.readline()
                described = [data.readline() for _ in range(min(int(heading[13:18]), 9999))]
                # A component marked 1, such as ALL, is for the viewer to compute and has no values.
                names = tuple(text[5:13].decode("latin-1").strip() for text in described if text[33:38].strip() != b"1")
                if line[12:24] + line[56:63] != last_step:
                    self.steps.append(Step(float(line[12:24]), int(line[56:58]) in (_MODAL, _BUCKLING)))
                last_step = line[12:24] + line[56:63]
                self.steps[-1].blocks.append(_block(data, line, heading[5:13].decode("latin-1").strip(), names))
                self.has_end_mark = False
            elif key == b"9999":
                self.has_end_mark = True
            elif key and not (key[:1] == b"1" and line.endswith(b"\n")):
                raise InputError("it holds a line that is cut short or belongs to no block")
        if len(mesh) < 2 or not mesh[b"2C"].rows:
            raise InputError("it has no nodes or no elements")
        return mesh[b"2C"], mesh[b"3C"]


def _block(data: mmap.mmap, header: bytes, name: str, components: tuple[str, ...]) -> _Block:
    """The block that starts here; the file is left at its end. One without components holds elements."""
    rows, encoding, start = int(header[24:36]), int(header[73:75].strip() or _SHORT_TEXT), data.tell()
    if not 0 <= rows <= (len(data) - start) // 8:
        raise InputError(f"it is too short for the {rows} rows that a header lists")
    if encoding < _SINGLES:
        end = data.find(b"\n -3", start - 1) + 1
    elif components:
        end = start + rows * (4 + len(components) * (4 if encoding == _SINGLES else 8))
    else:
        end = start
        for _ in range(rows):
            end += 16 + 4 * NODES[data[end + 4]]
    if not start <= end <= len(data):
        raise InputError("it ends in the middle of a block")
    data.seek(end)
    if encoding < _SINGLES:
        data.readline()
    return _Block(name, components, rows, encoding, start, end)


def _values(data: mmap.mmap, block: _Block) -> tuple[Array, Array]:
    """Node numbers (rows,) and values (rows, components)."""
    raw, count = data[block.start:block.end], len(block.components)
    if block.encoding >= _SINGLES:
        rows = np.frombuffer(raw, [("id", "<i4"), ("values", "<f4" if block.encoding == _SINGLES else "<f8", (count,))])
        return rows["id"].astype(np.int64), rows["values"].copy()
    digits = 10 if block.encoding == _TEXT else 5
    width = raw.find(b"\n") + 1
    if count <= 6 and len(raw) == block.rows * width and len(raw[:width].rstrip()) == 3 + digits + 12 * count:
        rows = np.frombuffer(raw, {"names": ["id", "values"], "formats": [f"S{digits}", ("S12", (count,))],
                                   "offsets": [3, 3 + digits], "itemsize": width})
        return rows["id"].astype(np.int64), rows["values"].astype(float)
    lines = raw.splitlines()
    ids = np.array([int(line[3:3 + digits]) for line in lines if line.startswith(b" -1")], np.int64)
    values = np.array([float(text) for line in lines for text in _REAL.findall(line, 3 + digits)])
    if len(ids) != block.rows or len(values) != block.rows * count:
        raise InputError(f"its block {block.name or 'of nodes'} does not hold the values that its header lists")
    return ids, values.reshape(block.rows, count)


def _elements(data: mmap.mmap, block: _Block) -> dict[int, Array]:
    """By type, rows of the element's number and then its node numbers."""
    raw = data[block.start:block.end]
    if block.encoding >= _SINGLES:
        numbers = np.frombuffer(raw, "<i4").astype(np.int64)
    else:
        digits = 10 if block.encoding == _TEXT else 5
        # With the two kinds of record brought to one width, the block is one row of integers, as in a binary file.
        fields = [line[3:3 + digits] + line[3 + digits:8 + digits].rjust(digits) + b"0".rjust(digits) * 2
                  if line.startswith(b" -1") else line[3:].rstrip() for line in raw.splitlines()]
        numbers = np.frombuffer(b"".join(fields), f"S{digits}").astype(np.int64)
    starts: dict[int, list[int]] = {}
    at = 0
    for _ in range(block.rows):
        kind = int(numbers[at + 1])
        starts.setdefault(kind, []).append(at)
        at += 4 + NODES[kind]
    if at != len(numbers):
        raise InputError("its elements are not those that its header lists")
    return {kind: numbers[np.array(found)[:, None] + [0, *range(4, 4 + NODES[kind])]] for kind, found in starts.items()}
