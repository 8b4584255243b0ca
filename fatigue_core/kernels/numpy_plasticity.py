"""The primitives of notch plasticity in plain numpy."""

from __future__ import annotations

import numpy as np

from ..support.arrays import Array
from ..support.tensors import IDENTITY, deviator, dot, from_deviator, length


def branch_origins(signals: Array) -> Array:
    """For each step of a signal, the step (rows, steps) of the reversal from which its branch starts.

    The `signals` (rows, steps) must start at their largest size, and that first step gets −1. A branch that closes a
    loop goes on along the one that the loop interrupted (material memory).
    """
    rows = np.arange(len(signals))
    origins = np.full(signals.shape, -1)
    for step in range(1, signals.shape[1]):
        value, last = signals[:, step], signals[:, step - 1]
        origin = origins[:, step - 1].copy()
        reverses = (origin < 0) | ((value - last) * (last - signals[rows, origin]) < 0)
        origin[reverses] = step - 1
        while True:
            earlier = origins[rows, origin]
            closes = (earlier > 0) & (np.abs(value - signals[rows, origin])
                                      >= np.abs(signals[rows, earlier] - signals[rows, origin]))
            # The outermost loop has no branch to go back to, so its second half starts afresh at each return.
            returns = (earlier == 0) & ((value - signals[:, 0]) * (signals[:, 0] - signals[rows, origin]) >= 0)
            if not (closes | returns).any():
                break
            origin = np.where(closes, origins[rows, earlier], np.where(returns, 0, origin))
        origins[:, step] = np.where(value == signals[rows, origin], origins[rows, origin], origin)
    return origins


def settled_spheres(elastic: Array, first_steps: Array, radii: Array, turns: int) -> Array:
    """Where a closed path of deviators ends, measured from the centre of each of the spheres that it drags along.

    Parameters
    ----------
    elastic : (points, steps, 6)
        The path comes from the origin, where all spheres start.
    first_steps : (points,)
        The step that it goes to first.
    radii : (points, spheres)
        As √J2, in the unit of the stress.
    turns
        How often the path is run through.

    Returns
    -------
    (points, spheres, 5)
    """
    path, points = deviator(elastic), np.arange(len(elastic))
    offsets, last = np.zeros((*radii.shape, 5)), np.zeros((len(path), 5))
    for step in range(turns * path.shape[1]):
        place = path[points, (first_steps + step) % path.shape[1]]
        offsets, last = _moved(offsets, place - last, radii), place
    return offsets


def relieved_cycle(elastic: Array, first_steps: Array, radii: Array, settled: Array, weights: Array,
                   in_free_direction: Array) -> tuple[Array, Array]:
    """The stress and the plastic strain (points, steps, 6) in one more turn of the path.

    Parameters
    ----------
    elastic, first_steps, radii
        As for `settled_spheres`.
    settled : (points, spheres, 5)
        What that gave.
    weights : (points, 2, spheres)
        Those of each sphere's shift in the relief of the stress deviator, and in the plastic strain.
    in_free_direction : (points, 5)
        The normal stress there for each coordinate of a deviator. A pressure makes up for the relief's.
    """
    path, points = deviator(elastic), np.arange(len(elastic))
    sums = np.empty((*path.shape[:2], 2, 5))
    offsets, last = settled, path[points, first_steps - 1]
    for step in range(path.shape[1]):
        own_steps = (first_steps + step) % path.shape[1]
        place = path[points, own_steps]
        offsets, last = _moved(offsets, place - last, radii), place
        sums[points, own_steps] = weights @ (place[:, None] - offsets)
    reliefs = from_deviator(np.eye(5)) - in_free_direction[:, :, None] * IDENTITY
    return elastic - sums[:, :, 0] @ reliefs, from_deviator(sums[:, :, 1])


def _moved(offsets: Array, move: Array, radii: Array) -> Array:
    """The `offsets` (points, spheres, 5) after a straight `move` (points, 5)."""
    distance = length(move)[:, None]
    heading = (move / np.maximum(distance, 1e-300))[:, None]
    ahead = dot(offsets, heading)
    aside = offsets - ahead[:, :, None] * heading
    ahead, kept = _dragged(ahead, dot(aside, aside), distance, radii)
    return ahead[:, :, None] * heading + kept[:, :, None] * aside


def _dragged(ahead: Array, aside_squared: Array, distance: Array, radius: Array) -> tuple[Array, Array]:
    """A point in a sphere moves straight on by `distance`; once it meets the wall, the centre follows on a tractrix.

    The point starts `ahead` of the centre in the direction of its move, and `aside_squared` is the square of its
    distance to the side. Returns how far ahead it ends, and the share of its distance to the side that remains.
    """
    wall = np.sqrt(np.maximum(radius * radius - aside_squared, 0.0))
    beyond = np.maximum(ahead + distance - wall, 0.0)
    decay = np.exp(-beyond / radius) / (radius + wall)
    slant = aside_squared * decay * decay
    # Without travel beyond the wall these are the wall itself, and 1.
    return (radius * (1 - slant) / (1 + slant) - np.maximum(wall - ahead - distance, 0.0),
            2 * radius * decay / (1 + slant))
