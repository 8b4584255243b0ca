"""Compare Criteria: several criteria and their envelope from one read, and a table of their worst locations."""

from __future__ import annotations

from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkTable

import fatigue_core as fc

from .fields import string_array
from .history import History
from .load_cycle import LoadCycle
from .stress_filter import Findings, StressFilter
from .summary import extremes


class CompareCriteriaFilter(StressFilter):
    def __init__(self) -> None:
        super().__init__(tables=1)

    def assess(self, history: History, cycle: LoadCycle, material: fc.Material, **keywords: Any) -> Findings:
        comparison = fc.compare(cycle.stress, material, self.settings.criteria, **keywords)
        fields = {"GoverningCriterion": comparison.governing.astype(np.int32), "Spread": comparison.spread}
        rows = []
        for name, result in comparison.results.items():
            own = {"FatigueIndex": result.fatigue_index, "Life": result.life}
            own.update({key: values for key, values in result.extra.items() if key.startswith("Life")})
            # Without hyphens, the names need no quotes in ParaView's Calculator.
            fields.update({f"{key}_{name.replace('-', '_')}": values for key, values in own.items()})
            rows.append({"criterion": name, "label": fc.criteria.get(name).label, **extremes(result, history)})
        return Findings(comparison, fields, {"criteria": rows, "options": dict(self.settings.options)}, (_table(rows),))


def _table(rows: list[dict[str, Any]]) -> vtkTable:
    table = vtkTable()
    table.AddColumn(string_array("Criterion", [row["label"] for row in rows]))
    places = [row["worst"] for row in rows]
    columns = {
        "FatigueIndex": [np.inf if row["max_fatigue_index"] is None else row["max_fatigue_index"] for row in rows],
        "Life": [row["min_life"] or (np.nan if row["unknown_lives"] else np.inf) for row in rows],
        "SafetyFactor": [np.inf if row["min_safety_factor"] is None else row["min_safety_factor"] for row in rows],
        **{key.title(): np.array([place[key] for place in places], float) for key in ("theta", "phi", "position")},
        "Id": [place["id"] for place in places],
        "NodeId": [-1 if place["node_id"] is None else place["node_id"] for place in places],
    }
    for name, values in columns.items():
        column = numpy_to_vtk(np.array(values), deep=True)
        column.SetName(name)
        table.AddColumn(column)
    if any(place["block"] for place in places):
        table.AddColumn(string_array("Block", [place["block"] for place in places]))
    return table
