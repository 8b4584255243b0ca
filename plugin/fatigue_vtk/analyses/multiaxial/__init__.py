"""The multiaxial analysis: Fatigue Life and Compare Criteria.

`jobs.py` turns the model and the settings into calls of the core, and `assessing.py` makes those calls.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import fatigue_core as fc
from fatigue_core.multiaxial.recommendation import is_recommended

from ..analysis import MAPS, Analysis, Output
from .field_meanings import OF_COMPARISON, OF_ONE_CRITERION
from .settings import Settings

if TYPE_CHECKING:
    from ...model.geometry.model import Model
    from ...model.kept_model import Reading
    from ..findings import Findings

_PANEL = ("options", "stress", "strain", "loading", "residual", "part")
WORST_LOCATIONS = Output("Worst Locations", view="SpreadSheetView")


class FatigueLife(Analysis):
    """Life, damage, safety factor and critical plane from a stress history, and a table of hot spots."""

    name, label = "FatigueLife", "Fatigue Life"
    command, command_help = "run", "assess a result file with one criterion"
    settings_class = Settings
    required = ("material",)
    panel = ("material", "criterion", *_PANEL)
    field_meanings = OF_ONE_CRITERION

    def reading(self, settings: Settings, step_count: int) -> Reading:
        return _reading(settings, [settings.criterion], step_count)

    def run(self, model: Model, settings: Settings) -> Findings:
        from .one_criterion import assess_model

        return assess_model(model, settings, self.show_progress)


class CompareCriteria(Analysis):
    """Several fatigue criteria side by side, their envelope, and a table of their worst locations."""

    name, label = "CompareCriteria", "Compare Criteria"
    command, command_help = "compare", "assess a result file with several criteria"
    settings_class = Settings
    required = ("material",)
    panel = ("material", "criteria", *_PANEL)
    outputs = (MAPS, WORST_LOCATIONS)
    field_meanings = OF_COMPARISON

    def reading(self, settings: Settings, step_count: int) -> Reading:
        if isinstance(settings.criteria, str) or not len(settings.criteria):
            raise fc.InputError("Give a list of one or more criteria to compare.")
        return _reading(settings, settings.criteria, step_count)

    def run(self, model: Model, settings: Settings) -> Findings:
        from .comparing import compare_on_model

        return compare_on_model(model, settings, self.show_progress)


ANALYSES = (FatigueLife, CompareCriteria)


def _reading(settings: Settings, criteria: Sequence[str], step_count: int) -> Reading:
    from ...loading.load_cycle import reading_for

    may_read_strain = [is_recommended(name) or fc.criteria.get(name).reads_strain for name in criteria]
    if settings.strain_from != "hooke" and not any(may_read_strain):
        raise fc.InputError(f"Stress criteria read no strain, so taking it from {settings.strain_from} would change "
                            "nothing. Choose a strain criterion, or leave that setting out.")
    reading = reading_for(settings, step_count)._replace(residual_array=settings.residual_array)
    if settings.strain_from != "solver":
        return reading
    return reading._replace(requests=[request._replace(with_strain=True, strain_array=settings.strain_array)
                                      for request in reading.requests])
