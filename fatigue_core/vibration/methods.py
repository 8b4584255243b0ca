"""The spectral methods. Each turns the moments of a stress spectrum into populations of rainflow amplitudes."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ..support.arrays import Array
from .damage import CONSTANT, EXPONENTIAL, RAYLEIGH, Population
from .gamma import log_gamma

#: The n of the moments mₙ = ∫ fⁿ·G(f) df that the methods read, with f in Hz.
ORDERS = (0, 1, 2, 4)
#: Below this irregularity, Zhao and Baker's weight is above 1.
ZHAO_BAKER_LEAST_IRREGULARITY = 0.13
# A pure tone makes the formulas 0/0. They tend to the narrow band, and at this irregularity they are within 1e-5 of it.
_MOST_IRREGULARITY = 1 - 1e-6
_TINY = 1e-150
_ROOT_2 = math.sqrt(2)


class Moments:
    """What the methods need of a stress spectrum, from its moments m0, m1, m2 and m4 along the first axis."""

    def __init__(self, moments: Array) -> None:
        # Round-off can leave a moment just below zero on a plane without stress.
        root_m0, root_m2, root_m4 = (np.sqrt(np.maximum(moments[row], _TINY)) for row in (0, 2, 3))
        self.rms = np.where(moments[0] > _TINY, root_m0, 0.0)
        #: ν0 and νp: upward crossings of the mean, and peaks, per second.
        self.crossing_rate, self.peak_rate = root_m2 / root_m0, root_m4 / root_m2
        #: α2 and α1. For every spectrum, α2 ≤ α1 ≤ 1.
        self.irregularity = np.minimum(self.crossing_rate / self.peak_rate, _MOST_IRREGULARITY)
        self.alpha_1 = np.clip(moments[1] / (root_m0 * root_m2), self.irregularity, _MOST_IRREGULARITY)


def log_shape(moments: Array) -> Array:
    """ln(m2/m0) and ln(m4/m0) (2, ...) of the moments (4, ...). They tell a spectrum's shape, whatever its level."""
    logarithms = np.log(np.maximum(moments, _TINY))
    return logarithms[2:] - logarithms[0]


def narrow_band(m: Moments) -> list[Population]:
    """A Rayleigh amplitude for each crossing of the mean, which bounds the rainflow damage from above."""
    return [Population(m.crossing_rate, _ROOT_2 * m.rms, RAYLEIGH)]


def dirlik(m: Moments) -> list[Population]:
    """One exponential and two Rayleigh populations. Dirlik, PhD thesis, University of Warwick (1985)."""
    alpha = m.irregularity
    x = m.alpha_1 * alpha
    d1 = 2 * (x - alpha**2) / (1 + alpha**2)
    c = 1 - alpha - d1 + d1**2
    r = (alpha - x - d1**2) / c
    # Near a pure tone R tends to 1. Both Rayleigh populations are then the same, and only D2 + D3 counts.
    d2 = np.minimum(c / np.maximum(1 - r, _TINY), 1 - d1)
    d3 = 1 - d1 - d2
    return [Population(m.peak_rate * d1, 1.25 * d1 * m.rms, EXPONENTIAL),
            Population(m.peak_rate * d2, _ROOT_2 * np.abs(r) * m.rms, RAYLEIGH),
            Population(m.peak_rate * d3, _ROOT_2 * m.rms, RAYLEIGH)]


def tovo_benasciutti(m: Moments) -> list[Population]:
    """A blend of the narrow band and range counting. Benasciutti and Tovo, Int J Fatigue 27 (2005)."""
    alpha, gap = m.irregularity, m.alpha_1 - m.irregularity
    b = gap * (1.112 * (1 - m.alpha_1) * (1 - alpha) * np.exp(2.11 * alpha) + gap) / (1 - alpha) ** 2
    b = np.minimum(b, 1.0)
    return [Population(m.crossing_rate * b, _ROOT_2 * m.rms, RAYLEIGH),
            Population(m.peak_rate * (1 - b), _ROOT_2 * alpha * m.rms, RAYLEIGH)]


def zhao_baker(m: Moments) -> list[Population]:
    """A Weibull and a Rayleigh population. Zhao and Baker, Int J Fatigue 14 (1992).

    Where the spectrum is too broad for their fit, the narrow band stands in.
    """
    alpha = m.irregularity
    shape = 1.1 + 9 * np.maximum(alpha - 0.9, 0)
    scale = (8 - 7 * alpha) ** (-1 / shape)
    weight = (1 - alpha) / (1 - math.sqrt(2 / math.pi) * np.exp(log_gamma(1 + 1 / shape)) * scale)
    fits = alpha >= ZHAO_BAKER_LEAST_IRREGULARITY
    return [Population(np.where(fits, m.peak_rate * weight, 0.0), scale * m.rms, shape),
            Population(np.where(fits, m.peak_rate * (1 - weight), m.crossing_rate), _ROOT_2 * m.rms, RAYLEIGH)]


def steinberg(m: Moments) -> list[Population]:
    """Three bands, at 1, 2 and 3 times the rms. Steinberg, Vibration Analysis for Electronic Equipment."""
    return [Population(share * m.crossing_rate, multiple * m.rms, CONSTANT)
            for multiple, share in ((1, 0.683), (2, 0.271), (3, 0.0433))]


#: Each gives the cycles of one second.
FORMULAS: dict[str, Callable[[Moments], list[Population]]] = {
    "dirlik": dirlik, "tovo-benasciutti": tovo_benasciutti, "zhao-baker": zhao_baker, "narrow-band": narrow_band,
    "steinberg": steinberg}
METHODS = tuple(FORMULAS)
