"""The multiaxial tests on Ck45 of Vidal, Kenmeugne, Robert, Bahuaud (1996), Tables 1 and 2."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .. import Material, assess

TESTED_LIFE = 1e5


class Sine(NamedTuple):
    amplitude: float = 0.0
    mean: float = 0.0
    lag: float = 0.0  # degrees


class VidalTest(NamedTuple):
    """A load in MPa that cracks half the tubes by `TESTED_LIFE`, and the paper's (index, life) by criterion."""

    xx: Sine
    yy: Sine
    xy: Sine
    printed: dict[str, tuple[float, float]]

    def computed(self, criterion: str) -> tuple[float, float]:
        angle = np.radians(np.arange(360))
        stress = np.zeros((1, len(angle), 6))
        for component, sine in ((0, self.xx), (1, self.yy), (3, self.xy)):
            stress[0, :, component] = sine.mean + sine.amplitude * np.sin(angle - np.radians(sine.lag))
        result = assess(stress, Material.load("ck45"), criterion, target_life=TESTED_LIFE, backend="numpy")
        return float(result.fatigue_index[0]), float(result.life[0])


VIDAL_TESTS = {
    2083: VidalTest(Sine(275.3, -275.3), Sine(302.8, -302.8, 90), Sine(),
                    {"robert": (1.032, 48_523), "fogue": (1.090, 29_190)}),
    2103: VidalTest(Sine(291.9), Sine(321.1, 321.1, 90), Sine(), {"fogue": (1.030, 68_303)}),
    2143: VidalTest(Sine(326.4), Sine(), Sine(187.7), {"robert": (1.078, 43_636), "fogue": (1.018, 80_186)}),
    2163: VidalTest(Sine(288.8), Sine(), Sine(166.1, 0, 90), {"fogue": (0.880, 355_159)}),
    2173: VidalTest(Sine(291.4), Sine(), Sine(167.5, 0, 60), {"fogue": (0.890, 311_085)}),
    # The scan of the paper shows no mean shear here. It is inferred: with it all four printed results follow.
    2183: VidalTest(Sine(284.4), Sine(), Sine(163.5, 163.5), {"robert": (1.020, 66_824), "fogue": (0.909, 386_147)}),
    2193: VidalTest(Sine(308.5), Sine(), Sine(177.4, 0, 90), {"fogue": (0.920, 178_279)}),
    2203: VidalTest(Sine(399.4), Sine(), Sine(0, 199.7), {"robert": (1.057, 29_756), "fogue": (0.958, 148_546)}),
}
