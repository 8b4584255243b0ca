"""The assessment of a few points whose history is taken as one cycle."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from . import life
from .arrays import Array
from .calibration import Calibration
from .cycle import cycle_of
from .loading import holds_several_cycles
from .path import StressPath, remembered
from .roots import load_factor
from .status import Status, flag
from .strengths import StrengthCurves

_LOW_CYCLE = 1e3


@remembered
def _several_cycles(path: StressPath) -> Array:
    return holds_several_cycles(path.stress)


def assess_cycle(path: StressPath, residual: Array | None, calibration: Calibration,
                 scattered: Sequence[StrengthCurves]) -> dict[str, Array]:
    """The fields of a `Result`, and its extra ones. `path` includes the `residual` stress (points, 6)."""
    curves = calibration.curves
    strengths = curves.at(calibration.log_target)
    cycle = cycle_of(path, calibration, strengths)
    index = cycle.index(strengths)
    normal, extra = cycle.crack()
    if residual is None:
        safety_factor = life.safety_factor(cycle, index)
    else:
        def index_under(factor: Array, points: Array) -> Array:
            fixed = residual[points, None]
            scaled = StressPath(fixed + factor[:, None, None] * (path.stress[points] - fixed), path.kernels)
            return cycle_of(scaled, calibration, strengths).index(strengths)

        safety_factor = load_factor(index_under, index)
    log_life = life.log_life(cycle, curves)
    if scattered:
        # The percentiles are drawn lives, not means of two, since a life may be infinite.
        drawn = np.sort([life.log_life(cycle_of(path, calibration, draw.at(calibration.log_target)), draw)
                         for draw in scattered], axis=0)
        tail = len(scattered) // 20
        extra.update(LifeLow=_life(drawn[tail], curves), LifeHigh=_life(drawn[-1 - tail], curves))
    status = (life_flags(log_life, calibration, curves) | flag(Status.SEVERAL_CYCLES, _several_cycles(path)))
    return {"fatigue_index": index, "safety_factor": safety_factor, "life": _life(log_life, curves),
            "normal": normal, "status": status, **extra}


def _life(log_life: Array, curves: StrengthCurves) -> Array:
    return np.where(curves.limit_only & (log_life < np.inf), np.nan, 10.0 ** np.maximum(log_life, 0))


def life_flags(log_life: Array, calibration: Calibration, curves: StrengthCurves) -> Array:
    """The flags that follow from where on the S-N curves a cycle, and the target life, lie."""
    def at_either_life(condition: Any) -> Array:
        return condition(calibration.log_target) | condition(np.clip(log_life, 0, curves.log_lives[-1]))

    status = (flag(Status.INFINITE_LIFE, log_life == np.inf)
              | flag(Status.ESTIMATED_STRENGTH, curves.estimates_pulsating)
              | flag(Status.LIMIT_ONLY, np.isnan(_life(log_life, curves)))
              | flag(Status.LOW_CYCLE, _life(log_life, curves) < _LOW_CYCLE)
              | flag(Status.FIRST_CYCLE, (log_life < 0) & (not curves.limit_only))
              | flag(Status.RATIOS_HELD, at_either_life(curves.holds_ratios)))
    doubtful = calibration.criterion.doubtful
    if doubtful:
        status |= flag(Status.DOUBTFUL_RATIO, at_either_life(lambda x: doubtful(curves.at(x))))
    return status
