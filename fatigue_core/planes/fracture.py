"""Carpinteri and Spagnoli's planes: turned from principal axis 1 toward axis 3, at the instant of largest σ1."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from .. import tensors
from ..arrays import Array
from ..path import StressPath, remembered
from .search import best_angle

# Stresses closer than this share of the largest are equal: the precision of a solver's text output.
_TIE = 2e-5


@remembered
def _peak_frames(path: StressPath) -> list[tuple[Array, Array, Array]]:
    """Points with their principal values and axes: all at the peak of σ1, and again those whose peak recurs."""
    points = np.arange(len(path))
    first = tensors.largest_principal(path.stress)
    slack = _TIE * np.abs(path.stress).max(axis=(1, 2))
    peak = path.stress[points, first.argmax(axis=1)]
    apart = tensors.length(path.stress - peak[:, None]) * (first >= (first.max(axis=1) - slack)[:, None])
    again = np.flatnonzero(apart.max(axis=1) > 1000 * slack)
    return [(points, *tensors.principal(peak)),
            (again, *tensors.principal(path.stress[again, apart.argmax(axis=1)[again]]))]


def fracture_planes(path: StressPath, delta: Any, index: Callable[[Array, Array], Array]) -> Array:
    """Candidate normals (planes, points, 3), turned by `delta` to either side.

    Where two principal stresses are equal their axes are arbitrary, so the worst choice is taken:
    `index(points, normals)` gives the criterion (planes, points) on those points' normals (planes, points, 3).
    """
    delta = np.broadcast_to(delta, len(path))
    candidates: list[Array] = []
    for points, values, axes in _peak_frames(path):
        if not len(points):
            continue
        one, two, three = axes.transpose(1, 0, 2)
        cos, sin = np.cos(delta[points, None]), np.sin(delta[points, None])
        sides = np.array([cos * one + sin * three, cos * one - sin * three])
        slack = _TIE * np.abs(values).max(axis=1)
        # A proportional path has the symmetry of its peak, unless it is at zero there.
        free = ~path.is_proportional[points] | (slack <= 1e-12 * np.abs(path.stress[points]).max(axis=(1, 2)))
        low, high = values[:, 1] - values[:, 2] <= slack, values[:, 0] - values[:, 1] <= slack
        for tied, axis, across, sideways in ((low & ~high, cos * one, sin * three, sin * two),
                                             (high & ~low, sin * three, cos * one, cos * two)):
            rows = np.flatnonzero(tied & free)
            if len(rows):
                sides[:, rows] = _worst_on_cone(index, points[rows], axis[rows], across[rows], sideways[rows])
        # With all three equal the peak has no axes at all: NaN asks for the plane of most damage.
        sides[:, low & high & free] = np.nan
        candidates.append(candidates[0].copy() if candidates else sides)
        candidates[-1][:, points] = sides
    return np.concatenate(candidates)


def _worst_on_cone(index: Callable[[Array, Array], Array], points: Array, axis: Array, across: Array,
                   sideways: Array) -> Array:
    def normals(angle: Array) -> Array:
        return axis + np.cos(angle)[..., None] * across + np.sin(angle)[..., None] * sideways

    return normals(best_angle(lambda angle: index(points, normals(angle)), len(points), 2 * np.pi, parts=4))
