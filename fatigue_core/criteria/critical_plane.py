"""Criteria over the shear and normal stress on one plane."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..materials.strengths import Strengths
from ..measures.path import StressPath
from ..measures.planes.fracture import Badness, fracture_planes
from ..measures.planes.measures import PlaneMeasures, WeightedSum
from ..support.arrays import Array
from .definition import ALL_CURVES, VIDAL, register
from .invariant import beyond_von_mises

# Just inside 1 < f/t < 2, for the criteria whose constants are singular at the ends.
_ABOVE_1, _BELOW_2 = 1.001, 1.999
# Shear below this share of the stress is round-off.
_ROUND_OFF = 1e-6


@register("findley", "Findley", "Findley (1959), J Eng Ind 81, 301", kappa=(1.0, 2.0), linear=True,
          plane="max-damage", weighted_sum=True, borne_out=("turning",), rank=2)
def findley(plane: PlaneMeasures, s: Strengths) -> Array:
    """max over planes of Ca + (2 − κ)/(2√(κ − 1))·Nmax ≤ f/(2√(κ − 1))

    Both sides are multiplied by 2√(κ − 1), so that κ = 1 is no pole.
    """
    return 2 * np.sqrt(np.maximum(s.kappa - 1, 0)) / s.f * plane.Ca + (2 - s.kappa) / s.f * plane.Nmax


@register("matake", "Matake", "Matake (1977), Bull JSME 20, 257", kappa=(0.0, 2.0), linear=True, plane="max-shear",
          weighted_sum=True)
def matake(plane: PlaneMeasures, s: Strengths) -> Array:
    """Ca + (2t/f − 1)·Nmax ≤ t, on the plane of largest Ca"""
    return plane.Ca / s.t + (2 / s.f - 1 / s.t) * plane.Nmax


@register("mcdiarmid", "McDiarmid", "McDiarmid (1991), Fatigue Fract Eng Mater Struct 14, 429",
          needs=("torsion", "ultimate_strength"), linear=True, plane="max-shear", reads_surface=True,
          weighted_sum=True, rank=4)
def mcdiarmid(plane: PlaneMeasures, s: Strengths) -> Array:
    """Ca + t/(2σu)·Nmax ≤ t, on the plane of largest Ca

    Cracks into the surface have a t of their own, if the material gives one.
    """
    return plane.Ca / s.t + plane.Nmax / (2 * s.ultimate)


def _carpinteri_planes(path: StressPath, s: Strengths, index: Badness) -> Array:
    return fracture_planes(path, 3 * np.pi / 8 * (1 - 1 / s.kappa**2), index)


@register("carpinteri-spagnoli", "Carpinteri-Spagnoli", "Carpinteri, Spagnoli (2001), Int J Fatigue 23, 135",
          kappa=(1.0, 2.0), doubtful=beyond_von_mises, linear=True, plane=_carpinteri_planes)
def carpinteri_spagnoli(plane: PlaneMeasures, s: Strengths) -> Array:
    """√(Nmax² + κ²·Ca²) ≤ f, on the plane turned by (3π/8)·(1 − 1/κ²) from the first principal axis at its peak"""
    return np.sqrt((plane.Nmax / s.f) ** 2 + (plane.Ca / s.t) ** 2)


def _robert_alpha(s: Strengths) -> Any:
    ratio = 2 * s.t / s.f
    return (ratio - 1) / np.sqrt(ratio * (2 - ratio))


def _robert_theta(s: Strengths) -> Any:
    return s.t * np.sqrt(_robert_alpha(s) ** 2 + 1)


def _robert_mean_weight(s: Strengths) -> Any:
    """β − α."""
    alpha, q = _robert_alpha(s), 2 * _robert_theta(s) / s.f0
    beta = (q**2 - 1) / (2 * q) - alpha
    return beta - alpha


@register("robert", "Robert", f"Robert (1992), thesis, INSA Lyon; in {VIDAL}", needs=ALL_CURVES,
          kappa=(_ABOVE_1, _BELOW_2), linear=True, plane="max-damage", instant_weight=_robert_alpha,
          mean_weight=_robert_mean_weight, without_options=("shear_amplitude",))
def robert(plane: PlaneMeasures, s: Strengths) -> Array:
    """max over planes and time of |shear − its centre| + α·(N − Nm) + β·Nm ≤ θ

    The paper prints β with + α. Only − α returns the pulsating test.
    """
    return (plane.Ct + _robert_alpha(s) * plane.Nt + _robert_mean_weight(s) * plane.Nm) / _robert_theta(s)


def _papuga_sum(s: Strengths) -> WeightedSum:
    """The square of Papuga's index, with Nmax − Na for Nm. t/(2f0) is at most 1, since t ≤ f ≤ 2f0."""
    k2 = s.kappa**2
    is_brittle = k2 < 4 / 3
    a = np.where(is_brittle, (k2 + np.sqrt(np.maximum(k2 * k2 - k2, 0))) / 2, (4 * k2 / (4 + k2)) ** 2) / s.f**2
    b = np.where(is_brittle, 1, 8 * k2 * (4 - k2) / (4 + k2) ** 2) / s.f
    of_mean = b * s.t / (2 * s.f0)
    return WeightedSum(Ca_squared=a, Na=b - of_mean, Nmax=of_mean)


@register("papuga", "Papuga", "Papuga, Růžička (2008), Int J Fatigue 30, 58 (PCr)", needs=ALL_CURVES,
          kappa=(1.0, _BELOW_2), plane="max-damage", rises_with=_papuga_sum, borne_out=("turning", "mean"), rank=1)
def papuga(plane: PlaneMeasures, s: Strengths) -> Array:
    """max over planes of √(A·Ca² + B·(Na + t/(2f0)·Nm)) ≤ f"""
    weight = _papuga_sum(s)
    square = weight.Ca_squared * plane.Ca**2 + weight.Na * plane.Na + weight.Nmax * plane.Nmax
    return np.sqrt(np.maximum(square, 0))


@register("susmel-lazzarin", "Susmel-Lazzarin", "Susmel, Lazzarin (2002), Fatigue Fract Eng Mater Struct 25, 63",
          kappa=(0.0, _BELOW_2), plane="max-shear", without_options=("plane",))
def susmel_lazzarin(plane: PlaneMeasures, s: Strengths) -> Array:
    """Ca + (t − f/2)·ρ ≤ t, on the plane of largest Ca

    ρ = Nmax/Ca is at most t/(2t − f), where half the shear strength is left.
    """
    # Without shear ρ is infinite, as it is with the round-off that another frame leaves in a hydrostatic stress.
    has_shear = plane.Ca > _ROUND_OFF * (np.abs(plane.Nmax) + plane.Cm)
    rho = plane.Nmax / np.where(has_shear, plane.Ca, 1)
    with_shear = np.minimum((s.t - s.f / 2) * rho, s.t / 2)
    without_shear = np.where(plane.Nmax > _ROUND_OFF * np.abs(plane.Nmin), s.t / 2, 0)
    return (plane.Ca + np.where(has_shear, with_shear, without_shear)) / s.t
