"""The strain-life curves: what the reversed axial and torsion tests bear at any life."""

from __future__ import annotations

import copy
import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..support.arrays import Array
from ..support.errors import InputError
from .material import Material
from .metal import Metal
from .strengths import LOG_LIVES


class StrainStrengths(NamedTuple):
    """Amplitudes of the tests of one life. Each is a scalar or has one value for each point."""

    f: Any  # axial stress
    elastic: Any  # axial strain, in its two parts
    plastic: Any
    shear: Any  # engineering shear strain in torsion
    yield_strength: Any
    work: Any  # plastic work of one axial cycle
    work_unit: Any  # one unit of the material's stress, for a work curve of the user's own
    cycles: Any
    nu: Any
    t: Any = math.nan  # shear stress in torsion

    @property
    def axial(self) -> Any:
        return self.elastic + self.plastic

    @property
    def lateral(self) -> Any:
        """The axial test's contraction."""
        return self.nu * self.elastic + 0.5 * self.plastic

    @property
    def axial_shear(self) -> Any:
        """The axial test's largest engineering shear strain."""
        return self.axial + self.lateral

    @property
    def axial_opening(self) -> Any:
        """The normal strain on the plane of that shear."""
        return (self.axial - self.lateral) / 2

    def under_load_factor(self, factor: Any) -> StrainStrengths:
        return self.under_factors(factor, factor, factor**2)

    def under_factors(self, on_stress: Any, on_strain: Any, on_work: Any) -> StrainStrengths:
        """Multiplying stress, strain and plastic work is dividing what they are held against."""
        return StrainStrengths(self.f / on_stress, self.elastic / on_strain, self.plastic / on_strain,
                               self.shear / on_strain, self.yield_strength / on_stress, self.work / on_work,
                               self.work_unit / on_work, self.cycles, self.nu, self.t / on_stress)

    def take(self, points: Array) -> StrainStrengths:
        return StrainStrengths(*(value[points] if np.ndim(value) else value for value in self))


class StrainCurves:
    """It has the methods of `StrengthCurves`. The curves never flatten, and hold at every life.

    Parameters
    ----------
    material : Material
    needs : sequence of str
        The material's entries that the criterion reads. A missing shear or cyclic curve is estimated.
    factors : mapping, optional
        A factor on each of the curves "axial" and "torsion".
    """

    limit_only = False
    is_valid = True
    has_tables = False
    log_lives = LOG_LIVES
    corners = (1, 2, 4, 6)

    def __init__(self, material: Material, needs: Sequence[str], factors: Mapping[str, float] | None = None) -> None:
        self.material = material
        self.metal = Metal.of(material)
        self._factors = factors or {}
        if "yield_strength" in needs and material.yield_strength is None:
            raise InputError("it lacks 'yield_strength'")
        self._axial = axial = material.strain_life or {}
        self._shear = material.shear_strain_life or {
            "tau_f": axial["sigma_f"] / 3**0.5, "b": axial["b"], "gamma_f": axial["epsilon_f"] * 3**0.5,
            "c": axial["c"]}
        self._estimated = [key for key in ("shear_strain_life", "cyclic")
                           if key in needs and not getattr(material, key)]
        self._yield_strength = material.yield_strength or math.nan
        self._point_factor: Any = None

    def estimates(self, log_life: float) -> list[str]:
        lines = {"shear_strain_life": f"τf = σf/√3 = {self._shear['tau_f']:.4g} {self.material.unit} and "
                                      f"γf = √3·εf = {self._shear['gamma_f']:.4g}, with the same exponents",
                 "cyclic": f"n = b/c = {self.metal.n:.3g} and K = σf/εf^n = {self.metal.K:.4g} {self.material.unit}"}
        return [f"The material has no {key}; it is estimated from strain_life as {lines[key]}."
                for key in self._estimated]

    def holds_ratios(self, log_life: Any) -> Array:
        return np.zeros(np.shape(log_life), bool)

    def for_points(self, factor: Array | None, crack_case: Array | None = None) -> StrainCurves:
        curves = copy.copy(self)
        curves._point_factor = factor
        return curves

    def at(self, log_life: Any) -> StrainStrengths:
        axial, shear, metal = self._axial, self._shear, self.metal
        log_reversals = math.log(10) * log_life + math.log(2)
        on_axial, on_torsion = self._factors.get("axial", 1.0), self._factors.get("torsion", 1.0)
        stress = on_axial * axial["sigma_f"] * np.exp(axial["b"] * log_reversals)
        plastic = on_axial * axial["epsilon_f"] * np.exp(axial["c"] * log_reversals)
        shear_stress = on_torsion * shear["tau_f"] * np.exp(shear["b"] * log_reversals)
        torsion = (shear_stress * 2 * (1 + metal.nu) / metal.E
                   + on_torsion * shear["gamma_f"] * np.exp(shear["c"] * log_reversals))
        # The area of a Masing loop of the cyclic curve.
        work = 4 * (1 - metal.n) / (1 + metal.n) * metal.K * plastic ** (1 + metal.n)
        strengths = StrainStrengths(stress, stress / metal.E, plastic, torsion, self._yield_strength, work, 1.0,
                                    np.exp(log_reversals) / 2, metal.nu, shear_stress)
        return strengths if self._point_factor is None else self.weakened(strengths, self._point_factor)

    def weakened(self, s: StrainStrengths, factor: Array) -> StrainStrengths:
        """A treatment that raises the strength adds no ductility, so the plastic term is never raised."""
        ductility = np.minimum(factor, 1)
        lowered = s._replace(f=s.f * factor, t=s.t * factor, elastic=s.elastic * factor, plastic=s.plastic * ductility,
                             work=s.work * ductility**2, work_unit=s.work_unit * ductility**2)
        return lowered._replace(shear=s.shear * lowered.axial_shear / s.axial_shear)
