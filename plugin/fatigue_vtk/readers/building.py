"""VTK arrays and meshes from numpy's."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkUnstructuredGrid

from fatigue_core.arrays import Array


def named_array(name: str, values: Array, components: Sequence[str] = ()) -> Any:
    array = numpy_to_vtk(values, deep=True)
    array.SetName(name)
    for index, component in enumerate(components):
        array.SetComponentName(index, component)
    return array


def unstructured_grid(positions: Array, node_ids: Array | None, cell_types: Array, offsets: Array,
                      connectivity: Array) -> vtkUnstructuredGrid:
    mesh, points, cells = vtkUnstructuredGrid(), vtkPoints(), vtkCellArray()
    points.SetData(named_array("Points", positions))
    mesh.SetPoints(points)
    if node_ids is not None:
        mesh.GetPointData().AddArray(named_array("NodeId", node_ids))
    if len(cell_types):
        cells.SetData(*(numpy_to_vtkIdTypeArray(each.astype(np.int64), deep=True) for each in (offsets, connectivity)))
        mesh.SetCells(named_array("Types", cell_types.astype("u1")), cells)
    return mesh
