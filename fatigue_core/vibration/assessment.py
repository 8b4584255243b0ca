"""From a structure and the events of a test to the life of every point."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..materials.material import Material
from ..materials.weld_curves import WeldCurve
from ..measures import plausibility
from ..measures.planes.orientation import canonical
from ..support import tensors, units
from ..support.arrays import Array, checked_rows, checked_strength_factor, for_each_point
from ..support.chunks import in_chunks, thread_count
from ..support.errors import InputError, positive_number, unknown
from ..support.notes import Note
from ..support.status import Status, flag
from . import doubts, planes
from .cycles import Cycles
from .damage import is_one_line
from .doubts import Doubt, doubt
from .events import Event
from .forms import product
from .frequency_response import FrequencyResponse
from .landscape import Landscape
from .methods import METHODS, ZHAO_BAKER_LEAST_IRREGULARITY
from .modes import Modes
from .result import Result
from .strength import Strength

CRITERIA = ("von-mises", "normal-stress", "shear-stress")
PLANES = ("max-damage", "max-variance")
#: (5, 6): coordinates of the deviator, whose squares add up to the square of von Mises stress.
VON_MISES_WEIGHTS = math.sqrt(3) * np.ascontiguousarray(tensors.deviator(np.eye(6)).T)
# Beyond this, in the curve's unit, a number is a solver's marker for "no value".
_LARGEST_STRESS = 1e30
_LOW_CYCLE = 1000
# The values in a chunk's largest array. Fewer spend their time in Python, and more leave the cache.
_VALUES_IN_CHUNK = 800_000
_SPECTRAL_ERROR = ("A spectral method estimates rainflow damage. With several resonances it can give 1.3 times the "
                   f"life at a slope of 6, and {doubts.SPECTRAL_ERROR} times at 10; the narrow band is more cautious.")
# Above this slope of the S-N curve, the damage by these methods can have ridges too narrow for the search.
_STEEP_SLOPE, _METHODS_WITH_RIDGES = 8, ("dirlik", "zhao-baker")
_NARROW_RIDGES = (f"At a slope above {_STEEP_SLOPE}, this spectral method can give a thin band of planes more damage "
                  "than those around it. The search can miss that band, and then gives a longer life. Compare with "
                  "Tovo and Benasciutti's method or the narrow band.")


class Chunk(NamedTuple):
    """Some points, in the curve's unit. Those without a valid stress are zeroed."""

    stress: Array  # (6, stored, points)
    deviator: Array  # (5, stored, points)
    von_mises_terms: list[Array]  # for each event, (terms, points)
    mean: Array | None  # (points, 6)
    weakening: Array  # (points,): 1 ÷ the strength factor
    is_invalid: Array


class Assessment:
    """A vibration test on a structure, checked and ready to run.

    Parameters
    ----------
    structure
        `Modes` or a `FrequencyResponse`.
    events
        The parts of the test, whose damage adds up.
    material
        Its axial curve is read. A weld curve may stand in for it.
    criterion
        "von-mises" (Preumont and Piéfort's equivalent spectrum), or the critical plane of "normal-stress" or of
        "shear-stress". Twice the shear is read on the axial curve.
    method
        For random loads, one of `METHODS`.
    plane
        The critical plane is that of "max-damage", or of "max-variance", which can overstate life.
    static_stress
        (6,) or (points, 6): the static and residual stress, which acts as a mean and is not scaled with the load.
    mean_stress
        The rule for that mean: "goodman", "gerber", "soderberg", "morrow", "none", or the material's own "haigh".
    strength_factor
        A number or (points,), on the fatigue strength.
    below_knee
        How a material's curve goes on past its knee: "haibach", "continued" or "flat".
    critical_damage
        Miner's sum at failure.
    stress_unit
        That of the structure's stress and of `static_stress`; by default the curve's.
    rows
        The points to assess. The result, `static_stress` and `strength_factor` then have one row for each.
    threads
        By default one for each core.
    progress
        Is called with the share done.

    Examples
    --------
    >>> from fatigue_core.vibration import Sine
    >>> mode = Modes([[[4e6, 0, 0, 0, 0, 0]]], frequencies=[100], damping=0.02)
    >>> dwell = Event(Sine(100, 0.6), duration=600, modal_forces=[1.0])
    >>> result = Assessment(mode, [dwell], Material.load("7075-t651")).run()
    >>> round(float(result.rms_stress[0]), 1), round(float(result.life[0]))
    (107.5, 10944)
    """

    def __init__(self, structure: Modes | FrequencyResponse, events: Sequence[Event], material: Material | WeldCurve, *,
                 criterion: str = "von-mises", method: str = "dirlik", plane: str = "max-damage",
                 static_stress: Any = None, mean_stress: str = "goodman", strength_factor: Any = 1.0,
                 below_knee: str = "haibach", critical_damage: float = 1.0, stress_unit: str | None = None,
                 rows: Any = None, threads: int | None = None, progress: Callable[[float], Any] | None = None) -> None:
        for kind, value, known in (("vibration criterion", criterion, CRITERIA), ("spectral method", method, METHODS),
                                   ("kind of critical plane", plane, PLANES)):
            if value not in known:
                raise unknown(kind, value, known)
        if not isinstance(structure, (Modes, FrequencyResponse)):
            raise InputError("The structure must be Modes or a FrequencyResponse.")
        if not structure.points:
            raise InputError("The structure has no points. Give the stress of one or more.")
        if not events or not all(isinstance(event, Event) for event in events):
            raise InputError("A vibration test needs a list of one Event or more.")
        self.structure, self.events, self.criterion = structure, list(events), criterion
        self._method, self._plane = method, plane
        self._material = material
        self.strength = Strength(material, below_knee, mean_stress, has_mean=static_stress is not None)
        self.critical_damage = positive_number("The critical damage sum", critical_damage)
        self._unit = stress_unit or self.strength.unit
        #: What the stress is multiplied by to be in the curve's unit.
        self.to_curve = units.factor(self._unit, self.strength.unit)
        self._rows = checked_rows(rows, structure.points)
        self._points = structure.points if self._rows is None else len(self._rows)
        self._static = None
        if static_stress is not None:
            self._static = for_each_point("static_stress", static_stress, self._points, 6)
        self._strength_factor = checked_strength_factor(strength_factor, self._points)
        self._threads, self._progress = thread_count(threads), progress
        self.excitations = [structure.excitation(event) for event in events]
        self.duration = sum(event.duration for event in events)
        self._severities = None
        if isinstance(structure, Modes):
            self._severities = structure.severities(self.excitations, self.strength.slope)
        everywhere = [*(text for event in events for text in (*event.doubts, *event.load.doubts)),
                      *(text for each in self.excitations for text in each.doubts),
                      *doubts.of_criterion(criterion, self.strength)]
        self._doubts_everywhere = list(dict.fromkeys(everywhere))

    def run(self) -> Result:
        """Works through the points in chunks, so that only the results take memory."""
        fields: dict[str, Array] = {}
        for chunk, part in in_chunks(self._assess_chunk, self._points, self._chunk_size(), self._threads,
                                     threading.Event()):
            for name, values in part.items():
                if name not in fields:
                    fields[name] = np.empty((self._points, *values.shape[1:]), values.dtype)
                fields[name][chunk] = values
            if self._progress:
                self._progress(chunk.stop / self._points)
        peak = float(np.nan_to_num(fields.pop("peak")).max())
        doubted = [*self._doubts_everywhere, *doubts.warnings(fields.pop("doubts"))]
        warnings = [*(f"May be unsafe: {text[0].lower()}{text[1:]}" for text in doubted), *self._notes(peak)]
        return Result(warnings=tuple(warnings), peak_stress=peak, **fields)

    def read(self, points: slice) -> Chunk:
        """The stress of some of the points that are assessed."""
        stress = self.structure.read(points if self._rows is None else self._rows[points])
        if self.to_curve != 1:
            stress *= self.to_curve
        mean = None if self._static is None else self._static[points] * self.to_curve
        with np.errstate(invalid="ignore", over="ignore"):
            deviator = product(VON_MISES_WEIGHTS, stress.reshape(6, -1)).reshape(5, *stress.shape[1:])
            is_invalid = ~(np.einsum("csp,csp->p", stress, stress) < _LARGEST_STRESS**2)
            if mean is not None:
                is_invalid |= ~(tensors.dot(mean, mean) < _LARGEST_STRESS**2)
                mean[is_invalid] = 0
        if is_invalid.any():
            stress[:, :, is_invalid] = deviator[:, :, is_invalid] = 0
        terms = [each.form.squares(deviator) for each in self.excitations]
        return Chunk(stress, deviator, terms, mean, 1 / self._strength_factor[points], is_invalid)

    def critical_stress(self, chunk: Chunk) -> tuple[Cycles, Array, Array | None]:
        """The cycles of the criterion's stress, its safety factor, and the frame (3, 3, points) of its plane."""
        if self.criterion == "von-mises":
            cycles = self._von_mises_cycles(chunk)
            return cycles, cycles.safety_factor(self.critical_damage, self.strength.slope), None
        landscape = self._landscape(chunk)
        frame = landscape.frame_of_most_damage() if self._plane == "max-damage" else landscape.frame_of_most_variance()
        cycles = landscape.cycles_on(frame)
        safety_factor = cycles.safety_factor(self.critical_damage, self.strength.slope)
        if self._plane == "max-damage" and not is_one_line(self.strength.curve):
            # On a curve with a knee, another plane may be the critical one under the load that just fails.
            is_finite = np.isfinite(safety_factor) & (safety_factor > 0)
            at_limit = replace(landscape, factor=landscape.factor * np.where(is_finite, safety_factor, 1.0))
            other = landscape.cycles_on(at_limit.frame_of_most_damage())
            safety_factor = np.minimum(safety_factor, other.safety_factor(self.critical_damage, self.strength.slope))
        return cycles, safety_factor, frame

    def _landscape(self, chunk: Chunk) -> Landscape:
        # With each point's values side by side in memory, the search picks out points quickly.
        by_point = [each.form.products(chunk.stress).transpose(2, 0, 1).copy() for each in self.excitations]
        products = [each.transpose(1, 2, 0) for each in by_point]
        shear = self.criterion == "shear-stress"
        if shear or chunk.mean is None:
            factor, steady = self._factor(chunk), None
        else:
            factor, steady = chunk.weakening, chunk.mean.T
        return Landscape(self.excitations, products, self._method, self.strength, shear, factor, steady)

    def _von_mises_cycles(self, chunk: Chunk) -> Cycles:
        return Cycles(self.excitations, chunk.von_mises_terms, self._method, self.strength.curve, self._factor(chunk))

    def _factor(self, chunk: Chunk) -> Array:
        """On the amplitudes (points,), for the strength factor and for the trace of the steady stress as the mean."""
        if chunk.mean is None:
            return chunk.weakening
        return chunk.weakening * self.strength.mean_factor(3 * tensors.hydrostatic(chunk.mean))

    def _assess_chunk(self, points: slice) -> dict[str, Array]:
        chunk = self.read(points)
        cycles, safety_factor, frame = self.critical_stress(chunk)
        von_mises = cycles if frame is None else self._von_mises_cycles(chunk)
        damage, rms, count = cycles.damage / self.critical_damage, cycles.rms, cycles.count
        peak = von_mises.peak if chunk.mean is None else von_mises.peak + tensors.von_mises(chunk.mean)
        doubted = self._doubts(chunk, cycles, von_mises, peak)
        status = (flag(Status.INFINITE_LIFE, damage == 0) | flag(Status.NO_STRESS, peak == 0)
                  | flag(Status.YIELDING, peak > self.strength.yield_strength)
                  | flag(Status.STATIC_FAILURE, peak > self.strength.ultimate_strength)
                  | flag(Status.LOW_CYCLE, count < _LOW_CYCLE * damage)
                  | flag(Status.OUTSIDE_TABLE, self.strength.is_outside_table(cycles.peak * cycles.factor))
                  | flag(Status.MAY_BE_UNSAFE, (doubted > 0) | bool(self._doubts_everywhere)))
        with np.errstate(divide="ignore", over="ignore"):
            life = self.duration / damage
        fields = {"life": life, "damage": damage, "event_damage": cycles.event_damage.T / self.critical_damage,
                  "safety_factor": safety_factor, "rms_stress": rms / self.to_curve, "peak": peak,
                  "cycle_rate": count / self.duration, "status": status, "doubts": doubted,
                  "dominant_mode": self._dominant_mode(chunk, frame),
                  "normal": np.full((len(life), 3), np.nan) if frame is None else canonical(frame[0].T)}
        if chunk.is_invalid.any():
            for name, values in fields.items():
                nothing = np.nan if values.dtype.kind == "f" else 0
                values[chunk.is_invalid] = Status.INVALID_STRESS if name == "status" else nothing
        return fields

    def _doubts(self, chunk: Chunk, cycles: Cycles, von_mises: Cycles, peak: Array) -> Array:
        doubted = doubt(Doubt.ABOVE_YIELD, peak > self.strength.yield_strength)
        doubted |= doubt(Doubt.WITHIN_ERROR, doubts.passes_within_error(cycles, self.critical_damage))
        if self._method not in ("dirlik", "narrow-band"):
            doubted |= doubt(Doubt.LESS_THAN_DIRLIK, doubts.is_less_than_dirlik(cycles))
        if self.criterion != "von-mises" and self._plane == "max-variance":
            doubted |= np.uint8(Doubt.PLANE_OF_VARIANCE)
        if self.criterion == "normal-stress":
            doubted |= doubt(Doubt.SHEAR_IGNORED, doubts.ignores_shear(self.strength, cycles.rms, von_mises.rms))
        elif chunk.mean is not None:
            excited = chunk.stress if self._severities is None else chunk.stress * self._severities[:, None]
            doubted |= doubt(Doubt.MEAN_HIDDEN, doubts.hides_mean(self.strength, excited, chunk.mean, cycles.damage))
        if isinstance(self.structure, FrequencyResponse):
            for each in self.excitations:
                doubted |= doubt(Doubt.COARSE_RESPONSE, self.structure.is_too_coarse(each, chunk.deviator))
        return doubted

    def _dominant_mode(self, chunk: Chunk, frame: Array | None) -> Array:
        if self._severities is None:
            return np.zeros(len(chunk.is_invalid), np.int32)
        if frame is None:
            squares = np.einsum("cmp,cmp->mp", chunk.deviator, chunk.deviator)
        else:
            weights = planes.weights_of(frame, self.criterion == "shear-stress")
            squares = np.einsum("cp,cmp->mp", weights, chunk.stress) ** 2
        squares *= self._severities[:, None] ** 2
        return np.where(squares.any(axis=0), squares.argmax(axis=0) + 1, 0).astype(np.int32)

    def _chunk_size(self) -> int:
        terms = sum(each.form.terms for each in self.excitations)
        values = max(24 * self.structure.stored, 12 * terms)
        if self.criterion != "von-mises":
            values = max(values, terms * planes.first_look(self.criterion == "shear-stress") // 2)
        return max(_VALUES_IN_CHUNK // values, 1)

    def _notes(self, peak: float) -> list[str]:
        notes: list[str] = [Note(text) for text in self.structure.notes()]
        if self._method != "narrow-band" and any(each.rates is None for each in self.excitations):
            notes.append(Note(_SPECTRAL_ERROR))
            is_steep = max(segment.slope for segment in self.strength.curve.segments) > _STEEP_SLOPE
            if is_steep and self.criterion != "von-mises" and self._method in _METHODS_WITH_RIDGES:
                notes.append(Note(_NARROW_RIDGES))
        if self._method == "zhao-baker":
            notes.append(Note(f"Where the irregularity of the stress is under {ZHAO_BAKER_LEAST_IRREGULARITY}, Zhao "
                              "and Baker's method does not hold, and the more cautious narrow band stands in."))
        notes += doubts.unit_question(peak, self._material, self._unit)
        material = self._material
        if isinstance(material, WeldCurve):
            notes += doubts.weld_notes(material)
        else:
            notes += [Note(f"Assumed in {material.name}: {line}") for line in material.assumed]
            notes += plausibility.strengths(material)
            if material.haigh and material.haigh.has_own_data and self.strength.rule not in ("haigh", "none"):
                notes.append(f"{material.name!r} has its own data on mean stress. To use them, choose the rule haigh.")
            if material.yield_strength is None:
                notes.append(Note(f"{material.name!r} has no yield strength, so the peak stress is not checked."))
        return notes
