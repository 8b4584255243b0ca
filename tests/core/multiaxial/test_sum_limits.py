"""Life and safety factor from the one search that also gives the index, against fresh searches and a plain grid."""

import numpy as np
import pytest

import fatigue_core as fc
from fatigue_core import kernels
from fatigue_core.kernels.numpy_life_table import LifeTable
from fatigue_core.measures.path import StressPath
from fatigue_core.measures.planes.orientation import cell_normals
from fatigue_core.multiaxial import life
from support import brute_force
from support.histories import BACKENDS, mixed, rotated, sloped

CK45 = fc.Material.load("ck45")
PRESSURE = np.array([-1.0, -1, -1, 0, 0, 0])


def ellipses(points, seed, steps=12):
    angle = np.linspace(0, 2 * np.pi, steps, endpoint=False)[:, None]
    first, second = np.random.default_rng(seed).normal(size=(2, points, 1, 6))
    return first * np.sin(angle) + second * np.cos(angle)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("criterion", ["findley", "papuga"])
def test_life_is_the_first_at_which_the_index_is_1_though_it_falls_again(criterion, backend):
    """Under a high pressure the index on ck45 peaks at 1,700 cycles, on a plane that is harmless at the target life."""
    shapes = ellipses(30, seed=1)
    shapes[:10] = shapes[:10, :1] * np.linspace(0.1, 1, 12)[:, None]
    shapes /= np.ptp(shapes, axis=1).max(axis=1)[:, None, None]
    shapes[:10] += 3 * PRESSURE * np.linspace(0.1, 1, 12)[:, None]
    shapes[10:] += 2 * PRESSURE
    at_peak = fc.assess(shapes, CK45, criterion, target_life=1600, backend=backend)
    stress = 1.02 * at_peak.safety_factor[:, None, None] * shapes
    result = fc.assess(stress, CK45, criterion, backend=backend)
    assert (result.fatigue_index < 1).sum() > 10
    # Up to there the strengths keep their ratios, so the axial curve alone turns 2 % of load into life.
    np.testing.assert_allclose(CK45.axial.at(np.log10(result.life)), 1.02 * CK45.axial.at(np.log10(1600)), rtol=1e-3)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("criterion", ["findley", "papuga"])
def test_a_strength_factor_for_each_point_needs_no_second_search(criterion, backend, monkeypatch):
    """The pulsating strength is estimated from the ultimate one, and does not fall in step with the others."""
    stress, steel = 2.2 * mixed(20, seed=3), sloped(pulsating=None)
    factor = np.random.default_rng(0).uniform(0.5, 1.1, len(stress))
    with monkeypatch.context() as patch:
        patch.delattr(life, "_reaches_one")
        result = fc.assess(stress, steel, criterion, strength_factor=factor, backend=backend)
    at_limit = fc.assess(stress * result.safety_factor[:, None, None], steel, criterion, strength_factor=factor)
    np.testing.assert_allclose(at_limit.fatigue_index, 1, rtol=1e-3)
    failing = np.flatnonzero((result.life > 1) & np.isfinite(result.life))[:6]
    assert len(failing) == 6
    for point in failing:
        at_life = fc.assess(stress[[point]], steel, criterion, result.life[point], strength_factor=factor[point])
        assert at_life.fatigue_index[0] == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize("backend", BACKENDS)
def test_index_life_and_safety_factor_agree_on_which_side_of_the_limit_a_point_lies(backend):
    stress = mixed(100, steps=16, seed=5)
    limit = fc.assess(stress, CK45, "papuga", target_life=1e5, backend=backend).safety_factor
    near = limit * np.random.default_rng(0).choice([0.9997, 1.0003], len(limit))
    result = fc.assess(stress * near[:, None, None], CK45, "papuga", target_life=1e5, backend=backend)
    np.testing.assert_array_equal(result.safety_factor < 1, result.fatigue_index > 1)
    np.testing.assert_array_equal(result.life < 1e5, result.fatigue_index > 1)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("criterion", ["findley", "papuga"])
def test_the_safety_factor_beside_a_residual_stress_is_the_least_load_that_fails(criterion, backend):
    """The last points fail by their residual stress alone, once they have any amplitude, and the load relieves it."""
    stress, residual = mixed(12, seed=6), 150 * np.random.default_rng(1).normal(size=(12, 6))
    residual[-2:] = -1500 * PRESSURE
    stress[-2:] = 6 * stress[-2:] + 1200 * PRESSURE
    factor = fc.assess(stress, CK45, criterion, residual_stress=residual, backend=backend).safety_factor
    shares = np.array([1, 0.98, 0.7, 0.4, 0.2, 0.1])
    loads = (shares[:, None] * factor)[:, :, None, None] * stress + residual[:, None]
    index = fc.assess(loads.reshape(-1, 8, 6), CK45, criterion, backend="numba").fatigue_index.reshape(len(shares), -1)
    np.testing.assert_allclose(index[0], 1, rtol=1e-3)
    assert (index[1:] < 1).all()


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_ripple_on_a_steady_tension_has_ten_times_its_widest_amplitude(backend):
    ripples = 0.5 * ellipses(6, seed=2)
    ripples[3:] += 3 * ripples[3:, :, :1] * PRESSURE
    widest = [brute_force.largest(ripple, lambda plane: np.maximum(2 * plane.Ca, plane.Na), 1000)[0]
              for ripple in ripples]
    index = fc.assess(ripples - 500 * PRESSURE, CK45, "papuga", backend=backend).fatigue_index
    np.testing.assert_allclose(index, 10 * np.array(widest) / CK45.axial.at(6.0), rtol=1e-3)


@pytest.mark.parametrize("directions", [2, 3])
@pytest.mark.parametrize("stray", [0, 1e-6, 1e-4, 1e-2])
def test_a_history_of_few_directions_loses_no_step_that_strays_from_them(directions, stray):
    rng = np.random.default_rng(directions)
    stress = 100 * rng.normal(size=(12, 20, directions)) @ rng.normal(size=(12, directions, 6))
    stress[:, 17] += 100 * stray * rng.normal(size=(12, 6))
    stress = rotated(stress + 100 * rng.normal(size=(12, 1, 6)), seed=1)
    grid = StressPath(stress, kernels.select("numba", 0)).on_common_planes(cell_normals(4))
    strengths = fc.criteria.calibration.Calibration(fc.criteria.get("findley"), CK45, {}, 1e6).curves.at(6.0)
    on_grid = fc.criteria.get("findley").formula(grid, strengths).max(axis=0)
    found = fc.assess(stress, CK45, "findley", backend="numba").fatigue_index
    np.testing.assert_allclose(found, on_grid, rtol=1e-3)


@pytest.mark.parametrize("backend", BACKENDS)
def test_crossings_in_a_table_of_lives(backend):
    table = np.zeros((9, 8))
    table[:, 0] = [1, 2, 3, 4, 5, 4, 3, 4, 6]
    table[:, 7] = 1
    lives = LifeTable(table, np.array([0, 4, 6, 8]), strength_factor=np.array([1.0, 1, 1, 1, 2]))
    terms = np.zeros((4, 5))
    terms[0] = [2, 1 / 3.5, 1 / 5.5, 0.1, 0.4]
    terms[3, 4] = 0.5
    places = kernels.select(backend, 0).crossings(*lives, terms)
    np.testing.assert_allclose(places, [-np.inf, 2.5, 7.75, np.inf, 1.5])
    np.testing.assert_allclose((lives.weights_at(places) * terms).sum(axis=0), [2, 1, 1, 0.6, 1])


@pytest.mark.parametrize(("criterion", "options"), [("robert", {}), ("findley", {"shear_amplitude": "chord"})])
def test_the_other_searches_find_that_first_life_too(criterion, options):
    generator = np.random.default_rng(1)
    cycle, mean = generator.normal(size=(2, 80, 1, 6))
    wave = np.sin(np.arange(8) * np.pi / 4)[:, None]
    stress = np.r_[40 * cycle[:40] * wave + 350 * mean[:40], 200 * cycle[40:] * wave - 600 * np.eye(6)[:3].sum(axis=0)]
    life = fc.assess(stress, CK45, criterion, backend="numba", **options).life
    early, late = (fc.assess(stress, CK45, criterion, target_life=cycles, backend="numba", **options).fatigue_index
                   for cycles in (1600, 1e6))
    assert ((early > 1.003) & (late < 1)).sum() >= 3
    assert (life[early > 1.003] <= 1600).all()
