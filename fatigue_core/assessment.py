"""From stress histories to results: the checks of the arguments, the chunks, and the assembly of the fields."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from . import criteria, kernels, units
from .arrays import Array, for_each_point, real_array
from .calibration import Calibration
from .chunks import in_chunks, thread_count
from .errors import InputError, positive_number, unknown
from .loading import Superposition
from .material import Material
from .path import StressPath
from .planes.orientation import canonical
from .result import Result
from .scatter import DRAWS, scattered_curves
from .single_cycle import assess_cycle
from .static_checks import peak_von_mises, static_flags, unit_question
from .status import Status

# Steps of all points in one chunk, and a cap on its points, since a plane search holds hundreds of planes for each.
_CHUNK_STEPS, _CHUNK_POINTS = 65_536, 2048
# Beyond this, in the material's unit, a number is a solver's marker for "no value", and its powers overflow.
_LARGEST_STRESS = 1e30


def assess(stress: Any, material: Material, criterion: str, target_life: float = 1e6, counting: str = "none",
           strain: Any = None, residual_stress: Any = None, normals: Any = None, backend: str = "auto",
           threads: int | None = None, **options: Any) -> Result:
    """The fatigue index, safety factor, life and critical plane of every point.

    `stress` is (points, steps, 6), or a `Superposition`; `residual_stress` is (6,) or (points, 6).
    `options` are the criterion's own, and `stress_unit`, `scatter`, `seed` and `progress`: see `assess_each`.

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
                scatter: float = 0.0, seed: int = 0, progress: Callable[[float], Any] | None = None) -> list[Result]:
    """A result for each of the `chosen` criteria, given with their options, from one pass over the stress.

    `stress_unit` is that of `stress` and `residual_stress`, by default the material's. `scatter` is the strengths'
    coefficient of variation; it adds the lives at 5 % and 95 % of random draws. `progress` gets the share done.
    """
    history = _checked_history(stress)
    points, steps, _ = history.shape
    if not isinstance(material, Material):
        raise InputError("material must be a Material: make one with Material.load or Material.from_dict.")
    if positive_number("The target life", target_life) < 1:
        raise InputError(f"The target life is a number of cycles, 1 or more, not {target_life:g}.")
    if counting != "none":
        raise unknown("counting", counting, ("none",))
    calibrations = [Calibration(criteria.get(name), material, options, target_life) for name, options in chosen]
    scattered = [scattered_curves(calibration, scatter, seed) for calibration in calibrations]
    to_material = units.factor(stress_unit or material.unit, material.unit)
    residual = None if residual_stress is None else for_each_point("residual_stress", residual_stress, points, 6)
    primitives = kernels.select(backend, _numpy_seconds(points, steps, calibrations) * (DRAWS / 4 if scatter else 1))

    def work(chunk: slice) -> tuple[list[dict[str, Array]], float]:
        fixed = None if residual is None else residual[chunk].astype(float) * to_material
        with np.errstate(invalid="ignore", over="ignore"):
            total = np.multiply(history[chunk], to_material, dtype=float)
            if fixed is not None:
                total += fixed[:, None]
            flat = total.reshape(len(total), -1)
            invalid = ~(np.einsum("pi,pi->p", flat, flat) < _LARGEST_STRESS**2)
        total[invalid] = 0
        if fixed is not None:
            fixed[invalid] = 0
        path = StressPath(total, primitives)
        static = static_flags(path, material)
        parts = [assess_cycle(path, fixed, *job) for job in zip(calibrations, scattered)]
        for part in parts:
            part["normal"] = canonical(part["normal"])
            part["status"] |= static
            for name, values in part.items():
                values[invalid] = Status.INVALID_STRESS if name == "status" else np.nan
        return parts, float(peak_von_mises(path).max())

    fields: list[dict[str, Array]] = [{} for _ in calibrations]
    peak, size = 0.0, max(1, min(_CHUNK_POINTS, _CHUNK_STEPS // steps))
    for chunk, (parts, chunk_peak) in in_chunks(work, points, size, thread_count(threads)):
        for whole, part in zip(fields, parts):
            for name, values in part.items():
                if name not in whole:
                    whole[name] = np.empty((points, *values.shape[1:]), values.dtype)
                whole[name][chunk] = values
        peak = max(peak, chunk_peak)
        if progress:
            progress(chunk.stop / points)

    notes = unit_question(peak, material, stress_unit or material.unit)
    if steps == 1:
        notes.append("The history has one step, so nothing alternates. For a cycle use loading.static_cycle.")
    if scatter:
        notes.append(f"LifeLow and LifeHigh are the 5 % and 95 % lives of {DRAWS} draws (seed {seed}) of independent "
                     f"log-normal strengths with a coefficient of variation of {scatter:g}.")
    return [_result(whole, calibration, target_life, to_material, primitives.NAME, notes)
            for whole, calibration in zip(fields, calibrations)]


#: The keywords of `assess_each`, as against the options of a criterion.
SETTINGS = tuple(assess_each.__kwdefaults__ or ())


def _checked_history(stress: Any) -> Any:
    history = stress if isinstance(stress, Superposition) else real_array("stress", stress)
    if len(history.shape) != 3 or history.shape[2] != 6 or 0 in history.shape:
        raise InputError(f"stress must have shape (points, steps, 6) with at least one point and one step, in the "
                         f"order XX YY ZZ XY YZ XZ, not {history.shape}.")
    return history


def _numpy_seconds(points: int, steps: int, calibrations: Sequence[Calibration]) -> float:
    """A rough forecast. Two steps are mostly proportional, which needs no search over all planes."""
    per_step = sum(2e-5 if c.plane and steps > 2 or "shear_amplitude" in c.options or "integral" in c.criterion.name
                   else 1e-6 + 1e-8 * steps for c in calibrations)
    return points * steps * per_step


def _result(fields: dict[str, Array], calibration: Calibration, target_life: float, to_material: float,
            backend: str, notes: list[str]) -> Result:
    main = {name: fields.pop(name) for name in ("fatigue_index", "safety_factor", "life", "normal", "status")}
    warnings = [*notes, *calibration.assumptions()]
    if (main["status"] & int(Status.SEVERAL_CYCLES)).any():
        warnings.append("The history holds several cycles but is taken as one, so the life is unsafe. "
                        "Choose rainflow counting, or the steps of a single cycle.")
    axial = calibration.curves.at(calibration.log_target).f
    return Result(criterion=calibration.criterion.name, damage=target_life / main["life"],
                  equivalent_stress=main["fatigue_index"] * (axial / to_material), extra=fields, backend=backend,
                  warnings=tuple(warnings), **main)
