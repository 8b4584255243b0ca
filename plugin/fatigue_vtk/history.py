"""The stress of every location at the steps that were read, and where on the mesh each location is."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkDataObject

from fatigue_core import InputError
from fatigue_core.arrays import Array

from .blocks import blocks, copy_into, field_values, named_blocks, node_ids, topology
from .steps import format_steps
from .tensors import find_stress


@dataclass(frozen=True)
class Part:
    """The rows of a history that belong to one block, or to one face of a shell block."""

    block: int
    array: str
    association: str
    description: str
    rows: slice


@dataclass(frozen=True, eq=False)
class History:
    #: The input at the last step that held stress.
    mesh: vtkDataObject
    parts: list[Part]
    #: (locations, 1 + steps, 6), in the precision read. The unloaded state comes first, so adding it copies nothing.
    from_unloaded: Array
    steps: list[int]
    steps_without_stress: list[int]

    @property
    def stress(self) -> Array:
        return self.from_unloaded[:, 1:]

    def faces(self) -> list[tuple[slice, slice]]:
        """The rows of the bottom and the top of each block that has both."""
        return [(bottom.rows, top.rows) for bottom, top in zip(self.parts, self.parts[1:]) if bottom.block == top.block]

    def warnings(self) -> list[str]:
        lines = list(dict.fromkeys(field_values(self.mesh, "ReadWarning")))
        if self.steps_without_stress:
            lines.append(f"Left out for lack of stress: {format_steps(self.steps_without_stress)}.")
        if self.faces():
            lines.append("Both faces of shells are assessed. The maps show the worse one, and ShellFace says which.")
        assessed = {part.block for part in self.parts}
        passed = [name for block, (name, _) in enumerate(named_blocks(self.mesh)) if block not in assessed]
        if passed:
            lines.append(f"Blocks without stress are passed through unassessed: {', '.join(passed)}.")
        return lines

    def locate(self, row: int) -> dict[str, Any]:
        """Where a row lies. `id` is VTK's, within the block; `node_id` is the solver's."""
        part = next(part for part in self.parts if row < part.rows.stop)
        name, block = named_blocks(self.mesh)[part.block]
        index, numbers = row - part.rows.start, None
        if part.association == "points":
            position, numbers = list(block.GetPoint(index)), node_ids(block)
        else:
            position = np.mean([block.GetPoint(point) for point in _points_of(block.GetCell(index))], axis=0).tolist()
        return {"block": name or None, "association": part.association, "id": index,
                "node_id": None if numbers is None else int(numbers.GetTuple1(index)), "position": position}


def read_history(read_step: Callable[[int], vtkDataObject], steps: Sequence[int], array: str | None, order: str,
                 progress: Callable[[float], None]) -> History:
    mesh, stress = None, np.empty(0)
    parts: list[Part] = []
    first_topology: list[Any] = []
    held: list[int] = []
    without_stress: list[int] = []
    eigenmodes: list[int] = []
    for done, step in enumerate(steps):
        progress(done / len(steps))
        data = read_step(step)
        if not blocks(data):
            raise InputError(f"Step {step} is empty. Check that its file is there and complete, and that no filter "
                             "before this one removes the whole mesh.")
        if any(field_values(data, "Eigenmode")):
            eigenmodes.append(step)
            continue
        found, tensors = _stress_of(data, array, order)
        if not found:
            without_stress.append(step)
            continue
        step_topology = [topology(block) for block in blocks(data)]
        if not held:
            parts, first_topology = found, step_topology
            stress = np.zeros((parts[-1].rows.stop, 1 + len(steps) - done, 6), np.float32)
        elif step_topology != first_topology:
            raise InputError(f"The mesh changes between steps {held[0]} and {step}, so a location has no history. "
                             "Choose steps that share one mesh, check that no file is missing, and clip or threshold "
                             "after this filter.")
        elif found != parts:
            raise InputError(f"Steps {held[0]} and {step} hold their stress in different blocks or arrays. "
                             "Name the stress array, or extract the blocks that have it at every step.")
        held.append(step)
        stress = stress.astype(np.result_type(stress, *{each.dtype for each in tensors}), copy=False)
        for part, values in zip(parts, tensors):
            stress[part.rows, len(held)] = values
        mesh = copy_into(data.NewInstance(), data)

    if eigenmodes:
        raise InputError(f"Eigenmodes have an arbitrary scale and are not a load history ({format_steps(eigenmodes)}). "
                         + (f"Choose among {format_steps(held)}." if held else "Use a static or transient result."))
    if mesh is None:
        raise InputError((f"There is no stress array {array!r}" if array else "No stress tensor was found")
                         + f" in {format_steps(steps)}. The arrays are: {_array_names(data)}. "
                         "Name the stress array, choose another step, or have the solver write stress.")
    return History(mesh, parts, stress[:, :1 + len(held)], held, without_stress)


def _stress_of(data: vtkDataObject, array: str | None, order: str) -> tuple[list[Part], list[Array]]:
    parts: list[Part] = []
    tensors = []
    for number, block in enumerate(blocks(data)):
        first = find_stress(block, array, order)
        for source in filter(None, (first, first and first.other_face)):
            tensors.append(source.read(block))
            start = parts[-1].rows.stop if parts else 0
            parts.append(Part(number, source.name, source.association, source.description,
                              slice(start, start + len(tensors[-1]))))
    return parts, tensors


def _array_names(data: vtkDataObject) -> str:
    names = [fields.GetArrayName(index) for block in blocks(data)
             for fields in (block.GetPointData(), block.GetCellData()) for index in range(fields.GetNumberOfArrays())]
    return ", ".join(filter(None, dict.fromkeys(names))) or "none"


def _points_of(cell: Any) -> list[int]:
    return [cell.GetPointId(corner) for corner in range(cell.GetNumberOfPoints())]
