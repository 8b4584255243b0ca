"""Splitting a million nodes of quadratic cells into linear ones, against ParaView's Tetrahedralize."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any

import numpy as np
from vtkmodules import vtkCommonDataModel as kinds
from vtkmodules.vtkFiltersGeneral import vtkDataSetTriangleFilter

from fatigue_vtk.results.linear_cells import split_quadratic_cells
from fatigue_vtk.support.building import unstructured_grid

# Six tetrahedra fill a cube: one with these edges from the origin, for each order of the axes.
_TETRAHEDRON = np.array([(1, 0, 0), (1, 1, 0), (1, 1, 1)])
_ORDERS = [(0, 1, 2), (1, 2, 0), (2, 0, 1), (0, 2, 1), (2, 1, 0), (1, 0, 2)]


def cube(kind: int, side: int, turned: bool = False) -> Any:
    """`side` cubes each way, as bricks or as six tetrahedra each. With `turned`, every other brick lies on its side."""
    cell = kinds.vtkGenericCell()
    cell.SetCellType(kind)
    places = np.rint(2 * np.reshape(cell.GetParametricCoords(), (-1, 3))).astype(int)
    if kind == kinds.VTK_QUADRATIC_TETRA:
        filling = np.array([(places @ _TETRAHEDRON)[:, order] for order in _ORDERS])
    else:
        filling = places[None]
    strides = (2 * side + 1) ** np.arange(3)
    corners = 2 * np.indices((side,) * 3).reshape(3, -1).T @ strides
    nodes = corners[:, None, None] + filling @ strides
    if turned:
        nodes[::2] = corners[::2, None, None] + np.roll(filling, 1, axis=2) @ strides
    used, numbers = np.unique(nodes.ravel(), return_inverse=True)
    count = nodes.size // len(places)
    return unstructured_grid((used[:, None] // strides % (2 * side + 1)).astype(float), None, np.full(count, kind),
                             len(places) * np.arange(count + 1), numbers)


def ours(mesh: Any) -> Any:
    split = mesh.NewInstance()
    split.ShallowCopy(mesh)
    split_quadratic_cells(split)
    return split


def tetrahedralize(mesh: Any) -> Any:
    splitter = vtkDataSetTriangleFilter()
    splitter.SetInputData(mesh)
    splitter.Update()
    return splitter.GetOutput()


def measure(split: Callable[[Any], Any], mesh: Any) -> str:
    began = time.process_time()
    result = split(mesh)
    seconds = time.process_time() - began
    result.Squeeze()
    return (f"{result.GetNumberOfCells() / mesh.GetNumberOfCells():.0f} cells, "
            f"{result.GetActualMemorySize() / 1024:.0f} MB, {seconds:.2f} s")


def main() -> None:
    print("| Mesh | Nodes | As given | Split: for each cell, memory, CPU | Tetrahedralize |\n|---|--:|--:|--:|--:|")
    for name, *shape in (("20-node bricks, swept", kinds.VTK_QUADRATIC_HEXAHEDRON, 63),
                         ("20-node bricks, any way round", kinds.VTK_QUADRATIC_HEXAHEDRON, 63, True),
                         ("10-node tetrahedra", kinds.VTK_QUADRATIC_TETRA, 50)):
        mesh = cube(*shape)
        print(f"| {name} | {mesh.GetNumberOfPoints():,} | {mesh.GetActualMemorySize() / 1024:.0f} MB | "
              f"{measure(ours, mesh)} | {measure(tetrahedralize, mesh)} |", flush=True)


if __name__ == "__main__":
    main()
