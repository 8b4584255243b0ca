"""The stresses on given planes, in plain numpy."""

from __future__ import annotations

import numpy as np

from ..support.arrays import Array
from . import geometry
from .numpy_chords import longest_chord

# Values in one working array: small enough to stay in the processor's cache.
_VALUES_AT_ONCE = 100_000


def plane_measures(stress: Array, owner: Array, normals: Array, amplitude: int, instant_weight: Array) -> Array:
    """The shear and normal stress measures of histories on given planes.

    Parameters
    ----------
    stress : (points, steps, 6)
    owner : (planes,)
        Each plane's point.
    normals : (3, planes)
        Unit vectors.
    amplitude
        How the shear amplitude is measured: `geometry.CIRCLE` or one of the constants that follow it.
    instant_weight : (points,)
        The weight of the normal stress in the choice of the worst instant, or an empty array if none is wanted.

    Returns
    -------
    (6, planes)
        Ca, Cm, Nmax and Nmin; and then |shear − centre| and N at the instant where |shear − centre| + weight·N is
        largest.
    """
    out = np.zeros((6, len(owner)))
    at_once = max(1, _VALUES_AT_ONCE // stress.shape[1])
    for start in range(0, len(owner), at_once):
        part = slice(start, start + at_once)
        n = normals[:, part]
        if amplitude == geometry.NO_SHEAR:
            normal = np.einsum("psi,ip->ps", stress[owner[part]], np.array(geometry.resolving_weights(n, n)))
            out[2:4, part] = normal.max(axis=1), normal.min(axis=1)
            continue
        weights = np.array([geometry.resolving_weights(n, m) for m in (n, *geometry.tangents(*n))])
        resolved = np.ascontiguousarray(weights.transpose(2, 0, 1)) @ stress[owner[part]].transpose(0, 2, 1)
        normal, x, y = np.ascontiguousarray(resolved.transpose(1, 0, 2))
        radius, cx, cy = smallest_circle(x, y)
        out[0, part] = radius if amplitude == geometry.CIRCLE else _other_amplitude(x, y, amplitude)
        out[1:4, part] = np.hypot(cx, cy), normal.max(axis=1), normal.min(axis=1)
        if len(instant_weight):
            shear = np.sqrt((x - cx[:, None]) ** 2 + (y - cy[:, None]) ** 2)
            instant = np.arange(len(x)), (shear + instant_weight[owner[part], None] * normal).argmax(axis=1)
            out[4:, part] = shear[instant], normal[instant]
    return out


def circle_measures(stress: Array, owner: Array, normals: Array, reads_shear: bool) -> Array:
    """Ca, Cm, Nmax and Nmin (4, groups, planes), or 0 for the first two unless it `reads_shear`.

    The `normals` (3, groups, planes) of a group have one `owner` (groups,), so that one product resolves them all.
    """
    planes, steps = normals.shape[2], stress.shape[1]
    out = np.zeros((4, len(owner), planes))
    at_once = max(1, _VALUES_AT_ONCE // (planes * steps))
    for start in range(0, len(owner), at_once):
        part = slice(start, start + at_once)
        n, histories = normals[:, part], stress[owner[part]].transpose(0, 2, 1)
        normal, *shear = (np.stack(geometry.resolving_weights(n, direction), axis=2) @ histories
                          for direction in ((n, *geometry.tangents(*n)) if reads_shear else (n,)))
        by_step = np.ascontiguousarray(normal.transpose(2, 0, 1))
        out[2:, part] = by_step.max(axis=0), by_step.min(axis=0)
        if reads_shear:
            radius, cx, cy = smallest_circle(*(component.reshape(-1, steps) for component in shear))
            out[:2, part] = radius.reshape(-1, planes), np.sqrt(cx * cx + cy * cy).reshape(-1, planes)
    return out


def _farthest(x: Array, y: Array, cx: Array, cy: Array) -> tuple[Array, Array, Array]:
    """The step of each shear path (rows, steps) that is farthest from (cx, cy): its squared distance, x and y."""
    square = x - cx[:, None]
    dy = y - cy[:, None]
    square *= square
    dy *= dy
    square += dy
    step = np.arange(len(x)), square.argmax(axis=1)
    return square[step], x[step], y[step]


def smallest_circle(x: Array, y: Array, tolerance: float = geometry.CIRCLE_TOLERANCE) -> tuple[Array, Array, Array]:
    """Radius and centre for each row of points: take in the farthest point until none is outside."""
    _, ax, ay = _farthest(x, y, x[:, 0], y[:, 0])
    square, bx, by = _farthest(x, y, ax, ay)
    square = square / 4
    cx = (ax + bx) / 2
    cy = (ay + by) / 2
    support = (ax, ay, bx, by, bx, by)
    rows = np.arange(len(x))
    grew = np.ones(len(x), bool)
    for _ in range(geometry.CIRCLE_PASSES):
        reach, px, py = _farthest(x, y, cx[rows], cy[rows])
        outside = np.flatnonzero(grew & (reach > square[rows] * tolerance))
        if not len(outside):
            break
        rows = rows[outside]
        x = x[outside]
        y = y[outside]
        grown, cx[rows], cy[rows], support = geometry.grown_circle(
            [coordinate[outside] for coordinate in support], px[outside], py[outside])
        grew = grown > square[rows]
        square[rows] = grown
    return np.sqrt(square), cx, cy


def _other_amplitude(x: Array, y: Array, amplitude: int) -> Array:
    """The amplitude (rows,) `CHORD`, `HULL` or `RESOLVED` of shear paths (rows, steps)."""
    if amplitude == geometry.CHORD:
        return np.sqrt((longest_chord(np.stack([x, y], axis=2)) ** 2).sum(axis=1)) / 2
    rows = np.arange(len(x))
    total = np.zeros(len(x))
    for cos, sin in zip(np.cos(geometry.BOX_ANGLES), np.sin(geometry.BOX_ANGLES)):
        chords = []
        for along in (cos * x + sin * y, cos * y - sin * x):
            top, bottom = (rows, along.argmax(axis=1)), (rows, along.argmin(axis=1))
            chords += [x[top] - x[bottom], y[top] - y[bottom]]
            if amplitude == geometry.RESOLVED:
                total += (along[top] - along[bottom]) ** 2 / len(geometry.BOX_ANGLES)
        if amplitude == geometry.HULL:
            middle, spread = geometry.largest_box_diagonal(*chords)
            total = np.maximum(total, middle + np.sqrt(spread))
    return np.sqrt(total) / 2
