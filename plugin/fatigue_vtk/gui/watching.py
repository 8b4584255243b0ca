"""Watching ParaView's session for new views, colour maps and filters, and attaching our observers to them.

A Python plugin can only declare filters. All that it does to views is done from here, on the client.

Every observer is a function of a module, and never a closure. Python's garbage collector takes a closure for dead
together with the proxy's Python wrapper, although the proxy lives on, and its next event then crashes ParaView.
"""

from __future__ import annotations

import sys
import traceback
from typing import Any

from paraview.modules.vtkRemotingServerManager import vtkSMProxyManager
from vtkmodules.util.misc import calldata_type
from vtkmodules.vtkCommonCore import VTK_INT, VTK_STRING

from . import buttons, captions, chart_titles, colours, line_plots, material_strengths, session
from .overlay import overlay_of

# An event that nothing sends. An observer of it marks a proxy as seen, for just as long as that lives.
_SEEN = 17_000


def watch() -> None:
    """Call it when the plugin is loaded."""
    manager = vtkSMProxyManager.GetProxyManager()
    if manager.HasObserver(_SEEN):
        return
    manager.AddObserver(_SEEN, print)
    chart_titles.hide_x_column()
    _attach_to_new_proxies(are_fresh=False)
    manager.AddObserver("RegisterEvent", _on_registration)


def _on_registration(*_: Any) -> None:
    # A script's own calls would stand above this one; ParaView's window is not written in Python.
    by_click = not _callers()
    manager = session.proxy_manager()
    _attach_to_new_proxies(are_fresh=bool(manager) and not manager.GetInLoadXMLState(), by_click=by_click)


def _callers() -> list[str]:
    """The names of the Python functions that led to the observer which asks."""
    observer = sys._getframe(1)
    return [frame.f_code.co_name for frame, _ in traceback.walk_stack(observer)][1:]


def _attach_to_new_proxies(are_fresh: bool, by_click: bool = False) -> None:
    """Proxies are not fresh if they come from a saved state, or were there before the plugin."""
    for _, view in _unseen("views"):
        if view.IsA("vtkSMRenderViewProxy"):
            view.AddObserver("StartEvent", _before_drawing)
            _annotations_renderer(view).AddObserver("StartEvent", _before_annotations)
        elif view.GetXMLName() == "XYChartView":
            view.AddObserver("StartEvent", _before_charting)
    for name, colour_map in _unseen("lookup_tables"):
        if are_fresh:
            colours.adopt(name, colour_map)
        if session.has_suggestions(colour_map):
            colour_map.GetProperty("RGBPoints").AddObserver("ModifiedEvent", _on_colour_points)
    for _, source in _unseen("sources"):
        if session.is_analysis(source) or session.is_probe(source):
            source.AddObserver("UpdatePropertyEvent", _on_property)
            source.AddObserver("UpdateDataEvent", _on_new_result)
            material_strengths.follow_choice(source)
        if session.is_analysis(source) and by_click:
            source.InvokeCommand("MadeInWindow")
        # With a server the algorithm is there, out of our reach.
        if source.GetXMLName() in line_plots.SAMPLING_FILTERS and source.GetClientSideObject():
            source.GetClientSideObject().AddObserver("EndEvent", _after_sampling)


def _unseen(group: str) -> list[tuple[str, Any]]:
    found = [(name, proxy) for name, proxy in session.registered(group) if not proxy.HasObserver(_SEEN)]
    for _, proxy in found:
        proxy.AddObserver(_SEEN, print)
    return found


def _annotations_renderer(view: Any) -> Any:
    return view.GetClientSideObject().GetNonCompositedRenderer()


@calldata_type(VTK_INT)
def _before_drawing(view: Any, _: str, is_dragged: int) -> None:
    if is_dragged:
        return
    # The drawing would do this first too, but the colours and the text depend on its result.
    view.Update()
    colours.follow_results(view)
    overlay = overlay_of(_annotations_renderer(view))
    overlay.show(captions.boxes_for(view), captions.marks_for(view), captions.has_upper_legend(view))


def _before_annotations(renderer: Any, _: str) -> None:
    overlay_of(renderer).lay_out(renderer)


def _before_charting(view: Any, _: str) -> None:
    view.Update()
    chart_titles.follow_probe(view)


@calldata_type(VTK_STRING)
def _on_property(source: Any, _: str, name: str) -> None:
    if name in buttons.ACTIONS:
        buttons.ACTIONS[name](source)


def _on_colour_points(points: Any, _: str) -> None:
    # A script's ColorBy fits the range to the data unasked, which would paint the worst of a passing part red.
    if "ColorBy" in _callers():
        colours.disregard_rescaling(points.GetParent())


def _on_new_result(source: Any, _: str) -> None:
    """The panel shows its buttons by the property JobState."""
    source.UpdatePropertyInformation()


def _after_sampling(algorithm: Any, _: str) -> None:
    line_plots.mend_samples(algorithm)
