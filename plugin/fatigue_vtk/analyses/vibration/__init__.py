"""The vibration analysis: Vibration Fatigue.

`steps.py` chooses the input's steps, `structure.py` turns them and the test into the core's objects, and `assessing.py`
makes the calls.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..analysis import Analysis
from .field_meanings import OF_VIBRATION
from .settings import VibrationSettings

if TYPE_CHECKING:
    from ...model.geometry.model import Model
    from ...model.kept_model import Reading
    from ..findings import Findings


class VibrationFatigue(Analysis):
    """Life under random or sine vibration, from modal stresses or a frequency response, and a table of hot spots."""

    name, label = "VibrationFatigue", "Vibration Fatigue"
    command = "vibration"
    command_help = "assess a modal or frequency-response result under a vibration test"
    settings_class = VibrationSettings
    panel = ("vibration/test", "vibration/structure", "material", "vibration/method", "stress", "residual", "part")
    field_meanings = OF_VIBRATION

    def reading(self, settings: VibrationSettings, step_count: int) -> Reading:
        from .steps import reading_for

        self._stages = settings.stages()
        return reading_for(settings, self._stages, step_count)

    def run(self, model: Model, settings: VibrationSettings) -> Findings:
        from .assessing import assess_model

        return assess_model(model, settings, self._stages, self.show_progress)


ANALYSES = (VibrationFatigue,)
