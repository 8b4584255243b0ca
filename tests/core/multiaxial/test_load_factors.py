"""The factor on the load at which a costly index reaches 1, where that index is no plain rising curve."""

import numpy as np
import pytest

import fatigue_core as fc
from fatigue_core.support.roots import load_factor, load_factor_from_guess
from support.histories import mixed
from support.strain_tests import metal

#: An index as a function of the factor, and the first factor at which it reaches 1.
CURVES = [
    (lambda x: x, 1),
    (lambda x: (x / 3) ** 1.7, 3),
    (lambda x: (x / 0.02) ** 6, 0.02),
    (lambda x: (x / 5e4) ** 0.4, 5e4),
    (lambda x: np.where(x < 1.7, 0.5, 0.7) * x, 1.7),
    (lambda x: np.where(x < 3.2, 0.2 * x**1.5, 0), 5 ** (2 / 3)),
    (lambda x: np.maximum(x - 20, 0), 21),
    (lambda x: 0.9 * x / (1 + x), np.inf),
    (lambda x: 0 * x, np.inf),
    (lambda x: 2 + x, 0)]


def index_under(factor, points):
    return np.array([CURVES[point][0](x) for x, point in zip(factor, points)], float)


@pytest.mark.parametrize("guess", [None, -3.0, 0.0, 0.4, 9.0])
def test_steep_flat_jumping_and_falling_curves_with_any_guess(guess):
    ones = np.ones(len(CURVES))
    index = index_under(ones, range(len(CURVES)))
    if guess is None:
        found = load_factor(index_under, index)
    else:
        found = load_factor_from_guess(index_under, index, guess * ones, 1.5 * ones)
    np.testing.assert_allclose(found, [root for _, root in CURVES], rtol=1e-3)


@pytest.mark.parametrize("keywords", [{"notch_correction": "neuber"}, {"residual_stress": [10, 0, 0, 0, 0, 0]}])
def test_compression_that_closes_the_crack_at_a_higher_load_hides_no_limit(keywords):
    def assessed(stress):
        return fc.assess(stress, metal(), "fatemi-socie", backend="numba", **keywords)

    stress = 0.5 * mixed(60, seed=3) - np.linspace(20, 300, 60)[:, None, None] * [1, 1, 1, 0, 0, 0]
    factors = np.geomspace(0.5, 50, 60)
    index = np.array([assessed(factor * stress).fatigue_index for factor in factors])
    fails = index.max(axis=0) > 1.02
    assert (fails & (index[-1] < 1)).sum() > 10
    assert (assessed(stress).safety_factor[fails] <= factors[(index > 1.02).argmax(axis=0)][fails]).all()


def test_an_index_that_passes_1_for_a_narrow_range_of_loads_has_a_limit():
    """Under torsion and a steady pressure, Fatemi and Socie's index is a parabola in the load."""
    def assessed(stress):
        return fc.assess(stress, metal(), "fatemi-socie", backend="numpy")

    torsion = np.array([[0, 0, 0, 100.0, 0, 0], [0, 0, 0, -100, 0, 0]])
    pressure = np.array([1.0, 1, 1, 0, 0, 0])
    rise, with_pressure = assessed(np.array([torsion, torsion - 200 * pressure])).fatigue_index
    # The index is rise·x·(1 − fall·x) under a factor x, and this pressure puts its top at 1.02.
    fall = rise / (4 * 1.02)
    stress = torsion - 200 * fall / (1 - with_pressure / rise) * pressure
    scales = np.geomspace(0.5, 1, 12)
    first_root = (1 - np.sqrt(1 - 1 / 1.02)) / (2 * fall)
    assert assessed(scales[:, None, None] * stress).safety_factor == pytest.approx(first_root / scales, rel=1e-3)


def test_a_notch_that_is_never_in_tension_at_this_load_has_a_limit():
    """Under more load it yields, and is left in tension when the load is least. Far beyond that, it is not."""
    def assessed(stress):
        return fc.assess(stress, metal(), "smith-watson-topper", notch_correction="neuber", backend="numpy")

    generator = np.random.default_rng(0)
    pressing = -np.abs(generator.normal(size=(60, 1, 6))) * [200, 200, 100, 20, 20, 20]
    stress = pressing * np.array([[1.0], [0.1]])
    factors = np.geomspace(1, 100, 30)
    index = np.array([assessed(factor * stress).fatigue_index for factor in factors])
    fails = (index[0] == 0) & (index.max(axis=0) > 1.2)
    assert fails.sum() > 10
    assert (assessed(stress).safety_factor[fails] <= factors[(index > 1.2).argmax(axis=0)][fails]).all()
