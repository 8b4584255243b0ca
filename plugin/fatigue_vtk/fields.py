"""Results as arrays on the mesh."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkDataObject

import fatigue_core as fc
from fatigue_core.arrays import Array

from .blocks import blocks, copy_into
from .history import History

#: No field is larger, since a colour map cannot span an infinite range.
CAP = 1e12
# Flags that matter on either face of a shell.
_OVERLOADS = fc.Status.YIELDING | fc.Status.STATIC_FAILURE


def life_fields(result: fc.Result | fc.Comparison) -> dict[str, Array]:
    """The fields that one criterion and an envelope of several have in common."""
    return {"Life": result.life, "LogLife": np.log10(np.minimum(result.life, CAP)), "Damage": result.damage,
            "FatigueIndex": result.fatigue_index, "SafetyFactor": result.safety_factor, "Status": result.status}


def of_worse_face(fields: Mapping[str, Array], history: History) -> tuple[Mapping[str, Array], Array]:
    """The fields with the worse face's values in the rows of both faces, and one row for each location."""
    life, index = fields["Life"], fields["FatigueIndex"]
    rows = np.arange(len(life))
    if not history.faces():
        return fields, rows
    face, overloads = np.full(len(life), -1, np.int8), fields["Status"] & np.uint32(_OVERLOADS)
    for bottom, top in history.faces():
        by_life = (life[top] < life[bottom]) | (life[top] > life[bottom])
        # An unknown index counts as the worse.
        top_is_worse = np.where(by_life, life[top] < life[bottom], (index[top] > index[bottom]) | np.isnan(index[top]))
        rows[bottom] = rows[top] = np.where(top_is_worse, rows[top], rows[bottom])
        face[bottom] = face[top] = top_is_worse
        overloads[bottom] = overloads[top] = overloads[bottom] | overloads[top]
    worse = {name: values[rows] for name, values in fields.items()}
    for name, values in fields.items():
        # Compared criteria, and the ends of a life band, need not agree on the worse face.
        if name.startswith(("Life", "FatigueIndex_")) and name != "Life":
            for bottom, top in history.faces():
                pick = np.maximum if name.startswith("FatigueIndex_") else np.minimum
                worse[name][bottom] = worse[name][top] = pick(values[bottom], values[top])
    return {**worse, "Status": worse["Status"] | overloads, "ShellFace": face}, np.unique(rows)


def capped(fields: Mapping[str, Array]) -> dict[str, Array]:
    """The fields within ±CAP, with a flag in Status wherever that changed one."""
    within = {**fields, "Status": fields["Status"].copy()}
    for name, values in fields.items():
        if values.dtype.kind == "f" and values.ndim == 1:
            within["Status"][np.abs(values) > CAP] |= np.uint32(fc.Status.CAPPED)
            within[name] = np.clip(values, -CAP, CAP)
    return within


def write_fields(output: vtkDataObject, history: History, fields: Mapping[str, Array]) -> list[str]:
    """Makes `output` the mesh with the fields. Returns the names of the input's arrays that they replace."""
    copy_into(output, history.mesh)
    parts = {part.block: part for part in history.parts}
    replaced = []
    for number, block in enumerate(blocks(output)):
        part = parts.get(number)
        on_points = (part or history.parts[0]).association == "points"
        arrays = block.GetPointData() if on_points else block.GetCellData()
        count = block.GetNumberOfPoints() if on_points else block.GetNumberOfCells()
        # ParaView first colours by the active scalars, and prefers those on points.
        block.GetPointData().SetActiveAttribute(-1, arrays.SCALARS)
        for name, values in fields.items():
            if arrays.HasArray(name):
                replaced.append(name)
            array = numpy_to_vtk(values[part.rows] if part else _unassessed(name, values, count), deep=True)
            array.SetName(name)
            arrays.AddArray(array)
        arrays.SetActiveScalars("LogLife")
    return list(dict.fromkeys(replaced))


def write_texts(output: vtkDataObject, texts: Mapping[str, str]) -> None:
    """As field data, on each block too, so that the texts survive extracting one."""
    for data in (output, *blocks(output)):
        for name, text in texts.items():
            data.GetFieldData().AddArray(string_array(name, [text]))


def string_array(name: str, texts: Sequence[str]) -> vtkStringArray:
    array = vtkStringArray()
    array.SetName(name)
    for text in texts:
        array.InsertNextValue(text)
    return array


def _unassessed(name: str, like: Array, count: int) -> Array:
    nothing = int(fc.Status.NO_STRESS) if name == "Status" else np.nan if like.dtype.kind == "f" else -1
    return np.full((count, *like.shape[1:]), nothing, like.dtype)
