"""Where instants, axes or chords tie, the worst counts, whatever the frame, the first step and the round-off."""

import numpy as np
import pytest

import fatigue_core as fc
from fatigue_core import kernels
from fatigue_core.support import ties
from support import brute_force
from support.histories import BACKENDS, F, T, as_matrix, material, rotated, rotation
from support.strain_tests import NU, E, axial_parts, hooke, life_where, metal, shear_amplitude

SIN, COS = np.sin(np.arange(12) * np.pi / 6), np.cos(np.arange(12) * np.pi / 6)
SEEDS = range(1, 7)


def cycle(**components):
    return np.stack([components.get(axes, 0) + 0 * SIN for axes in ("xx", "yy", "zz", "xy", "yz", "xz")], axis=1)


def disguised(history):
    """One copy for each seed: turned, started at another step, and rounded to single floats."""
    return np.array([np.roll(rotated(history, seed), seed, axis=0) for seed in SEEDS], np.float32)


def carpinteri_at_every_instant(history):
    """For a history whose largest principal stress is always 0."""
    delta, turn, normals = 3 * np.pi / 8 * (1 - (T / F) ** 2), np.linspace(0, 2 * np.pi, 721)[:, None], []
    for values, (three, two, one) in ((values, axes.T) for values, axes in map(np.linalg.eigh, as_matrix(history))):
        angles = turn if np.isclose(values[0], values[1]) else turn[::360]
        normals += list(np.cos(delta) * one + np.sin(delta) * (np.cos(angles) * three + np.sin(angles) * two))
    planes = brute_force.on_planes(history, np.array(normals))
    return np.hypot(planes.Nmax / F, planes.Ca / T).max()


@pytest.mark.parametrize("history", [cycle(xx=-350, yy=-350, xy=140 * SIN),
                                     cycle(xx=-300 + 120 * COS, yy=-260, xy=150 * SIN)])
def test_carpinteri_spagnoli_under_compression(history):
    expected = carpinteri_at_every_instant(history)
    for backend in BACKENDS:
        found = fc.assess(disguised(history), material(), "carpinteri-spagnoli", backend=backend).fatigue_index
        np.testing.assert_allclose(found, expected, rtol=1e-3)  # The accuracy of a plane search.


@pytest.mark.parametrize("backend", BACKENDS)
def test_lu_on_a_circle_starts_with_the_chord_of_most_shear(backend):
    circle = disguised(cycle(xx=300 * SIN, xy=300 / 3**0.5 * COS))
    found = fc.assess(circle, material(), "lu", k=0.13, backend=backend).fatigue_index
    np.testing.assert_allclose(found, (np.sqrt(300**2 / 3 + 0.13 * 150**2) + (3 * T / F - 1.5) * 100) / T, rtol=1e-5)


def test_troshchenko_on_a_circle_takes_the_weaker_test():
    circle = disguised(cycle(xx=300 * SIN, xy=300 / 3**0.5 * COS))
    _, elastic, plastic = axial_parts(1e4)
    limit = min((1.3 * elastic + 1.5 * plastic) / 3**0.5, shear_amplitude(1e4) / 2)
    np.testing.assert_allclose(fc.assess(circle, metal(), "troshchenko", 1e4).fatigue_index,
                               300 / 3**0.5 * (1 + NU) / E / limit, rtol=1e-5)


def test_von_mises_strain_on_a_circle_takes_the_most_elastic_chord():
    strain = cycle(xx=2e-3 * SIN, yy=-2e-3 * SIN, xy=2e-3 * COS)
    stress = cycle(xx=200 * SIN, yy=-200 * SIN, xy=120 * COS)
    found = fc.assess(disguised(stress), metal(), "von-mises-strain", 1e4, strain=disguised(strain),
                      check_shear_strain=False).fatigue_index
    np.testing.assert_allclose(found, 3**0.5 * (200 / E + (2e-3 - 200 * (1 + NU) / E) / 1.5)
                               / sum(axial_parts(1e4)[1:]), rtol=1e-5)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(("history", "opening"), [
    # A cone of facets around the axis, and two instants of which the steady stress opens one facet more.
    (cycle(xx=300 * SIN, xy=80), 150 + 80), (cycle(xx=100 * SIN, yy=-100 * SIN, xy=50), 50),
    (cycle(xx=200 * SIN + 60, yy=-100 * SIN, zz=-100 * SIN), 50 + 30)])
def test_dang_vans_facet_is_the_most_open(history, opening, backend):
    stress = disguised(history)
    result = fc.assess(stress, material(), "dang-van", backend=backend)
    at_instant = as_matrix(stress[np.arange(len(stress)), result.extra["CriticalStep"].astype(int)])
    np.testing.assert_allclose(np.einsum("pi,pij,pj->p", result.normal, at_instant, result.normal), opening, rtol=1e-4)


def test_a_hydrostatic_cycle_has_either_crack_case():
    stress = disguised(cycle(xx=200 * SIN, yy=200 * SIN, zz=200 * SIN))
    stress[:, :, 3] += 1e-5 * np.float32(SIN)
    result = fc.assess(stress, material(torsion_case_b={"amplitude": 220}), "mcdiarmid", normals=[0, 0, 1])
    assert (result.extra["CrackCase"] == 0.5).all()


@pytest.mark.parametrize("history", [cycle(xx=460 * SIN, yy=230 * SIN, zz=-230 * SIN), cycle(xx=280 * SIN, yz=130)])
@pytest.mark.parametrize("criterion", ["fatemi-socie", "smith-watson-topper"])
def test_a_notch_correction_does_not_depend_on_which_peak_comes_first(history, criterion):
    for normals in (None, [rotation(seed)[:, 2] for seed in SEEDS]):
        found = fc.assess(disguised(history), metal(), criterion, notch_correction="neuber", normals=normals)
        np.testing.assert_allclose(found.fatigue_index, found.fatigue_index[0], rtol=2e-3)


def test_principal_strain_ties_all_around_an_axis():
    history = cycle(xx=200 * SIN, yy=-200 * SIN, xy=200 * COS)
    np.testing.assert_allclose(fc.assess(disguised(history), metal(), "principal-strain", 1e4).fatigue_index,
                               hooke(history)[:, 0].max() / sum(axial_parts(1e4)[1:]), rtol=1e-4)


def test_of_tied_plastic_ranges_the_one_of_most_work_counts():
    along, across = np.array([[1, 0, -1, 0], [0, 1, 0, -1]])[:, :, None]
    stress = along * [400, 0, 0, 0, 0, 0] + across * [0, 0, 0, 150, 0, 0]
    plastic = 0.003 * (along * [1, -0.5, -0.5, 0, 0, 0] + across * [0, 0, 0, 3**0.5 / 2, 0, 0])
    # A Masing loop over the axial range does the work of the axial test whose σa·εp is the same.
    expected = life_where(lambda life: np.prod(axial_parts(life)[::2]) - 400 * 0.003)
    for seed in range(4):
        result = fc.assess(rotated(stress[None], seed), metal(), "plastic-work", check_shear_strain=False,
                           strain=rotated((hooke(stress) + plastic)[None], seed))
        assert result.life[0] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("steps", [12, 16])
@pytest.mark.parametrize("criterion", ["smith-watson-topper", "fatemi-socie"])
def test_a_notch_under_three_phases_does_not_depend_on_the_frame(criterion, steps):
    stress = np.zeros((1, steps, 6))
    stress[0, :, :3] = 400 * np.cos(2 * np.pi * (np.arange(steps)[:, None] / steps + np.arange(3) / 3))
    turned = np.concatenate([rotated(stress, seed) for seed in range(6)])
    lives = fc.assess(turned, metal(), criterion, notch_correction="neuber", backend="numba").life
    assert lives == pytest.approx(lives[0], rel=1e-3)


@pytest.mark.parametrize("backend", BACKENDS)
def test_all_longest_chords_are_listed_on_paths_with_few_and_with_many_possible_ends(backend):
    angle = np.arange(150) * 2 * np.pi / 150
    circle = np.c_[np.cos(angle), np.sin(angle), np.zeros((150, 3))]
    paths = np.array([circle * [1, 0.5, 0, 0, 0], circle + 1e3, np.random.default_rng(0).normal(size=(150, 5)), circle])
    lengths = np.linalg.norm(paths[:, :, None] - paths[:, None], axis=3)
    expected = np.argwhere(np.triu(lengths) >= (1 - ties.PRECISION) * lengths.max(axis=(1, 2), keepdims=True))
    found = np.transpose(ties.longest_chords(paths, kernels.select(backend, 0)))
    assert len(expected) == 152 and sorted(found.tolist()) == expected.tolist()
