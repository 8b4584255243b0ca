"""Assessing all jobs of a model, and joining their results over materials and ranks."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

import fatigue_core as fc
from fatigue_core.measures.static_checks import unit_question
from fatigue_core.multiaxial.checking import UNCHECKED_NOTE, UNCHECKED_SAFETY_FACTOR
from fatigue_core.validation.error_band import ErrorBand, error_band

from ...loading.load_cycle import LoadCycle, repetition_length
from ...model.geometry.model import Model
from ...results.extremes import Extremes, combined
from ...results.fields import Fields, joined, life_fields
from ...results.ranking import BY_LIFE
from ..findings import Findings
from . import second_search
from .explaining import explain
from .jobs import Job, plan_for
from .settings import Settings


@dataclass(frozen=True, eq=False)
class Assessed:
    """A job's result, the fields that are particular to one filter, and each criterion's own result."""

    result: fc.Result | fc.Comparison
    fields: Fields
    by_criterion: Sequence[fc.Result]

    @property
    def all_fields(self) -> Fields:
        return {**life_fields(self.result), **self.fields}


#: Calls the core with a job's keywords.
Assess = Callable[[LoadCycle, fc.Material, dict[str, Any]], Assessed]


class _Remarks(NamedTuple):
    """What a job's result says besides its fields."""

    job: int
    peak_stress: float
    backend: str
    strain_sources: list[str]
    #: Without the question about the unit, which one piece of the model cannot judge.
    warnings: list[str]


def plane_fields(result: fc.Result) -> Fields:
    return {"CriticalPlaneTheta": result.theta, "CriticalPlanePhi": result.phi}


class ModelAssessment:
    """Making one does the work. All ranks make it, and call its methods, together."""

    def __init__(self, model: Model, settings: Settings, criteria: Sequence[fc.criteria.Criterion], assess: Assess,
                 show_progress: Callable[[float, str], None]) -> None:
        self._model, self._settings, self._criteria = model, settings, criteria
        self._assess, self._show_progress = assess, show_progress
        self._plan = plan_for(model, settings, criteria)
        self._service_length = repetition_length(settings, self._plan.cycle)
        #: By the number of the job, for those that have rows on this rank.
        self._assessed: dict[int, Assessed] = {}
        self._assess_jobs()
        if second_search.is_needed(settings, criteria):
            self._search_again()

    def findings(self, about_criteria: dict[str, Any], details: dict[str, str],
                 cautions: Sequence[str] = ()) -> Findings:
        """`about_criteria` are the summary's first entries, `details` further rows, and `cautions` further warnings."""
        plan, settings = self._plan, self._settings
        pieces = [(job.rows, assessed.all_fields) for job, assessed in self._by_job()]
        extremes = self._extremes(pieces)
        fields = joined(pieces, self._model.locations)
        plan.add_to(fields)

        remarks = self._remarks()
        summary = {**about_criteria, **plan.summary, "target_life": float(settings.target_life),
                   "life_unit": "repetitions" if settings.is_counted else "cycles", "loading": plan.cycle.description,
                   "counting": settings.counting_method, "backend": remarks[0].backend}
        summary["details"] = {**details, **plan.summary.get("details", {})}
        strain_sources = [source for each in remarks for source in each.strain_sources]
        if strain_sources:
            summary["strain"] = strain_sources[0]
        highest = max(remarks, key=lambda each: each.peak_stress)
        warnings = [*cautions, *plan.cycle.warnings, *plan.warnings,
                    *unit_question(highest.peak_stress, plan.jobs[highest.job].material, settings.stress_unit),
                    *(line for each in remarks for line in each.warnings)]
        if (extremes["min_safety_factor"] or 0) > UNCHECKED_SAFETY_FACTOR:
            warnings.append(UNCHECKED_NOTE)
        sources = {each.label: f"{each.equation} (source: {each.source})" for each in self._criteria}
        return Findings(fields, summary, plan.distinct(warnings), extremes=extremes,
                        reads_below_surface=bool(settings.critical_distance),
                        service_length=self._service_length, materials=[job.material for job in plan.jobs],
                        sources=sources, explain=functools.partial(explain, self._model, plan, self._criteria))

    def extremes_of(self, criterion: str) -> dict[str, Any]:
        """Of one among the criteria that were compared."""
        return self._extremes([(job.rows, {**life_fields(result), **plane_fields(result), **result.extra})
                               for job, assessed in self._by_job() for result in assessed.by_criterion
                               if result.criterion == criterion])

    def error_band_of(self, criterion: str) -> ErrorBand | None:
        """For the kind of load at the criterion's lowest safety factor in the whole model."""
        own = [(float(np.nanmin(result.safety_factor)), error_band(result)) for assessed in self._assessed.values()
               for result in assessed.by_criterion if result.criterion == criterion and result.load_kind]
        everywhere = [each for of_rank in self._model.ranks.gather(own) for each in of_rank]
        return min(everywhere, key=lambda each: each[0])[1] if everywhere else None

    def _extremes(self, pieces: Sequence[tuple[Any, Fields]]) -> dict[str, Any]:
        """Taken before the materials are joined: at a node between two, either may have the lower safety factor."""
        own = [Extremes.of(fields, BY_LIFE, self._model.locations, rows) for rows, fields in pieces]
        return combined([each for of_rank in self._model.ranks.gather(own) for each in of_rank], BY_LIFE)

    def _by_job(self) -> list[tuple[Job, Assessed]]:
        return [(self._plan.jobs[number], assessed) for number, assessed in self._assessed.items()]

    def _assess_jobs(self) -> None:
        model, jobs = self._model, self._plan.jobs
        sizes = np.array([len(model.locations) if job.rows is None else len(job.rows) for job in jobs])
        size_on_all_ranks = np.sum(model.ranks.gather(sizes))

        def progress(number: int, share: float) -> None:
            model.history.release()
            self._show_progress((sizes[:number].sum() + share * sizes[number]) / sizes.sum(), "Assessing fatigue")

        self._show_progress(0.0, "Assessing fatigue")
        for number, job in enumerate(jobs):
            if not sizes[number]:
                continue
            keywords = {**job.keywords, "progress": functools.partial(progress, number),
                        "share_of_job": sizes[number] / size_on_all_ranks, "non_proportionality": True}
            self._assessed[number] = self._assess(self._plan.cycle, job.material, keywords)
            # Whatever assesses a few rows again must do it in the same way.
            job.keywords["backend"] = self._assessed[number].result.backend

    def _search_again(self) -> None:
        """Overwrites the results at the worst locations of a counted history with those of the thorough search."""
        def progress(_: float) -> None:
            self._show_progress(1.0, "Searching the worst locations thoroughly")

        progress(0.0)
        done = self._by_job()
        chosen = second_search.worst_places(self._model.locations, [job for job, _ in done],
                                            [assessed.by_criterion for _, assessed in done], self._criteria)
        for (job, assessed), places in zip(done, chosen):
            if not len(places):
                continue
            keywords = {**job.of_places(places), "search": "thorough", "non_proportionality": True,
                        "progress": progress}
            second_search.overwrite(assessed, self._assess(self._plan.cycle, job.material, keywords), places)
            job.searched_again.extend(places.tolist())
        self._plan.summary["search"] = "fast, and thorough at the locations of least life and least safety factor"

    def _remarks(self) -> list[_Remarks]:
        """Of all ranks, in the order of the jobs."""
        own = []
        for number, assessed in self._assessed.items():
            peak = assessed.by_criterion[0].peak_stress
            about_unit = unit_question(peak, self._plan.jobs[number].material, self._settings.stress_unit)
            warnings = [line for line in assessed.result.warnings if line not in about_unit]
            sources = [result.strain_source for result in assessed.by_criterion if result.strain_source]
            own.append(_Remarks(number, peak, assessed.result.backend, sources, warnings))
        everywhere = [each for of_rank in self._model.ranks.gather(own) for each in of_rank]
        return sorted(everywhere, key=lambda each: each.job)
