"""Welds: Weld Fatigue and Linearize Stress.

`marking.py` and `toes.py` find the toes, `plates.py` the plates beside them, and `stations.py` and `read_out.py` where
those are read. One file for each method gives the stress there. `assessing.py` joins these steps and calls the core,
and `drawing.py` makes the outputs.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..analysis import HOT_SPOTS, Analysis, Output
from .field_meanings import OF_LINE, OF_TOES
from .settings import LinearizeSettings, WeldSettings

if TYPE_CHECKING:
    from ...model.geometry.model import Model
    from ...model.kept_model import Reading
    from ..findings import Findings

UTILISATION = Output("Utilisation", view="XYChartView")
RANGES = Output("Stress Ranges")
READ_OUT = Output("Read-out Points", "vtkPolyData", "")
THROUGH_WALL = Output("Through Wall", view="XYChartView")


class WeldFatigue(Analysis):
    """Life, damage and utilisation along weld toes, on the design codes' curves of stress range."""

    name, label = "WeldFatigue", "Weld Fatigue"
    command, command_help = "weld", "assess weld toes on the design codes' curves"
    settings_class = WeldSettings
    panel = ("welds/toes", "welds/weld", "options", "stress", "loading", "part")
    outputs = (Output("Toes", "vtkPolyData", ""), HOT_SPOTS, READ_OUT, UTILISATION, RANGES)
    field_meanings = OF_TOES
    takes_selection = True

    def reading(self, settings: WeldSettings, step_count: int) -> Reading:
        from ...loading.load_cycle import reading_for

        return reading_for(settings, step_count)

    def run(self, model: Model, settings: WeldSettings) -> Findings:
        from .assessing import assess_toes

        return assess_toes(model, settings, self.show_progress)


class LinearizeStress(Analysis):
    """Membrane and bending stress along a line through a wall, with a chart."""

    name, label = "LinearizeStress", "Linearize Stress"
    command = "linearize"
    command_help = "split the stress along a line into membrane and bending"
    settings_class = LinearizeSettings
    required = ("start", "end")
    panel = ("welds/line", "stress", "part")
    outputs = (Output("Line", "vtkPolyData", ""), THROUGH_WALL)
    field_meanings = OF_LINE

    def reading(self, settings: LinearizeSettings, step_count: int) -> Reading:
        from .linearizing import reading_of_step

        return reading_of_step(settings, step_count)

    def run(self, model: Model, settings: LinearizeSettings) -> Findings:
        from .linearizing import linearize_line

        return linearize_line(model, settings)


ANALYSES = (WeldFatigue, LinearizeStress)
