"""How a metal deforms: Hooke's law, the cyclic Ramberg-Osgood curve, and the notch rules on that curve."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..support.arrays import Array
from ..support.errors import InputError
from .material import Material

NOTCH_RULES = ("neuber", "glinka")
_PROOF_STRAIN = 0.002


def cyclic_constants(material: Material) -> tuple[float, float]:
    """K and n as given, or else those with which the elastic and plastic strain-life lines agree."""
    if material.cyclic:
        return material.cyclic["K"], material.cyclic["n"]
    assert material.strain_life
    n = material.strain_life["b"] / material.strain_life["c"]
    return material.strain_life["sigma_f"] / material.strain_life["epsilon_f"] ** n, n


def cyclic_yield(material: Material) -> float:
    """The 0.2 % proof stress of the cyclic curve."""
    strength, exponent = cyclic_constants(material)
    return strength * _PROOF_STRAIN**exponent


@dataclass(frozen=True)
class Metal:
    """Isotropic, with εa = σa/E + (σa/K)^(1/n)."""

    E: float
    nu: float
    K: float
    n: float

    @classmethod
    def of(cls, material: Material) -> Metal:
        """From a material's constants. The error's text goes on from "the criterion cannot use the material:"."""
        if material.youngs_modulus is None or material.poisson_ratio is None or material.strain_life is None:
            missing = [key for key in ("youngs_modulus", "poisson_ratio", "strain_life")
                       if getattr(material, key) is None]
            raise InputError(f"it lacks {' and '.join(map(repr, missing))}")
        metal = cls(material.youngs_modulus, material.poisson_ratio, *cyclic_constants(material))
        if metal.n >= 1:
            raise InputError(f"its cyclic hardening exponent n (or b/c of 'strain_life') is {metal.n:.3g}, and no "
                             "metal's reaches 1")
        if not 1e-4 < material.strain_life["sigma_f"] / metal.E < 0.1:
            raise InputError(f"its 'youngs_modulus' ({metal.E:g}) does not fit its 'sigma_f' "
                             f"({material.strain_life['sigma_f']:g}); both must be in {material.unit}")
        return metal

    def elastic_strain(self, stress: Array) -> Array:
        """Hooke's law for tensors (..., 6) in the material's unit, with tensorial shear strain."""
        compliance = (1 + self.nu) * np.eye(6)
        compliance[:3, :3] -= self.nu
        return stress @ (compliance / self.E)

    def plastic_strain(self, amplitude: Any) -> Any:
        """The plastic strain amplitude on the cyclic curve, at a stress amplitude in the material's unit."""
        return (amplitude / self.K) ** (1 / self.n)

    def at_notch(self, elastic: Array, rule: str) -> tuple[Array, Array]:
        """The stress and plastic strain on the cyclic curve for a positive elastic stress S.

        Both rules read σ² + c·E·σ·εp = S². Neuber's equal products have c = 1, Glinka's equal energies 2/(1 + n).

        Parameters
        ----------
        elastic : array
            S, in the material's unit.
        rule : {"neuber", "glinka"}

        Returns
        -------
        stress, plastic_strain : arrays of the shape of `elastic`
        """
        c = 1 if rule == "neuber" else 2 / (1 + self.n)
        # With x = ln(σ/K) the rule is 2x + ln(1 + exp(weight + (power − 2)·x)) = wanted.
        weight, power = np.log(c * self.E / self.K), 1 + 1 / self.n
        wanted = 2 * np.log(np.maximum(elastic / self.K, 1e-100))
        # The lower of the two asymptotes lies within ln 2 of the left side, from where Halley's steps are safe.
        x = np.minimum(wanted / 2, (wanted - weight) / power)
        for _ in range(30):
            ratio = np.exp(weight + (power - 2) * x)
            bend = (power - 2) * ratio / (1 + ratio)
            miss, slope = 2 * x + np.log1p(ratio) - wanted, 2 + bend
            step = miss * slope / (slope * slope - 0.5 * miss * bend * (power - 2 - bend))
            x -= step
            # What is left is about the cube of the last step.
            if not np.abs(step).max(initial=0) > 2e-5:
                break
        return self.K * np.exp(x), np.exp(x / self.n)
