"""From stress histories to results: the choice of the jobs, the chunks of points, and the assembly of the fields."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Union

import numpy as np

from .. import criteria, kernels
from ..criteria.calibration import Calibration
from ..loads.duty_cycle import DutyCycle
from ..materials.material import Material
from ..materials.metal import Metal
from ..measures.non_proportionality import non_proportionality
from ..measures.planes.orientation import canonical
from ..measures.static_checks import peak_von_mises, unit_question
from ..measures.strain import convention
from ..measures.stressing import Stressing
from ..support.arrays import Array
from ..support.chunks import Stoppable, in_chunks, thread_count
from ..support.errors import InputError
from ..support.notes import Note
from ..support.status import Status, flag
from . import doubts
from .counted_history import CheckedCountedLife
from .forecast import numpy_seconds
from .load_kind import load_kinds
from .points import Points
from .recommendation import Recommendation, is_best_of_its_kind, is_recommended, lies_beyond_curves, recommend
from .residual import admissible
from .residual.relaxation import Relaxation
from .response import Response, response_for
from .result import Result
from .settings import SETTINGS, Settings, split_keywords
from .single_cycle import CycleLife

__all__ = ["SETTINGS", "Assessment", "admissible_residual_stress", "assess"]

Job = Union[CycleLife, CheckedCountedLife]
#: Arrays with a row for each point, by their names.
Fields = dict[str, Array]

# A thread holds at least one point's whole history, so very long ones get fewer threads.
_STEPS_IN_WORK = 1_500_000
_LONG_JOB_SECONDS = 30
_MAIN_FIELDS = ("fatigue_index", "safety_factor", "life", "equivalent_stress", "normal", "status")
_IN_STRESS_UNIT = ("equivalent_stress", "AdmissibleResidualStress", "AdmissibleHydrostaticStress")
# What a field holds where the stress is not valid, if that is not NaN.
_WHERE_INVALID = {"status": Status.INVALID_STRESS, "doubts": 0}
_SEVERAL_CYCLES = ("The history holds several cycles but is taken as one, so the life is unsafe. "
                   "Choose rainflow counting, or the steps of a single cycle.")


def assess(stress: Any, material: Material, criterion: str, target_life: float = 1e6, counting: str = "none",
           strain: Any = None, residual_stress: Any = None, normals: Any = None, backend: str = "auto",
           threads: int | None = None, **options: Any) -> Result:
    """The fatigue index, safety factor, life and critical plane of every point.

    Parameters
    ----------
    stress : (points, steps, 6) array, Superposition or DutyCycle
        In the order XX YY ZZ XY YZ XZ, and in the material's unit unless `stress_unit` is given.
    material : Material
        From `Material.load` or `Material.from_dict`.
    criterion : str
        One of `criteria.names()`, or "recommended" to have one chosen.
    target_life : float
        Cycles, or repetitions of a counted history, that the fatigue index, safety factor and damage refer to.
    counting : {"none", "rainflow", "projected", "equivalent-stress"}
        With "none" the history is one cycle.
    strain : (points, steps, 6) array, optional
        The total strain of an elastic-plastic run, with tensorial shear.
    residual_stress : (6,) or (points, 6) array, optional
        Is added to every step, in the unit of `stress`. The safety factor does not act on it.
    normals : (3,) or (points, 3) array, optional
        Of the free surface; zero or NaN inside the part.
    backend : {"auto", "numpy", "numba"}
        Both give the same results.
    threads : int, optional
        By default one for each core.
    **options
        The criterion's own, and the further keywords of `multiaxial.settings.Settings`.

    Returns
    -------
    Result
        With one row for each point. Read its `status` and `warnings` before you use a number.

    Raises
    ------
    InputError
        For input that cannot be assessed. The message names the cause and the remedy.

    Examples
    --------
    >>> steel = Material.load("ck45")
    >>> reversed_torsion = [[[0, 0, 0, 286, 0, 0], [0, 0, 0, -286, 0, 0]]]
    >>> round(float(assess(reversed_torsion, steel, "findley", target_life=1e5).fatigue_index[0]), 2)
    1.0
    >>> assess(reversed_torsion, steel, "recommended").criterion
    'papuga'
    """
    return Assessment.of_one(stress, material, criterion, target_life=target_life, counting=counting, strain=strain,
                             residual_stress=residual_stress, normals=normals, backend=backend, threads=threads,
                             **options).run()[0]


def admissible_residual_stress(stress: Any, material: Material, criterion: str, normals: Any = None,
                               target_life: float = 1e6, **keywords: Any) -> Array:
    """The equal biaxial stress in the surface that brings the fatigue index to 1.

    `assess(..., admissible_residual=True)` also gives the hydrostatic shift and the flags.

    Parameters
    ----------
    stress, material, criterion, target_life, **keywords
        As for `assess`.
    normals : (3,) or (points, 3) array
        Of the free surface.

    Returns
    -------
    (points,) array
        In the unit of `stress`, and negative where compression is needed. NaN where none helps or there is no normal.

    Examples
    --------
    >>> torsion = [[[0, 0, 0, 230, 0, 0], [0, 0, 0, -230, 0, 0]]]
    >>> admissible_residual_stress(torsion, Material.load("fgs-cast-iron"), "crossland", normals=[0, 0, 1]).round()
    array([-37.])
    """
    if normals is None:
        raise InputError("The admissible residual stress lies in the surface. Give the surface's normals.")
    return assess(stress, material, criterion, target_life, normals=normals, admissible_residual=True,
                  **keywords).extra["AdmissibleResidualStress"]


class Assessment:
    """Some criteria, checked and ready for one pass over the stress.

    Parameters
    ----------
    stress, material
        As for `assess`.
    chosen : sequence of (str, mapping)
        The name and the options of each criterion. "recommended" must stand alone.
    **keywords
        Those of `Settings`.
    """

    def __init__(self, stress: Any, material: Material, chosen: Sequence[tuple[str, Mapping[str, Any]]],
                 **keywords: Any) -> None:
        if not isinstance(material, Material):
            raise InputError("material must be a Material: make one with Material.load or Material.from_dict.")
        self.material, self.settings = material, Settings(**keywords)
        self._threads = thread_count(self.settings.threads)
        self._notes: list[str] = []
        self.recommendation: Recommendation | None = None
        if len(chosen) == 1 and is_recommended(chosen[0][0]):
            chosen = [self._recommended(stress, chosen[0][1])]
        settings, definitions = self.settings, [(criteria.get(name), options) for name, options in chosen]

        reads_strain = any(criterion.reads_strain for criterion, _ in definitions)
        if settings.notch_correction != "none" and not reads_strain:
            raise InputError("A notch correction serves the strain criteria; stress criteria take the elastic stress "
                             "as it is. Choose a strain criterion, or no correction.")
        # The other methods weigh each step when they choose their axes, and a hysteresis loop needs all its steps.
        reads_loops = any(criterion.reads_loops for criterion, _ in definitions)
        drops_idle_steps = settings.of_counting.method == "rainflow" and not reads_loops
        self.points = Points(stress, material, settings, reads_strain, drops_idle_steps)
        self.jobs = [self._job(stress, criterion, options) for criterion, options in definitions]

        self.relaxation = None
        if settings.relaxation or settings.relaxation_rate:
            self.relaxation = Relaxation(material, settings.relaxation_rate)
            self._notes.append(Note(self.relaxation.description))
        if self.points.strain is not None and self._shear_strain() == "engineering":
            self.points.shear_factor = 0.5
        self._seconds = numpy_seconds(self.points, [job.calibration for job in self.jobs], settings)
        self.primitives: Any = Stoppable(kernels.select(settings.backend, self._seconds / settings.share_of_job))

    @classmethod
    def of_one(cls, stress: Any, material: Material, criterion: str, **keywords: Any) -> Assessment:
        """Takes the criterion's options among the other keywords."""
        settings, options = split_keywords(keywords)
        return cls(stress, material, [(criterion, options)], **settings)

    def run(self) -> list[Result]:
        """One result for each criterion."""
        points, peak = len(self.points), 0.0
        wholes: list[Fields] = [{} for _ in self.jobs]
        workers = min(self._threads, max(1, _STEPS_IN_WORK // self.points.steps))
        chunks = in_chunks(self._assess_chunk, points, self._chunk_size(workers), workers, self.primitives.stopped,
                           self.settings.progress)
        for chunk, (parts, chunk_peak) in chunks:
            for whole, part in zip(wholes, parts):
                for name, values in part.items():
                    if name not in whole:
                        whole[name] = np.empty((points, *values.shape[1:]), values.dtype)
                    whole[name][chunk] = values
            peak = max(peak, chunk_peak)
            if self.settings.progress:
                self.settings.progress(chunk.stop / points)
        return [self._result(whole, job, peak) for whole, job in zip(wholes, self.jobs)]

    def _recommended(self, stress: Any, options: Mapping[str, Any]) -> tuple[str, Mapping[str, Any]]:
        """The criterion and options to run with. The settings take its source of strain."""
        settings = self.settings
        choice = recommend([self.material], settings, options,
                           partial(lies_beyond_curves, stress, self.material, settings))
        self.settings = replace(settings, notch_correction=choice.notch_correction)
        if choice.notch_correction == "none":
            self.settings = replace(self.settings, notch_method="auto")
        self.recommendation = choice
        self._notes += choice.warnings
        return choice.criterion, choice.options

    def _job(self, stress: Any, criterion: criteria.Criterion, options: Mapping[str, Any]) -> Job:
        settings = self.settings
        job: Job
        if settings.counting == "none":
            if isinstance(stress, DutyCycle):
                raise InputError("A duty cycle holds many cycles. Choose rainflow or equivalent-stress counting.")
            calibration = Calibration(criterion, self.material, options, settings.target_life)
            job = CycleLife(self._response(calibration), settings.scatter, settings.seed)
        else:
            if settings.scatter:
                raise InputError("The life band is for a single cycle. Set scatter to 0, or counting to none.")
            events = [event.name for event in stress.events] if isinstance(stress, DutyCycle) else []
            job = CheckedCountedLife(criterion, self.material, options, settings.target_life, settings.of_counting,
                                     events, self._response)
        if settings.admissible_residual:
            admissible.check(job.calibration)
        return job

    def _response(self, calibration: Calibration) -> Response:
        settings = self.settings
        return response_for(calibration, settings.strain is not None, settings.notch_correction, settings.notch_method)

    def _shear_strain(self) -> str:
        """Its convention. Stress and strain are sampled, so that a wrong one is caught before the long work."""
        if not self.settings.check_shear_strain:
            return self.settings.shear_strain
        counts = convention.evidence(self.points.events[0].stress, self.points.strain, Metal.of(self.material),
                                     self.points.rows, self.points.to_material)
        used, _, warnings = convention.decide(counts, self.settings.shear_strain)
        self._notes += warnings
        return used

    def _chunk_size(self, workers: int) -> int:
        most_steps = min(job.chunk[0] for job in self.jobs)
        size = min(most_steps // self.points.steps, *(job.chunk[1] for job in self.jobs))
        if self._seconds > 1:
            # Every thread gets a share.
            size = min(size, math.ceil(len(self.points) / workers))
        return max(1, min(size, len(self.points)))

    def _assess_chunk(self, chunk: slice) -> tuple[list[Fields], float]:
        """Each job's fields, and the peak von Mises stress."""
        stressings, is_invalid = self.points.stressings(chunk, self.primitives)
        shared = {"NonProportionality": non_proportionality(stressings)} if self.settings.non_proportionality else {}
        parts = [{**self._assess_events(job, stressings), **shared} for job in self.jobs]
        if is_invalid.any():
            for part in parts:
                for name, values in part.items():
                    values[is_invalid] = _WHERE_INVALID.get(name, np.nan)
        return parts, max(float(peak_von_mises(stressing.path).max()) for stressing in stressings)

    def _assess_events(self, job: Job, stressings: Sequence[Stressing]) -> Fields:
        fields = self.relaxation.assess(job, stressings) if self.relaxation else job.assess(stressings)
        if self.settings.admissible_residual:
            stresses, status = admissible.admissible_fields(job.index, stressings, job.calibration)
            fields.update(stresses, status=fields["status"] | status)
        fields["status"] |= flag(Status.MAY_BE_UNSAFE, fields["doubts"] > 0)
        calibration, factor = job.calibration, stressings[0].strength_factor
        axial = calibration.curves.at(calibration.log_target).f * (1 if factor is None else factor)
        fields.update(normal=canonical(fields["normal"]), equivalent_stress=fields["fatigue_index"] * axial)
        return {name: values / self.points.to_material if name in _IN_STRESS_UNIT else values
                for name, values in fields.items()}

    def _result(self, fields: Fields, job: Job, peak: float) -> Result:
        main, calibration = {name: fields.pop(name) for name in _MAIN_FIELDS}, job.calibration
        doubted, warnings = fields.pop("doubts"), []
        if doubted.any():
            is_best = is_best_of_its_kind(calibration.criterion, self.material, self.settings)
            warnings = doubts.warnings(doubted, calibration, is_best)
        warnings += self._warnings(peak) + job.assumptions()
        if (main["status"] & int(Status.SEVERAL_CYCLES)).any():
            warnings.append(_SEVERAL_CYCLES)
        return Result(criterion=calibration.criterion.name, damage=self.settings.target_life / main["life"],
                      extra=fields, backend=self.primitives.NAME, warnings=tuple(warnings),
                      strain_source=job.response.description, peak_stress=peak, options=dict(calibration.options),
                      counting=self.settings.counting, load_kind=self._worst_load_kind(main["safety_factor"]),
                      recommendation=self.recommendation.reason if self.recommendation else "", **main)

    def _warnings(self, peak: float) -> list[str]:
        """Those that hold for every criterion."""
        settings = self.settings
        warnings = unit_question(peak, self.material, settings.stress_unit or self.material.unit) + self._notes
        is_long = self._seconds / settings.share_of_job > _LONG_JOB_SECONDS
        if is_long and settings.backend == "auto" and self.primitives.NAME == "numpy":
            warnings += map(Note, kernels.advice())
        if self.points.steps == 1:
            warnings.append("The history has one step, so nothing alternates. For a cycle use loading.static_cycle.")
        return warnings

    def _worst_load_kind(self, safety_factor: Array) -> str:
        """At the point of the lowest safety factor; empty if no point has a finite one."""
        if not np.isfinite(safety_factor).any():
            return ""
        worst = int(np.nanargmin(safety_factor))
        stressings = self.points.stressings(slice(worst, worst + 1), kernels.select("numpy", 0))[0]
        if self.relaxation:
            stressings = self.relaxation.at(stressings, math.log10(self.settings.target_life))[0]
        return load_kinds(stressings)[0]
