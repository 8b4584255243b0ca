"""The search for the plane of most damage, on the kinds of hill that are hard to climb or to find."""

import runpy

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from fatigue_core.support import tensors
from fatigue_core.vibration import Assessment, Event, Modes, Sine, assess
from support.paraview_runs import ROOT
from support.spectra import metal, random_job

BENCHMARK = runpy.run_path(str(ROOT / "benchmarks" / "vibration_search.py"))


def test_the_higher_top_is_found_on_a_hill_that_is_split_where_the_mean_passes_zero():
    """The reference resolves the stress on each of 30,000 planes first, so that it needs no search."""
    random = np.random.default_rng(0)
    hz, forces = np.sort(random.uniform(40, 900, 10)), random.normal(size=(10, 2))
    stress = np.random.default_rng(1).normal(size=(34, 10, 6))[33:] * 0.03 * (2 * np.pi * hz[:, None]) ** 2
    mean = np.random.default_rng(2).normal(0, 80, (34, 6))[33]
    job = {"material": metal(9, ultimate_strength=900), "modal_frequencies": hz, "damping": 0.02,
           "modal_forces": forces, "frequencies": [1, 1000], "load_psd": [np.eye(2)] * 2}
    normals = Rotation.random(30_000, random_state=0).as_matrix()[:, 0]
    along_x = np.eye(6)[0]
    on_planes = assess(tensors.normal_component(stress, normals[:, None])[..., None] * along_x,
                       static_stress=tensors.normal_component(mean, normals)[:, None] * along_x, **job)
    found = assess(stress, criterion="normal-stress", static_stress=mean, **job)
    assert 0.995 < found.life[0] / on_planes.life.min() < 1.0001


@pytest.mark.parametrize("criterion", ["normal-stress", "shear-stress"])
def test_a_dwell_just_above_the_fatigue_limit_is_found_beside_a_slow_one_far_above_it(criterion):
    """The fast dwell does the most damage, but only within 3° of its own plane. There the slow one does none."""
    hz, limit = np.array([2.0, 2000.0]), 120.0
    if criterion == "normal-stress":
        pair = np.array([[1.3, 0, 0, 0, 0, 0], [0, 1.001, 0, 0, 0, 0]])
    else:
        pair = np.array([[0, 0, 0, 1.3, 0, 0], [0, 0, 0, 0, 1.001, 0]]) / 2
    turns = Rotation.random(20, random_state=0).as_matrix()[:, None]
    amplitudes = limit * tensors.from_matrix(turns @ tensors.matrix(pair) @ turns.swapaxes(-1, -2))
    modes = Modes(amplitudes * 2 * 0.02 * (2 * np.pi * hz[:, None]) ** 2, hz, 0.02)
    dwells = [Event(Sine(frequency, 1), 100, forces) for frequency, forces in zip(hz, np.eye(2))]
    result = Assessment(modes, dwells, metal(knee=1e6), criterion=criterion, below_knee="flat").run()
    assert result.damage == pytest.approx(100 * 2000 * 1.001**6 / 1e6, rel=1e-3)


@pytest.mark.parametrize("seed, number, criterion, points", [
    pytest.param(0, 0, "shear-stress", [734, *range(20)], id="a ridge of shear"),
    pytest.param(0, 2, "normal-stress", [167, 307, 332, 371], id="twin tops where a mode's stress passes zero"),
    pytest.param(0, 2, "shear-stress", [163, 371], id="the same in shear"),
    pytest.param(0, 3, "shear-stress", [9], id="a sweep with a mean"),
    pytest.param(0, 4, "normal-stress", [100], id="an island beside the hill"),
    pytest.param(2, 4, "normal-stress", [277], id="an island on the hill"),
    pytest.param(3, 4, "shear-stress", [301], id="two islands that overlap"),
    pytest.param(3, 5, "normal-stress", [38], id="an island of a sweep")])
def test_a_plain_slow_search_finds_no_shorter_life(seed, number, criterion, points):
    case = list(BENCHMARK["cases"](seed))[number]
    settings = {**case.settings, "rows": points}
    if "static_stress" in settings:
        settings["static_stress"] = settings["static_stress"][points]
    excess_percent = BENCHMARK["excess_life"](case._replace(settings=settings), criterion)
    assert len(excess_percent) and excess_percent.max() < 0.5


def test_the_summary_says_where_the_search_can_miss_a_narrow_ridge():
    """Past the knee, the slopes 4 and 6 turn into 7 and 11."""
    def is_noted(slope, **settings):
        result = assess(material=metal(slope, knee=2e6), **random_job(0, points=1), **settings)
        return any("The search can miss" in line for line in result.warnings)

    assert is_noted(6, criterion="normal-stress")
    assert not is_noted(4, criterion="normal-stress")
    assert not is_noted(6, criterion="normal-stress", method="narrow-band")
    assert not is_noted(6, criterion="von-mises")
