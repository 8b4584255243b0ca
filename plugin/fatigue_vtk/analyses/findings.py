"""What an analysis returns."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from vtkmodules.vtkCommonDataModel import vtkDataObject

import fatigue_core as fc
from fatigue_core.support.arrays import Array
from fatigue_core.support.charts import Chart, Grid

from ..model.geometry.model import Model
from ..results.fields import Fields
from ..results.ranking import BY_LIFE, Ranking


class Probed(NamedTuple):
    """The diagrams that explain one location."""

    #: Where it is, as `Locations.describe` says, with the method and its values there.
    place: dict[str, Any]
    charts: list[Chart]
    #: The critical plane (3,), the result on all planes, and the rainflow matrix, for an analysis that has them.
    normal: Array | None = None
    sphere: Grid | None = None
    rainflow: Grid | None = None


@dataclass(frozen=True, eq=False)
class Findings:
    """All but the fields must be the same on every rank."""

    #: Arrays with one value for each of this rank's rows. "Status" holds `fc.Status` bits, and may be left out.
    #: An analysis that gives a life starts with those of `life_fields`.
    fields: Fields
    #: Entries of the summary. `results.summary` lists those that the text shows; "details" adds rows by their label.
    summary: dict[str, Any] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    ranking: Ranking = BY_LIFE
    #: From `results.extremes.combined`, if the fields alone do not give them.
    extremes: dict[str, Any] | None = None
    #: What one unit of life stands for, such as (100, "km"). It adds the field ServiceLife.
    service_length: tuple[float, str] | None = None
    #: The model whose rows the fields belong to, if the analysis has a mesh of its own. See `Model.on_mesh`.
    model: Model | None = None
    #: The filter's further outputs, by their names. Only the first rank's are used.
    outputs: Mapping[str, vtkDataObject] = field(default_factory=dict)
    #: Whether the stress was read below the surface, where a sharp edge does not raise it without limit.
    reads_below_surface: bool = False

    #: For the report: the materials, and the source of each method by its name.
    materials: Sequence[fc.Material] = ()
    sources: Mapping[str, str] = field(default_factory=dict)
    #: For the probe and the report: the diagrams of a row. Only the rank that holds the row calls it.
    explain: Callable[[int], Probed] | None = None
