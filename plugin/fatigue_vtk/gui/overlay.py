"""Text and numbered marks, drawn over a render view.

They are VTK's actors on the client and no objects of ParaView's pipeline. So they are made anew from the result at
each drawing, and can neither go stale in a saved state nor be left behind by Undo or Delete.
"""

from __future__ import annotations

import importlib.util
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from vtkmodules.vtkCommonCore import VTK_FONT_FILE, vtkFloatArray, vtkWeakReference
from vtkmodules.vtkFiltersSources import vtkDiskSource
from vtkmodules.vtkRenderingCore import vtkActor2D, vtkCoordinate, vtkPolyDataMapper2D, vtkTextActor

Colour = Sequence[float]
WHITE, BLACK = (1.0, 1.0, 1.0), (0.0, 0.0, 0.0)
# Lengths are in points, which are pixels but for a screen or a screenshot of higher resolution.
_MARGIN, _RING_RADIUS, _NUMBER_SIZE = 6, 7, 13
_NARROW_VIEW, _LEGEND_WIDTH = 500, 100
# The width of a letter is a share of the font's size, and the longest line is in letters.
_LETTER_WIDTH, _LONGEST_LINE = 0.55, 140
# A spot counts as hidden if the surface lies this share of the camera's distance in front of it.
_HIDDEN_DEPTH = 0.02


class Box(NamedTuple):
    """Paragraphs on a coloured ground."""

    paragraphs: Sequence[str]
    ground: Colour
    ink: Colour = WHITE
    is_heading: bool = False
    #: A paragraph is cut short after this many lines.
    most_lines: int = 2


class Mark(NamedTuple):
    number: int
    position: Sequence[float]


class Overlay:
    """Of one view."""

    def __init__(self) -> None:
        self._boxes: Sequence[Box] = ()
        self._marks: Sequence[Mark] = ()
        self._avoids_legend = False
        self._drawn: Any = None
        self._actors: list[Any] = []
        self._mark_actors: list[list[Any]] = []

    def show(self, boxes: Sequence[Box], marks: Sequence[Mark], avoids_legend: bool) -> None:
        """From the next drawing on. The boxes stand below each other in the top left corner.

        With `avoids_legend` they leave room for a legend at the right edge.
        """
        self._boxes, self._marks, self._avoids_legend = boxes, marks, avoids_legend

    def lay_out(self, renderer: Any) -> None:
        """Call it when the view's renderer for annotations starts, which is after the part has been drawn."""
        pixels_per_point = renderer.GetRenderWindow().GetDPI() / 72
        wanted = (self._boxes, self._marks, self._avoids_legend, renderer.GetSize(), pixels_per_point)
        if wanted != self._drawn:
            self._drawn = wanted
            self._make_actors(renderer, pixels_per_point)
        for mark, actors in zip(self._marks, self._mark_actors):
            opacity = _opacity(mark, renderer)
            ring_outline, ring, number = actors
            for actor in actors:
                actor.SetVisibility(opacity > 0)
            ring_outline.GetProperty().SetOpacity(opacity)
            ring.GetProperty().SetOpacity(opacity)
            number.GetTextProperty().SetOpacity(opacity)
            number.GetTextProperty().SetBackgroundOpacity(opacity)

    def _make_actors(self, renderer: Any, pixels_per_point: float) -> None:
        for actor in self._actors:
            renderer.RemoveViewProp(actor)
        self._mark_actors = [_mark_actors(mark, pixels_per_point) for mark in self._marks]
        # The worst spot is drawn last, over the others, and the text over all.
        self._actors = [actor for actors in reversed(self._mark_actors) for actor in actors]
        margin = _MARGIN * pixels_per_point
        top = -margin
        room = (renderer.GetSize()[0] - 2 * margin) / pixels_per_point
        if self._avoids_legend:
            room -= _LEGEND_WIDTH
        for box in self._boxes:
            actor, size = _box_actor(box, room), [0.0, 0.0]
            _place(actor, (margin, top), _top_left())
            actor.GetSize(renderer, size)
            top -= size[1]
            self._actors.append(actor)
        for actor in self._actors:
            renderer.AddViewProp(actor)


# Each renderer is held weakly, so that its overlay goes when its view has gone.
_overlays: list[tuple[vtkWeakReference, Overlay]] = []


def overlay_of(renderer: Any) -> Overlay:
    """The overlay of a view's renderer for annotations, made at the first call."""
    _overlays[:] = [(owner, overlay) for owner, overlay in _overlays if owner.Get() is not None]
    for owner, overlay in _overlays:
        if owner.Get() is renderer:
            return overlay
    owner, overlay = vtkWeakReference(), Overlay()
    owner.Set(renderer)
    _overlays.append((owner, overlay))
    return overlay


def _opacity(mark: Mark, renderer: Any) -> float:
    """Faint if the part hides the spot, and 0 if the spot is out of the picture."""
    camera = renderer.GetActiveCamera()

    def depth(point: Sequence[float]) -> float:
        return float(np.subtract(point, camera.GetPosition()) @ camera.GetDirectionOfProjection())

    renderer.SetWorldPoint(*mark.position, 1.0)
    renderer.WorldToDisplay()
    x, y, _ = renderer.GetDisplayPoint()
    if depth(mark.position) <= 0 or not np.isfinite([x, y]).all() or not renderer.IsInViewport(int(x), int(y)):
        return 0.0
    # The renderer's own GetZ always gives 1 here in ParaView 5.13.
    drawn_depth = vtkFloatArray()
    renderer.GetRenderWindow().GetZbufferData(int(x), int(y), int(x), int(y), drawn_depth)
    renderer.SetDisplayPoint(x, y, drawn_depth.GetValue(0))
    renderer.DisplayToWorld()
    surface = renderer.GetWorldPoint()[:3]
    return 0.4 if depth(surface) < (1 - _HIDDEN_DEPTH) * depth(mark.position) else 1.0


def _box_actor(box: Box, room: float) -> vtkTextActor:
    size = 12 if room > _NARROW_VIEW else 11
    if box.is_heading:
        size += 4 if room > _NARROW_VIEW else 2
    letter = size * _LETTER_WIDTH * (1.15 if box.is_heading else 1)
    width = int(np.clip(room / letter, 16, _LONGEST_LINE))
    lines = [line for paragraph in box.paragraphs for line in textwrap.wrap(
        paragraph, width, subsequent_indent="   ", max_lines=box.most_lines, placeholder=" …")]
    actor = _text_actor("\n".join(f" {line} " for line in lines), size, box.ink, box.ground, box.is_heading)
    actor.GetTextProperty().SetVerticalJustificationToTop()
    actor.GetTextProperty().SetLineSpacing(1.15)
    return actor


def _mark_actors(mark: Mark, pixels_per_point: float) -> list[Any]:
    """A ring, which leaves the spot's colour to be seen, and the number beside it."""
    radius = _RING_RADIUS * pixels_per_point
    spot = vtkCoordinate()
    spot.SetCoordinateSystemToWorld()
    spot.SetValue(*mark.position)
    actors = [_ring(0.75 * radius, 1.3 * radius, BLACK), _ring(0.9 * radius, 1.15 * radius, WHITE)]
    for ring in actors:
        _place(ring, (0, 0), spot)
    number = _text_actor(f" {mark.number} ", _NUMBER_SIZE, BLACK, WHITE, is_bold=True)
    _place(number, (radius, radius), spot)
    return [*actors, number]


def _ring(inner: float, outer: float, colour: Colour) -> vtkActor2D:
    disk, mapper, actor = vtkDiskSource(), vtkPolyDataMapper2D(), vtkActor2D()
    disk.SetInnerRadius(inner)
    disk.SetOuterRadius(outer)
    disk.SetCircumferentialResolution(24)
    mapper.SetInputConnection(disk.GetOutputPort())
    actor.SetMapper(mapper)
    actor.GetProperty().SetColor(colour)
    return actor


def _text_actor(text: str, size: int, ink: Colour, ground: Colour, is_bold: bool) -> vtkTextActor:
    actor = vtkTextActor()
    # VTK would take a user's name with these signs for a formula or a table.
    actor.SetInput(text.replace("$", "\N{FULLWIDTH DOLLAR SIGN}").replace("|", "\N{BROKEN BAR}"))
    style = actor.GetTextProperty()
    style.SetFontSize(size)
    style.SetColor(ink)
    style.SetBackgroundColor(ground)
    style.SetBackgroundOpacity(0.9)
    style.SetBold(is_bold)
    font = _font_file(is_bold)
    if font:
        style.SetFontFamily(VTK_FONT_FILE)
        style.SetFontFile(str(font))
    return actor


def _font_file(is_bold: bool) -> Path | None:
    """matplotlib's, if it is there, since VTK's own font has no Greek letters."""
    matplotlib = importlib.util.find_spec("matplotlib")
    if matplotlib is None or matplotlib.origin is None:
        return None
    name = "DejaVuSans-Bold.ttf" if is_bold else "DejaVuSans.ttf"
    # Debian keeps matplotlib's data apart from its code.
    folders = [Path(matplotlib.origin).parent, Path("/usr/share/matplotlib")]
    return next(filter(Path.is_file, [folder / "mpl-data" / "fonts" / "ttf" / name for folder in folders]), None)


def _top_left() -> vtkCoordinate:
    corner = vtkCoordinate()
    corner.SetCoordinateSystemToNormalizedViewport()
    corner.SetValue(0, 1)
    return corner


def _place(actor: Any, pixels: tuple[float, float], origin: vtkCoordinate) -> None:
    position = actor.GetPositionCoordinate()
    position.SetCoordinateSystemToViewport()
    position.SetReferenceCoordinate(origin)
    position.SetValue(*pixels)
    actor.PickableOff()
