"""The preloaded joint and the rotating shaft against their hand calculations, and the keyhole tests."""

import json
import re
import runpy

import numpy as np
import pytest
from scipy.optimize import brentq

import fatigue_core as fc
from support.paraview_runs import ROOT

JOINT, SHAFT, KEYHOLE = ((ROOT / "docs" / page).read_text(encoding="utf-8")
                         for page in ("recipes/preload.md", "recipes/shaft.md", "keyhole.md"))


def test_the_joint():
    example = runpy.run_path(str(ROOT / "examples" / "preloaded_joint.py"))
    found, least = example["by_filter"]()
    assert found == pytest.approx(example["by_hand"](), rel=0.01)
    assert all(f"{value:.4g}" in JOINT for value in (*found.values(), *example["by_hand"]().values(), least))
    # The joint opens when the sleeve has lost the preload, of which it loses the share that the bolt does not gain.
    preload, gain = found["Preload (MPa)"], 2 * found["Amplitude (MPa)"]
    opening = preload / (example["SERVICE_FORCE"] / example["WAIST_AREA"] - gain)
    assert f"would open at {opening:.1f} times the pull" in JOINT


@pytest.mark.parametrize("criterion", ["crossland", "findley"])
def test_the_shaft(criterion):
    example = runpy.run_path(str(ROOT / "examples" / "rotating_shaft.py"))
    found, expected = example["by_filter"](criterion), example["by_hand"]()[criterion]
    supported = example["by_filter"](criterion, support_factor=True, material_group="steel")
    assert found == pytest.approx(expected, rel=0.02)
    assert f"| {expected:.3f} | {found:.3f} | {supported:.3f} |" in SHAFT
    assert f"{example['KT_BENDING']} in bending and {example['KT_TORSION']} in torsion" in SHAFT


def by_scalar_neuber(steel, loads, stress_per_kn):
    """The textbook's way: first loading on the cyclic curve, the range on the doubled one, and then the life."""
    modulus, (strength, n), line = steel.youngs_modulus, steel.cyclic.values(), steel.strain_life

    def strain(stress):
        return stress / modulus + (stress / strength) ** (1 / n)

    def local(elastic):
        return brentq(lambda stress: stress * strain(stress) - elastic**2 / modulus, 1, elastic)

    parameter = local(stress_per_kn * loads[0]) * strain(local(stress_per_kn * (loads[0] - loads[1]) / 2))

    def excess(log_reversals):
        stress = line["sigma_f"] * 10 ** (line["b"] * log_reversals)
        return stress * (stress / modulus + line["epsilon_f"] * 10 ** (line["c"] * log_reversals)) - parameter

    return 10 ** brentq(excess, 0, 12) / 2


def test_the_keyhole_predictions_are_those_of_the_textbook_and_of_the_manual(shared):
    script = runpy.run_path(str(ROOT / "scripts" / "update_keyhole.py"))
    tests = script["read_tests"](shared / "experiments" / "components")
    lives = np.array([script["predicted"](test, "smith-watson-topper") for test in tests])
    assert lives == pytest.approx([by_scalar_neuber(test.steel, test.loads, 11.265 * 3.12) for test in tests], rel=0.01)
    for row in script["table"](tests):
        assert row.partition("` ")[2] in KEYHOLE
    shorter = 100 * (1 - np.array([script["predicted"](test, "smith-watson-topper", method="hoffmann-seeger")
                                   for test in tests]) / lives)
    assert f"lives {shorter.min():.0f} to {shorter.max():.0f} % shorter" in KEYHOLE


def test_the_materials_in_the_page_on_data_sheets():
    page = (ROOT / "docs" / "data_sheets.md").read_text(encoding="utf-8")
    sheet, hot = (fc.Material.from_dict(json.loads(text)) for text in re.findall(r"(?s)```json\n(.*?)```", page))
    assert (sheet.axial.at(5), hot.at_temperature(400).ultimate_strength) == pytest.approx((470, 820))
