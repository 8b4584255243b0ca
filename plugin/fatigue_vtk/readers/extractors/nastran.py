"""Nastran .op2: unaveraged stresses at the corners of solids and shells, so each element has points of its own."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from pyNastran.op2.op2_geom import read_op2_geom
from vtkmodules import vtkCommonDataModel as cells

from fatigue_core import InputError

_SOLIDS = {"ctetra": (cells.VTK_TETRA, 4), "cpyram": (cells.VTK_PYRAMID, 5), "cpenta": (cells.VTK_WEDGE, 6),
           "chexa": (cells.VTK_HEXAHEDRON, 8)}
_SHAPES = {**_SOLIDS, **dict.fromkeys(("ctria3", "ctria6", "ctriar"), (cells.VTK_TRIANGLE, 3)),
           **dict.fromkeys(("cquad4", "cquad8", "cquadr"), (cells.VTK_QUAD, 4))}
_EIGENMODES = (2, 8, 9)
_CENTRE = 0


def extract(path: str) -> Iterator[dict[str, Any]]:
    model = read_op2_geom(path, debug=None, xref=False, validate=False, build_dataframe=False)
    if not model.elements:
        raise InputError("it holds no mesh. Solve with PARAM,POST,-1 and PARAM,OGEOM,YES.")
    model.cross_reference(xref_elements=False, xref_nodes_with_elements=False, xref_properties=False,
                          xref_masses=False, xref_materials=False, xref_loads=False, xref_constraints=False,
                          xref_aero=False, xref_sets=False, xref_optimization=False)
    tables = {kind: found for kind in _SHAPES if (found := getattr(model.op2_results.stress, f"{kind}_stress"))}
    if not tables:
        raise InputError("it holds no stress of solids or homogeneous shells. Solve with STRESS(PLOT,CORNER)=ALL.")
    cases = list(next(iter(tables.values())))
    if any(set(found) != set(cases) for found in tables.values()):
        raise InputError("its subcases hold stress in different elements. Ask for the same output in each.")
    if any(table.is_complex for found in tables.values() for table in found.values()):
        raise InputError("its steps are frequencies, not a history. Use a static or transient result.")

    elements = {kind: np.unique(found[cases[0]].element_node[:, 0]).tolist() for kind, found in tables.items()}
    corners = {kind: [(element, node) for element in numbers
                      for node in model.elements[element].node_ids[:_SHAPES[kind][1]]]
               for kind, numbers in elements.items()}
    node_ids = [node for pairs in corners.values() for _, node in pairs]
    cell_types, sizes = np.array([_SHAPES[kind] for kind, numbers in elements.items() for _ in numbers]).T
    warnings = ["Nastran's stresses are in each element's or material's axes, and so are the planes found."]
    if len(sizes) < len(model.elements):
        warnings.append(f"{len(model.elements) - len(sizes)} of {len(model.elements)} elements are left out: bars, "
                        "composites and any other without a stress tensor in the file.")
    centred = [kind.upper() for kind, found in tables.items() if not found[cases[0]].element_node[:, 1].any()]
    if centred:
        warnings.append(f"{', '.join(centred)} have stress only at their centres, which may miss the peak.")
    yield {"points": [model.nodes[node].get_position() for node in node_ids], "node_ids": node_ids,
           "offsets": np.r_[0, sizes.cumsum()], "connectivity": np.arange(len(node_ids)), "cell_types": cell_types,
           "warnings": warnings}

    for case in cases:
        rows = {kind: _rows(found[case], corners[kind]) for kind, found in tables.items()}
        first = next(iter(tables.values()))[case]
        faces = {"stress": 0} if set(tables) <= set(_SOLIDS) else {"stress_bottom": 0, "stress_top": 1}
        for step in range(len(first.data)):
            yield {"time": float(first._times[step]), "is_eigenmode": first.analysis_code in _EIGENMODES, **{
                name: np.concatenate([_tensors(kind, found[case].data[step], rows[kind], fibre)
                                      for kind, found in tables.items()]) for name, fibre in faces.items()}}


def _rows(table: Any, corners: list[tuple[int, int]]) -> np.ndarray:
    """The first row of each corner, or else of its element's centre."""
    first = {tuple(pair): row for row, pair in reversed(list(enumerate(table.element_node.tolist())))}
    return np.array([first[corner] if corner in first else first[corner[0], _CENTRE] for corner in corners])


def _tensors(kind: str, values: np.ndarray, rows: np.ndarray, fibre: int) -> np.ndarray:
    if kind in _SOLIDS:
        return values[rows, :6]
    tensors = np.zeros((len(rows), 6), values.dtype)
    # A shell has a row for each fibre: its distance, then XX, YY and XY.
    tensors[:, [0, 1, 3]] = values[rows + fibre, 1:4]
    return tensors
