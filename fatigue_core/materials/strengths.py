"""The strengths that a criterion's constants are identified from, at any life."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..support.arrays import Array
from ..support.errors import InputError
from .haigh import HaighLine
from .material import CURVES, Material
from .sn_curve import ALL_LIVES, LAST_LOG_LIFE

#: A crack runs along a free surface (case A) or into it (case B). Inside the part the case is NaN.
CASE_A, EITHER_CASE, CASE_B = 0.0, 0.5, 1.0
LOG_LIVES = np.array([*np.arange(0, 12.5, 0.5), 15.0, 20.0, 30.0, 45.0, LAST_LOG_LIFE])
# The field of `Strengths` that comes from each of the material's entries.
_FIELDS = {"axial": "f", "torsion": "t", "torsion_case_b": "t", "pulsating": "f0", "ultimate_strength": "ultimate",
           "yield_strength": "yield_strength", "strain_life": "sigma_f", "haigh": "haigh"}
_HALVINGS = 30


class Strengths(NamedTuple):
    """Each is a scalar or has one value for each point. What the material lacks is NaN."""

    f: Any  # reversed axial amplitude
    t: Any  # reversed torsion amplitude
    f0: Any  # zero-to-maximum axial amplitude
    ultimate: Any
    yield_strength: Any
    sigma_f: Any  # fatigue strength coefficient of the strain-life curve
    unit: Any  # one unit of the material's stress, for formulas whose own constants have a dimension
    haigh: Any = math.nan  # a `HaighLine`, if the criterion reads one

    @property
    def kappa(self) -> Any:
        return self.f / self.t

    def of(self, key: str) -> Any:
        """The strength that comes from the material's entry `key`; of a Haigh line, the sum of its amplitudes."""
        return sum(self.haigh.amplitudes) if key == "haigh" else getattr(self, _FIELDS[key])

    def under_load_factor(self, factor: Any) -> Strengths:
        """A criterion has no dimension, so multiplying the load is dividing every strength."""
        return self._changed(lambda value: value / factor)

    def take(self, points: Array) -> Strengths:
        """The strengths of some points."""
        return self._changed(lambda value: value[points] if np.ndim(value) else value)

    def _changed(self, change: Callable[[Any], Any]) -> Strengths:
        haigh = self.haigh.changed(change) if isinstance(self.haigh, HaighLine) else self.haigh
        return Strengths._make([*map(change, self[:-1]), haigh])


def _estimated_pulsating(axial: Any, ultimate: Any) -> Any:
    return axial * ultimate / (ultimate + axial / 2)


class StrengthCurves:
    """A material's strengths against life, with their ratios kept inside the range in which a criterion is valid.

    Parameters
    ----------
    material : Material
    needs : sequence of str
        The material's entries that the criterion reads.
    kappa : (float, float)
        The range of f/t in which the criterion is valid.
    factors : mapping, optional
        A factor on each of the curves "axial", "torsion" and "pulsating".
    past_knee : {"flat", "continued", "haibach"}
    """

    def __init__(self, material: Material, needs: Sequence[str], kappa: tuple[float, float],
                 factors: Mapping[str, float] | None = None, past_knee: str = "flat") -> None:
        self.material, self.needs, self._kappa = material, tuple(needs), kappa
        self._factors = factors or {}
        #: The factor (points,) on the fatigue strengths, or None.
        self.point_factor: Any = None
        self._crack_case: Any = math.nan
        self.estimates_pulsating = "pulsating" in needs and material.pulsating is None
        read = self._entries_read()
        self._curves = {key: getattr(material, key).past_knee(past_knee) for key in (*CURVES, "torsion_case_b")
                        if getattr(material, key) and key in ("axial", *needs)}
        self._haigh = material.haigh.past_knee(past_knee) if material.haigh and "haigh" in needs else None
        curves = [curve for key, curve in self._curves.items() if key in read]
        if self._haigh:
            # The diagram holds the axial curve, and knows where that is only an estimate.
            curves = [curve for key, curve in self._curves.items() if key in read and key != "axial"]
            curves += self._haigh.curves[self._haigh.first_measured:]
        self._tables = [curve for curve in curves if curve.table_lives != ALL_LIVES]
        self.limit_only = not curves or any(curve.slope is None for curve in curves)
        bends = [corner for curve in curves for corner in curve.corners]
        self._valid_lives = self._find_valid_lives(bends)
        self.corners = [*bends, *self._valid_lives.ravel()]
        last = min(math.log10(max([1.0, *(curve.flat_from or math.inf for curve in curves)])), LAST_LOG_LIFE)
        nodes = np.unique([*LOG_LIVES, *self.corners])
        #: Values of log N between which the strengths are smooth. Past the last, life is infinite.
        self.log_lives = nodes[(nodes >= 0) & (nodes <= last)]

    @property
    def is_valid(self) -> bool:
        """Whether the criterion is valid at any life."""
        return bool(len(self._valid_lives))

    @property
    def has_tables(self) -> bool:
        """Whether `reads_outside_table` can be true."""
        return bool(self._tables or self._haigh)

    def why_invalid(self, log_life: float) -> str:
        """The end of a sentence that says which ratio of strengths the criterion cannot take."""
        s = self._as_given(log_life)
        least, most = self._kappa
        if self._limits_kappa and not least <= s.kappa <= most:
            return (f"its 'torsion' to 'axial' strength ratio t/f is {1 / s.kappa:.3f}, and at no life inside the "
                    f"valid range {1 / most:.3f} to {1 / least if least else math.inf:.3f}")
        return (f"its 'pulsating' to 'axial' strength ratio f0/f is {s.f0 / s.f:.3f}, and at no valid life inside "
                "0.5 to 1 (f0 is an amplitude: half the maximum stress)")

    def estimates(self, log_life: float) -> list[str]:
        """A sentence for each strength that is estimated, with its value at the target life `log_life`."""
        if not self.estimates_pulsating:
            return []
        return [f"The material has no pulsating curve; it is estimated as f·σu/(σu + f/2), which is "
                f"{float(np.min(self._valid_at(log_life).f0)):.4g} {self.material.unit} at the target life."]

    def for_points(self, factor: Array | None, crack_case: Array | None = None) -> StrengthCurves:
        """The curves of points with these factors (points,) on their fatigue strength, and these crack cases."""
        curves = copy.copy(self)
        curves.point_factor = factor
        curves._crack_case = math.nan if crack_case is None else crack_case
        return curves

    def take(self, points: Array) -> StrengthCurves:
        """The curves of some of those points."""
        return self.for_points(*(values[points] if np.ndim(values) else None
                                 for values in (self.point_factor, self._crack_case)))

    def at(self, log_life: Any) -> Strengths:
        """The strengths at 10^log_life cycles; `log_life` is a number or has one value for each point."""
        s = self._valid_at(log_life)
        return s if self.point_factor is None else self.weakened(s, self.point_factor)

    def weakened(self, s: Strengths, factor: Array) -> Strengths:
        """With the fatigue strengths multiplied, and the static ones as they are."""
        f0 = _estimated_pulsating(s.f * factor, s.ultimate) if self.estimates_pulsating else s.f0 * factor
        haigh = s.haigh.weakened(factor) if self._haigh else s.haigh
        return s._replace(f=s.f * factor, t=s.t * factor, f0=f0, haigh=haigh)

    def holds_ratios(self, log_life: Any) -> Array:
        """Whether the criterion is not valid at a life, so that the ratios of another life stand in."""
        return np.asarray(np.abs(self._nearest_valid(log_life) - log_life) > 0)

    def reads_outside_table(self, index: Callable[[Strengths], Array], log_life: Any) -> Array:
        """Whether the index of each cycle reads a table beyond its rows, of life or of mean stress.

        Parameters
        ----------
        index : callable
            Gives the index (cycles,) at some strengths.
        log_life : float or (cycles,) array
            log10 of the life at which the tables are read. It may be infinite.
        """
        log_life = np.clip(log_life, 0, self.log_lives[-1])
        outside = np.zeros(np.shape(log_life), bool)
        for curve in self._tables:
            outside = outside | curve.is_outside_table(log_life)
        if self._haigh:
            s = self.at(log_life)
            outside = outside | (index(s._replace(haigh=replace(s.haigh, share_outside=0.999))) > index(s))
        return outside

    def _entries_read(self) -> set[str]:
        """The material's entries that the strengths come from. It must have them all."""
        read = set(self.needs)
        if self.estimates_pulsating:
            read = read - {"pulsating"} | {"axial", "ultimate_strength"}
        missing = [key for key in _FIELDS if key in read and getattr(self.material, key) is None]
        if not missing:
            return read
        fault = f"it lacks {' and '.join(map(repr, missing))}"
        if missing[-1] == "haigh":
            fault += " (or 'mean_stress_curves', or 'pulsating' with 'ultimate_strength')"
        elif missing[-1] not in self.needs:
            fault += " (or 'pulsating', which is estimated from it)"
        raise InputError(fault)

    @property
    def _limits_kappa(self) -> bool:
        return "axial" in self.needs and "torsion" in self.needs

    def _valid_at(self, log_life: Any) -> Strengths:
        s = self._as_given(log_life)
        if not self.is_valid:
            # Only a random draw of the curves gets here; a user's material is refused.
            return s._replace(t=s.f / np.clip(s.kappa, *self._kappa), f0=np.clip(s.f0, s.f / 2, s.f))
        nearest = self._nearest_valid(log_life)
        if np.array_equal(nearest, log_life):
            return s
        valid = self._as_given(nearest)
        return s._replace(t=valid.t * (s.f / valid.f), f0=valid.f0 * (s.f / valid.f))

    def _as_given(self, log_life: Any) -> Strengths:
        """The material's own strengths, whether the criterion is valid for them or not."""
        material = self.material
        f, t, f0 = (self._curve(key, log_life) for key in CURVES)
        ultimate = material.ultimate_strength or math.nan
        if self.estimates_pulsating:
            f0 = _estimated_pulsating(f, ultimate)
        if "torsion_case_b" in self.needs:
            inward = self._curve("torsion_case_b", log_life)
            t = np.where(self._crack_case == CASE_A, t,
                         np.where(self._crack_case == CASE_B, inward, np.minimum(t, inward)))
        sigma_f = material.strain_life["sigma_f"] if material.strain_life else math.nan
        haigh = self._haigh.at(log_life).weakened(self._factors.get("axial", 1.0)) if self._haigh else math.nan
        return Strengths(f, t, f0, ultimate, material.yield_strength or math.nan, sigma_f, 1.0, haigh)

    def _curve(self, key: str, log_life: Any) -> Any:
        if key not in self._curves:
            return math.nan
        factor = self._factors.get("torsion" if key == "torsion_case_b" else key, 1.0)
        return self._curves[key].at(log_life) * factor

    def _is_valid_at(self, log_life: Any) -> Array:
        s, valid = self._as_given(log_life), np.ones(np.shape(log_life), bool)
        slack = 1 + 1e-12
        if self._limits_kappa:
            valid &= (s.kappa * slack >= self._kappa[0]) & (s.kappa <= self._kappa[1] * slack)
        if "axial" in self.needs and "pulsating" in self.needs:
            valid &= (s.f0 <= s.f * slack) & (2 * s.f0 * slack >= s.f)
        return valid

    def _find_valid_lives(self, corners: list[float]) -> Array:
        """The intervals (count, 2) of log N in which the criterion is valid."""
        lives = np.unique([*np.linspace(0, LAST_LOG_LIFE, 1201), *corners])
        valid = self._is_valid_at(lives)
        change = np.flatnonzero(valid[1:] != valid[:-1])
        inside = np.where(valid[change], lives[change], lives[change + 1])
        outside = np.where(valid[change], lives[change + 1], lives[change])
        if len(change):
            for _ in range(_HALVINGS):
                middle = (inside + outside) / 2
                good = self._is_valid_at(middle)
                inside, outside = np.where(good, middle, inside), np.where(good, outside, middle)
        ends = list(inside)
        if valid[0]:
            ends.insert(0, -math.inf)
        if valid[-1]:
            ends.append(math.inf)
        return np.reshape(ends, (-1, 2))

    def _nearest_valid(self, log_life: Any) -> Any:
        nearest = np.clip(log_life, *self._valid_lives[0])
        for interval in self._valid_lives[1:]:
            other = np.clip(log_life, *interval)
            nearest = np.where(np.abs(other - log_life) < np.abs(nearest - log_life), other, nearest)
        return nearest
