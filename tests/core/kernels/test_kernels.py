"""The fast primitives against plain ones, on the shapes that are hardest for them."""

import numpy as np
import pytest

import fatigue_core as fc
from fatigue_core import kernels
from fatigue_core.kernels import geometry, numpy_chords, numpy_counting
from fatigue_core.measures.path import StressPath
from fatigue_core.measures.planes import weighted
from fatigue_core.support import tensors
from support import slow_counting
from support.histories import BACKENDS, as_matrix, bending_torsion, material, rotated


def paths(steps):
    rng, angle = np.random.default_rng(steps), np.linspace(0, 2 * np.pi, steps, endpoint=False)[:, None]
    a, b, c = rng.normal(size=(3, 6, 1, 5))
    circle = np.c_[np.cos(angle), np.sin(angle), np.zeros((steps, 3))] * (1 + 1e-6 * rng.normal(size=(steps, 1)))
    return np.concatenate([a * np.sin(angle) + b * np.sin(2 * angle + 1) + c, rng.normal(size=(3, steps, 5)),
                           rng.normal(size=(3, steps, 5)).cumsum(axis=1), a[:2] * np.cos(7 * angle), c[:1] + 0 * angle,
                           [circle]])


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("steps", [1, 2, 3, 5, 32, 49, 64, 65, 257])
def test_the_longest_chord_is_the_best_of_all_pairs(backend, steps):
    path, primitives = paths(steps), kernels.select(backend, 0)
    pairs = path[:, :, None] - path[:, None]
    longest = tensors.length(pairs).max(axis=(1, 2))
    assert tensors.length(primitives.longest_chord(path)) == pytest.approx(longest, 1e-10)
    shear = np.ptp(np.linalg.eigvalsh(as_matrix(tensors.from_deviator(pairs[::4]))), axis=-1).max(axis=(1, 2)) / 2
    found = primitives.largest_shear(numpy_chords.longest_chord(path[::4].copy(), primitives.largest_shear))
    assert found == pytest.approx(shear, 1e-7)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("steps", [1, 3, 130])
def test_the_longest_chord_on_a_plane_is_the_best_of_all_pairs(backend, steps):
    stress, normals = tensors.from_deviator(paths(steps)), np.random.default_rng(1).normal(size=(3, 11))
    normals /= np.linalg.norm(normals, axis=0)
    traction = np.einsum("psij,jn->pnsi", as_matrix(stress), normals)
    shear = traction - np.einsum("pnsi,in,jn->pnsj", traction, normals, normals)
    expected = np.linalg.norm(shear[:, :, :, None] - shear[:, :, None], axis=-1).max(axis=(2, 3)) / 2
    found = kernels.select(backend, 0).plane_measures(np.ascontiguousarray(stress), np.arange(len(stress)).repeat(11),
                                                      np.tile(normals, len(stress)), geometry.CHORD, np.zeros(0))
    assert found[0] == pytest.approx(expected.ravel(), rel=1e-7, abs=1e-12)


def test_principal_axes():
    special = [[0] * 6, [5, 5, 5, 0, 0, 0], [1, 0, 0, 0, 0, 0], [0, 0, 0, 1, 0, 0], [2, 2, -1, 0, 0, 0]]
    tensor = np.concatenate([np.random.default_rng(0).normal(size=(50, 6)), special, rotated(np.array(special), 1)])
    values, axes = kernels.select("numba", 0).principal(tensor)
    assert values == pytest.approx(np.linalg.eigvalsh(as_matrix(tensor))[:, ::-1], abs=1e-13)
    assert axes.transpose(0, 2, 1) @ (values[:, :, None] * axes) == pytest.approx(as_matrix(tensor), abs=1e-13)


@pytest.mark.parametrize("criterion", ["findley", "matake"])
def test_the_search_in_singles_finds_what_the_one_in_doubles_does(criterion, monkeypatch):
    rng, angle = np.random.default_rng(1), np.linspace(0, 2 * np.pi, 32, endpoint=False)[:, None]
    a, b, mean = 100 * rng.normal(size=(3, 150, 1, 6))
    smooth = a * np.sin(angle) + b * np.sin(2 * angle + 1)
    # Cones and ridges of equal shear, a cycle lost in its mean, and nearly no shear at all.
    ridges = [bending_torsion(300, tau, 20, tau_m, lag=90, steps=32)
              for tau in (0, 60, 149, 150, 151) for tau_m in (9, 80)]
    stress = np.concatenate([smooth + mean / 2, 1e-4 * smooth[:20] + mean[:20], rotated(np.concatenate(ridges), 3),
                             1e-5 * smooth[:10] + 200 * np.sin(angle) * [1, 1, 1, 0, 0, 0], 1e-12 * smooth[:10]])
    found = [fc.assess(stress, material(), criterion, backend=backend).fatigue_index for backend in BACKENDS]

    def in_doubles(cycled, opening, is_one_history, opening_shear, points, weights, starts, reach):
        path = StressPath(cycled[points], numba_kernels)
        normals = weighted.by_general_search(path, path, weights, geometry.CIRCLE, reach == geometry.TIED_PEAKS)
        return normals, np.array(path.on_own_planes(normals[None]))[:4, 0]

    numba_kernels = kernels.select("numba", 0)
    monkeypatch.setattr(numba_kernels, "best_weighted_planes", in_doubles)
    expected = fc.assess(stress, material(), criterion, backend="numba").fatigue_index
    np.testing.assert_allclose(found, [expected, expected], rtol=1e-3)


def random_signals(rng, steps, channels):
    basis = np.stack([rng.normal(size=(channels, steps)).cumsum(axis=1), 1e3 + rng.normal(size=(channels, steps))])
    return [(rng.normal(size=(41, channels)), basis, np.arange(41) // 22, rng.normal(size=41)) for _ in range(2)]


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("steps", [2, 5, 17, 300])
def test_cycles_and_the_extremes_over_their_spans(backend, steps):
    rng, primitives = np.random.default_rng(steps), kernels.select(backend, 0)
    (counted, other), least = random_signals(rng, steps, 4), rng.uniform(0, 3, 41)
    (row, _, _), table = primitives.rainflow(counted, other, True, least)
    lane_row, levels = primitives.rainflow_levels(counted, other, least)
    for own, (signal, beside) in enumerate(zip(numpy_counting.combine(*counted), numpy_counting.combine(*other))):
        spans = [(first, second, slow_counting.span(beside, start, end))
                 for start, end, first, second in slow_counting.closed_cycles(signal)
                 if abs(first - second) >= least[own]]
        expected = np.reshape(sorted((first, second, span.max(), span.min()) for first, second, span in spans), (-1, 4))
        np.testing.assert_allclose(np.reshape(sorted(table[2:6, row == own].T.tolist()), (-1, 4)), expected, atol=1e-8)
        for value, time in ((table[4], table[6]), (table[5], table[7])):
            np.testing.assert_allclose(np.interp(time[row == own], np.arange(3 * steps), np.tile(beside, 3)),
                                       value[row == own], atol=1e-8)
        # Side by side, the largest cycle may start at either end, and the values are single floats.
        found = levels[:, lane_row == own]
        sums = [[np.abs(each[0] - each[1]).sum(), *each[2:].sum(axis=1)] for each in (found, expected.T)]
        assert found.shape[1] == len(expected) and sums[0] == pytest.approx(sums[1], rel=1e-4, abs=1e-2)


@pytest.mark.parametrize("repeating", [True, False])
@pytest.mark.parametrize("channels", [1, 4])
def test_both_back_ends_find_the_same_cycles_above_a_gate(repeating, channels):
    rng = np.random.default_rng(channels)
    (counted, other), least, found = random_signals(rng, 900, channels), rng.uniform(1, 6, 41), []
    for backend in BACKENDS:
        (row, start, turn), table = kernels.select(backend, 0).rainflow(counted, other, repeating, least)
        found.append(np.c_[row, start % 900, turn - start, table[1:6].T][np.lexsort((start % 900, row))])
    assert len(found[0]) > 100
    np.testing.assert_allclose(*found, atol=1e-8)


@pytest.mark.parametrize("repeating", [True, False])
@pytest.mark.parametrize("steps", [1, 2, 3, 9, 400])
def test_both_back_ends_find_the_same_nested_cycles(repeating, steps):
    path, found = np.random.default_rng(steps).normal(size=(4, steps, 6)), []
    path[0, :, 1:], path[1, :, 2:], path[2] = 0, 0, path[2].cumsum(axis=0)
    for backend in BACKENDS:
        (point, _), table = kernels.select(backend, 0).nested_cycles(path, repeating, np.full(4, 0.1))
        found.append(np.c_[point, table.T][np.lexsort((table[1].round(6), table[0].round(6), point))])
    assert len(found[0]) >= 4 * (steps > 1)
    np.testing.assert_allclose(*found, atol=1e-7)


@pytest.mark.parametrize("steps", [1, 7, 8, 50])
def test_the_survey_of_a_superposition_is_that_of_its_tensors(steps):
    rng, primitives = np.random.default_rng(steps), kernels.select("numba", 0)
    cases, channels, fixed = rng.normal(size=(9, 3, 6)), rng.normal(size=(3, steps)), rng.normal(size=(9, 6))
    expected = kernels.select("numpy", 0).survey(channels.T @ cases + fixed[:, None])
    np.testing.assert_allclose(primitives.superposed_survey(cases, channels, fixed), expected, atol=1e-10)
