"""Runs inside ParaView, and reads what its views show from the objects that draw them and from their pixels.

No script can run between recorded clicks without emptying the Undo stack, but saving a state sends an event.
"""

import gc
import json

import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

_looks = []


def record_at_each_save():
    servermanager.ProxyManager().SMProxyManager.AddObserver("SaveStateEvent", _record)


def _record(*_):
    _looks.append([described(view) for view in simple.GetViews()])
    with open("looks.json", "w", encoding="utf-8") as file:
        json.dump(_looks, file)


def described(view):
    gc.collect()  # Our observers must outlive it.
    view.StillRender()
    visible = [each for each in view.Representations if each.GetProperty("Input") and each.Visibility]
    found = {"kind": view.GetXMLName(), "shown": [[each.Input.GetXMLName(), each.Input.Port] for each in visible]}
    if found["kind"] == "XYChartView":
        found.update(title=view.ChartTitle, logarithmic=view.LeftAxisLogScale)
    if found["kind"] == "RenderView":
        texts = [prop for prop in view.GetClientSideObject().GetNonCompositedRenderer().GetViewProps()
                 if prop.IsA("vtkTextActor") and prop.GetVisibility() and prop.GetInput()]
        legends = [each for each in view.Representations
                   if each.GetXMLName() == "ScalarBarWidgetRepresentation" and each.Visibility]
        marks = [each for each in texts if each.GetInput().strip().isdigit()]
        found.update(
            text=" ".join(" ".join(each.GetInput() for each in texts if each not in marks).split()),
            text_height=height_of(view, [each for each in texts if each not in marks]),
            marks={each.GetInput().strip(): each.GetTextProperty().GetOpacity() for each in marks},
            legends={each.Title: list(each.LookupTable.Annotations)[1::2] for each in legends},
            focus=list(view.GetActiveCamera().GetFocalPoint()), camera=list(view.GetActiveCamera().GetPosition()),
            **part_pixels(view))
    return found


def height_of(view, texts):
    """In pixels, of these texts below each other."""
    renderer, size, height = view.GetClientSideObject().GetNonCompositedRenderer(), [0.0, 0.0], 0.0
    for text in texts:
        text.GetSize(renderer, size)
        height += size[1]
    return height


def part_pixels(view):
    """How many are red, blue and grey, in a picture without text, marks and legends."""
    annotations = view.GetClientSideObject().GetNonCompositedRenderer()
    annotations.DrawOff()
    picture = view.SMProxy.CaptureWindow(1)
    annotations.DrawOn()
    return count_colours(vtk_to_numpy(picture.GetPointData().GetScalars()))


def count_colours(pixels):
    red, green, blue = pixels[:, :3].astype(int).T
    is_grey = (np.ptp(pixels[:, :3], axis=1) < 12) & (red > 40)
    return {"red": int(((red > 2 * green + 20) & (red > 2 * blue + 20)).sum()),
            "blue": int((blue > red + 45).sum()), "grey": int(is_grey.sum())}
