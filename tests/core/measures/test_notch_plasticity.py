"""The notch corrections against closed forms and plain, slow versions."""

import numpy as np
import pytest

import fatigue_core as fc
from fatigue_core import kernels
from fatigue_core.materials.metal import Metal
from fatigue_core.measures.path import StressPath
from fatigue_core.measures.strain import notch
from fatigue_core.support.tensors import deviator, from_deviator
from support.histories import BACKENDS, as_matrix, bending_torsion, rotated
from support.strain_tests import NU, E, axial_parts, hooke, life_where, metal, notch_root

pytestmark = pytest.mark.parametrize("backend", BACKENDS)
TORSION = np.array([0, 0, 0, 3**-0.5, 0, 0])


def corrected(elastic, backend, rule="neuber", method="auto"):
    path = StressPath(np.array([elastic], float), kernels.select(backend, 0))
    stress, plastic = notch.corrected(path, None, Metal.of(metal()), rule, method)
    return stress[0], hooke(stress[0]) + plastic[0]


@pytest.mark.parametrize("rule", ["neuber", "glinka"])
@pytest.mark.parametrize("second", [0.2, -0.5, 1.0])
def test_hoffmann_and_seegers_equations(backend, rule, second):
    equivalent, strain = notch_root(700 * np.sqrt(1 - second + second**2), rule == "glinka")
    nu, ratio = 0.5 - (0.5 - NU) * equivalent / (E * strain), (second - NU) / (1 - NU * second)
    a = (ratio + nu) / (1 + nu * ratio)
    root = np.sqrt(1 - a + a * a)
    found = corrected(rotated(np.outer([700, -700], [1, second, 0, 0, 0, 0]), 4), backend, rule)
    expected = np.array([[1, a, 0], [1 - nu * a, a - nu, -nu * (1 + a)]]) * [[equivalent / root], [strain / root]]
    for tensors, values in zip(found, expected):
        principal = np.linalg.eigvalsh(as_matrix(tensors[0]))
        assert principal == pytest.approx(np.sort(values), rel=1e-5, abs=1e-6 * values[0])
        np.testing.assert_allclose(tensors[1], -tensors[0], atol=1e-9 * values[0])


def masing_with_memory(signal):
    """By hand, with a stack of reversals, from the peak on."""
    stack = [(signal[0], np.sign(signal[0]) * notch_root(abs(signal[0]))[0])]
    states = [stack[0][1]]
    for value in signal[1:]:
        if len(stack) > 1 and (value - stack[-1][0]) * (stack[-1][0] - stack[-2][0]) >= 0:
            stack.pop()
        while len(stack) > 2 and abs(value - stack[-1][0]) >= abs(stack[-1][0] - stack[-2][0]):
            del stack[-2:]
        origin, stress = stack[-1]
        stack.append((value, stress + 2 * np.sign(value - origin) * notch_root(abs(value - origin) / 2)[0]))
        states.append(stack[-1][1])
    return np.array(states)


@pytest.mark.parametrize(("method", "slack"), [("hoffmann-seeger", 1e-6), ("incremental", 3.0)])
@pytest.mark.parametrize("seed", range(4))
def test_masing_behaviour_and_memory(backend, method, slack, seed):
    signal = np.r_[900, np.random.default_rng(seed).integers(-7, 10, 150) * 100.0] * (-1) ** seed
    stress = corrected(np.outer(signal, TORSION), backend, method=method)[0]
    assert stress[:, 3] * 3**0.5 == pytest.approx(masing_with_memory(signal), abs=slack)


def test_the_incremental_method_does_not_depend_on_the_sampling(backend):
    corners = bending_torsion(600, 350, 80, lag=90, steps=4)[0]
    share = np.arange(25)[:, None] / 25
    dense = np.concatenate([a + share * (b - a) for a, b in zip(corners, np.roll(corners, -1, axis=0))])
    for coarse, fine in zip(corrected(corners, backend), corrected(dense, backend)):
        np.testing.assert_allclose(coarse, fine[::25], atol=1e-9 * abs(fine).max())
    stress = corrected(corners, backend)[0]
    assert abs(stress[:, [2, 4, 5]]).max() < 1e-6 and abs(stress[:, 0]).max() < 550


def test_spheres_are_dragged_as_by_tiny_steps(backend):
    path, centre, centres = np.random.default_rng(1).normal(size=(5, 5)), np.zeros(5), []
    for start, end in zip([np.zeros(5), *path, *path], [*path, *path]):
        for place in np.linspace(start, end, 4000):
            centre += (place - centre) * max(1 - 0.8 / max(np.linalg.norm(place - centre), 1e-9), 0)
        centres.append(centre.copy())
    primitives, elastic = kernels.select(backend, 0), from_deviator(np.roll(path, 2, axis=0))[None]
    first_steps, radii = np.array([2]), np.array([[0.8]])
    settled = primitives.settled_spheres(elastic, first_steps, radii, 1)
    np.testing.assert_allclose(path[-1] - settled[0, 0], centres[4], atol=1e-3)
    _, shifts = primitives.relieved_cycle(elastic, first_steps, radii, settled, np.ones((1, 2, 1)), np.zeros((1, 5)))
    np.testing.assert_allclose(np.roll(deviator(shifts[0]), -2, axis=0), centres[5:], atol=1e-3)


def test_lives_in_torsion(backend):
    stress, strain = notch_root(600)
    plastic, elastic = strain - stress / E, fc.loading.static_cycle([600 * TORSION, 50 * TORSION])
    found = fc.compare(elastic, metal(), ["von-mises-strain", "plastic-work", "crossland"], notch_correction="neuber",
                       backend=backend).results
    assert found["von-mises-strain"].life[0] == pytest.approx(life_where(lambda n: sum(axial_parts(n)[1:]) - strain))
    assert found["plastic-work"].life[0] == pytest.approx(life_where(lambda n: axial_parts(n)[2] - plastic), rel=3e-3)
    assert found["von-mises-strain"].status.tolist() == [fc.Status.NOTCH_CORRECTED, 0]
    assert found["crossland"].life[0] == fc.assess(elastic, metal(), "crossland").life[0]
