"""Life maps side by side as a PNG, drawn with matplotlib, which needs neither a display nor OpenGL."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkDataSet
from vtkmodules.vtkFiltersCore import vtkTriangleFilter
from vtkmodules.vtkFiltersGeometry import vtkDataSetSurfaceFilter

import fatigue_core as fc
from fatigue_core.arrays import Array

# The viewer's right, up and backward directions: from +Y, turned a little so that one end shows.
_TURN = np.radians(14)
_VIEW = np.array([[np.cos(_TURN), -np.sin(_TURN), 0], [0, 0, -1], [np.sin(_TURN), np.cos(_TURN), 0]])
_LIGHT = np.array([0.48, 0.36, 0.8])
# Infinite life is drawn as this many decades above the longest finite one. Its cap would swamp the interpolation.
_BEYOND = 0.05


def save_life_maps(results: Mapping[str, vtkDataSet], heading: str, path: Path, view: Array = _VIEW,
                   label: str = "Life in cycles (grey: infinite)", longest: float = np.inf) -> None:
    """`results` are outputs of Fatigue Life on points, by title. They share one colour scale, with short life red.

    The rows of `view` are the viewer's right, up and backward directions. Lives above `longest` are grey.
    """
    lives = [np.where(life > np.log10(longest), np.inf, life) for life in map(_log_life, results.values())]
    finite = np.concatenate([life[np.isfinite(life)] for life in lives])
    scale = ScalarMappable(LogNorm(10 ** finite.min(), 10 ** finite.max()),
                           colormaps["RdYlBu"].with_extremes(over="0.85"))
    figure = Figure(figsize=(6 * len(results), 3.6), layout="constrained")
    panels = figure.subplots(1, len(results), squeeze=False)[0]
    for panel, (title, mesh), life in zip(panels, results.items(), lives):
        corners, log_life = _surface(mesh, np.minimum(life, finite.max() + _BEYOND), view)
        normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        brightness = 0.45 + 0.55 * np.abs(normals @ _LIGHT) / np.linalg.norm(normals, axis=1)
        colours = scale.to_rgba(10**log_life)[:, :3] * brightness[:, None]
        back_to_front = corners[:, :, 2].mean(axis=1).argsort()
        panel.add_collection(PolyCollection(list(corners[back_to_front, :, :2]), facecolors=colours[back_to_front],
                                            edgecolors="face", linewidths=0.5, antialiaseds=False))
        panel.autoscale()
        panel.set(title=title, aspect="equal")
        panel.set_axis_off()
    figure.colorbar(scale, ax=list(panels), orientation="horizontal", extend="max", shrink=0.5, aspect=35,
                    label=label)
    figure.suptitle(heading)
    figure.savefig(path, dpi=150)


def _log_life(mesh: vtkDataSet) -> Array:
    status, log_life = (vtk_to_numpy(mesh.GetPointData().GetArray(name)) for name in ("Status", "LogLife"))
    return np.where(status & int(fc.Status.INFINITE_LIFE), np.inf, log_life)


def _surface(mesh: vtkDataSet, values: Array, view: Array) -> tuple[Array, Array]:
    """Small triangles (triangles, 3, 3) that follow the curved faces, as the viewer sees them, and a value on each."""
    bare = mesh.NewInstance()
    bare.CopyStructure(mesh)
    bare.GetPointData().SetScalars(numpy_to_vtk(values, deep=True))
    faces, triangles = vtkDataSetSurfaceFilter(), vtkTriangleFilter()
    faces.SetInputData(bare)
    faces.SetNonlinearSubdivisionLevel(3)
    triangles.SetInputConnection(faces.GetOutputPort())
    triangles.Update()
    surface = triangles.GetOutput()
    nodes = vtk_to_numpy(surface.GetPolys().GetConnectivityArray()).reshape(-1, 3)
    points = vtk_to_numpy(surface.GetPoints().GetData()) @ view.T
    return points[nodes], vtk_to_numpy(surface.GetPointData().GetScalars())[nodes].mean(axis=1)
