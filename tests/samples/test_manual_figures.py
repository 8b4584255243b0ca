"""The figures in the manual's sentences and tables. Those in quoted output are in test_manual_examples.py."""

import inspect
import json
import re

import numpy as np
import pytest

import fatigue_core as fc
from fatigue_core.loads import levels, phased
from fatigue_core.materials.material_groups import GROUPS, group_named
from fatigue_core.support import jsonfile, textfile
from fatigue_core.support.tables import reading
from fatigue_vtk.readers.common.limits import LIMITS
from fatigue_vtk.readers.ensight import case
from support.command_line import summary
from support.manual import prose_of, table_of, text_of
from support.paraview_runs import ROOT, SAMPLES

IRON = ("--material", "fgs-cast-iron")


def numbers_in(text):
    return [float(number) for number in re.findall(r"-?\d+\.?\d*", text.replace("−", "-"))]


def test_the_tutorial():
    found = summary("run", SAMPLES / "notched_kt17.frd", *IRON, "--criterion", "findley", "--surface-only")
    factor, page = found["min_safety_factor"], prose_of("tutorial.md")
    assert f"after {round(found['min_life'], -2):,.0f} cycles. Its safety factor is {factor:.2f}," in page
    assert f"at {100 * factor:.0f} % of this load" in page


def test_the_lives_of_the_notched_bars():
    for name, *_, life in table_of("samples.md", "File"):
        found = summary("run", SAMPLES / name.strip("`"), *IRON, "--criterion", "crossland")
        assert float(life.replace(",", "")) == pytest.approx(found["min_life"], rel=1e-3)


def test_the_hand_calculation_for_a_load_ratio():
    iron, page = fc.Material.load("fgs-cast-iron"), prose_of("recipes/static.md")
    (root,) = numbers_in(table_of("samples.md", "File")[0][2])
    peak, strength, ultimate = 1.4 * root, float(iron.axial.at(6)), iron.ultimate_strength
    amplitude, mean = 0.45 * peak, 0.55 * peak
    assert f"1.4 × {root:.0f} = {peak:.0f} MPa" in page
    assert (f"1 ÷ ({amplitude:.0f}/{strength:.0f} + {mean:.0f}/{ultimate:.0f}) = "
            f"{1 / (amplitude / strength + mean / ultimate):.2f}") in page


def test_peening_without_relaxation():
    found = summary("run", SAMPLES / "notched_kt13.frd", *IRON, "--criterion", "recommended", "--residual-profile",
                    SAMPLES / "peening.csv", "--backend", "numpy")
    assert found["min_life"] is None and any("yield strength" in line for line in found["warnings"])
    depth, stress = np.loadtxt(SAMPLES / "peening.csv", delimiter=",", skiprows=2).T
    assert (f"−{-stress[0]:.0f} MPa at the surface and its deepest compression {depth[stress.argmin()] / 1000} mm"
            in prose_of("recipes/peening.md"))


def test_the_first_mode_breaks_the_bracket():
    found = summary("vibration", SAMPLES / "bracket.frd", "--material", "7075-t651", "--damping", "2%",
                    "--spectrum-file", SAMPLES / "bracket_psd.csv", "--direction", "x,y,z", "--duration", "2h")
    assert found["hot_spots"][0]["dominant_mode"] == 1
    assert f"after {found['min_service_life']:.0f} hours" in prose_of("recipes/shaker.md")


def test_the_hand_calculations_follow_from_the_quoted_output():
    weld, sheet = prose_of("recipes/weld.md"), prose_of("recipes/data_sheet.md")
    stress_range = float(re.search(r"across it up to ([\d.]+)", weld)[1])
    assert f"(100/{stress_range})³ = {round(2e6 * (100 / stress_range)**3, -3):,.0f} cycles" in weld
    index, strength = (float(re.search(pattern, sheet)[1]) for pattern in (r"index: ([\d.]+)", r"([\d.]+) at 1e6"))
    assert f"{index} × {strength} = {index * strength:.0f} MPa" in sheet


def test_the_conclusions_from_the_gussets_meshes():
    page = prose_of("welds.md")
    stresses = np.array([row[1:] for row in table_of("welds.md", "Mesh")], float)
    bricks, finest_bricks, finest_tetrahedra = stresses[:3], stresses[2], stresses[4]
    node, *hot_spot, through = 100 * (bricks.max(axis=0) / bricks.min(axis=0) - 1)
    assert (f"rises by {node:.0f} %. The hot-spot stress changes by {min(hot_spot):.1f} to {max(hot_spot):.1f} %, and "
            f"the through-thickness stress by {through:.1f} %") in page
    assert f"agree within {100 * np.abs(finest_tetrahedra / finest_bricks - 1)[1:].max():.1f} %" in page
    ours, implied = finest_bricks[1] / 100, 100 / 71
    assert f"{implied:.2f} times the nominal one, and our {ours:.2f} is {100 * (1 - ours / implied):.0f} % low" in page
    assert f"gives {(implied / ours)**3:.2f} times the life" in page


def test_a_pull_at_45_degrees_to_a_toe():
    stress = [[[0, 0, 0, 0, 0, 0], [90, 90, 0, 90, 0, 0]]]
    principal, gough_pollard = (
        fc.welds.assess(stress, fc.welds.detail("iiw 90", "hot-spot", combination=combination), across=[1, 0, 0],
                        along=[0, 1, 0], backend="numpy").life[0] for combination in ("principal", "gough-pollard"))
    assert f"it gives {principal / gough_pollard:.2f} of Gough-Pollard's life" in prose_of("welds.md")


def test_the_rules_of_the_hot_spot_stress():
    rows = table_of("welds.md", "`--rule`")
    assert [row[0].strip("`") for row in rows] == list(fc.welds.RULES)
    for (_, _, distances, weights, _), rule in zip(rows, fc.welds.RULES.values()):
        assert numbers_in(distances) == list(rule.read_at)
        fractions = [numbers_in(weight) for weight in weights.split(", ")]
        assert [np.divide.reduce(fraction) for fraction in fractions] == pytest.approx(rule.weights)


def test_the_constants_of_the_groups_of_metals():
    rows = table_of("materials.md", "Group | Rm")
    assert sorted(row[0].strip("`") for row in rows) == sorted(GROUPS)
    for name, strengths, axial, torsion, sensitivity, *others in rows:
        group = group_named(name.strip("`"))
        assert numbers_in(strengths) == list(group.strength_range) and float(axial) == group.axial_ratio
        assert (3**-0.5 if torsion == "1/√3" else float(torsion)) == pytest.approx(group.torsion_ratio)
        terms = [term for term in (group.mean_slope / 1000, group.mean_offset) if term]
        assert numbers_in(sensitivity.replace("− ", "-")) == pytest.approx(terms)
        assert list(map(float, others)) == [group.youngs_modulus / 1000, group.roughness_slope,
                                            group.reference_strength]
    for names, offset, strength in table_of("notches.md", "Group"):
        for group in map(group_named, re.findall("`(.*?)`", names)):
            assert numbers_in(f"{offset} {strength}") == [group.support_offset, group.support_strength]


def test_the_assumed_slopes_of_the_library():
    first, second, third = (json.loads(text_of(ROOT / "fatigue_core" / "materials" / "library" / f"{name}.json"))
                            ["axial"]["slope"] for name in ("34cr4", "42crmo4", "30ncd16"))
    assert f"slopes {first} and {second}," in prose_of("materials.md") and f"slope {third}," in prose_of("materials.md")


def test_the_gain_from_too_steep_a_gradient():
    """The bar of benchmarks/stress_gradient.py has a radius of 5 mm."""
    true, too_steep = fc.strength_factors.support_factor([0.2, 0.216], 600, "steel")
    assert f"in steel, by {100 * (too_steep / true - 1):.1f} %" in prose_of("notches.md")


def test_the_limits_of_result_files():
    text_limit = inspect.signature(textfile.read_text).parameters["limit"].default
    in_the_tables_order = [
        LIMITS["nodes"], LIMITS["values in one array"], LIMITS["components"], LIMITS["steps"], LIMITS["listed files"],
        LIMITS["levels of files that list files"], LIMITS["tags"], LIMITS["levels of nested tags"],
        text_limit / 1e6, reading._MOST_CHARACTERS, case._MOST_BYTES / 1e6, jsonfile._MOST_BYTES / 1e6]
    quoted = [numbers_in(limit.replace(",", ""))[0] for _, limit in table_of("formats.md", "What | Limit")]
    assert quoted == in_the_tables_order


def test_the_steps_of_phased_loads_and_the_levels_of_a_programme():
    page, steps = prose_of("loading.md"), phased.STEPS_PER_PERIOD
    assert f"into {steps} steps" in page and f"They get {phased.FINE_STEPS_PER_PERIOD} steps" in page
    assert f"more than {100 * (1 - np.cos(np.pi / steps)):.3f} % of the amplitudes" in page
    assert f"up to {levels._MOST_LEVELS} load levels" in page
