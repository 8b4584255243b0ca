"""What users have written or saved with a released version. Add to these files; never change what is in them."""

import importlib
import json
import sys
from pathlib import Path

import numpy as np
import pytest

import fatigue_core as fc
from fatigue_vtk import cli
from support.paraview_runs import SAMPLES, answer

from .public_names import LIST, public_names

HERE = Path(__file__).parent
FILES = HERE / "files_0.3.0"


def test_the_public_names_are_all_there_and_all_listed():
    listed, present = set(LIST.read_text(encoding="utf-8").splitlines()), set(public_names())
    assert not listed - present, "a released name is gone"
    assert not present - listed, "run tests/released/public_names.py"


@pytest.mark.parametrize("version", ["0.2.0", "0.3.0"])
def test_released_import_paths_give_todays_modules_and_no_copies(version):
    for path in (HERE / f"modules_{version}.txt").read_text(encoding="utf-8").split():
        module = importlib.import_module(path)
        folders = Path(module.__file__).with_suffix("").as_posix().removesuffix("/__init__")
        assert folders.endswith(module.__name__.replace(".", "/")), path
        assert sys.modules[module.__name__] is module
    assert fc.material.Material is fc.Material
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("fatigue_core.planes.never_there")


def test_the_material_and_the_duty_cycle():
    steel = fc.Material.load(HERE / "material.json")
    assert (steel.torsion.at(5), steel.torsion_case_b.at(5), steel.pulsating.amplitude, steel.cyclic["K"]) == (
        pytest.approx((320 * 200) ** 0.5), pytest.approx(220), 300, 1200)
    loads = fc.loads.read_loads(HERE / "duty_cycle.json", ["bending"])
    result = fc.assess(loads.applied_to([[[400, 0, 0, 0, 0, 0]]]), steel, "normal-stress", counting="rainflow")
    assert result.life[0] == pytest.approx(1e5 / (12 + 0.5 * 1.2**10), rel=1e-3) and loads.length == 100


def test_the_data_sheets():
    sheet, hot, haigh = (fc.Material.load(FILES / f"{name}.json") for name in ("data_sheet", "hot_steel", "haigh"))
    assert sheet.axial.at(4) == pytest.approx((720 * 470) ** 0.5)
    assert sheet.torsion.at(np.log10([2e6, 2e7, 1e9])) == pytest.approx(240 * np.array([1, 10, 50]) ** -0.04)
    assert hot.at_temperature(493.15).axial.at(np.log10(2e6)) == pytest.approx((400 * 100) ** 0.5)
    # Each cycle lies on a corner of its material's Haigh diagram.
    for steel, top, ratio, life in ((sheet, 640, 0.1, 2e6), (haigh, 550, -150 / 550, 1e6)):
        cycle = fc.loading.static_cycle([[top, 0, 0, 0, 0, 0]], ratio=ratio)
        result = fc.assess(cycle, steel, "normal-stress", mean_stress="haigh", target_life=life)
        assert result.fatigue_index == pytest.approx(1, rel=1e-3)


def test_the_stress_table(capsys):
    cli.main(["run", str(FILES / "stress_table.csv"), "--material", str(FILES / "haigh.json"), "--criterion",
              "von-mises", "--json"])
    assert json.loads(capsys.readouterr().out)["min_life"] == pytest.approx(1e6 * 2**10)


@pytest.mark.parametrize(("version", "lives"), [
    ("0.1.0", {"FatigueLife1": 10635.0, "CompareCriteria1": 17803.7}),
    ("0.2.0", {"FatigueLife1": 67578.0, "FatigueLife2": 625281.4, "FatigueProbe1": 113295.9})])
def test_saved_states(version, lives, tmp_path):
    """The lives are those that the version itself gave."""
    state = (HERE / f"state_{version}.pvsm").read_text(encoding="utf-8")
    (tmp_path / "state.pvsm").write_text(state.replace("SAMPLES", str(SAMPLES)), encoding="utf-8")
    found = answer(f"""
LoadState("state.pvsm")
summaries = [update(FindSource(name)) for name in {list(lives)}]
answer([each.get("min_life") or each["life"] for each in summaries])
""", tmp_path, display=True)
    assert found == pytest.approx(list(lives.values()), rel=1e-3)


def test_the_saved_state_with_every_analysis(tmp_path):
    """It reads a test file, a spectrum, a table of modes and a block programme. The values are those of 0.3.0."""
    expected = {("VibrationFatigue1", "min_life"): 1002590.5, ("WeldFatigue1", "min_life"): 1046069.8,
                ("LinearizeStress1", "max_linearized_stress"): 115.628, ("FatigueLife1", "min_safety_factor"): 1.06455,
                ("FatigueLife2", "min_life"): 2444.72, ("FatigueLife3", "min_life"): 65636.4}
    state = (HERE / "state_0.3.0.pvsm").read_text(encoding="utf-8")
    state = state.replace('"SAMPLES/', f'"{SAMPLES}/').replace('"FILES/', f'"{FILES}/')
    (tmp_path / "state.pvsm").write_text(state, encoding="utf-8")
    found = answer(f"""
LoadState("state.pvsm")
answer([update(FindSource(name))[key] for name, key in {list(expected)}])
""", tmp_path, display=True)
    assert found == pytest.approx(list(expected.values()), rel=1e-3)
