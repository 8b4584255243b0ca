"""The kernels of the held-cycles search, against their definitions."""

import numpy as np
import pytest

from fatigue_core import kernels
from support.histories import BACKENDS


@pytest.mark.parametrize("backend", BACKENDS)
def test_flanks_fall_from_every_step_to_both_sides(backend):
    plain, flanked = np.random.default_rng(0).normal(size=(2, 3, 41))
    fall = np.array([0.0, 0.2, 50.0])
    distance = np.abs(np.arange(41)[:, None] - np.arange(41))
    expected = np.maximum(plain, (flanked[:, None] - fall[:, None, None] * distance).max(axis=2))
    assert kernels.select(backend, 0).with_flanks(plain, flanked, fall) == pytest.approx(expected)
