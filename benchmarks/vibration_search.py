"""The search for the plane under vibration against a far denser one, on random points with a mean stress.

A life over that of the dense search is unsafe.
"""

from __future__ import annotations

from unittest import mock

import numpy as np
from vibration import modal_stress, ours

import fatigue_core as fc
from fatigue_core.vibration import planes

POINTS = 3000
STEEL = fc.Material.from_dict({"unit": "MPa", "ultimate_strength": 900,
                               "axial": {"amplitude": 120, "cycles": 1e6, "slope": 9}})
#: About twelve times as many orientations, and four times as many climbs.
DENSE = {"_NORMALS": 1200, "_SHEAR_NORMALS": 360, "_SHEAR_DIRECTIONS": 16, "_STARTS": 12, "_SAME_HILL": 0.95}


def lives(criterion: str) -> np.ndarray:
    planes._grid.cache_clear()
    mean = np.random.default_rng(2).normal(0, 80, (POINTS, 6))
    return ours(modal_stress(POINTS), STEEL, criterion=criterion, static_stress=mean)


if __name__ == "__main__":
    print("| Criterion | Life is longer by, at the 99th percentile | At worst |\n|---|--:|--:|")
    for criterion in ("normal-stress", "shear-stress"):
        usual = lives(criterion)
        with mock.patch.multiple(planes, **DENSE):
            excess = 100 * (usual / lives(criterion) - 1)
        print(f"| `{criterion}` | {np.percentile(excess, 99):.2f} % | {excess.max():.1f} % |", flush=True)
