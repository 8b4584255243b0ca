"""What a criterion sees of a stressing: its stress as it is, or stress and strain by one of three ways in."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..criteria.calibration import Calibration
from ..materials.metal import NOTCH_RULES, Metal, cyclic_yield
from ..materials.strain_curves import StrainCurves
from ..measures.path import StressPath
from ..measures.static_checks import peak_von_mises, static_flags
from ..measures.strain import notch
from ..measures.strain.path import StrainPath
from ..measures.stressing import Stressing, largest_range
from ..support import tensors
from ..support.arrays import Array
from ..support.errors import InputError, unknown
from ..support.notes import Note
from ..support.status import Status, flag
from .doubts import Doubt, doubt

NOTCH_CORRECTIONS = ("none", *NOTCH_RULES)
# Steps that trace a hysteresis loop closely enough for its area to be within 0.2 %.
_LOOP_STEPS = 128
# A counted history has many loops, each of few steps.
_COUNTED_SUBSTEPS = 8
# Plastic strain of this share of the elastic one shortens a long life by about a third.
_PLASTIC_SHARE = 0.05


class Response:
    """The stress as it is given."""

    #: Whether a factor on the load is the same factor on all that the criterion sees.
    scales = True
    #: Where the strain comes from; empty if there is none.
    description = ""

    def __init__(self, calibration: Calibration) -> None:
        self.calibration, self.material = calibration, calibration.material

    def path(self, stressing: Stressing) -> Any:
        return stressing.path

    def passes(self, stressings: Sequence[Stressing]) -> tuple[list[Any], list[Any]]:
        """The paths of events that follow each other: in each one's first pass, and in its later ones."""
        paths = [self.path(stressing) for stressing in stressings]
        return paths, paths

    def flags(self, stressing: Stressing, path: Any) -> Array:
        return static_flags(path, self.material.yield_strength, self.material.ultimate_strength)

    def doubts(self, stressings: Sequence[Stressing]) -> Array:
        """The bits (points,) of `Doubt` that this source of strain raises for some events."""
        return np.zeros(len(stressings[0].path), np.uint32)

    def assumptions(self) -> list[str]:
        return []


class _WithStrain(Response):
    def __init__(self, calibration: Calibration) -> None:
        super().__init__(calibration)
        self.metal = Metal.of(self.material)

    def _joined(self, stressing: Stressing, stress: StressPath, strain: Array,
                elastic: StressPath | None) -> StrainPath:
        return StrainPath(stress, StressPath(strain, stress.kernels), self.metal, stressing.surface, elastic)


class _HookeStrain(_WithStrain):
    description = "from the elastic stress by Hooke's law"

    def path(self, stressing: Stressing) -> StrainPath:
        return self._joined(stressing, stressing.path, self.metal.elastic_strain(stressing.path.stress), stressing.path)

    def flags(self, stressing: Stressing, path: StrainPath) -> Array:
        # A metal that softens leaves Hooke's law below its static yield strength.
        limit = min(self.material.yield_strength or np.inf, cyclic_yield(self.material))
        return static_flags(path.stress, limit, self.material.ultimate_strength)

    def doubts(self, stressings: Sequence[Stressing]) -> Array:
        amplitude = tensors.von_mises(largest_range(stressings)) / 2
        with np.errstate(over="ignore"):
            is_plastic = self.metal.plastic_strain(amplitude) > _PLASTIC_SHARE * amplitude / self.metal.E
        return doubt(Doubt.PLASTIC, is_plastic)


class _SolverStrain(_WithStrain):
    description = "from the solver"

    def path(self, stressing: Stressing) -> StrainPath:
        assert stressing.strain is not None
        strain = stressing.strain + self.metal.elastic_strain(stressing.residual)[:, None]
        return self._joined(stressing, stressing.path, strain, None)

    def flags(self, stressing: Stressing, path: StrainPath) -> Array:
        return static_flags(path.stress, None, self.material.ultimate_strength)

    def assumptions(self) -> list[str]:
        return ["The safety factor multiplies the solver's stress and strain alike. Where the part yields, strain "
                "grows faster than the load, so the factor on the load lies nearer to 1."]


class NotchStrain(_WithStrain):
    """Stress and strain from the elastic stress, by a notch `rule`."""

    scales = False

    def __init__(self, calibration: Calibration, rule: str, method: str) -> None:
        super().__init__(calibration)
        self.rule, self.method = rule, method
        self.description = f"from the elastic stress by {rule.title()}'s rule, " + {
            "auto": "with Hoffmann-Seeger where the load is proportional and incrementally elsewhere",
            "hoffmann-seeger": "with Hoffmann-Seeger", "incremental": "incrementally"}[method]

    def path(self, stressing: Stressing) -> StrainPath:
        return self._corrected(stressing, stressing.path, self._substeps(stressing))

    def passes(self, stressings: Sequence[Stressing]) -> tuple[list[Any], list[Any]]:
        """The metal remembers its largest loads from one event to the next, so all are corrected as one history."""
        primitives, substeps = stressings[0].primitives, max(map(self._substeps, stressings))
        if self.calibration.criterion.reads_loops:
            substeps = max(substeps, _COUNTED_SUBSTEPS)
        if len(stressings) == 1:
            path = self._corrected(stressings[0], stressings[0].path, substeps)
            return [path], [path]
        twice = [stressing.path.stress for stressing in stressings for _ in range(2)]
        whole = self._corrected(stressings[0], StressPath(np.concatenate(twice, axis=1), primitives), substeps)
        lasts = substeps * (np.cumsum([0, *(each.shape[1] for each in twice)]) - 1)
        # Each pass begins with the way into it from the last step before.
        parts = [self._joined(stressings[0], StressPath(whole.stress.stress[:, steps], primitives),
                              whole.strain.stress[:, steps], None)
                 for steps in (np.arange(before, last) + 1 for before, last in zip(lasts, lasts[1:]))]
        return parts[::2], parts[1::2]

    def _substeps(self, stressing: Stressing) -> int:
        return math.ceil(_LOOP_STEPS / stressing.steps) if self.calibration.criterion.reads_loops else 1

    def _corrected(self, stressing: Stressing, elastic: StressPath, substeps: int) -> StrainPath:
        if self.method == "hoffmann-seeger" and not notch.is_nearly_proportional(elastic).all():
            raise InputError("Hoffmann-Seeger holds only for proportional stress, and this history (with any residual "
                             "stress) is not. Choose the notch method auto or incremental.")
        fine = elastic if substeps == 1 else _subdivided(elastic, substeps)
        stress, plastic = notch.corrected(fine, stressing.surface, self.metal, self.rule, self.method)
        if substeps > 1:
            learnt = {f"{substeps} substeps: {name}": values for name, values in fine.scale_free.items()}
            elastic.scale_free = {**elastic.scale_free, **learnt}
        return self._joined(stressing, StressPath(stress, fine.kernels), self.metal.elastic_strain(stress) + plastic,
                            fine)

    def flags(self, stressing: Stressing, path: StrainPath) -> Array:
        relieved = peak_von_mises(path.stress) < 0.99 * peak_von_mises(stressing.path)
        return (static_flags(path.stress, None, self.material.ultimate_strength)
                | flag(Status.NOTCH_CORRECTED, relieved))

    def assumptions(self) -> list[str]:
        lines = [*StrainCurves(self.material, ["cyclic"]).estimates(self.calibration.log_target),
                 "A notch correction assumes that elastic material surrounds the yielding zone. If a whole section "
                 "yields, the true strain is larger."]
        if self.calibration.plane == "max-shear":
            lines.append(Note("As a notch yields, the plane of largest shear can switch, and the index jumps. At "
                              "single locations it then reaches 1 under several loads, and the safety factor may not "
                              "be the least of them. The life is not affected."))
        return lines


def _subdivided(path: StressPath, substeps: int) -> StressPath:
    """The closed path in so many equal parts of each step, with what is known of its multiples in such parts."""
    share, start = np.linspace(0, 1, substeps, endpoint=False)[:, None], path.stress[:, :, None]
    fine = StressPath((start + share * (np.roll(start, -1, axis=1) - start)).reshape(len(path), -1, 6), path.kernels)
    prefix = f"{substeps} substeps: "
    fine.scale_free = {name.removeprefix(prefix): values for name, values in path.scale_free.items()
                       if name.startswith(prefix)}
    return fine


def response_for(calibration: Calibration, has_strain: bool, correction: str, method: str) -> Response:
    if correction not in NOTCH_CORRECTIONS:
        raise unknown("notch correction", correction, NOTCH_CORRECTIONS)
    if method not in notch.METHODS:
        raise unknown("notch method", method, notch.METHODS)
    if correction == "none" and method != "auto":
        raise InputError(f"The notch method {method} needs a notch correction. Choose neuber or glinka.")
    if has_strain and correction != "none":
        raise InputError("The solver's strain is already elastic-plastic. Leave out either it or the notch correction.")
    if not calibration.criterion.reads_strain:
        return Response(calibration)
    if correction != "none":
        return NotchStrain(calibration, correction, method)
    if calibration.criterion.reads_loops and not has_strain:
        raise InputError(f"{calibration.criterion.label} needs plastic strain, and Hooke's law gives none. Use the "
                         "strain of an elastic-plastic run, or a notch correction.")
    return _SolverStrain(calibration) if has_strain else _HookeStrain(calibration)
