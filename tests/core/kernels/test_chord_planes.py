"""The closed form of the plane of largest shear amplitude, against the search over all planes."""

import numpy as np
import pytest

from fatigue_core import kernels
from fatigue_core.kernels import geometry
from fatigue_core.measures.path import StressPath
from fatigue_core.measures.planes.measures import WeightedSum
from fatigue_core.measures.planes.weighted import TIE, weighted_planes
from support.histories import bending_torsion, mixed, rotated


@pytest.mark.parametrize("weights", [WeightedSum(Ca=1.0, Na=TIE), WeightedSum(Ca=1.0, Nmax=TIE)])
@pytest.mark.parametrize("steps", [3, 7, 16, 37])
@pytest.mark.parametrize("scale", [1e-9, 1e6])
def test_a_plane_that_it_settles_is_that_of_the_search(weights, steps, scale):
    stress = scale * mixed(100, steps, seed=steps)
    normals, measures = kernels.select("numba", 0).chord_planes(stress, stress, weights.Na, weights.Nmax)
    settled = np.flatnonzero(np.isfinite(measures[0]))
    assert len(settled) > 50
    path = StressPath(stress[settled], kernels.select("numpy", 0))
    own, searched = (path.on_own_planes(each[None])
                     for each in (normals[settled], weighted_planes(path, path, weights, geometry.CIRCLE)))
    assert (np.abs(measures[:, settled] - np.concatenate([own.Ca, own.Na, own.Nmax])) < 1e-5 * own.Ca).all()
    np.testing.assert_allclose(own.Ca, searched.Ca, rtol=1e-5)
    second = "Na" if weights.Na else "Nmax"
    assert (np.abs(getattr(own, second) - getattr(searched, second)) < 1e-3 * own.Ca).all()


def test_triangles_cones_circles_and_steady_stresses_are_left_to_the_search():
    turns = np.repeat(np.arange(3) * 2 * np.pi / 3, 12)[:, None]
    triangle = 100 * (np.cos(turns) * [0, 0, 0, 0, 1, 0] + np.sin(turns) * [0, 0, 0, 0, 0, 1])
    cone, circle = bending_torsion(300, 0, 50, 40, steps=36)[0], bending_torsion(300, 150, lag=90, steps=36)[0]
    stress = np.ascontiguousarray(rotated(np.array([triangle, cone, circle, 0 * cone + cone[0], 0 * cone]), 2))
    assert np.isnan(kernels.select("numba", 0).chord_planes(stress, stress, 0.0, TIE)[1]).all()
