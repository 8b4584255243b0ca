"""Ansys .rst: averaged stresses at the corner nodes of solids, in global axes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from ansys.mapdl.reader import read_binary
from vtkmodules.util.numpy_support import vtk_to_numpy

from fatigue_core import InputError

_BUCKLING, _MODAL, _HARMONIC = 1, 2, 3
# By VTK's linear cell type: vertex, line, triangle, quadrilateral, tetrahedron, hexahedron, wedge, pyramid.
_CORNERS = {1: 1, 3: 2, 5: 3, 9: 4, 10: 4, 12: 8, 13: 6, 14: 5}
_SHELLS = {28, 41, 43, 61, 63, 93, 181, 208, 209, 281}


def extract(path: str) -> Iterator[dict[str, Any]]:
    result = read_binary(path)
    analysis = result._resultheader["kan"]
    if analysis == _HARMONIC:
        raise InputError("its steps are frequencies, not a history. Use a static or transient result.")
    if _SHELLS & set(result.mesh.etype.tolist()):
        raise InputError("it has shells, of which ansys-mapdl-reader gives only one face. "
                         "Export the stresses of both faces as a table.")
    # Ansys keeps no stress at mid-side nodes.
    grid = result.grid.linear_copy()
    nodes, starts = grid.cell_connectivity, vtk_to_numpy(grid.GetCells().GetOffsetsArray())
    cells = [nodes[start:start + _CORNERS.get(kind, 0)] for start, kind in zip(starts, grid.celltypes.tolist())]
    corners, connectivity = np.unique(np.concatenate(cells), return_inverse=True)
    node_ids = np.asarray(grid.point_data["ansys_node_num"])[corners]
    sizes = list(map(len, cells))
    yield {"points": grid.points[corners], "node_ids": node_ids, "offsets": np.r_[0, np.cumsum(sizes)],
           "connectivity": connectivity, "cell_types": grid.celltypes, "warnings": np.array([], str)}
    for step in range(result.nsets):
        numbers, stress = result.nodal_stress(step)
        order = np.argsort(numbers)
        yield {"time": result.time_values[step], "is_eigenmode": analysis in (_BUCKLING, _MODAL),
               "stress": stress[order[np.searchsorted(numbers, node_ids, sorter=order)]]}
