"""From any analysis's findings to its outcome: the worse face of shells, hot spots, the maps and the summary."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkDataObject

import fatigue_core as fc
from fatigue_core.measures import plausibility
from fatigue_core.support.notes import Note

from ..model.geometry.model import Model
from ..part.part_size import part_size
from ..results.extremes import Extremes, combined
from ..results.fields import CAP, Fields, cap, keep_worse_face, write_fields, write_texts
from ..results.hot_spots import hot_spots
from ..results.linear_cells import split_quadratic_cells
from ..results.sharp_edges import flag_sharp_edges
from ..results.status_words import status_warnings
from ..results.verdict import judge
from ..support.blocks import blocks
from .analysis import AnalysisSettings
from .findings import Findings


@dataclass(frozen=True, eq=False)
class Outcome:
    """What an execution leaves for the report, and for filters that explain its result."""

    #: The model that the fields belong to, and the one that was read. They differ if the analysis has its own mesh.
    model: Model
    input_model: Model
    fields: Fields
    summary: dict[str, Any]
    settings: AnalysisSettings
    findings: Findings


def conclude(findings: Findings, input_model: Model, settings: AnalysisSettings, maps: vtkDataObject,
             setting_warnings: list[str]) -> Outcome:
    """All ranks call this together. It makes `maps` the mesh with the fields."""
    model, ranking = findings.model or input_model, findings.ranking
    ranks, history, locations = model.ranks, model.history, model.locations
    fields = dict(findings.fields)
    fields.setdefault("Status", np.zeros(len(locations), np.uint32))
    extremes = findings.extremes or combined(ranks.gather(Extremes.of(fields, ranking, locations)), ranking)
    if findings.service_length:
        length, unit = findings.service_length
        fields["ServiceLife"] = fields["Life"] * length
        least = None if extremes["min_life"] is None else extremes["min_life"] * length
        extremes = {**extremes, "min_service_life": least, "service_length": length, "length_unit": unit}

    if any(ranks.gather(bool(history.faces()))):
        keep_worse_face(fields, history, ranking)
    status_counts = np.sum(ranks.gather(fc.status.counts(fields["Status"][locations.counts])), axis=0)
    spots = hot_spots(locations, fields, ranking, settings.hot_spots, settings.hot_spot_distance)
    # A stress read below the surface, or on a mesh of the analysis's own, is not the peak that an edge makes endless.
    reads_peaks = findings.model is None and not findings.reads_below_surface
    edge_warnings = flag_sharp_edges(locations, fields, spots) if reads_peaks else []
    cap(fields)
    association = ranks.union(part.association for part in history.parts)[0]
    replaced = ranks.union(write_fields(maps, history, fields, association, _first_shown(extremes, ranking.index)))
    if not settings.keep_quadratic_cells:
        _split_cells(maps)

    warnings = [*setting_warnings, *ranks.union(input_model.history.warnings()), *findings.warnings, *edge_warnings]
    if settings.hot_spot_distance:
        warnings += plausibility.hot_spot_distance(settings.hot_spot_distance, part_size(input_model, settings))
    warnings += status_warnings(status_counts)
    if replaced:
        warnings.append(Note(f"Results replace these arrays of the input in the output: {', '.join(replaced)}."))
    summary = {
        "version": fc.__version__, **findings.summary,
        "stress_unit": fc.units.canonical(settings.stress_unit),
        "stress": "; ".join(ranks.union(part.description for part in input_model.history.parts)),
        "locations": int(status_counts[-1]), "steps": len(input_model.history.steps),
        "ranked_by": ranking.index, **extremes, "warnings": warnings, "hot_spots": spots}
    summary.update(judge(summary, ranking.has_limit))
    write_texts(maps, {"FatigueVersion": fc.__version__, "FatigueSettings": settings.record(),
                       "FatigueSummary": summary, "FatigueFields": list(fields)})
    return Outcome(model, input_model, fields, summary, settings, findings)


def _first_shown(extremes: dict[str, Any], index: str) -> str:
    """Life, unless it would be one colour everywhere, or grey where it is too short but not known."""
    shortest = extremes.get("min_life")
    has_finite_life = shortest is not None and shortest < CAP
    return "LogLife" if has_finite_life and not extremes["unknown_lives"] else index


def _split_cells(maps: vtkDataObject) -> None:
    """Only fields on points are interpolated, so a mesh with its fields on cells stays as it is."""
    for block in blocks(maps):
        if block.GetPointData().HasArray("Status"):
            split_quadratic_cells(block)
