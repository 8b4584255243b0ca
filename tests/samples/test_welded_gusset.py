"""The welded sample from the command line, and the same joint on a finer mesh."""

import csv
import runpy
import shutil

import numpy as np
import pytest

from fatigue_core import Status
from support.command_line import pvfatigue, summary
from support.manual import table_of
from support.paraview_runs import ROOT, SAMPLES

GUSSET = SAMPLES / "welded_gusset.frd"


def test_the_recipe_of_the_manual(tmp_path):
    found = summary("weld", GUSSET, "--toe-points", 46, 0, 0, "--load-ratio", 0, "--curve", "iiw 100",
                    "--out", tmp_path / "toe.csv", "--report", tmp_path / "toe.html")
    (toe,) = found["toes"]
    assert toe["closed"] and toe["length"] == pytest.approx(4 * (46 + 11))
    assert (toe["min_thickness"], toe["max_thickness"]) == pytest.approx((10, 10))
    assert [spot["position"] for spot in found["hot_spots"][:2]] == [[-46, 0, 0], [46, 0, 0]]
    assert found["min_life"] == pytest.approx(2e6 * (100 / toe["max_normal_range"])**3)
    rows = list(csv.DictReader((tmp_path / "toe.csv").read_text().splitlines()))
    assert len(rows) == found["locations"] == 64 and {row["Status"] for row in rows} == {"0"}
    assert (tmp_path / "toe.html").read_text(encoding="utf-8").count("<img") == 3


def test_the_hot_spot_stress_is_the_extrapolation_of_the_solver_s_own_nodes():
    lines = GUSSET.read_text().splitlines()

    def stress_at(x):
        node = next(line[:13] for line in lines if line[13:] == f"{x:12.5E}{0:12.5E}{0:12.5E}")
        return float([line for line in lines if line.startswith(node)][-1][13:25])

    (toe,) = summary("weld", GUSSET, "--toe-points", 46, 0, 0, "--load-ratio", 0)["toes"]
    assert toe["max_normal_range"] == pytest.approx(5 / 3 * stress_at(50) - 2 / 3 * stress_at(56), rel=1e-5)


def test_a_set_of_corner_nodes_marks_a_toe_on_quadratic_cells():
    places = [f"{46:12.5E}{y:12.5E}{0:12.5E}" for y in (-3.5, 0, 3.5)]
    numbers = [line[3:13].strip() for line in GUSSET.read_text().splitlines() if line[13:] in places]
    found = summary("weld", GUSSET, "--toe-nodes", ",".join(numbers))
    assert (found["locations"], found["toes"][0]["length"]) == (5, 7)


def test_a_toe_on_the_gusset_s_edge_needs_a_rule_of_type_b():
    on_edge = ("weld", GUSSET, "--toe-from", "path", "--toe-points", 40, -5, 6, 40, 5, 6)
    assert summary(*on_edge, "--rule", "b-coarse")["unknown_lives"] == 0
    code, _, errors = pvfatigue(*on_edge)
    assert code == 2 and "type b" in errors


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")
def test_the_hot_spot_stress_settles_while_the_peak_rises(tmp_path):
    maker = runpy.run_path(str(SAMPLES / "make_gusset.py"))
    stresses = runpy.run_path(str(ROOT / "scripts" / "weld_mesh_study.py"))["stresses"]
    maker["solve"](tmp_path / "finer.frd", *maker["bricks"](2, quarter=True))
    coarse, fine = stresses(GUSSET), stresses(tmp_path / "finer.frd")
    assert fine[0] > 1.15 * coarse[0]
    assert fine[1:] == pytest.approx(coarse[1:], rel=0.05)
    quoted = np.array([row[1:] for row in table_of("welds.md", "Mesh")], float)
    assert np.array([coarse, fine]) == pytest.approx(quoted[:2], abs=0.06)


def test_fatigue_life_warns_of_its_hot_spots_on_the_toe():
    found = summary("run", GUSSET, "--material", "ck45", "--criterion", "von-mises")
    assert found["hot_spots"][0]["status"] & Status.SHARP_EDGE
    assert any("sharp re-entrant edge" in line and "Weld Fatigue" in line for line in found["warnings"])
    rounded = summary("run", SAMPLES / "notched_kt17.frd", "--material", "ck45", "--criterion", "von-mises")
    assert not any("re-entrant" in line for line in rounded["warnings"])
