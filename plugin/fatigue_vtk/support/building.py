"""VTK arrays and meshes from numpy's."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray
from vtkmodules.vtkCommonCore import vtkPoints, vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData, vtkTable, vtkUnstructuredGrid

from fatigue_core.support.arrays import Array

#: The values that VTK arrays share, each under the observer that lets go of them.
_shared_values: dict[Any, Any] = {}


def named_array(name: str, values: Array, components: Sequence[str] = (), copy: bool = True) -> Any:
    """A VTK array of numbers.

    Parameters
    ----------
    values : (tuples,) or (tuples, components)
    components
        The names of the components, if they have any.
    copy
        If False, the array shares the memory of `values`, and keeps them alive.
    """
    array = numpy_to_vtk(values, deep=copy)
    if not copy:
        _free_together(array)
    array.SetName(name)
    for index, component in enumerate(components):
        array.SetComponentName(index, component)
    return array


def _free_together(array: Any) -> None:
    """Have an array's shared values freed with it. In VTK's own attribute they would last a whole execution longer."""
    owner = array.GetBuffer() if hasattr(array, "GetBuffer") else array
    values = vars(owner).pop("_numpy_reference", None)
    if values is None:
        return

    def let_go(*_: Any) -> None:
        _shared_values.pop(let_go)

    # The module must hold both. Python's garbage collector would take an observer that only the array holds for dead
    # together with the array's Python wrapper, although the array lives on.
    _shared_values[let_go] = values
    owner.AddObserver("DeleteEvent", let_go)


def string_array(name: str, texts: Sequence[str]) -> vtkStringArray:
    """A VTK array of texts."""
    array = vtkStringArray()
    array.SetName(name)
    for text in texts:
        array.InsertNextValue(text)
    return array


def table(columns: Mapping[str, Any]) -> vtkTable:
    """A VTK table of named columns. Each is a list of texts, or one of numbers in which None stands for NaN."""
    made = vtkTable()
    for name, values in columns.items():
        column = np.array(values)
        if column.dtype.kind == "U":
            made.AddColumn(string_array(name, values))
        elif column.dtype == object:
            made.AddColumn(named_array(name, column.astype(float)))
        else:
            made.AddColumn(named_array(name, column))
    return made


def polygons(positions: Array, corners: Array | None = None, lines: Array | None = None) -> vtkPolyData:
    """Points, with polygons or lines between them.

    Parameters
    ----------
    positions : (points, 3)
    corners : (polygons, corners)
        The points of each polygon.
    lines : (lines, points in each)
        The points of each line.
    """
    surface = vtkPolyData()
    points = vtkPoints()
    points.SetData(named_array("Points", positions))
    surface.SetPoints(points)
    if corners is not None:
        surface.SetPolys(_cell_array(np.arange(len(corners) + 1) * corners.shape[1], corners.ravel()))
    if lines is not None:
        surface.SetLines(_cell_array(np.arange(len(lines) + 1) * lines.shape[1], lines.ravel()))
    return surface


def _cell_array(offsets: Array, connectivity: Array) -> vtkCellArray:
    cells = vtkCellArray()
    cells.SetData(*(numpy_to_vtkIdTypeArray(each.astype(np.int64), deep=True) for each in (offsets, connectivity)))
    return cells


def unstructured_grid(positions: Array, node_ids: Array | None, cell_types: Array, offsets: Array,
                      connectivity: Array) -> vtkUnstructuredGrid:
    """A mesh of any cells.

    Parameters
    ----------
    positions : (points, 3)
    node_ids : (points,) or None
        The solver's node numbers.
    cell_types : (cells,)
        VTK's numbers for the types.
    offsets : (cells + 1,)
        Where each cell's points begin in `connectivity`.
    connectivity
        The points of all cells, counted from 0, one cell after another.
    """
    mesh = vtkUnstructuredGrid()
    points = vtkPoints()
    points.SetData(named_array("Points", positions))
    mesh.SetPoints(points)
    if node_ids is not None:
        mesh.GetPointData().AddArray(named_array("NodeId", node_ids))
    if len(cell_types):
        mesh.SetCells(named_array("Types", cell_types.astype("u1")), _cell_array(offsets, connectivity))
    return mesh
