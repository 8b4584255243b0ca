"""The primitives in plain numpy."""

from __future__ import annotations

import numpy as np

from ..support.arrays import Array
from ..support.tensors import FRAME_FREE, deviator, dot, hydrostatic, largest_shear, length, principal  # noqa: F401
from . import geometry
from .numpy_chords import longest_chord  # noqa: F401
from .numpy_counting import rainflow, rainflow_levels  # noqa: F401
from .numpy_energy import energy_measures  # noqa: F401
from .numpy_held_cycles import climb, cycle_moments, envelope, outer_steps, with_flanks  # noqa: F401
from .numpy_life_table import crossings  # noqa: F401
from .numpy_nested_cycles import nested_cycles, outer_times, tensors_at  # noqa: F401
from .numpy_plane_search import best_weighted_planes, limit_planes  # noqa: F401
from .numpy_planes import plane_measures  # noqa: F401
from .numpy_plasticity import branch_origins, relieved_cycle, settled_spheres  # noqa: F401

NAME = "numpy"
# Only numba has these shortcuts, for the commonest formulas and loads. Their callers have a general way in numpy.
best_energy_planes = best_instant_planes = chord_planes = None
plane_means = quadratic_log_damage = superposed_survey = None


def survey(stress: Array) -> Array:
    """The fields (12, points) of a `path.Survey` of histories (points, steps, 6), in a few passes."""
    points = np.arange(len(stress))
    path = stress * FRAME_FREE
    pressure = hydrostatic(stress)
    squares = dot(path, path)
    peak = squares.argmax(axis=1)
    size = np.sqrt(squares[points, peak])
    signal = (path @ path[points, peak, :, None])[:, :, 0] / np.where(size > 0, size, 1)[:, None]
    far = (squares - 2 * signal * size[:, None]).argmax(axis=1)
    other = (squares - 2 * (path @ path[points, far, :, None])[:, :, 0]).argmax(axis=1)
    return np.array([squares.sum(axis=1), dot(signal, signal), peak, size, signal.min(axis=1), pressure.max(axis=1),
                     pressure.min(axis=1), length(deviator(stress)).max(axis=1),
                     length(path - np.roll(path, 1, axis=1)).sum(axis=1),
                     length(path[points, far] - path[points, other]), far, other])


def chord_sides(history: Array, start: Array, end: Array) -> tuple[Array, Array]:
    """The step that lies furthest from a chord's line, and the one that lies furthest on the other side of it.

    Distances are the deviator's, since hydrostatic stress turns no axes.

    Parameters
    ----------
    history : (points, steps, 6)
    start, end : (points, 6)
        The tensors at the chord's ends.

    Returns
    -------
    sides : (2, points)
        The two steps.
    along : (2, points)
        How far along the chord they lie, from −1 at its end to 1 at its start.
    """
    path, first, second = deviator(history), deviator(start), deviator(end)
    middle, half_chord = (first + second) / 2, length(first - second) / 2 + 1e-100
    direction, rows = (first - second) / (2 * half_chord[:, None]), np.arange(len(path))

    def across(vector: Array) -> Array:
        return vector - dot(vector, direction)[:, None] * direction

    def components(vector: Array) -> Array:
        return (path @ vector[:, :, None])[:, :, 0]

    along = components(direction)
    # The squared distance from the chord's line, but for a constant. So no array of the path's size is made.
    furthest = (dot(path, path) - along * along - 2 * components(across(middle))).argmax(axis=1)
    opposite = components(across(path[rows, furthest] - middle)).argmin(axis=1)
    sides = np.array([furthest, opposite])
    from_middle = along[rows, sides] - dot(middle, direction)
    return sides, np.clip(from_middle, -half_chord, half_chord) / half_chord


def wire_inertia(path: Array) -> Array:
    """The second moments (points, 5, 5) of closed paths (points, steps, 5) about their centres of length."""
    span = np.roll(path, -1, axis=1) - path
    piece = length(span)[:, :, None]
    middle = path + span / 2
    middle -= piece.transpose(0, 2, 1) @ middle / np.maximum(piece.sum(axis=1, keepdims=True), 1e-300)
    return (piece * middle).transpose(0, 2, 1) @ middle + (piece * span).transpose(0, 2, 1) @ span / 12


def principal_moments(inertia: Array) -> Array:
    """The eigenvalues (points, 5), in any order, of such matrices."""
    return np.linalg.eigvalsh(inertia)


def smallest_ball(path: Array) -> Array:
    """The centre (points, dimensions) of the smallest ball around each path (points, steps, dimensions).

    The centre is a weighted mean of a few support points. The farthest point joins them, and those whose
    weight falls to zero on the way to the new circumcentre leave (an active-set method on the dual problem).
    """
    points, _, dimensions = path.shape
    centred = path - path[:, :1]
    support = np.zeros((points, dimensions + 1, dimensions))
    weights = np.zeros((points, dimensions + 1))
    weights[:, 0] = 1
    centre = np.zeros((points, dimensions))
    square = np.zeros(points)
    rows = np.arange(points)
    for _ in range(geometry.BALL_PASSES):
        offset = centred[rows] - centre[rows, None]
        reach = dot(offset, offset)
        outside = reach.max(axis=1) > square[rows] * geometry.BALL_TOLERANCE
        rows = rows[outside]
        if not len(rows):
            break
        new = centred[rows, reach.argmax(axis=1)[outside]]
        spokes = support[rows] - new[:, None]
        share = _circumcentre_weights(spokes, weights[rows])
        shift = (share[:, None] @ spokes)[:, 0]
        grew = dot(shift, shift) > square[rows]
        centre[rows] = new + shift
        square[rows] = dot(shift, shift)
        free = share.argmin(axis=1)
        share[np.arange(len(rows)), free] = 1 - share.sum(axis=1)
        weights[rows], support[rows, free] = share, new
        rows = rows[grew]
    return centre + path[:, 0]


def _circumcentre_weights(spokes: Array, weights: Array) -> Array:
    """The old support points' weights once the new point, from which `spokes` start, has joined."""
    slots = spokes.shape[1]
    gram = spokes @ spokes.transpose(0, 2, 1)
    gram /= dot(spokes, spokes).max(axis=1)[:, None, None]
    rows = np.arange(len(spokes))
    while len(rows):
        current = weights[rows]
        used = weights[rows] > 0
        system = gram[rows] * used[:, :, None] * used[:, None, :]
        right = np.einsum("pii->pi", system) / 2
        system = system + np.eye(slots) * np.where(used, geometry.BALL_RIDGE, 1.0)[:, None, :]
        target = np.linalg.solve(system, right[:, :, None])[:, :, 0]
        # The share of the way to the target at which each weight would fall to zero.
        room = np.where(target < 0, current / np.where(target < 0, current - target, 1), np.inf)
        blocked = np.isfinite(room.min(axis=1))
        current += np.minimum(room.min(axis=1), 1)[:, None] * (target - current)
        current[blocked, room.argmin(axis=1)[blocked]] = 0
        weights[rows] = np.maximum(current, 0)
        rows = rows[blocked]
    return weights
