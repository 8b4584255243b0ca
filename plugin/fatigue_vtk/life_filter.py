"""Fatigue Life: the maps of one criterion."""

from __future__ import annotations

from typing import Any

import numpy as np

import fatigue_core as fc

from .history import History
from .load_cycle import LoadCycle
from .stress_filter import Findings, StressFilter


class FatigueLifeFilter(StressFilter):
    def assess(self, history: History, cycle: LoadCycle, material: fc.Material, **keywords: Any) -> Findings:
        result = fc.assess(cycle.stress, material, self.settings.criterion, **keywords)
        fields = {"EquivalentStress": result.equivalent_stress, "CriticalPlaneNormal": result.normal,
                  "CriticalPlaneTheta": result.theta, "CriticalPlanePhi": result.phi, **result.extra}
        if "CriticalStep" in fields:
            state = fields["CriticalStep"]
            known = np.isfinite(state)
            steps = np.take(cycle.steps, np.where(known, state, 0).astype(int))
            fields["CriticalStep"] = np.where(known, steps, np.nan)
        options = {**fc.criteria.get(result.criterion).options, **self.settings.options}
        return Findings(result, fields, {"criterion": result.criterion, "options": {
            name: value for name, value in options.items() if value is not None}})
