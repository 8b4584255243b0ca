"""Where a search starts: the orientations that the covariance of the load makes likely, at no cost for each step."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from ...kernels.geometry import resolving_weights, tangents
from ...measures.planes import free_surface
from ...support import tensors
from ...support.arrays import Array
from .history import History
from .landscape import Landscape


class _Spacing(NamedTuple):
    """How closely the orientations of a grid lie."""

    planes: int
    directions: int  # in half a turn
    #: Two seeds differ by more than these cosines in their normals or in their directions.
    near_normal: float
    near_direction: float


_COARSE = _Spacing(planes=80, directions=7, near_normal=0.93, near_direction=0.85)
_FINE = _Spacing(planes=160, directions=10, near_normal=0.98, near_direction=0.95)
# The level of a counted damage is this root of it. Damage seldom rises faster with the stress.
_COUNTED_ROOT = 20
# So many of a history's outer steps stand for its extremes.
_EXTREMES = 24
# A peak of the second signal lies within the spans of about this many nested cycles.
_NESTED = 4
# Random cycles do the damage of sines with about this many times their variance.
_RANDOM_GAIN = 2
# A direction with less than this share of the load's variance hardly shapes the landscape.
_SMALL_VARIANCE = 0.005
# The cycles of a `damage_profile`, as shares of the largest amplitude of the counted signal and of the second.
_MIXES = np.array([[0.9, 1.0, 0.6, 0.8, 0.9, 0.9], [0.6, 0.3, 0.9, 0.5, 0.6, 0.6]])
# Where the tensors of the counted signal and of the second lie among the twelve components of an `_Outline`.
_HALVES = (slice(6), slice(6, 12))


class _Grid(NamedTuple):
    orientations: Array  # (6, size)
    shear_weights: Array  # (6, size), which resolve a tensor's shear component in each orientation
    normal_weights: Array  # (6, size), likewise for the normal component
    near: Array  # (size, size), whether two orientations are too close to be separate seeds


class _Outline(NamedTuple):
    """A few statistics of the load. Its twelve components are the tensors of a counter's two signals, side by side."""

    mean: Array  # (points, 12)
    covariance: Array  # (points, 12, 12), of the excursions from the mean
    extremes: Array  # (points, count, 12)
    quick: Array  # (points, 12, 12), the covariance of each signal's quickest amplitudes
    quick_count: Array  # (points,), in one repetition


class Seeds:
    """Orientations spread over all planes, ranked at each of `points` by a few cycles that stand for its load.

    These are a typical cycle, from the covariance; the largest one; the many quick ones; and a typical one around the
    largest value of the second signal. A rank is a level from 0 to 1: a root of the damage, so that it varies like a
    stress.

    With `counts_all`, the counted damage ranks them instead, on a finer grid. With `all_extremes`, the largest cycle is
    sought among all the outer steps; under an unsteady load a few do not stand for the rest.
    """

    def __init__(self, landscape: Landscape, points: Array, counts_all: bool = False,
                 all_extremes: bool = False) -> None:
        self.landscape = landscape
        self.points = points
        self._grid = _grid(landscape.counter.turn, _FINE if counts_all else _COARSE)
        outline = _outline(landscape, points, all_extremes)
        self._frame = _own_frame(outline)
        self._levels = [self._counted_level()] if counts_all else self._likely_levels(_in_frame(outline, self._frame))

    def distinct(self, count: int) -> tuple[Array, Array]:
        """Orientations (6, points, count) that lie apart, from each ranking in turn, and their levels."""
        levels = [level.copy() for level in self._levels]
        rows = np.arange(len(self.points))
        chosen = np.empty((len(rows), count), np.int64)
        share = np.empty((len(rows), count))
        for place in range(count):
            level = levels[place % len(levels)]
            chosen[:, place] = level.argmax(axis=1)
            share[:, place] = level[rows, chosen[:, place]]
            apart = ~self._grid.near[chosen[:, place]]
            for each in levels:
                each *= apart  # This rules out the seed's neighbours in every ranking.
        return self._orientations(chosen, share)

    def _orientations(self, chosen: Array, share: Array) -> tuple[Array, Array]:
        """The orientations and levels of the `chosen` places on the grid. Points bound to a surface get their own."""
        orientations = self._in_space(chosen)
        surface = self.landscape.bound_to[self.points]
        bound = np.flatnonzero(~np.isnan(surface[:, 0]))
        if len(bound):
            # Only one angle is free there. The golden ratio spreads any number of seeds evenly over it.
            angles = 2 * np.pi * 0.618034 * np.arange(chosen.shape[1])[:, None] + np.zeros(len(bound))
            inclined = free_surface.inclined(surface[bound], free_surface.along(surface[bound], angles))
            orientations[:, bound] = np.concatenate(inclined, axis=2).T
            share[bound] = 1
        return orientations, share

    def _likely_levels(self, outline: _Outline) -> list[Array]:
        """The rankings: for each cycle that stands for the load, the level (points, size) of every orientation."""
        counter = self.landscape.counter
        grid = self._grid
        weights = [grid.shear_weights if signal.is_shear else grid.normal_weights for signal in counter.signals]

        def product(covariance: Array, one: int, other: int) -> Array:
            """The covariance (points, size) of two resolved signals."""
            pairs = (weights[one][:, None] * weights[other]).reshape(36, -1)
            return (covariance[:, _HALVES[one], _HALVES[other]].reshape(-1, 1, 36) @ pairs)[:, 0]

        def deviations(covariance: Array) -> list[Array]:
            return [np.sqrt(np.maximum(product(covariance, signal, signal), 0)) for signal in (0, 1)]

        # Each of these holds the counted signal and then the second, each (points, size).
        means = [(outline.mean[:, None, half] @ each)[:, 0] for half, each in zip(_HALVES, weights)]
        amplitudes = deviations(outline.covariance)
        quick = deviations(_RANDOM_GAIN * outline.quick)
        correlation = np.clip(product(outline.covariance, 0, 1) / (amplitudes[0] * amplitudes[1] + 1e-300), -1, 1)
        middles, halves = np.empty((2, 2, *means[0].shape))
        for signal, row in np.ndindex(2, len(self.points)):
            resolved = outline.extremes[row, :, _HALVES[signal]] @ weights[signal]
            top, bottom = resolved.max(axis=0), resolved.min(axis=0)
            middles[signal, row] = (top + bottom) / 2
            halves[signal, row] = (top - bottom) / 2

        typical = self._log_damage(counter.likely_readings(means, amplitudes, correlation))
        largest = counter.likely_readings(list(middles), list(halves), correlation)
        of_largest = self._log_damage(largest)
        best = np.arange(len(self.points))[:, None], of_largest.argmax(axis=1)[:, None]
        # The power of the load with which damage rises, from a largest cycle that is 5 % larger.
        rise = self._log_damage([1.05 * each[best] for each in largest]) - of_largest[best]
        exponent = np.clip(rise / np.log(1.05), 2, 100)
        # How far ln(damage) falls from each ranking's best orientation.
        falls = [typical - typical.max(axis=1, keepdims=True), of_largest - of_largest[best]]

        def lesser(log_damage: Array) -> Array:
            """The falls of a ranking whose cycles may hardly matter.

            It is lowered where they do less damage than the largest cycle, but only a little, since that is a guess.
            """
            top = log_damage.max(axis=1, keepdims=True)
            return log_damage - top + np.minimum(top - of_largest[best], 0) / 3

        # A part of the quick cycles ride on the top of a slow one.
        riding = [np.maximum(middles[signal] + halves[signal] - 2 * quick[signal], means[signal]) for signal in (0, 1)]
        quick_means = [(mean + high) / 2 for mean, high in zip(means, riding)]
        of_quick = self._log_damage(counter.likely_readings(quick_means, quick, correlation))
        falls.append(lesser(np.log(outline.quick_count[:, None] + 1e-300) + of_quick))
        if counter.has_jumps:
            around_peak = counter.likely_readings([means[0], middles[1]], [amplitudes[0], halves[1]], correlation)
            falls.append(lesser(np.log(_NESTED) + self._log_damage(around_peak)))
        return [np.exp(fall / exponent) for fall in falls]

    def _counted_level(self) -> Array:
        """The level (points, size) of the counted damage in every orientation."""
        size = self._grid.orientations.shape[1]
        every = np.tile(np.arange(size), (len(self.points), 1))
        owner = np.repeat(self.points, size)
        orientations = self.landscape.allowed(owner, self._in_space(every).reshape(6, -1))
        damage = self.landscape.damage(owner, orientations, in_lanes=True).reshape(-1, size) + 1e-300
        return (damage / damage.max(axis=1, keepdims=True)) ** (1 / _COUNTED_ROOT)

    def _in_space(self, chosen: Array) -> Array:
        """The orientations (6, points, count) of places (points, count) on the grid, out of each point's own frame."""
        local = self._grid.orientations[:, chosen].reshape(2, 3, *chosen.shape).transpose(0, 2, 3, 1)
        return (local @ self._frame).transpose(0, 3, 1, 2).reshape(6, *chosen.shape)

    def _log_damage(self, values: list[Array]) -> Array:
        landscape = self.landscape
        point = np.repeat(self.points, values[0].shape[1])
        log_damage = landscape.log_damage([each.ravel() for each in values], point, landscape.load.counted[0])
        return log_damage.reshape(values[0].shape)


def is_straight(landscape: Landscape, points: Array) -> Array:
    """Whether (points,) the load moves along one straight line, so that every orientation has the same cycles."""
    outline = _outline(landscape, points)
    straight = np.ones(len(points), bool)
    for half in _HALVES:
        both = sum(each[:, half, half] / (np.einsum("pii->p", each[:, half, half]) + 1e-300)[:, None, None]
                   for each in (outline.covariance, outline.quick))
        # Only a covariance with a single direction has a squared norm as large as its squared trace.
        straight &= np.einsum("pij,pij->p", both, both) >= (1 - 1e-7) * np.einsum("pii->p", both) ** 2
    return straight


def has_many_directions(landscape: Landscape, points: Array) -> Array:
    """Whether (points,) the counted tensor varies in more than three independent ways, which makes many more peaks."""
    metric = np.outer(tensors.FRAME_FREE, tensors.FRAME_FREE)
    variances = np.linalg.eigvalsh(_outline(landscape, points).covariance[:, :6, :6] * metric)
    return variances[:, -4] > _SMALL_VARIANCE * variances.sum(axis=1)


def damage_profile(landscape: Landscape, points: Array) -> Array:
    """How a few cycles of each point's size compare (cycles, points), in the logarithm of their damage.

    They mix the two signals differently, and the last two have the highest and the lowest mean of any plane. While that
    comparison stays as it is, so does the shape of the landscape.
    """
    sequence = landscape.load.counted[0]
    counter = landscape.counter
    first, second = (signal.history(sequence).largest_range(signal.is_shear)[points] / 2
                     for signal in counter.signals[:2])
    load_mean = _outline(landscape, points).mean
    amplitudes = [np.outer(_MIXES[0], first), np.outer(_MIXES[1], second)]
    means = [np.zeros_like(amplitude) for amplitude in amplitudes]
    for mean, half, signal in zip(means, _HALVES, counter.signals):
        if not signal.is_shear:
            mean[-2:] = tensors.principal_values(load_mean[:, half])[::2]
    values = counter.likely_readings(means, amplitudes, np.ones(amplitudes[0].shape))
    log_damage = landscape.log_damage([each.ravel() for each in values], np.tile(points, _MIXES.shape[1]), sequence)
    log_damage = log_damage.reshape(-1, len(points))
    return log_damage[1:] - log_damage[0]


@cache
def _grid(turn: float, spacing: _Spacing) -> _Grid:
    """Orientations that are spread evenly. `turn` is the range of the direction's angle."""
    planes = spacing.planes if turn else 2 * spacing.planes
    directions = round(spacing.directions * turn / np.pi) if turn else 1
    # The normals lie on a Fibonacci spiral over half the sphere.
    place = np.repeat(np.arange(planes), directions) + 0.5
    z = place / planes
    azimuth = np.pi * (1 + 5**0.5) * place
    normal = np.array([np.sqrt(1 - z * z) * np.cos(azimuth), np.sqrt(1 - z * z) * np.sin(azimuth), z])
    angle = (np.tile(np.arange(directions), planes) + 0.618 * place) * np.pi / spacing.directions
    u, v = np.array(tangents(*normal))
    direction = np.cos(angle) * u + np.sin(angle) * v
    same_plane = normal.T @ normal
    same_way = direction.T @ direction
    same_way = same_way * np.sign(same_plane) if turn > np.pi else np.abs(same_way)
    near = (np.abs(same_plane) > spacing.near_normal) & ((same_way > spacing.near_direction) | (turn == 0))
    return _Grid(np.concatenate([normal, direction]), np.array(resolving_weights(normal, direction)),
                 np.array(resolving_weights(normal, normal)), near)


def _outline(landscape: Landscape, points: Array, all_extremes: bool = False) -> _Outline:
    """The outline of the load at `points`. That of the applied part is worked out once, and then scaled."""
    pairs = [[signal.history(sequence) for signal in landscape.counter.signals[:2]]
             for sequence in landscape.load.counted]
    first, second = pairs[0]
    key = ("outline", second is first, all_extremes)
    if key not in first.path.memory:
        occurrences = [sequence.occurrences for sequence in landscape.load.counted]
        first.path.memory[key] = _applied_outline(pairs, occurrences, all_extremes)
    mean, covariance, extremes, quick, count = (each[points] for each in first.path.memory[key])
    fixed = np.concatenate([history.fixed[points] for history in pairs[0]], axis=1)
    factor = first.factor[points, None]
    return _Outline(mean=fixed + factor * mean,
                    covariance=factor[:, None] ** 2 * covariance,
                    extremes=fixed[:, None] + factor[:, None] * extremes,
                    quick=factor[:, None] ** 2 * quick,
                    quick_count=count)


def _applied_outline(pairs: list[list[History]], occurrences: list[float], all_extremes: bool) -> _Outline:
    """The outline of the applied load at a factor of 1. `pairs` are the two signals' histories in each sequence."""
    share_a_history = pairs[0][0] is pairs[0][1]
    means, excursions = [], []
    for pair in pairs:
        distinct = pair[:1] if share_a_history else pair
        own = [history.excursions(pair[0].outer_steps) for history in distinct]
        means.append(np.concatenate([mean for mean, _ in own], axis=2))
        excursions.append(np.concatenate([excursion for _, excursion in own], axis=2))
    windows = [each.shape[1] for each in excursions]
    excursion = np.concatenate(excursions, axis=1)
    mean = np.repeat(np.concatenate(means, axis=1), windows, axis=1)
    squares = (excursion[:, :, :6] ** 2) @ tensors.FRAME_FREE**2
    # Large excursions, and those of frequent sequences, weigh most.
    weight = np.repeat(occurrences, windows) * squares / np.maximum(squares.max(axis=1, keepdims=True), 1e-300) + 1e-300
    weight = (weight / weight.sum(axis=1, keepdims=True))[:, None]
    extremes = mean + excursion
    if not all_extremes:
        extremes = _far_apart(extremes, squares.argmax(axis=1))
    mean = (weight @ mean)[:, 0]
    covariance = weight * excursion.transpose(0, 2, 1) @ excursion
    if share_a_history:
        mean = np.tile(mean, 2)
        covariance = np.tile(covariance, (2, 2))
        extremes = np.tile(extremes, 2)
    busiest = int(np.argmax([times * pair[0].steps for times, pair in zip(occurrences, pairs)]))
    quick = np.zeros_like(covariance)
    quick[:, :6, :6], count = pairs[busiest][0].quick_cycles()
    quick[:, 6:, 6:] = quick[:, :6, :6] if share_a_history else pairs[busiest][1].quick_cycles()[0]
    return _Outline(mean, covariance, extremes, quick, occurrences[busiest] * count)


def _far_apart(tensor: Array, first: Array) -> Array:
    """Those of each point's tensors (points, count, 6 or 12) that lie furthest out, in directions that differ."""
    if tensor.shape[1] <= _EXTREMES:
        return tensor
    rows = np.arange(len(tensor))
    centred = tensor[:, :, :6] - tensor[:, :, :6].mean(axis=1, keepdims=True)
    centred *= tensors.FRAME_FREE
    squares = tensors.dot(centred, centred)
    covered = np.zeros(tensor.shape[:2])
    chosen = [first]
    for _ in range(_EXTREMES - 1):
        # How far each reaches, in its own direction, beyond those already chosen.
        np.maximum(covered, (centred @ centred[rows, chosen[-1], :, None])[:, :, 0], out=covered)
        chosen.append((squares - covered).argmax(axis=1))
    return tensor[rows[:, None], np.transpose(chosen)]


def _in_frame(outline: _Outline, frame: Array) -> _Outline:
    """The outline in each point's own axes (points, 3, 3), which are rows."""
    unit_tensors = tensors.matrix(np.eye(6))
    turned_units = tensors.from_matrix(frame[:, None] @ unit_tensors @ frame[:, None].transpose(0, 1, 3, 2))
    turn = np.zeros((len(frame), 12, 12))
    for half in _HALVES:
        turn[:, half, half] = turned_units
    return _Outline(mean=(outline.mean[:, None] @ turn)[:, 0],
                    covariance=turn.transpose(0, 2, 1) @ outline.covariance @ turn,
                    extremes=outline.extremes @ turn,
                    quick=turn.transpose(0, 2, 1) @ outline.quick @ turn,
                    quick_count=outline.quick_count)


def _own_frame(outline: _Outline) -> Array:
    """Axes (points, 3, 3), as rows, that turn with the load, so that the search does the same in any frame."""
    units = tensors.matrix(np.eye(6))
    square = (outline.covariance[:, None, :6, :6].reshape(-1, 1, 36) @ (units[:, None] @ units).reshape(36, 9))
    axes = np.linalg.eigh(square.reshape(-1, 3, 3))[1].transpose(0, 2, 1)[:, ::-1]
    # Any other tensor of the load tells an axis from its opposite.
    extremes = tensors.matrix(outline.extremes[:, :, :6])
    other = axes @ (extremes @ extremes).sum(axis=1) @ axes.transpose(0, 2, 1)
    axes = axes * np.where(other[:, 0, :, None] < 0, -1, 1)
    return axes * np.sign(np.linalg.det(axes))[:, None, None]
