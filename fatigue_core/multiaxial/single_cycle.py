"""The assessment of a few points whose history is taken as one cycle."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..criteria.calibration import Calibration
from ..measures.planes import free_surface
from ..measures.stressing import Stressing
from ..support.arrays import Array
from ..support.notes import Note
from ..support.roots import load_factor
from ..support.status import Status, flag
from . import life
from .checking import Check
from .cycle import Cycle, cycle_of
from .factor_beside_residual import factor_beside_residual
from .notch_safety_factor import notch_safety_factor
from .path_factor import curves_for
from .response import NotchStrain, Response
from .scatter import DRAWS, scattered_curves
from .sum_limits import has_one_search, solved_cycle


def _points_in_a_chunk(calibration: Calibration) -> int:
    """More where the plane moves with the strengths, whose solutions make many calls of numpy that threads wait for."""
    if has_one_search(calibration):
        return 8192
    return 4096 if calibration.plane == "max-damage" else 2048


class CycleLife:
    """A criterion applied to the whole history. `scatter` and `seed` ask for a band around the life."""

    #: How closely a load factor can be found from `index`.
    limit_tolerance = 1e-6
    index_is_inverse_safety_factor = False

    def __init__(self, response: Response, scatter: float, seed: int) -> None:
        self.response, self.calibration = response, response.calibration
        points = _points_in_a_chunk(self.calibration)
        #: Steps of all points in one chunk, and a cap on its points, which bound the memory.
        self.chunk = (32 * points, points)
        self._one_curve = life.OneCurve.of(self.calibration, self.calibration.curves)
        self._check = Check(response)
        self._scattered = scattered_curves(self.calibration, scatter, seed)
        self._band = (f"LifeLow and LifeHigh are the 5 % and 95 % lives of {DRAWS} draws (seed {seed}) of independent "
                      f"log-normal strengths with a coefficient of variation of {scatter:g}.")

    def assumptions(self) -> list[str]:
        lines = [*self.calibration.assumptions(), *self.response.assumptions()]
        if self._scattered:
            lines.append(Note(self._band))
        return list(dict.fromkeys(lines))

    def assess(self, stressings: Sequence[Stressing]) -> dict[str, Array]:
        """The fields of a `Result`, and its extra ones."""
        (stressing,), calibration = stressings, self.calibration
        path = self.response.path(stressing)
        cases = self._crack_cases(stressing, path, reported=True)
        # The factor on a load beside a residual stress is no factor on the whole cycle.
        seeks_factor = not (calibration.linear or stressing.residual.any())
        cycle, curves = self._cycle(stressing, path, calibration.curves, cases, not self._one_curve, seeks_factor)
        index = cycle.index(cycle.strengths)
        normal, extra = cycle.crack()
        mostly_steady = flag(Status.MOSTLY_STEADY, (index > 0) & (index < cycle.published_index(cycle.strengths)))
        safety_factor = self._safety_factor(stressing, cycle, index)
        log_life = self._log_life(cycle, curves, index)
        if self._scattered:
            # The percentiles are drawn lives, not means of two, since a life may be infinite.
            drawn = np.sort([life.log_life(*self._cycle(stressing, path, draw, cases, seeks_life=True))
                             for draw in self._scattered], axis=0)
            tail = DRAWS // 20
            extra.update(LifeLow=life.cycles(drawn[tail], curves), LifeHigh=life.cycles(drawn[-1 - tail], curves))
        status = (life.life_flags(log_life, calibration, curves) | self.response.flags(stressing, path)
                  | flag(Status.SEVERAL_CYCLES, stressing.path.holds_several_cycles) | mostly_steady)
        if curves.has_tables:
            for read_at in (log_life, calibration.log_target):
                status |= flag(Status.OUTSIDE_TABLE, curves.reads_outside_table(cycle.index, read_at))
        if cases is not None:
            extra["CrackCase"] = cases
            status |= flag(Status.INTERIOR, np.isnan(cases))
        if calibration.criterion.reads_loops:
            status |= flag(Status.LOOP_ESTIMATED, path.plastic_work[1])
        doubts = self._check.of_result(stressing, path, log_life, safety_factor)
        return {"fatigue_index": index, "safety_factor": safety_factor, "life": life.cycles(log_life, curves),
                "normal": normal, "status": status, "doubts": doubts, **extra}

    def index(self, stressings: Sequence[Stressing]) -> Array:
        cycle = self.cycle(stressings[0])[0]
        return cycle.index(cycle.strengths)

    def life(self, stressings: Sequence[Stressing]) -> Array:
        cycle, curves = self.cycle(stressings[0], seeks_life=not self._one_curve)
        return life.cycles(self._log_life(cycle, curves, cycle.index(cycle.strengths)), curves)

    def cycle(self, stressing: Stressing, seeks_life: bool = False) -> tuple[Cycle, Any]:
        """The stressing's cycle at the target life, and its points' curves."""
        path = self.response.path(stressing)
        cases = self._crack_cases(stressing, path, reported=False)
        return self._cycle(stressing, path, self.calibration.curves, cases, seeks_life)

    def _safety_factor(self, stressing: Stressing, cycle: Cycle, index: Array) -> Array:
        def index_under(factor: Array, points: Array) -> Array:
            return self.index([stressing.take(points).scaled(factor)])

        if isinstance(self.response, NotchStrain):
            return notch_safety_factor(index_under, stressing, cycle, index, self.response.rule)
        if not stressing.residual.any():
            return life.safety_factor(cycle, index)
        if has_one_search(self.calibration):
            return factor_beside_residual(stressing, cycle, index_under, self.limit_tolerance)
        return load_factor(index_under, index, self.limit_tolerance)

    def _log_life(self, cycle: Cycle, curves: Any, index: Array) -> Array:
        return self._one_curve.log_life(index) if self._one_curve else life.log_life(cycle, curves)

    def _cycle(self, stressing: Stressing, path: Any, curves: Any, cases: Array | None,
               seeks_life: bool = False, seeks_factor: bool = False) -> tuple[Cycle, Any]:
        """What the caller `seeks` to solve for next is found together with the plane, where one search can do that."""
        own = curves_for(self.calibration, curves, stressing, cases)
        if (seeks_life or seeks_factor) and has_one_search(self.calibration):
            return solved_cycle(path, self.calibration, own, seeks_factor, seeks_life), own
        return cycle_of(path, self.calibration, own.at(self.calibration.log_target)), own

    def _crack_cases(self, stressing: Stressing, path: Any, reported: bool) -> Array | None:
        criterion = self.calibration.criterion
        wanted = reported and criterion.reads_surface and (criterion.reads_strain or stressing.surface is not None)
        if wanted or "torsion_case_b" in self.calibration.needs:
            return free_surface.crack_cases(path.strain if criterion.reads_strain else path, stressing.surface)
        return None
