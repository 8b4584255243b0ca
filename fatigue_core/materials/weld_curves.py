"""The S-N curves of the design codes for welded steel, in MPa of stress range.

No code's own text was at hand, so each constant is second-hand. docs/welds.md says through what it came.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..support.arrays import Array, real_array
from ..support.errors import InputError, finite_number, positive_number, unknown
from .power_law import PowerLaw

#: A class is the stress range at this life.
CLASS_CYCLES = 2e6
_REFERENCE_THICKNESS_MM = 25.0
_CONSTANT_AMPLITUDE = "constant-amplitude"
_IIW = "IIW recommendations, 2008 and 2016"
_EUROCODE = "EN 1993-1-9:2005"
_DNV = "DNV-RP-C203, editions 2014 to 2019"
_ASME = "ASME VIII-2 master curve, edition not known"

# Of each class in air: the first slope, log10 of the constant a in N = a / range^slope, and the thickness exponent.
_DNV_CLASSES = {
    "B1": (4, 15.117, 0.0), "B2": (4, 14.885, 0.0),
    "C": (3, 12.592, 0.05), "C1": (3, 12.449, 0.10), "C2": (3, 12.301, 0.15),
    "D": (3, 12.164, 0.20), "E": (3, 12.010, 0.20),
    "F": (3, 11.855, 0.25), "F1": (3, 11.699, 0.25), "F3": (3, 11.546, 0.25), "G": (3, 11.398, 0.25),
    "W1": (3, 11.261, 0.25), "W2": (3, 11.107, 0.25), "W3": (3, 10.970, 0.25),
}
# C in range = C / N^h, at the mean and at two and three standard deviations below it.
_MASTER_CONSTANTS = {"mean": 19930.2, "-2": 13875.7, "-3": 11577.9}
_MASTER_EXPONENT = 0.3195
_CUSTOM_KEYS = ("range", "cycles", "slope", "knee", "slope2", "cutoff")
FAMILIES = ("iiw", "iiw-shear", "ec3", "ec3-shear", "dnv-air", "dnv-cathodic", "master", "custom")


@dataclass(frozen=True)
class WeldCurve:
    """Straight pieces in log-log axes, of stress range in MPa against cycles. Make one with `curve`."""

    name: str
    family: str
    source: str
    #: Points (cycles, range) in order of rising cycles, before thickness and the partial factor.
    corners: tuple[tuple[float, float], ...]
    #: m in N ∝ range^−m, before the first corner and past the last. An infinite slope is a cut-off.
    first_slope: float
    last_slope: float
    thickness_exponent: float = 0.0
    #: Whether it holds only for a load whose cycles are all alike.
    constant_amplitude: bool = False
    thickness: float | None = None
    partial_factor: float = 1.0

    @property
    def is_shear(self) -> bool:
        return self.family.endswith("-shear")

    @property
    def is_master(self) -> bool:
        """Whether it reads the equivalent structural stress, which holds the thickness already."""
        return self.family == "master"

    @property
    def power_law(self) -> PowerLaw:
        """The curve in MPa of stress *amplitude*, with its thickness and partial factor."""
        factor = float(self.thickness_factor(self.thickness or 0.0)) / self.partial_factor
        return PowerLaw.through(self.corners, self.first_slope, self.last_slope).scaled(factor / 2)

    @property
    def description(self) -> str:
        parts = [f"{self.name} ({self.source})"]
        if self.thickness is not None:
            parts.append(f"times {float(self.thickness_factor(self.thickness)):.3g} for {self.thickness:g} mm")
        if self.partial_factor != 1:
            parts.append(f"divided by a partial factor of {self.partial_factor:g}")
        return f"{', '.join(parts)}: a stress range of {float(self.strength(CLASS_CYCLES)):.4g} MPa at 2e6 cycles"

    def thickness_factor(self, thickness: Any) -> Array:
        """The factor on the strength, at most 1, for each plate thickness in mm."""
        return np.asarray((_REFERENCE_THICKNESS_MM / np.maximum(thickness, _REFERENCE_THICKNESS_MM))
                          ** self.thickness_exponent)

    def cycles(self, ranges: Any) -> Array:
        """The life at each stress range.

        Parameters
        ----------
        ranges : array of any shape
            Stress ranges in MPa, from the lowest to the highest stress of a cycle: twice the amplitude.

        Returns
        -------
        array of that shape
            Cycles; inf where there is no damage.
        """
        values = real_array("ranges", ranges)
        if (values < 0).any():
            raise InputError("A stress range cannot be negative. Give the highest stress minus the lowest.")
        return self.power_law.cycles(values / 2)

    def strength(self, cycles: Any) -> Array:
        """The stress range in MPa that lasts each number of `cycles` (any shape)."""
        life = real_array("cycles", cycles).astype(float)
        if (life <= 0).any():
            raise InputError("A life must be above zero cycles.")
        segments = self.power_law.segments
        amplitude = np.full(life.shape, segments[-1].lowest)
        for segment in reversed(segments):
            on_line = segment.amplitude * (segment.cycles / life) ** (1 / segment.slope)
            amplitude = np.where(on_line < segment.lowest, amplitude, on_line)
        return 2 * amplitude

    def scaled(self, factor: float) -> WeldCurve:
        """With every range multiplied."""
        corners = tuple((cycles, factor * stress_range) for cycles, stress_range in self.corners)
        return replace(self, name=f"{factor:.3g} x {self.name}", corners=corners)


def is_curve_name(text: str) -> bool:
    """Whether a text is meant as a weld curve, and not as a material or its file."""
    words = text.lower().split()
    return len(words) > 1 and words[0] in FAMILIES


def unit_question(largest_range: float, stress_unit: str) -> list[str]:
    """A warning if a job's `largest_range`, in MPa, is so far from any weld's strength that its unit must be wrong."""
    if not (largest_range > 5000 or 0 < largest_range < 1):
        return []
    return [f"The largest stress range, {largest_range:.4g} MPa, is far from any weld's strength. Is the stress unit "
            f"really {stress_unit}? If not, set the stress unit. If it is, check the scales of the load."]


def curve(name: str, thickness: float | None = None, partial_factor: float = 1.0,
          thickness_exponent: float | None = None) -> WeldCurve:
    """A design code's curve for welded steel, or one's own. All its stresses are ranges, in MPa.

    Parameters
    ----------
    name : str
        ``"iiw 90"``, ``"ec3 80"``, ``"iiw-shear 80"`` or ``"ec3-shear 100"``, where the number is the stress range at
        2e6 cycles; ``"dnv-air F3"`` or ``"dnv-cathodic D"``; ``"master mean"``, ``"master -2"`` or ``"master -3"``; or
        ``"custom range=80 cycles=2e6 slope=3 knee=1e7 slope2=5 cutoff=1e8"``, of which `range` and `slope` are needed.
        These are the curves for spectra. After an IIW or Eurocode name, ``constant-amplitude`` gives the higher one.
    thickness : float, optional
        Of the plate, in mm. Above 25 mm the strength is multiplied by (25 / thickness)^exponent.
    partial_factor : float
        It divides the strength; 1 or more.
    thickness_exponent : float, optional
        By default 0.3 for IIW, 0.2 for Eurocode, the class's own for DNV, and 0 for the others.

    Examples
    --------
    >>> curve("iiw 90").cycles([90, 180]).round().tolist()
    [2000000.0, 250000.0]
    >>> round(float(curve("ec3 80", thickness=50, partial_factor=1.15).strength(2e6)), 1)
    60.6
    """
    made = _named(name)
    if finite_number("The partial factor", partial_factor) < 1:
        raise InputError(f"The partial factor divides the strength, so it is 1 or more, not {partial_factor:g}.")
    if thickness is not None:
        thickness = positive_number("The thickness", thickness)
    if thickness_exponent is not None:
        if not 0 <= finite_number("The thickness exponent", thickness_exponent) <= 0.5:
            raise InputError(f"The thickness exponent is from 0 to 0.5, not {thickness_exponent:g}.")
        if made.is_master:
            raise InputError("The master curve has its own term for thickness. Leave the thickness exponent out.")
        made = replace(made, thickness_exponent=float(thickness_exponent))
    return replace(made, thickness=thickness, partial_factor=float(partial_factor))


def _named(name: str) -> WeldCurve:
    words = name.lower().split() if isinstance(name, str) else []
    if len(words) < 2:
        raise InputError(f"A weld curve is a code and a class, such as 'iiw 90', 'ec3 80' or 'dnv-air D', "
                         f"not {name!r}. The number is the stress range in MPa at 2e6 cycles.")
    family, *details = words
    if family not in FAMILIES:
        raise unknown("family of weld curves", family, FAMILIES)
    if family == "custom":
        return _custom(details)
    weld_class, *options = details
    is_by_number = family.startswith(("iiw", "ec3"))
    if options and not (is_by_number and options == [_CONSTANT_AMPLITUDE]):
        raise InputError(f"The weld curve {name!r} has words after its class. Only '{_CONSTANT_AMPLITUDE}' may stand "
                         "there, and only for IIW and Eurocode.")
    if is_by_number:
        return _by_number(family, weld_class, constant_amplitude=bool(options))
    if family == "master":
        return _master(weld_class)
    return _dnv(family, weld_class.upper())


def _by_number(family: str, weld_class: str, constant_amplitude: bool) -> WeldCurve:
    class_range = _number(f"The class of a curve of {family}, its stress range in MPa at 2e6 cycles,", weld_class)
    if not 5 <= class_range <= 1000:
        raise InputError(f"The class {class_range:g} is not a weld's stress range in MPa at 2e6 cycles. Give it in "
                         "MPa, whatever the model's unit; most are from 36 to 160.")
    slope = 5.0 if family.endswith("-shear") else 3.0
    knee_cycles = {"iiw": 1e7, "iiw-shear": 1e8, "ec3": 5e6, "ec3-shear": 1e8}[family]
    corners = [_along((CLASS_CYCLES, class_range), slope, knee_cycles)]
    if family.startswith("iiw"):
        # No source was found for shear spectra past the knee, so that line goes on unbent, which is the safe side.
        last_slope = 22.0 if constant_amplitude else 5.0
    else:
        last_slope = math.inf
        if family == "ec3" and not constant_amplitude:
            corners.append(_along(corners[0], 5.0, 1e8))
    name = f"{family} {class_range:g} {_CONSTANT_AMPLITUDE}" if constant_amplitude else f"{family} {class_range:g}"
    source, exponent = (_IIW, 0.3) if family.startswith("iiw") else (_EUROCODE, 0.2)
    return WeldCurve(name, family, source, tuple(corners), slope, last_slope, exponent, constant_amplitude)


def _dnv(family: str, weld_class: str) -> WeldCurve:
    if weld_class not in _DNV_CLASSES:
        raise unknown("DNV class", weld_class, _DNV_CLASSES)
    slope, log_constant, exponent = _DNV_CLASSES[weld_class]
    knee_cycles = 1e7
    if family == "dnv-cathodic":
        knee_cycles = 1e6
        log_constant -= 0.2 if weld_class.startswith("B") else 0.4
    # The code's second constant is this line's continuation, rounded.
    knee = knee_cycles, (10**log_constant / knee_cycles) ** (1 / slope)
    return WeldCurve(f"{family} {weld_class}", family, _DNV, (knee,), slope, 5.0, exponent)


def _master(level: str) -> WeldCurve:
    if level not in _MASTER_CONSTANTS:
        raise unknown("level of the master curve", level, _MASTER_CONSTANTS)
    slope = 1 / _MASTER_EXPONENT
    return WeldCurve(f"master {level}", "master", _ASME, ((1.0, _MASTER_CONSTANTS[level]),), slope, slope)


def _custom(words: list[str]) -> WeldCurve:
    given: dict[str, float] = {}
    for word in words:
        key, _, value = word.partition("=")
        if key not in _CUSTOM_KEYS:
            raise unknown("key of a custom weld curve", key, _CUSTOM_KEYS)
        if key in given:
            raise InputError(f"The custom weld curve gives {key} twice. Give it once.")
        given[key] = _number(f"{key} of the custom weld curve, written as in {key}=5,", value)
    if not {"range", "slope"} <= set(given):
        raise InputError("A custom weld curve needs its stress range in MPa at 2e6 cycles and its slope, as in "
                         "'custom range=80 slope=3'.")
    if ("knee" in given) != ("slope2" in given):
        raise InputError("A custom weld curve needs knee and slope2 together. For a fatigue limit, give cutoff.")
    first_slope = given["slope"]
    last_slope = given.get("slope2", first_slope)
    if not 1 <= first_slope <= last_slope <= 50:
        raise InputError("The slopes of a custom weld curve are m in N = C / range^m: from 1 to 50, and no smaller "
                         "past the knee.")
    lives = [given.get("cycles", CLASS_CYCLES), *(given[key] for key in ("knee", "cutoff") if key in given)]
    if lives != sorted(lives):
        raise InputError("In a custom weld curve, cycles (2e6 by default), knee and cutoff must follow in that order.")
    corners = [(lives[0], given["range"])]
    if "knee" in given:
        corners = [_along(corners[0], first_slope, given["knee"])]
    if "cutoff" in given:
        if given["cutoff"] > corners[0][0]:
            corners.append(_along(corners[0], last_slope, given["cutoff"]))
        last_slope = math.inf
    return WeldCurve(" ".join(["custom", *words]), "custom", "the user's own", tuple(corners), first_slope, last_slope)


def _along(corner: tuple[float, float], slope: float, cycles: float) -> tuple[float, float]:
    """The point at `cycles` on the line through a corner."""
    return cycles, corner[1] * (corner[0] / cycles) ** (1 / slope)


def _number(name: str, text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        raise InputError(f"{name} must be a number, not {text!r}.") from None
    return positive_number(name, value)
