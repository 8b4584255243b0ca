"""What resists the vibration: one S-N curve, the rule for a mean stress, and the static strengths."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..criteria import mean_stress
from ..materials.material import Material
from ..materials.sn_curve import ALL_LIVES, PAST_KNEE_RULES
from ..materials.strengths import Strengths
from ..materials.weld_curves import WeldCurve
from ..support.arrays import Array
from ..support.errors import InputError, unknown

#: The rules that multiply every amplitude by one factor, so that a spectrum keeps its shape. A material's own Haigh
#: diagram is read at the typical life.
MEAN_STRESS_RULES = ("goodman", "gerber", "soderberg", "morrow", "none", "haigh")
_TYPICAL_LIFE = 1e6


class Strength:
    """From a material's axial curve, or from a weld curve, which has its own knee and takes no mean stress.

    `below_knee` is one of `PAST_KNEE_RULES`, and `rule` one of `MEAN_STRESS_RULES`. The material need not have what
    the rule reads unless the job `has_mean`.
    """

    def __init__(self, material: Material | WeldCurve, below_knee: str = "haibach", rule: str = "none",
                 has_mean: bool = False) -> None:
        if below_knee not in PAST_KNEE_RULES:
            raise unknown("rule below the knee", below_knee, PAST_KNEE_RULES)
        if rule not in MEAN_STRESS_RULES:
            raise unknown("mean stress rule for vibration", rule, MEAN_STRESS_RULES)
        if not has_mean:
            rule = "none"
        if isinstance(material, WeldCurve):
            if material.constant_amplitude or material.is_master:
                raise InputError(f"The weld curve {material.name!r} is not one for a spectrum of plain stress. Choose "
                                 "another, such as 'iiw 90'.")
            if material.is_shear:
                raise InputError(f"The weld curve {material.name!r} is for shear, and every criterion here gives a "
                                 "normal stress. Choose the weld's class for that, such as 'iiw 90'.")
            self.material = None
            self.unit = "MPa"
            self.rule = "none"
            self.curve = material.power_law
        elif isinstance(material, Material):
            if material.axial is None or material.axial.slope is None:
                raise InputError(f"Vibration fatigue sums damage on the axial curve, so that needs a slope. Give "
                                 f"{material.name!r} 'amplitude', 'cycles' and 'slope' for 'axial'.")
            for key in mean_stress.needs({"mean_stress": rule}):
                if getattr(material, key) is None:
                    raise InputError(f"The mean stress rule {rule} needs {key!r}, which {material.name!r} lacks. Add "
                                     "it, or choose another rule.")
            self.material, self.unit, self.rule = material, material.unit, rule
            self.curve = material.axial.power_law(below_knee)
        else:
            raise InputError("material must be a Material or a weld curve: make one with Material.load, "
                             "Material.from_dict or welds.curve.")
        self.yield_strength = getattr(self.material, "yield_strength", None) or math.inf
        self.ultimate_strength = getattr(self.material, "ultimate_strength", None) or math.inf

    @property
    def slope(self) -> float:
        """The curve's slope just short of a million cycles, by which modes and frequencies are ranked."""
        for segment in self.curve.segments:
            if self.curve.cycles(segment.lowest) >= _TYPICAL_LIFE:
                return segment.slope
        return self.curve.segments[-1].slope

    @property
    def kappa(self) -> float:
        """The axial strength over the torsion strength at a million cycles; √3 if there is no torsion curve."""
        material, log_life = self.material, math.log10(_TYPICAL_LIFE)
        if material is None or material.axial is None or material.torsion is None:
            return math.sqrt(3)
        return float(material.axial.at(log_life) / material.torsion.at(log_life))

    def is_outside_table(self, amplitude: Array) -> Any:
        """Where a damaging amplitude lies beyond the rows of the material's table, if its curve is one."""
        if self.material is None:
            return False
        axial = self.material.axial
        if axial is None or axial.table_lives == ALL_LIVES or self.material.is_outside_temperatures:
            return self.material.is_outside_temperatures
        cycles = self.curve.cycles(amplitude)
        with np.errstate(divide="ignore"):
            return np.isfinite(cycles) & axial.is_outside_table(np.log10(cycles))

    @property
    def mean_corners(self) -> Array:
        """The rising mean stresses at which `mean_factor` has a kink."""
        if self.material is None or self.rule in ("none", "gerber"):
            return np.zeros(0)
        if self.rule == "haigh" and self.material.haigh:
            return np.array(self.material.haigh.at(math.log10(_TYPICAL_LIFE)).corners()[0], float)
        return np.zeros(1)

    def mean_factor(self, mean: Array) -> Any:
        """The factor on the amplitudes that makes them as harmful, fully reversed, as they are with this mean."""
        if self.material is None or self.rule == "none":
            return 1.0
        sigma_f = self.material.strain_life["sigma_f"] if self.material.strain_life else math.nan
        strengths = Strengths(f=math.nan, t=math.nan, f0=math.nan, ultimate=self.ultimate_strength,
                              yield_strength=self.yield_strength, sigma_f=sigma_f, unit=1.0)
        if self.rule == "haigh" and self.material.haigh:
            line = self.material.haigh.at(math.log10(_TYPICAL_LIFE))
            strengths = strengths._replace(f=line.amplitude_at(0.0), haigh=line)
        return mean_stress.reversed_amplitude(np.ones_like(mean), mean, strengths, self.rule)
