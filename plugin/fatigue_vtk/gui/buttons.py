"""What the buttons on the filters' panels do. Each acts on the client's views, and none runs a filter again."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from paraview.modules.vtkRemotingServerManager import vtkSMProxyManager

from ..output.surface import triangles, view_of
from ..support.blocks import blocks
from . import captions, chart_titles, colours, session

# The camera's distance from the worst spot, in diagonals of the part.
_DISTANCE = 1.6
# The share of a view's height that the map keeps above the table.
_MAP_SHARE = 0.68
_RAINFLOW_PORT = 5
# The probe's sphere is drawn smaller than would fit, to keep it clear of the text and the legend.
_SPHERE_SIZE = 0.85


def view_worst(analysis: Any) -> None:
    """Turns the camera of each view of the result to face the worst hot spot."""
    spots = session.last_result(analysis)[0].get("hot_spots")
    if not spots:
        return
    for view, representation in _views_of(analysis):
        spot = captions.as_drawn(representation, np.array(spots[0]["position"]))
        camera = view.GetActiveCamera()
        up, back = camera.GetViewUp(), -np.array(camera.GetDirectionOfProjection())
        corners = _drawn_triangles(representation)
        if len(corners):  # A server may keep the surface to itself.
            _, up, back = view_of(corners, spot)
        bounds = np.reshape(analysis.GetDataInformation(0).GetBounds(), (3, 2))
        diagonal = np.linalg.norm(np.diff(captions.as_drawn(representation, bounds.T), axis=0)) or 1.0
        placing = {"CameraFocalPoint": spot, "CenterOfRotation": spot, "CameraViewUp": up,
                   "CameraPosition": spot + _DISTANCE * diagonal * back, "CameraParallelScale": [diagonal / 2]}
        for name, values in placing.items():
            session.set_elements(view, name, [float(value) for value in values])
        view.UpdateVTKObjects()


def open_table(analysis: Any) -> None:
    """Shows the filter's table of worst locations below the map, unless a spreadsheet shows it already."""
    from paraview import servermanager, simple

    if not session.last_result(analysis)[0]:
        return
    sheets = [view for _, view in session.registered("views") if view.GetXMLName() == "SpreadSheetView"]
    if any(session.source_of(each) == (analysis, 1) for sheet in sheets for each in session.shown_in(sheet)):
        return
    active = simple.GetActiveView()
    layout = simple.GetLayout(active) if active else None
    sheet = simple.CreateView("SpreadSheetView")
    if layout:
        upper = layout.SplitVertical(layout.GetViewLocation(active), _MAP_SHARE)
        simple.AssignViewToLayout(sheet, layout, upper + 1)
    else:
        simple.AssignViewToLayout(sheet)
    simple.Show(simple.OutputPort(servermanager._getPyProxy(analysis), 1), sheet)
    simple.SetActiveView(active or sheet)
    _end_undo_history()


def open_diagrams(probe: Any) -> None:
    from paraview import servermanager

    if session.last_result(probe)[0]:
        lay_out_diagrams(servermanager._getPyProxy(probe))
        _end_undo_history()


def lay_out_diagrams(probe: Any) -> Any:
    """Shows all outputs of a Fatigue Probe, as `paraview.simple` wraps it, in a new layout, and returns that."""
    from paraview import simple

    summary, _ = session.last_result(probe.SMProxy)
    kinds = {port: "XYChartView" for port in range(1, len(summary["charts"]) + 1)}
    if "sphere" in summary:
        kinds = {0: "RenderView", **kinds}
    if "rainflow" in summary:
        kinds[_RAINFLOW_PORT] = "SpreadSheetView"
    layout = simple.CreateLayout("Fatigue Probe")
    if len(kinds) <= 3:
        cells = _split_into_columns(layout, 0, len(kinds))
    else:
        upper = layout.SplitVertical(0, 0.5)
        cells = _split_into_columns(layout, upper, 3) + _split_into_columns(layout, upper + 1, len(kinds) - 3)
    for cell, (port, kind) in zip(cells, kinds.items()):
        view = simple.CreateView(kind)
        simple.AssignViewToLayout(view, layout, cell)
        shown = simple.Show(simple.OutputPort(probe, port), view)
        if kind == "RenderView":
            shown.SetScalarBarVisibility(view, True)
            simple.ResetCamera(view)
            view.GetActiveCamera().Dolly(_SPHERE_SIZE)
        view.Update()
        if kind == "XYChartView":
            chart_titles.follow_probe(view.SMProxy)
    return layout


def _split_into_columns(layout: Any, cell: int, count: int) -> list[int]:
    """The cells, of equal width, that a cell of the layout is split into."""
    if count == 1:
        return [cell]
    left = layout.SplitHorizontal(cell, 1 / count)
    return [left, *_split_into_columns(layout, left + 1, count - 1)]


def reset_colours(analysis: Any) -> None:
    for view, _ in _views_of(analysis):
        colours.reset(view)


#: By the name of the button's property.
ACTIONS: dict[str, Callable[[Any], None]] = {
    "ViewWorst": view_worst, "HotSpotTable": open_table, "AllDiagrams": open_diagrams, "ResetColours": reset_colours}


def _views_of(analysis: Any) -> Iterator[tuple[Any, Any]]:
    """Each render view that shows the result, with the first representation that does."""
    for _, view in session.registered("views"):
        if not view.IsA("vtkSMRenderViewProxy"):
            continue
        for representation in session.shown_in(view):
            source, _ = session.source_of(representation)
            if not session.is_probe(source) and analysis in session.analyses_behind(source):
                yield view, representation
                break


def _drawn_triangles(representation: Any) -> Any:
    surface = representation.GetClientSideObject().GetRenderedDataObject(0)
    pieces = [triangles(block, np.zeros(block.GetNumberOfPoints()))[0] for block in blocks(surface)] if surface else []
    return captions.as_drawn(representation, np.concatenate([np.zeros((0, 3, 3)), *pieces]))


def _end_undo_history() -> None:
    """Call it after making views, as ParaView's own Python shell does.

    Undo would otherwise remove a filter from under views that it knows nothing of. And recording them is no way out,
    since ParaView can crash when it undoes the layout of a spreadsheet.
    """
    builder = vtkSMProxyManager.GetProxyManager().GetUndoStackBuilder()
    if builder is not None:  # Only the window has Undo.
        builder.GetUndoStack().Clear()
