"""The committed solver results against beam theory. They are read with a reader that is not ours."""

from pathlib import Path

import numpy as np
import pytest
import pyvista_frd

import fatigue_core as fc
from fatigue_core.support.tensors import von_mises
from support.manual import prose_of

SAMPLES = Path(__file__).resolve().parents[2] / "sample_data"


def read(name):
    """Points (points, 3) and stress (points, steps, 6)."""
    reader = pyvista_frd.FRDReader(SAMPLES / name)
    steps = []
    for step in range(reader.number_time_points):
        reader.set_active_time_point(step)
        mesh = reader.read()
        steps.append(np.array(mesh.point_data["STRESS"]))
    return np.array(mesh.points), np.stack(steps, axis=1)


@pytest.fixture(scope="module")
def antiroll():
    return read("antiroll_bar.frd")


@pytest.fixture(scope="module")
def road():
    return np.genfromtxt(SAMPLES / "antiroll_road.csv", delimiter=",", names=True)


@pytest.mark.parametrize("name, kt", [("notched_kt13.frd", 1.3), ("notched_kt17.frd", 1.7)])
def test_notch_has_its_stress_concentration_at_the_root(name, kt):
    points, stress = read(name)
    assert stress.shape[1] == 1
    axial, radius = stress[:, 0, 0], np.hypot(points[:, 1], points[:, 2])
    # The moment is measured too: from the gradient of the bending stress far from the notch.
    shank = np.abs(points[:, 0]) > 19
    moment = np.polyfit(points[shank, 1], axial[shank], 1)[0] * np.pi * radius.max() ** 4 / 4
    root_radius = radius[np.abs(points[:, 0]) < 1e-6].max()
    nominal = moment / (np.pi * root_radius**3 / 4)
    assert nominal == pytest.approx(240, rel=0.01)
    assert axial.max() / nominal == pytest.approx(kt, rel=0.05)
    assert points[axial.argmax()] == pytest.approx([0, root_radius, 0], abs=1e-3)
    assert np.abs(stress[shank]).max() < 0.75 * nominal
    assert f"| {axial.max():.0f} MPa | {axial.max() / 240:.3f} |" in prose_of("samples.md")


def test_middle_of_the_antiroll_bar_follows_beam_theory(antiroll):
    points, stress = antiroll
    force, radius, bush, angle = 1000, 11, 280, np.radians(75)
    tip_x = 350 + 60 * np.sin(angle) + 200 * np.cos(angle)
    tip_y = 60 * (1 - np.cos(angle)) + 200 * np.sin(angle)
    second_moment = np.pi * radius**4 / 4
    middle = np.abs(points[:, 0]) < 200
    x, y, z = points[middle].T
    expected = np.zeros((middle.sum(), 3, 6))
    # Roll: a constant torque, and a bending moment that changes sign in the middle.
    expected[:, 0, 0] = -force * (tip_x - bush) * x / bush * z / second_moment
    expected[:, 0, 3] = -force * tip_y * z / (2 * second_moment)
    expected[:, 0, 5] = force * tip_y * y / (2 * second_moment)
    expected[:, 1, 0] = -force * (tip_x - bush) * y / second_moment
    expected[:, 2, 0] = force * tip_y * y / second_moment + force / (np.pi * radius**2)
    for case in range(3):
        assert np.abs(stress[middle, case] - expected[:, case]).max() < 0.04 * np.abs(expected[:, case]).max()
        assert f"| {von_mises(stress[:, case]).max():.0f} MPa, " in prose_of("samples.md")
    assert f"bar of {len(points):,} nodes" in prose_of("../README.md")


def test_road_signal_has_time_and_three_independent_channels(road):
    assert road.dtype.names == ("time", "roll", "longitudinal", "lateral")
    assert np.diff(road["time"]) == pytest.approx(0.01)
    assert np.abs(np.corrcoef([road[name] for name in road.dtype.names[1:]]) - np.eye(3)).max() < 0.2


def test_road_load_is_above_the_fatigue_limit_of_ck45_and_below_yield(antiroll, road):
    _, stress = antiroll
    channels = np.array([road[name] for name in road.dtype.names[1:]])
    peak = 0.0
    for part in np.array_split(stress, 100):
        s = part.transpose(2, 0, 1) @ channels
        squares = ((s[:3] - s[[1, 2, 0]]) ** 2).sum(axis=0) / 2 + 3 * (s[3:] ** 2).sum(axis=0)
        if squares.max() > peak**2:
            peak, worst = np.sqrt(squares.max()), s[:, squares.max(axis=1).argmax()].T
    steel = fc.Material.load("ck45")
    assert peak < steel.yield_strength and f"stress of {peak:.0f} MPa" in prose_of("samples.md")
    # Even the block's largest cycle alone does damage, and the stress does not merely scale.
    assert np.isfinite(fc.assess(worst[None], steel, "crossland", backend="numpy").life[0])
    spread = np.linalg.svd(worst, compute_uv=False)
    assert spread[1] > 0.15 * spread[0]


@pytest.mark.parametrize("name", ["notched_kt13.frd", "notched_kt17.frd", "antiroll_bar.frd"])
def test_sample_is_small_and_holds_no_path(name):
    content = (SAMPLES / name).read_bytes()
    assert len(content) < 5e6
    assert b"/" not in content
