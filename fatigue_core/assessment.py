"""From stress histories to results: the checks of the arguments, the chunks, and the assembly of the fields."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from . import criteria, kernels, units
from .arrays import Array, for_each_point
from .block import blocks_of
from .calibration import Calibration
from .chunks import in_chunks, thread_count
from .counting.counted_life import CountedLife
from .counting.settings import Counting
from .duty_cycle import DutyCycle, Event, checked_history
from .errors import InputError, positive_number
from .material import Material
from .planes.orientation import canonical
from .result import Result
from .scatter import DRAWS
from .single_cycle import CycleLife
from .static_checks import peak_von_mises, static_flags, unit_question
from .status import Status

# Steps of all points in one chunk, and a cap on its points, since a plane search holds hundreds of planes for each.
_CYCLE_CHUNK, _COUNTED_CHUNK = (65_536, 2048), (200_000, 64)
# A thread holds at least one point's whole history, so very long ones get fewer threads.
_STEPS_IN_WORK = 1_500_000
_LONG_JOB_SECONDS = 30


def assess(stress: Any, material: Material, criterion: str, target_life: float = 1e6, counting: str = "none",
           strain: Any = None, residual_stress: Any = None, normals: Any = None, backend: str = "auto",
           threads: int | None = None, **options: Any) -> Result:
    """The fatigue index, safety factor, life and critical plane of every point.

    `stress` is (points, steps, 6), a `Superposition` or a `DutyCycle`; `residual_stress` is (6,) or (points, 6).
    `options` are the criterion's own, and the further keywords of `assess_each`.

    >>> steel = Material.load("ck45")
    >>> reversed_torsion = [[[0, 0, 0, 286, 0, 0], [0, 0, 0, -286, 0, 0]]]
    >>> round(float(assess(reversed_torsion, steel, "findley", target_life=1e5).fatigue_index[0]), 2)
    1.0
    """
    settings = {key: options.pop(key) for key in SETTINGS if key in options}
    return assess_each(stress, material, [(criterion, options)], target_life=target_life, counting=counting,
                       strain=strain, residual_stress=residual_stress, normals=normals, backend=backend,
                       threads=threads, **settings)[0]


def assess_each(stress: Any, material: Material, chosen: Sequence[tuple[str, Mapping[str, Any]]], *,
                target_life: float = 1e6, counting: str = "none", strain: Any = None, residual_stress: Any = None,
                normals: Any = None, backend: str = "auto", threads: int | None = None, stress_unit: str | None = None,
                scatter: float = 0.0, seed: int = 0, below_knee: str = "haibach", critical_damage: float = 1.0,
                gate: float = 0.0, half_cycles: bool = False,
                progress: Callable[[float], Any] | None = None) -> list[Result]:
    """A result for each of the `chosen` criteria, given with their options, from one pass over the stress.

    `stress_unit` is that of `stress` and `residual_stress`, by default the material's. `scatter` is the strengths'
    coefficient of variation; it adds the lives at 5 % and 95 % of random draws. `progress` gets the share done.
    `below_knee`, `critical_damage`, `gate` (a share of the largest range) and `half_cycles` apply to counting.
    """
    events = stress.events if isinstance(stress, DutyCycle) else [Event("", checked_history(stress))]
    points, steps = events[0].stress.shape[0], sum(event.stress.shape[1] for event in events)
    if not isinstance(material, Material):
        raise InputError("material must be a Material: make one with Material.load or Material.from_dict.")
    if positive_number("The target life", target_life) < 1:
        raise InputError(f"The target life is a number of cycles, 1 or more, not {target_life:g}.")
    counted = Counting(counting, below_knee, critical_damage, gate, half_cycles)
    jobs: list[CycleLife | CountedLife]
    if counting == "none":
        if isinstance(stress, DutyCycle):
            raise InputError("A duty cycle holds many cycles. Choose rainflow or equivalent-stress counting.")
        jobs = [CycleLife(Calibration(criteria.get(name), material, options, target_life), scatter, seed)
                for name, options in chosen]
    else:
        if scatter:
            raise InputError("The life band is for a single cycle. Set scatter to 0, or counting to none.")
        names = [event.name for event in events] if isinstance(stress, DutyCycle) else []
        jobs = [CountedLife(criteria.get(name), material, options, target_life, counted, names)
                for name, options in chosen]
    to_material = units.factor(stress_unit or material.unit, material.unit)
    residual = for_each_point("residual_stress", np.zeros(6) if residual_stress is None else residual_stress, points, 6)
    seconds = (_numpy_seconds(points, steps, [job.calibration for job in jobs]) * (DRAWS / 4 if scatter else 1)
               if counting == "none" else 4e-4 * points * steps * len(jobs))
    primitives = kernels.select(backend, seconds)

    def work(chunk: slice) -> tuple[list[dict[str, Array]], float]:
        blocks, invalid = blocks_of(events, chunk, residual, to_material, primitives)
        static = np.bitwise_or.reduce([static_flags(block.path, material) for block in blocks])
        parts = [job.assess(blocks) for job in jobs]
        for part in parts:
            part["normal"] = canonical(part["normal"])
            part["status"] |= static
            for name, values in part.items():
                values[invalid] = Status.INVALID_STRESS if name == "status" else np.nan
        return parts, max(float(peak_von_mises(block.path).max()) for block in blocks)

    fields: list[dict[str, Array]] = [{} for _ in jobs]
    most_steps, most_points = _CYCLE_CHUNK if counting == "none" else _COUNTED_CHUNK
    workers, peak = min(thread_count(threads), max(1, _STEPS_IN_WORK // steps)), 0.0
    size = max(1, min(most_points, most_steps // steps, -(-points // workers) if seconds > 1 else points))
    for chunk, (parts, chunk_peak) in in_chunks(work, points, size, workers):
        for whole, part in zip(fields, parts):
            for name, values in part.items():
                if name not in whole:
                    whole[name] = np.empty((points, *values.shape[1:]), values.dtype)
                whole[name][chunk] = values
        peak = max(peak, chunk_peak)
        if progress:
            progress(chunk.stop / points)

    notes = unit_question(peak, material, stress_unit or material.unit)
    if backend == "auto" and primitives.NAME == "numpy" and seconds > _LONG_JOB_SECONDS:
        notes.append("numba could not be imported. Install it for this Python to make such a job much faster.")
    if steps == 1:
        notes.append("The history has one step, so nothing alternates. For a cycle use loading.static_cycle.")
    return [_result(whole, job.calibration, target_life, to_material, primitives.NAME, notes + job.assumptions())
            for whole, job in zip(fields, jobs)]


#: The keywords of `assess_each`, as against the options of a criterion.
SETTINGS = tuple(assess_each.__kwdefaults__ or ())


def _numpy_seconds(points: int, steps: int, calibrations: Sequence[Calibration]) -> float:
    """A rough forecast. Two steps are mostly proportional, which needs no search over all planes."""
    per_step = sum(2e-5 if c.plane and steps > 2 or "shear_amplitude" in c.options or "integral" in c.criterion.name
                   else 1e-6 + 1e-8 * steps for c in calibrations)
    return points * steps * per_step


def _result(fields: dict[str, Array], calibration: Calibration, target_life: float, to_material: float,
            backend: str, warnings: list[str]) -> Result:
    main = {name: fields.pop(name) for name in ("fatigue_index", "safety_factor", "life", "normal", "status")}
    if (main["status"] & int(Status.SEVERAL_CYCLES)).any():
        warnings.append("The history holds several cycles but is taken as one, so the life is unsafe. "
                        "Choose rainflow counting, or the steps of a single cycle.")
    axial = calibration.curves.at(calibration.log_target).f
    return Result(criterion=calibration.criterion.name, damage=target_life / main["life"],
                  equivalent_stress=main["fatigue_index"] * (axial / to_material), extra=fields, backend=backend,
                  warnings=tuple(warnings), **main)
