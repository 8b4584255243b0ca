"""The thorough search for the orientation of most damage, which needs thousands of counts at each point.

The k-th root of the damage varies like a stress, so cells are ruled out as in `planes.search`. That is no
bound here: damage jumps where cycles pair up differently. Random probes around the best cell follow such jumps.
"""

from __future__ import annotations

import numpy as np

from ...kernels.geometry import tangents
from ...measures.planes import free_surface
from ...measures.planes.orientation import cell_normals, cell_radius
from ...measures.planes.search import Best, Objective, best_planes
from ...support.arrays import Array
from .climbing import held_cycles
from .held_search import SHORT_STEPS
from .landscape import Landscape
from .peaks import Peaks, appraised, orientations_near
from .probing import probed

# How often the cells are halved.
_LEVELS = 4
# The share of the largest possible fall from a peak that a cell is allowed.
_ALLOWANCE = 0.8
# On a ridge of equal damage, as under a uniaxial load, no more cells than this are followed for each point.
_MOST_CELLS = 96
# The widths in radians of the rounds of random probes. The first is about 2°.
_PROBE_ANGLES = 0.03 * 0.65 ** np.arange(8)
# The probes in each round, for each unit of effort.
_PROBES = 16
# Turning each plane's directions on by the golden ratio keeps them from lining up with those of its neighbours.
_GOLDEN = 0.618
# The share of the damage that a gate may hide.
_MOST_LOSS = 0.003
# A short history has narrow peaks far from any broad one. It is counted on the planes of this level, in so many
# directions.
_SWEPT_LEVEL, _SWEPT_DIRECTIONS = 2, 32


def dense_search(landscape: Landscape, points: Array, near: Array, cliffs: bool) -> tuple[Array, Array]:
    """Some orientations at each of `points`, among which is the one of most damage.

    Parameters
    ----------
    points : (points,)
    near : (6, points)
        Orientations of high damage. They only serve to set each point's gate, and to tell how its damage grows.
    cliffs
        Whether damage drops to zero where a cycle falls below a fatigue limit. Far more cells are then followed.

    Returns
    -------
    The owners (rows,) and the orientations (6, rows).
    """
    # Elsewhere the ranges may be smaller, and yet do more damage.
    gate = counted_in_full(landscape, points, near).gate / 2
    held = held_cycles(landscape, landscape.batches(points, near, gate), points, near)
    root = 1 / np.clip(held.exponent, 3, 60)

    def completed(row: Array, orientations: Array) -> Array:
        """Allowed orientations (6, rows) from any, or from normals (3, rows) alone."""
        if len(orientations) == 3:
            orientations = np.concatenate([orientations, tangents(*orientations)[0]])
        return landscape.allowed(points[row], orientations)

    def level_of(row: Array, orientations: Array) -> Array:
        return landscape.damage(points[row], completed(row, orientations), gate[row]) ** root[row]

    # A history of few cycles has large jumps.
    effort = int(np.clip(4000 // landscape.load.steps, 1, 6))
    highest = _highest(level_of, len(points), landscape.counter.turn, cliffs, effort)
    best = completed(np.arange(len(points)), highest)
    if landscape.counter.turn and landscape.load.steps <= SHORT_STEPS:
        swept = Peaks.joined(*(_swept(landscape, point) for point in points))
        swept = probed(landscape, swept, most_effort=1.0, finely=True).best()
        return np.r_[points, swept.owner], np.c_[best, swept.orientations]
    return points, best


def counted_in_full(landscape: Landscape, owner: Array, orientations: Array) -> Peaks:
    """The orientations (6, rows) with their damage, counted without a gate."""
    return appraised(landscape, landscape.batches(owner, orientations), owner, orientations, _MOST_LOSS)


def _swept(landscape: Landscape, point: int) -> Peaks:
    """The best separate orientations on a grid of about 5°."""
    normals = cell_normals(_SWEPT_LEVEL).T
    angles = (np.arange(_SWEPT_DIRECTIONS)[:, None] + _GOLDEN * np.arange(len(normals))) / _SWEPT_DIRECTIONS
    directions = free_surface.along(normals, angles * landscape.counter.turn).reshape(-1, 3)
    owner = np.full(len(directions), point)
    orientations = landscape.allowed(owner, np.c_[np.tile(normals, (_SWEPT_DIRECTIONS, 1)), directions].T)
    damage = landscape.damage(owner, orientations, in_lanes=True)
    grid = Peaks(owner, orientations, damage, gate=np.zeros(len(damage)), seen=np.ones(len(damage)))
    return grid.leading(most=30, share=0.5, cosine=0.99)


def _highest(level_of: Objective, points: int, turn: float, cliffs: bool, effort: int) -> Array:
    """The orientation (6, points) at which `level_of` is highest.

    `turn` is the range of the direction's angle in radians. If it is 0, only the normals (3, points) are sought.
    """
    kink = 2.0 if cliffs else 0.0
    directions = max(1, round(8 * turn / np.pi))
    cells = np.repeat(np.arange(48), directions)
    first = cell_normals(0)[:, cells]
    if turn:
        angle = (np.tile(np.arange(directions), 48) + _GOLDEN * cells) * np.pi / 8
        u, v = np.array(tangents(*first))
        first = np.concatenate([first, np.cos(angle) * u + np.sin(angle) * v])
    owner = np.repeat(np.arange(points), len(cells))
    coarse = level_of(owner, np.tile(first, points)).reshape(points, -1)
    if not turn:
        return best_planes(level_of, coarse, coarse.max(axis=1), kink=kink, tolerance=4e-3)
    best = Best(coarse.max(axis=1), first[:, coarse.argmax(axis=1)])
    cells = np.tile(cells, points)
    orientations = np.tile(first, points)
    values = coarse.ravel()
    most_cells = _MOST_CELLS * (4 if cliffs else (effort + 1) // 2)
    for level in range(_LEVELS):
        floor = best.value * (1 - (_ALLOWANCE * 2 * cell_radius(level) + kink) * cell_radius(level) - 2e-3 * effort)
        alive = np.flatnonzero(values > floor[owner])
        alive = alive[np.lexsort((-values[alive], owner[alive]))]
        rank = np.arange(len(alive)) - np.searchsorted(owner[alive], owner[alive])
        alive = alive[rank < most_cells]
        if not len(alive):
            break
        # Each cell is split into eight: four planes, each with its direction turned both ways.
        owner = np.repeat(owner[alive], 8)
        cells = (4 * cells[alive, None] + np.arange(8) // 2).ravel()
        twist = np.tile([-1, 1], 4 * len(alive)) * np.pi / 32 / 2**level
        parent_directions = np.repeat(orientations[3:, alive], 8, axis=1)
        orientations = orientations_near(cell_normals(level + 1)[:, cells], parent_directions, twist)
        values = level_of(owner, orientations)
        best.offer(owner, orientations, values)
    return _probed_around(best, level_of, _PROBES * effort)


def _probed_around(best: Best, level_of: Objective, probes: int) -> Array:
    """The best orientations (6, points) after rounds of so many random `probes`, each round closer than the last."""
    points = len(best.value)
    owner = np.repeat(np.arange(points), probes)
    generator = np.random.default_rng(0)
    for width in _PROBE_ANGLES:
        along, across, twist = np.tile(generator.normal(size=(3, probes)), points) * width
        normal, direction = best.normal[:3, owner], best.normal[3:, owner]
        normal = normal + along * direction + across * np.cross(normal, direction, axis=0)
        orientations = orientations_near(normal / np.linalg.norm(normal, axis=0), direction, twist)
        best.offer(owner, orientations, level_of(owner, orientations))
    return best.normal
