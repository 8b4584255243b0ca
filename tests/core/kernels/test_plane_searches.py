"""The compiled searches and means, and the bounds that they rest on, against plain ways to the same values."""

import numpy as np
import pytest

import fatigue_core as fc
from fatigue_core import kernels
from fatigue_core.kernels import geometry
from fatigue_core.measures.path import StressPath
from fatigue_core.measures.planes.measures import WeightedSum
from fatigue_core.measures.planes.weighted import largest_sum
from support import brute_force
from support.histories import BACKENDS, bending_torsion, mixed, rotated, sloped

STRAIN_LIFE = {"youngs_modulus": 2e5, "poisson_ratio": 0.3,
               "strain_life": {"sigma_f": 1200, "b": -0.09, "epsilon_f": 0.3, "c": -0.5}}


def hard_cycles():
    """Ordinary ones, ridges, a cycle lost in its mean, nearly no shear, a steady stress and none."""
    stress = mixed(15, steps=12, seed=4)
    ridges = np.concatenate([bending_torsion(300, tau, 20, 40, lag=90, steps=12) for tau in (60, 150)])
    pressure = 200 * np.sin(np.arange(12) * np.pi / 6)[:, None] * [1, 1, 1, 0, 0, 0]
    return np.concatenate([stress, rotated(ridges, 3), 1e-4 * stress[:2] + stress[2, 0], 1e-5 * stress[:2] + pressure,
                           0 * stress[:1] + stress[1, 0], 0 * stress[:1]])


@pytest.mark.parametrize("level", range(geometry.FINEST_LEVEL + 1))
def test_no_corner_of_a_cell_lies_beyond_its_radius(level):
    count = 4 << level
    row, column = np.indices((count, count))

    def on_face(row, column):
        return np.array([*np.tan((np.array([row, column]) / count - 0.5) * np.pi / 2), np.ones(row.shape)])

    def unit(vector):
        return vector / np.linalg.norm(vector, axis=0)

    centre = on_face(row + 0.5, column + 0.5)
    chord = np.max([np.linalg.norm(unit(centre) - unit(on_face(row + down, column + right)), axis=0)
                    for down in (0, 1) for right in (0, 1)], axis=0)
    for face in range(3):
        share = (2 * np.arcsin(chord / 2)) ** 2 / geometry.squared_cell_radius(*np.roll(centre, face, axis=0), level)
        assert 0.8 < share.min() and share.max() <= 1


@pytest.mark.parametrize("weights", [WeightedSum(Ca=1.3, Nmax=0.5), WeightedSum(Ca_squared=2, Na=200, Nmax=140),
                                     WeightedSum(Ca_squared=0.1, Na=10, Nmax=400), WeightedSum(Na=1, Nmax=0.2)])
def test_the_largest_sum_is_that_of_brute_force_with_or_without_a_start(weights):
    def total(plane):
        return ((weights.Ca + weights.Ca_squared * plane.Ca) * plane.Ca + weights.Na * plane.Na
                + weights.Nmax * plane.Nmax)

    stress = mixed(10, steps=6, seed=11)
    expected = [brute_force.largest(history, total, 1000)[0] for history in stress]
    points, poor_starts = np.arange(len(stress)), np.tile([0.6, 0.0, 0.8], (len(stress), 1))
    for backend in BACKENDS:
        for starts in (None, poor_starts):
            path = StressPath(stress, kernels.select(backend, 0))
            _, found = largest_sum(path, points, weights, geometry.CIRCLE, geometry.BEST_PEAK, starts)
            np.testing.assert_allclose(total(found)[0], expected, rtol=1e-3)


@pytest.mark.parametrize("criterion", ["findley", "papuga"])
def test_life_and_safety_factor_hold_on_the_planes_of_a_fresh_search(criterion):
    stress, ck45 = 2 * mixed(60, steps=16, seed=2), fc.Material.load("ck45")
    result = fc.assess(stress, ck45, criterion, backend="numba")
    at_limit = fc.assess(stress * result.safety_factor[:, None, None], ck45, criterion, backend="numba")
    np.testing.assert_allclose(at_limit.fatigue_index, 1, rtol=1e-3)
    failing = np.flatnonzero((result.life > 10) & np.isfinite(result.life))[:15]
    assert len(failing) == 15
    for point in failing:
        at_life = fc.assess(stress[[point]], ck45, criterion, target_life=result.life[point], backend="numba")
        assert at_life.fatigue_index[0] == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize("criterion, rtol", [("papuga", 1e-3), ("robert", 1e-3), ("fogue", 1e-5), ("liu-zenner", 1e-5),
                                             ("boehme-papuga", 1e-5), ("two-curve-energy", 1e-3),
                                             ("chu-conle-bonnen", 1e-3)])
def test_single_precision_loses_nothing_on_hard_cycles(criterion, rtol):
    plain, fast = (fc.assess(hard_cycles(), sloped(**STRAIN_LIFE), criterion, backend=backend).fatigue_index
                   for backend in BACKENDS)
    np.testing.assert_allclose(fast, plain, rtol=rtol, atol=1e-9)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("criterion", ["findley", "papuga", "robert", "liu-zenner", "two-curve-energy"])
def test_a_search_in_singles_takes_any_size_of_stress(backend, criterion):
    stress, scale = mixed(3, steps=6, seed=8), 1e6
    curves = {key: {"amplitude": scale * amplitude} for key, amplitude in (("axial", 400), ("torsion", 270))}
    in_pascals = {"unit": "Pa", "ultimate_strength": 900 * scale, "youngs_modulus": 2e5 * scale, "poisson_ratio": 0.3,
                  "strain_life": {**STRAIN_LIFE["strain_life"], "sigma_f": 1200 * scale}, **curves}
    in_megapascals = {"unit": "MPa", "ultimate_strength": 900, "axial": {"amplitude": 400},
                      "torsion": {"amplitude": 270}, **STRAIN_LIFE}
    large = fc.assess(scale * stress, fc.Material.from_dict(in_pascals), criterion, backend=backend)
    small = fc.assess(stress, fc.Material.from_dict(in_megapascals), criterion, backend=backend)
    np.testing.assert_allclose(large.fatigue_index, small.fatigue_index, rtol=1e-4)


def test_both_back_ends_find_the_same_sides_of_a_chord():
    history = np.random.default_rng(0).normal(size=(40, 9, 6))
    start, end = history[:, 0].copy(), history[:, 1].copy()
    plain, fast = (kernels.select(backend, 0).chord_sides(history, start, end) for backend in BACKENDS)
    # A chord's two ends tie where no step lies on the other side.
    is_clear = plain[0][1] > 1
    np.testing.assert_allclose(np.array(fast)[:, :, is_clear], np.array(plain)[:, :, is_clear], atol=1e-12)
    assert is_clear.sum() > 20


@pytest.mark.parametrize("backend", BACKENDS)
def test_the_moments_of_a_wire_are_those_of_many_beads_on_it(backend):
    path, primitives = np.random.default_rng(0).normal(size=(11, 7, 5)) + 30, kernels.select(backend, 0)
    path[0], path[1, :, 2:] = 1, 0
    span = np.roll(path, -1, axis=1) - path
    beads = path[:, :, None] + (np.arange(400)[:, None] + 0.5) / 400 * span[:, :, None]
    mass = np.linalg.norm(span, axis=2) / 400 + 1e-300
    beads -= np.einsum("ps,psbi->pi", mass / (400 * mass.sum(axis=1, keepdims=True)), beads)[:, None, None]
    expected = np.linalg.eigvalsh(np.einsum("ps,psbi,psbj->pij", mass, beads, beads))
    found = np.sort(primitives.principal_moments(primitives.wire_inertia(path)), axis=1)
    np.testing.assert_allclose(found, expected, rtol=1e-4, atol=1e-9)
