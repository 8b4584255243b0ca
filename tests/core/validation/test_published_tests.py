"""Our values against the printed ones. papadopoulos1997.csv is credited in docs/validation.md."""

import json
import runpy
import shutil
from pathlib import Path

import numpy as np
import pytest

import fatigue_core as fc
from fatigue_core.validation.finite_life import VIDAL_TESTS
from fatigue_core.validation.fracture_angles import fracture_angles
from fatigue_core.validation.limits import predict, read_limits
from fatigue_core.validation.scoreboard import GROUPS, scoreboard
from fatigue_core.validation.scoreboard import table as scores

ROOT = Path(__file__).resolve().parents[3]
TABLE_1997 = ROOT / "tests" / "core" / "data" / "papadopoulos1997.csv"


@pytest.fixture(scope="module")
def board():
    return scoreboard()


def column(limits, name):
    return np.array([limit.value(name, np.nan) for limit in limits])


@pytest.mark.parametrize("table, criterion, printed, tolerance, faults", [
    ("vu2010.csv", "crossland", "I_crossland", 0.1, [10]),
    ("vu2010.csv", "papadopoulos-integral", "I_papadopoulos", 0.1, []),
    ("vu2010_asynchronous.csv", "papadopoulos-integral", "I_papadopoulos", 0.1, []),
    # This paper and Vu's differ by up to 0.4 on equal loads. Its Crossland is wrong at oblique phases.
    (TABLE_1997, "crossland", "I_crossland", 0.4, [2, 3, 6, 7, 21, 23, 27, 37, 38, 41]),
    (TABLE_1997, "papadopoulos-integral", "I_papadopoulos", 0.4, []),
    (TABLE_1997, "matake", "I_matake", 0.4, [9, 17, 28]),
    (TABLE_1997, "mcdiarmid", "I_mcdiarmid", 0.4, [17, 28]),
    # Whole numbers that differ by one at most.
    ("carpinteri2001.csv", "findley", "I_findley", 1.5, []),
    ("carpinteri2001.csv", "carpinteri-spagnoli", "I_carpinteri_spagnoli", 1.5, [11, 21]),
])
def test_each_case_has_the_printed_error_but_for_the_known_faults(table, criterion, printed, tolerance, faults):
    limits = read_limits(table)
    error = predict(limits, criterion).error
    assert np.isfinite(error).all()
    assert (np.flatnonzero(np.abs(error - column(limits, printed)) > tolerance) + 1).tolist() == faults


def test_vus_misprinted_crossland_value_is_the_one_of_1997():
    assert predict(read_limits("vu2010.csv")[9:10], "crossland").error[0] == pytest.approx(-3.0, abs=0.05)


def test_matake_follows_the_closed_form_where_carpinteris_column_does_not():
    limits = read_limits("carpinteri2001.csv")
    sigma, tau, phase, f, t = (column(limits, name) for name in ("sigma_a", "tau_a", "delta", "f_m1", "t_m1"))
    error, slope = predict(limits, "matake").error, 2 * t / f - 1
    in_phase, tied = phase == 0, (phase == 90) & (tau > sigma)
    assert error[in_phase] == pytest.approx(100 * ((np.hypot(sigma / 2, tau) + slope * sigma / 2) / t - 1)[in_phase],
                                            abs=0.05)
    # The cross-section and the lengthwise plane have equal shear; the paper takes the one without normal stress.
    assert column(limits, "I_matake")[tied] == pytest.approx(100 * (tau / t - 1)[tied], abs=0.5)
    assert error[tied] == pytest.approx(100 * ((tau + slope * sigma) / t - 1)[tied], abs=0.5)


@pytest.mark.parametrize("criterion, mean, deviation", [
    ("papuga", 0.2, 4.7), ("boehme-papuga", 0.5, 7.5), ("papadopoulos-integral", -2.9, 7.5), ("liu-zenner", -0.3, 9.0),
    ("findley", 7.6, 9.3), ("crossland", -8.6, 9.8), ("dang-van", -3.9, 10.0)])
def test_scoreboard_has_the_figures_of_an_independent_calculation(board, criterion, mean, deviation):
    score = board["criteria"][criterion]["overall"]
    assert score["assessed"] == 119
    assert (score["mean"], score["standard_deviation"]) == pytest.approx((mean, deviation), abs=0.06)


def fogue_error(limit):
    """Vidal's eqs. 10 to 14 as printed, for reversed loads, whatever t/f is."""
    f, t, _ = limit.strengths
    b = np.sqrt((15 - 3 * np.sqrt(25 - 8 * ((f / t) ** 2 - 3) ** 2)) / 2)
    a = np.sqrt((12 * (f / t) ** 2 - 21 + b**2) / 2)
    z, phi = np.meshgrid((np.arange(60) + 0.5) / 60, (np.arange(120) + 0.5) * np.pi / 60)
    n = np.stack([np.sqrt(1 - z**2) * np.cos(phi), np.sqrt(1 - z**2) * np.sin(phi), z], axis=-1).reshape(-1, 3)
    xx, xy = limit.history()[:, [0, 3]].T[:, :, None]
    traction = np.stack([xx * n[:, 0] + xy * n[:, 1], xy * n[:, 0], 0 * xx * n[:, 0]], axis=-1)
    normal = (traction * n).sum(axis=-1)
    shear = np.linalg.norm(traction - normal[..., None] * n, axis=-1)
    return 100 * (np.sqrt(np.mean((a * shear.max(axis=0) + b * normal.max(axis=0)) ** 2)) / f - 1)


def test_fogue_has_the_independent_figures_once_the_steel_it_refuses_is_forced_through(board):
    limits, score = read_limits("vu2010.csv"), board["criteria"]["fogue"]
    errors = list(zip(limits, score["errors"]))
    assert [limit.printed["material"] for limit, error in errors if error is None] == ["C20"] * 3
    assert (score["overall"]["assessed"], score["overall"]["refused"]) == (116, 3)
    assert score["errors"][3] == pytest.approx(fogue_error(limits[3]), abs=0.1)
    forced = [fogue_error(limit) if error is None else error for limit, error in errors]
    assert (np.mean(forced), np.std(forced, ddof=1)) == pytest.approx((0.8, 7.6), abs=0.06)


def test_groups_and_statistics_are_those_of_the_printed_column(board):
    limits = read_limits("vu2010.csv")
    printed = column(limits, "I_papadopoulos")
    mean = (column(limits, "sigma_m") != 0) | (column(limits, "tau_m") != 0)
    shifted = column(limits, "delta") != 0
    for group, rows in {"in_phase": ~mean & ~shifted, "out_of_phase": ~mean & shifted, "mean_stress": mean}.items():
        score = board["criteria"]["papadopoulos-integral"][group]
        assert score["assessed"] == board["cases"][group] == rows.sum()
        assert (score["mean"], score["worst_unsafe"]) == pytest.approx((printed[rows].mean(), printed[rows].min()),
                                                                       abs=0.1)
        size = np.abs(printed[rows])
        assert 100 * np.mean(size < 10) <= score["within_10_percent"] <= 100 * np.mean(size <= 10)
    assert (board["cases"]["overall"], board["cases"]["asynchronous"]) == (119, 7)
    assert tuple(json.loads(json.dumps(board, allow_nan=False))["criteria"]) == fc.criteria.names("stress")


def test_a_wrong_option_is_not_counted_as_a_refused_material():
    with pytest.raises(fc.InputError, match="colour"):
        predict(read_limits("vu2010.csv"), "crossland", colour="red")


@pytest.mark.parametrize("number, criterion, index, life", [
    (2143, "robert", 1.078, 43636), (2143, "fogue", 1.018, 80186), (2183, "robert", 1.020, 66824),
    (2183, "fogue", 0.909, 386147), (2203, "robert", 1.057, 29756), (2203, "fogue", 0.958, 148546)])
def test_vidals_rows_are_reproduced(number, criterion, index, life):
    assert VIDAL_TESTS[number].computed(criterion) == (pytest.approx(index, abs=0.002), pytest.approx(life, rel=0.04))


def test_fracture_angles_are_the_printed_axes_at_the_peak():
    limits = read_limits("carpinteri2001.csv")
    assert fracture_angles(limits) == pytest.approx(column(limits, "eta_mcd"), abs=0.6)


@pytest.fixture
def kept_scoreboard(board):
    """Stands in for `scoreboard` of all criteria, so that it is not worked out again."""
    def kept(names=()):
        assert not names
        return board

    return kept


def test_the_manual_shows_what_the_code_gives(kept_scoreboard, monkeypatch, tmp_path):
    monkeypatch.setattr("fatigue_core.validation.scoreboard.scoreboard", kept_scoreboard)
    for name in ("docs", "scripts"):
        shutil.copytree(ROOT / name, tmp_path / name)
    picture = tmp_path / "docs" / "images" / "scoreboard.png"
    picture.unlink()
    runpy.run_path(str(tmp_path / "scripts" / "update_validation.py"), run_name="__main__")
    written, page = ((folder / "docs" / "validation.md").read_text(encoding="utf-8") for folder in (tmp_path, ROOT))
    assert written == page, "run scripts/update_validation.py"
    assert picture.stat().st_size


def test_the_bare_command_prints_every_row_of_the_scoreboard(board, kept_scoreboard, monkeypatch, capsys):
    pytest.importorskip("vtkmodules")
    from fatigue_vtk.cli import main

    monkeypatch.setattr("fatigue_vtk.cli.validate.scoreboard", kept_scoreboard)
    assert main(["validate"]) == 0
    printed = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert all(" ".join(row).split() in printed for group in GROUPS for row in scores(board, group))
