"""Branch and bound over all planes, for up to three weighted sums of the same measures at once.

`measures.planes.search` describes the bound. Cells are kept by the upper bound of their value, and the best value is a
lower bound, so that nothing is lost where a smallest circle is only bounded.

The weights of a sum for a limit are not known beforehand: they are those of the least load factor, or of the least
life, at which any plane reaches 1. So on each level such a sum takes the weights at which its best cell reaches 1. A
cell that stays below 1 under some load does so under any lesser one, and need not be looked at again. At a shorter life
it mostly does, but the criterion's constants change with life, and a compressive stress can make the index fall. So the
cells that were ruled out are checked again, at the life that was found and at the shorter ones that are walked.
"""

from __future__ import annotations

import numpy as np

from ..support.arrays import Array
from . import geometry
from .geometry import BOUND_SLACK, FOR_FACTOR, FOR_INDEX, FOR_LIFE, SINGLE_NOISE
from .numpy_life_table import LifeTable, crossings
from .numpy_sum_bounds import Measured, Singles, measure

# The first cells are the quarters of twelve, and make one batch. Later ones come in batches of the quarters of four.
_FIRST_PARENTS, _PARENTS = 12, 4
#: Some planes: the point (planes,) of each, and their normals (3, planes).
Planes = tuple[Array, Array]


class Histories:
    """Some points' histories in singles. `opening` gives Nmax, and is None if it is `cycled`."""

    def __init__(self, cycled: Array, opening: Array | None, opening_shear: Array) -> None:
        first = Singles.of(cycled)
        second = first if opening is None else Singles.of(opening)
        self.rows, self.size = first.rows, first.size
        self.opening_rows = None if opening is None else second.rows
        self.opening_size, self.pressure = second.size, second.pressure
        #: Bounds on the shear amplitude, in singles, and on the shear of `opening`, as a stress.
        self.shear, self.opening_shear = first.shear / first.size, opening_shear

    def __len__(self) -> int:
        return len(self.rows)

    def most_within(self, cells: Measured) -> Array:
        """Ca, Ca², Na and Nmax (4, cells, batches) as stresses, each with its share of a cell's margin in any sum."""
        size, shear = self.size[cells.owner], self.shear[cells.owner]
        most, fall = cells.most_Ca.T, 2 * cells.squared_radius.T
        return np.array([(most + fall * shear) * size, (most * most + 2 * fall * shear**2) * size**2,
                         (cells.Na.T + fall * shear) * size,
                         cells.Nmax.T * size + self.pressure[cells.owner] + fall * self.opening_shear[cells.owner]])


class Sum:
    """What is known of one sum at each point. `numba_sum_cells.SUM` explains the attributes."""

    def __init__(self, histories: Histories, weights: Array, known: Array, goal: int = FOR_INDEX,
                 lives: LifeTable | None = None) -> None:
        self._histories, self._given, self._lives = histories, weights, lives
        self.goal, self.weights = goal, weights.copy()
        self._rescale()
        self.best = known * self.scale - self.left_out
        self.place = np.full(len(histories), np.inf)
        #: Whether a cell has passed the known value, and the centre (3, points) of the best one.
        self.has_cell, self._centres = np.zeros(len(histories), bool), np.ones((3, len(histories)))

    def _rescale(self) -> None:
        histories = self._histories
        size = histories.size
        a, a2, b, c = sized = self.weights * np.array([size, size * size, size, histories.opening_size])
        shear = np.maximum(histories.shear, 1e-12)
        whole = (a + a2 * shear) * shear + b + c + self.weights[3] * histories.opening_shear
        self.scale = 1 / np.maximum(whole, 1e-290)
        self.left_out = self.weights[3] * histories.pressure * self.scale
        self.limit = self.scale - self.left_out
        self.scaled = (sized * self.scale).astype(np.float32)

    def set_floor(self, close_ties: bool) -> None:
        (a, a2, b, _), shear = self.scaled, self._histories.shear
        self.swing = (a + 2 * a2 * shear + b) * shear + self.weights[3] * self._histories.opening_shear * self.scale
        value = np.abs(self.best + self.left_out)
        self.allowed = geometry.SEARCH_TOLERANCE * np.clip(value, self.swing / 8, self.swing)
        # A tie is decided by far less than the tolerance.
        floor = self.best - SINGLE_NOISE if close_ties else self.best + self.allowed + SINGLE_NOISE
        if self.goal == FOR_LIFE and self.has_cell.any():
            # No life is shorter than one that is under a cycle, and no cell matters that stays below the limit.
            floor = np.where(self.place < 0, np.inf, np.maximum(floor, self.limit))
        self._floor = np.clip(floor, -geometry.UNREACHABLE, geometry.UNREACHABLE).astype(np.float32)
        self._twice_swing = (2 * self.swing).astype(np.float32)

    def _value(self, cells: Measured, shear: Array) -> Array:
        a, a2, b, c = self.scaled.take(cells.owner, axis=1)[:, :, None]
        return (a + a2 * shear) * shear + b * cells.Na + c * cells.Nmax

    def _least_value(self, cells: Measured) -> Array:
        """What a cell's centre must reach for its best plane to reach the floor."""
        return self._floor[cells.owner, None] - self._twice_swing[cells.owner, None] * cells.squared_radius

    def lead(self, cells: Measured) -> Array:
        """By how much the best plane of each cell may pass the floor."""
        return self._value(cells, cells.most_Ca) - self._least_value(cells)

    def needed_shear(self, cells: Measured) -> Array:
        """The Ca from which cells live."""
        a, a2, b, c = self.scaled.take(cells.owner, axis=1)[:, :, None]
        needed = np.maximum(self._least_value(cells) - b * cells.Na - c * cells.Nmax, 0) / np.maximum(a + a2, 1e-20)
        return np.where(a2 > 0, np.sqrt(needed), needed) if a2.any() else needed

    def take_best(self, cells: Measured, numbers: Array, level: int) -> None:
        """A sum for a limit takes the weights at which its best cell reaches that limit. Another may then be the best.

        `numbers` (batches, cells) are those of the cells on their level.
        """
        starts = np.flatnonzero(np.diff(cells.owner, prepend=-1))
        points, least_gain = cells.owner[starts], 0 if self.goal == FOR_INDEX else SINGLE_NOISE
        for _ in range(geometry.MOST_REWEIGHTINGS):
            values = self._value(cells, cells.least_Ca)
            highest = np.full(len(self.best), np.nan, np.float32)
            highest[points] = np.maximum.reduceat(values.ravel(), starts * values.shape[1])
            highest[~(highest > self.best + least_gain)] = np.nan
            winners = np.flatnonzero(values == highest[cells.owner, None])
            if not len(winners):
                return
            better, first = np.unique(cells.owner[winners // values.shape[1]], return_index=True)
            winners = winners[first]
            self.best[better] = highest[better]
            self.has_cell[better] = True
            self._centres[:, better] = geometry.cell_centres(numbers.take(winners), level)
            if self.goal == FOR_INDEX:
                return
            size = self._histories.size[better]
            shear = cells.least_Ca.take(winners) * size
            self._reweigh(better, np.array([shear, shear * shear, cells.Na.take(winners) * size,
                                            cells.Nmax.take(winners) * size + self._histories.pressure[better]]))

    def _reweigh(self, points: Array, terms: Array) -> None:
        """Takes the weights at which planes with these Ca, Ca², Na and Nmax (4, points) reach the limit."""
        if self.goal == FOR_FACTOR:
            given = self._given[:, points]
            self.weights[:, points] = geometry.under_load(given, geometry.limit_factor(given, terms))
        else:
            assert self._lives
            lives = self._lives.take(points)
            self.place[points] = crossings(*lives, terms)
            self.weights[:, points] = lives.weights_at(self.place[points])
        best = (self.best + self.left_out) / self.scale
        best[points] = (self.weights[:, points] * terms).sum(axis=0)
        self._rescale()
        self.best = best * self.scale - self.left_out

    def best_cells(self, is_wanted: Array) -> Planes:
        centres = self._centres[:, is_wanted]
        return np.flatnonzero(is_wanted), centres / np.linalg.norm(centres, axis=0)


def narrow_down(histories: Histories, sums: list[Sum], close_ties: bool = False) -> tuple[list[Planes], list[Measured]]:
    """Finds the best cell of each sum.

    Returns the peaks that tie, in rounds, if `close_ties` are asked for; and for a life, the cells of each level.
    """
    def needed_shear(cells: Measured) -> Array:
        return np.minimum.reduce([each.needed_shear(cells) for each in sums])

    points, last = len(histories), sums[-1]
    reads_shear = last.weights[:2].any() or last.goal == FOR_LIFE
    owner, parents = np.arange(points).repeat(_FIRST_PARENTS), np.tile(np.arange(_FIRST_PARENTS), points)
    ties: list[Planes] = []
    measured = []
    for each in sums:
        each.set_floor(close_ties)
    for level in range(geometry.FINEST_LEVEL + 1):
        squared_radius = (geometry.FIRST_CELL_RADIUS / 2**level) ** 2
        owner, parents, is_filler = _in_batches(owner, parents, _PARENTS if level else _FIRST_PARENTS)
        numbers = (4 * parents[:, :, None] + np.arange(4)).reshape(len(owner), -1)
        cells = measure(histories.rows, histories.opening_rows, owner, parents, level,
                        needed_shear if reads_shear else None, BOUND_SLACK * 2 * squared_radius * histories.shear)
        if level == 0 and reads_shear:
            widest = cells.most_Ca.reshape(points, -1).max(axis=1)
            histories.shear = np.minimum(histories.shear, widest * geometry.coarse_shear_factor(0))
        for each in sums:
            each.take_best(cells, numbers, level)
            each.set_floor(close_ties)
        lead = np.maximum.reduce([each.lead(cells) for each in sums])
        living = np.flatnonzero((lead >= 0) & ~is_filler.repeat(4, axis=1))
        owner, parents = owner[living // lead.shape[1]], numbers.take(living)
        count = np.bincount(owner, minlength=points)
        is_settled = (count > geometry.MOST_LIVING_CELLS) | (level == geometry.FINEST_LEVEL)
        if close_ties:
            allowed = np.where(count <= geometry.RIDGE_CELLS, last.allowed / geometry.TIE_REFINEMENT, last.allowed)
            is_settled |= 2 * squared_radius * last.swing * (1 + BOUND_SLACK) <= allowed + SINGLE_NOISE
            # Where the sum is flat to within its noise, every cell ties and the best one will do.
            is_tied = (is_settled & (last.swing > SINGLE_NOISE))[owner]
            ties += _leaders(owner[is_tied], parents[is_tied], lead.take(living[is_tied]), level)
        if last.goal == FOR_LIFE:
            # Its quarters take the place of a cell that is split. With this NaN, no bound of it passes anything.
            cells.squared_radius[(lead >= 0) & ~is_settled[cells.owner, None]] = np.nan
            measured.append(cells)
        is_split = ~is_settled[owner]
        owner, parents = owner[is_split], parents[is_split]
        if not len(owner):
            break
    return ties, measured


def doubt_lives(histories: Histories, life: Sum, lives: LifeTable, measured: list[Measured]) -> tuple[Array, Array]:
    """Where (points,) no cell may pass 1 at the life, and at which walked rows before it (points, rows) one may."""
    is_proved = np.ones(len(histories), bool)
    is_in_doubt = np.zeros((len(histories), len(lives.walked)), bool)
    weights = lives.table[lives.walked]
    for cells in measured:
        is_proved[cells.owner[(life.lead(cells) > SINGLE_NOISE).any(axis=1)]] = False
        terms = lives.take(cells.owner).by_column(histories.most_within(cells))
        may_pass = np.tensordot(weights, terms, axes=1) > 1 + geometry.SEARCH_TOLERANCE
        walks, batches = np.nonzero(may_pass.any(axis=1))
        is_in_doubt[cells.owner[batches], walks] = True
    return is_proved, is_in_doubt & (lives.walked < life.place[:, None])


def _leaders(owner: Array, cells: Array, values: Array, level: int) -> list[Planes]:
    """The best cell of each peak among rivals, in rounds of points and normals."""
    order = np.lexsort((-values, owner))
    owner, normals = owner[order], geometry.cell_centres(cells[order], level)
    normals /= np.linalg.norm(normals, axis=0)
    same_peak = np.where(np.bincount(owner)[owner] > geometry.RIDGE_CELLS, geometry.same_peak_cosine(level, True),
                         geometry.same_peak_cosine(level, False))
    rounds = []
    while len(owner):
        is_first = np.diff(owner, prepend=-1) > 0
        rounds.append((owner[is_first], normals[:, is_first]))
        cosine = np.abs((normals * normals[:, is_first][:, is_first.cumsum() - 1]).sum(axis=0))
        is_left = cosine < same_peak
        owner, normals, same_peak = owner[is_left], normals[:, is_left], same_peak[is_left]
    return rounds


def _in_batches(owner: Array, cells: Array, size: int) -> tuple[Array, Array, Array]:
    """Each batch's point (batches,), its cells (batches, size), and which of those only fill it up."""
    counts = np.bincount(owner)
    batches = -(-counts // size)
    point = np.arange(len(counts)).repeat(batches)
    ends = counts.cumsum()
    # A point's first batch begins at its first cell.
    begins = (ends - counts - size * (batches.cumsum() - batches))[point] + size * np.arange(len(point))
    places, last = begins[:, None] + np.arange(size), ends[point, None] - 1
    return point, cells[np.minimum(places, last)], places > last
