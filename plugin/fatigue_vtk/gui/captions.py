"""What a render view says about the results that it shows: the verdict, its warnings, and the hot spots' marks."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..results import manual_entries, verdict
from ..results.colour_scales import FAILING, PASSING
from ..results.summary import probe_lines
from . import colours, session
from .overlay import BLACK, WHITE, Box, Mark

_DARK, _AMBER = (0.1, 0.1, 0.12), (1.0, 0.85, 0.4)
_HEADLINE_COLOURS = {verdict.FAILS: (FAILING[-1], WHITE), verdict.PASSES: (PASSING[-1], WHITE),
                     verdict.IN_DOUBT: (_AMBER, BLACK)}
_MOST_WARNINGS = 5
# A legend's WindowLocation.
_UPPER_RIGHT = 5


def boxes_for(view: Any) -> list[Box]:
    """The verdict of each analysis that the view shows, itself or through later filters, and what a probe found."""
    sources = [session.source_of(representation)[0] for representation in session.shown_in(view)]
    probes = [source for source in sources if session.is_probe(source)]
    behind = [analysis for source in sources if source not in probes for analysis in session.analyses_behind(source)]
    analyses = [(name, source) for name, source in session.registered("sources") if source in behind]
    boxes = []
    for name, analysis in analyses:
        if session.is_on(analysis, "ShowVerdict"):
            prefix = f"{name}: " if len(analyses) > 1 else ""
            # A probe shares the window with its chart, which leaves this view little room.
            boxes += _verdict_boxes(*session.last_result(analysis), prefix, is_brief=bool(probes))
    if boxes and colours.has_users_colours(view):
        boxes.append(Box(["The colour scale is your own, so red need not mean failure."], _DARK))
    for probe in probes:
        summary, error = session.last_result(probe)
        if session.is_on(probe, "ShowText") and (summary or error):
            boxes.append(Box(probe_lines(summary) if summary else [error], _DARK, most_lines=4))
    return boxes


def has_upper_legend(view: Any) -> bool:
    """Whether a legend stands in the top right corner, where ParaView puts a view's second one."""
    legends = [each for each in session.linked(view, "Representations")
               if each.GetXMLName() == "ScalarBarWidgetRepresentation" and session.is_on(each, "Visibility")]
    return any(session.elements_of(legend, "WindowLocation") == [_UPPER_RIGHT] for legend in legends)


def marks_for(view: Any) -> list[Mark]:
    """The hot spots that lie within what is shown, so that a slice is not marked with those far from it."""
    marks = []
    for representation in session.shown_in(view):
        source, port = session.source_of(representation)
        if session.is_probe(source):
            continue
        low, high = np.reshape(source.GetDataInformation(port).GetBounds(), (3, 2)).T
        margin = 1e-3 * np.max(high - low)
        for analysis in session.analyses_behind(source):
            if not session.is_on(analysis, "MarkHotSpots"):
                continue
            for number, spot in enumerate(session.last_result(analysis)[0].get("hot_spots", ()), 1):
                position = spot["position"]
                if (low - margin <= position).all() and (position <= high + margin).all():
                    marks.append(Mark(number, tuple(as_drawn(representation, np.array(position)).tolist())))
    return list(dict.fromkeys(marks))


def as_drawn(representation: Any, positions: Any) -> Any:
    """Positions (…, 3) after any shift, turn or scale that the display properties give the part."""
    drawing = representation.GetClientSideObject()
    if hasattr(drawing, "GetActiveRepresentation"):
        drawing = drawing.GetActiveRepresentation()
    if not hasattr(drawing, "GetActor"):
        return positions
    matrix = drawing.GetActor().GetMatrix()
    rows = np.array([[matrix.GetElement(row, column) for column in range(4)] for row in range(3)])
    return positions @ rows[:, :3].T + rows[:, 3]


def _verdict_boxes(summary: Mapping[str, Any], error: str, prefix: str, is_brief: bool) -> list[Box]:
    """A brief verdict leaves out the method, the material and the load, but no warning."""
    if error:
        return [Box([f"{prefix}NO RESULT"], _AMBER, BLACK, is_heading=True), Box([error], _DARK, most_lines=8)]
    if not summary:
        return []
    boxes = []
    if "verdict" in summary:
        ground, ink = _HEADLINE_COLOURS[summary["verdict"]]
        figures = verdict.key_figures(summary)
        if not is_brief:
            figures = [". ".join(figures), *verdict.conditions(summary)]
        boxes = [Box([prefix + verdict.headline(summary)], ground, ink, is_heading=True, most_lines=4),
                 Box(figures, _DARK)]
    warnings = verdict.true_warnings(summary)
    if warnings:
        boxes.append(Box(_warning_lines(warnings), _AMBER, BLACK, most_lines=6))
    return boxes


def _warning_lines(warnings: list[str]) -> list[str]:
    """Their entries in the manual are named once at the end, since several warnings often share one."""
    lines = [f"! {warning}" for warning in warnings]
    if len(lines) > _MOST_WARNINGS:
        further = len(lines) - _MOST_WARNINGS + 1
        lines[_MOST_WARNINGS - 1:] = [f"! {further} more warnings are in View > Output Messages."]
    return [*lines, f"See {manual_entries.PAGE}#{', #'.join(manual_entries.entries_of(warnings))}"]
