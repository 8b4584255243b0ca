"""The assessment of a few points whose history is taken as one cycle."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from . import life
from .arrays import Array
from .block import Block
from .calibration import Calibration
from .cycle import cycle_of
from .loading import holds_several_cycles
from .path import StressPath, remembered
from .roots import load_factor
from .scatter import DRAWS, scattered_curves
from .status import Status, flag


@remembered
def _several_cycles(path: StressPath) -> Array:
    return holds_several_cycles(path.stress)


class CycleLife:
    """A criterion applied to the whole history. `scatter` and `seed` ask for a band around the life."""

    def __init__(self, calibration: Calibration, scatter: float, seed: int) -> None:
        self.calibration, self._scattered = calibration, scattered_curves(calibration, scatter, seed)
        self._band = (f"LifeLow and LifeHigh are the 5 % and 95 % lives of {DRAWS} draws (seed {seed}) of independent "
                      f"log-normal strengths with a coefficient of variation of {scatter:g}.")

    def assumptions(self) -> list[str]:
        return [*self.calibration.assumptions(), *([self._band] if self._scattered else [])]

    def assess(self, blocks: Sequence[Block]) -> dict[str, Array]:
        """The fields of a `Result`, and its extra ones."""
        (block,), calibration, curves = blocks, self.calibration, self.calibration.curves
        path, strengths = block.path, curves.at(calibration.log_target)
        cycle = cycle_of(path, calibration, strengths)
        index = cycle.index(strengths)
        normal, extra = cycle.crack()

        def index_under(factor: Array, points: Array) -> Array:
            fixed = block.residual[points, None]
            scaled = StressPath(fixed + factor[:, None, None] * (path.stress[points] - fixed), path.kernels)
            return cycle_of(scaled, calibration, strengths).index(strengths)

        safety_factor = load_factor(index_under, index) if block.residual.any() else life.safety_factor(cycle, index)
        log_life = life.log_life(cycle, curves)
        if self._scattered:
            # The percentiles are drawn lives, not means of two, since a life may be infinite.
            drawn = np.sort([life.log_life(cycle_of(path, calibration, draw.at(calibration.log_target)), draw)
                             for draw in self._scattered], axis=0)
            tail = DRAWS // 20
            extra.update(LifeLow=life.cycles(drawn[tail], curves), LifeHigh=life.cycles(drawn[-1 - tail], curves))
        status = life.life_flags(log_life, calibration, curves) | flag(Status.SEVERAL_CYCLES, _several_cycles(path))
        return {"fatigue_index": index, "safety_factor": safety_factor, "life": life.cycles(log_life, curves),
                "normal": normal, "status": status, **extra}
