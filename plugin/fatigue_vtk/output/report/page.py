"""The report's HTML. Every text passes through `escape`, since names come from users' files."""

from __future__ import annotations

import base64
import datetime
import io
import json
from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

import numpy as np
from matplotlib.figure import Figure

import fatigue_core as fc

from ...analyses.analysis import AnalysisSettings
from ...analyses.findings import Findings, Probed
from ...analyses.outcome import Outcome
from ...analyses.probing import probe
from ...results import hot_spots
from ...results.fields import as_json
from ...results.manual_entries import command_for
from ...results.places import place_text
from ...results.summary import comparison_rows, summary_rows
from ...results.verdict import headline, needing_action, true_warnings
from ..documents import REPORT_MARK
from .charts import diagram_figure
from .maps import map_figures

_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; max-width: 62em; margin: 2em auto; padding: 0 1em; color: #1c1c1c }
h2 { border-bottom: 1px solid #ccc; margin-top: 1.8em } img { max-width: 100% } table { border-collapse: collapse }
th, td { padding: .2em .7em; text-align: left; vertical-align: top; overflow-wrap: anywhere }
th { white-space: nowrap } .grid { display: block; overflow-x: auto; font-size: 90% }
.grid td, .grid th { text-align: right; white-space: nowrap; padding: .2em .5em; border-bottom: 1px solid #e4e4e4 }
.warnings { background: #fff6e0; border-left: 4px solid #e0a000; padding: .2em .6em; margin-bottom: 1em }
.verdict { font-size: 1.3em; font-weight: bold; padding: .4em .7em; color: #fff; print-color-adjust: exact }
.fails { background: #c81e1a } .passes { background: #336bc7 } .in-doubt { background: #ffd966; color: #000 }
"""


def report(outcome: Outcome, inputs: list[str]) -> str:
    """The page for an outcome and the names of its result files. All ranks take part; only the first gets it."""
    summary, findings = outcome.summary, outcome.findings
    maps = map_figures(outcome)
    probed = probe(outcome) if findings.explain else None
    if not outcome.model.ranks.is_first:
        return ""
    sections = {"Result": _result(summary), "Maps": _maps(maps), "Hot spots": _hot_spots(outcome)}
    if probed:
        sections["The worst point"] = _worst_point(probed)
    if findings.materials or findings.sources:
        sections["Material and sources"] = _materials_and_sources(findings)
    sections["Assumptions and notes"] = _list(summary["notes"]) or "<p>None.</p>"
    sections["Inputs"] = _inputs(outcome.settings, inputs)
    title = escape(f"Fatigue assessment of {inputs[0]}" if inputs else "Fatigue assessment")
    return (f'<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">{REPORT_MARK}\n'
            '<meta http-equiv="Content-Security-Policy" content="default-src \'none\'; img-src data:; '
            f'style-src \'unsafe-inline\'"><title>{title}</title><style>{_STYLE}</style></head>\n<body><h1>{title}</h1>'
            f"<p>Multiaxial fatigue for ParaView {fc.__version__}, {datetime.date.today()}</p>\n"
            + "\n".join(f"<h2>{heading}</h2>\n{content}" for heading, content in sections.items())
            + "\n</body></html>\n")


def _result(summary: Mapping[str, Any]) -> str:
    html = ""
    if "verdict" in summary:
        style = summary["verdict"].replace(" ", "-")
        html += f'<p class="verdict {style}">{escape(headline(summary))}</p>'
    if needing_action(summary):
        command = escape(command_for(true_warnings(summary)))
        html += (f'<div class="warnings">{_list(needing_action(summary))}'
                 f"<p><code>{command}</code> prints these entries of the manual.</p></div>")
    html += _pairs(summary_rows(summary))
    if "criteria" in summary:
        html += _grid(comparison_rows(summary))
    return html


def _list(lines: list[str]) -> str:
    if not lines:
        return ""
    return "<ul>" + "".join(f"<li>{escape(line)}</li>" for line in lines) + "</ul>"


def _maps(figures: Mapping[str, Figure]) -> str:
    if not figures:
        return "<p>The input has no faces to draw.</p>"
    return "".join(f"<h3>{escape(title)}</h3>{_image(figure, title)}" for title, figure in figures.items())


def _hot_spots(outcome: Outcome) -> str:
    columns = hot_spots.columns(outcome.summary["hot_spots"], outcome.findings.ranking)
    # StatusText says the same as Status, and VTK's index is of no use beside the solver's number. With these two
    # columns the table would be wider than the page.
    del columns["Status"]
    if all(spot["node_id"] is not None for spot in outcome.summary["hot_spots"]):
        del columns["Id"]
    html = _grid([list(columns), *zip(*columns.values())])
    if "Theta" in columns:
        html += "<p>Theta is the plane's angle from Z and Phi from X, in degrees.</p>"
    return html


def _worst_point(probed: Probed) -> str:
    caption = f"<p>{escape(place_text(probed.place))}, by {escape(probed.place['method'])}.</p>"
    return caption + _image(diagram_figure(probed), "Diagrams of the worst point")


def _materials_and_sources(findings: Findings) -> str:
    html = ""
    distinct = {json.dumps(material.to_dict()): material for material in findings.materials}
    for material in distinct.values():
        entries = {key.replace("_", " "): value for key, value in material.to_dict().items()
                   if key not in ("format", "name")}
        html += f"<h3>{escape(material.name)}</h3>{_pairs(entries)}"
    if findings.sources:
        html += "<h3>Method</h3>" + _pairs(findings.sources)
    return html


def _inputs(settings: AnalysisSettings, files: list[str]) -> str:
    """The files, and the settings that differ from their defaults."""
    rows = {"files": ", ".join(files) or "not known"}
    defaults = vars(type(settings)())
    for name, value in settings.record().items():
        if name in ("material", "materials", "report") or as_json(value) == as_json(defaults[name]):
            continue
        rows[name.replace("_", " ")] = value if isinstance(value, str) else as_json(value).strip('"')
    return _pairs(rows) + "<p>Other settings are at their defaults.</p>"


def _text(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{escape(str(key))} {_text(each)}" for key, each in value.items())
    if isinstance(value, (list, tuple)):
        return " ".join(map(_item_text, value))
    if not isinstance(value, float):
        return escape(str(value))
    if np.isnan(value):
        return "–"
    return "infinite" if np.isinf(value) else f"{value:.5g}"


def _item_text(item: Any) -> str:
    """A list within a list, such as a point of a curve, stands in brackets."""
    if isinstance(item, list):
        return f"({', '.join(map(_text, item))})"
    return _text(item)


def _pairs(rows: Mapping[str, Any]) -> str:
    return "<table>" + "".join(f"<tr><th>{escape(name)}</th><td>{_text(value)}</td></tr>"
                               for name, value in rows.items()) + "</table>"


def _grid(rows: Iterable[Iterable[Any]]) -> str:
    """The first row holds the headings."""
    headings, *body = rows
    html = "<tr>" + "".join(f"<th>{_text(heading)}</th>" for heading in headings) + "</tr>"
    for row in body:
        html += "<tr>" + "".join(f"<td>{_text(cell)}</td>" for cell in row) + "</tr>"
    return f'<table class="grid">{html}</table>'


def _image(figure: Figure, title: str) -> str:
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=110, bbox_inches="tight")
    return f'<img alt="{escape(title)}" src="data:image/png;base64,{base64.b64encode(picture.getvalue()).decode()}">'
