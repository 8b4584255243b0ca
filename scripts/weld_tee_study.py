"""Print the table of the tee in docs/welds.md. It needs CalculiX, and takes a minute or two."""

from __future__ import annotations

import sys
import tempfile
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(ROOT), str(ROOT / "plugin"), str(ROOT / "tests")]

import numpy as np  # noqa: E402
from vtkmodules.vtkCommonDataModel import vtkDataObject  # noqa: E402

from fatigue_core import Status  # noqa: E402
from fatigue_vtk.analyses.welds import LinearizeStress  # noqa: E402
from support.joints import TOE, Assessed, weld_filter  # noqa: E402
from support.meshes import field  # noqa: E402
from support.solved_tee import solved  # noqa: E402

ELEMENTS = {"C3D20R": "Quadratic, reduced integration", "C3D20": "Quadratic", "C3D8I": "Linear, incompatible modes",
            "C3D8": "Linear", "C3D8R": "Linear, reduced integration"}
#: The elements' length in mm, and their number through the plate.
MESHES = ((1, 10), (2, 5), (2, 3), (2.5, 4), (10 / 3, 3), (4, 4), (4, 2), (5, 3), (5, 2))
LOADS = ("pulled", "bent", "carried")
METHODS = ("hot-spot", "through-thickness")


def under_toe(mesh: vtkDataObject, size: float) -> float:
    """Membrane plus bending stress at the surface, in the section under the toe."""
    line = weld_filter(mesh, analysis=LinearizeStress, start=[TOE, size, 0], end=[TOE, size, -10]).run()
    return abs(float(field(line, "MembranePlusBending")[0, 0]))


def stresses(element: str) -> dict[str, list[float]]:
    """In MPa, of all meshes and loads, by the table's column."""
    found = defaultdict(list)
    for size, layers in MESHES:
        for load in LOADS:
            with tempfile.TemporaryDirectory() as folder:
                mesh = solved(Path(folder), element, size, layers, load)
            for method in METHODS:
                result = Assessed(mesh, toe_points=[TOE, size, 0], method=method)
                is_flagged = (result["Status"] & int(Status.COARSE_AT_TOE)).any()
                found["flagged" if is_flagged else method].append(float(np.median(result["NormalRange"])))
                if method == "through-thickness" and not is_flagged:
                    found["under the toe"].append(under_toe(mesh, size))
    return found


def span(values: list[float]) -> str:
    if not values:
        return "none"
    low, high = round(min(values)), round(max(values))
    return str(low) if low == high else f"{low} to {high}"


if __name__ == "__main__":
    for element, label in ELEMENTS.items():
        found = stresses(element)
        cells = [span(found[column]) for column in (*METHODS, "under the toe", "flagged")]
        print(f"| {label} | {' | '.join(cells)} |", flush=True)
