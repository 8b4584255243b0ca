"""The branch and bound of one point, for up to three sums at once. `numpy_sum_cells` documents the method."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numba.extending import register_jitable

from ..support.arrays import Array
from . import geometry
from . import numba_cells as cells
from .compiling import helper, inlined
from .geometry import BOUND_SLACK, FOR_FACTOR, FOR_INDEX, FOR_LIFE, SINGLE_NOISE, where
from .lanes import SINGLES, aligned, any_lane, lane_bits, largest, load, lowest_bit, spread, sqrt, store
from .numba_life_table import crossing, weights_at
from .numba_singles import centred_singles, normal_component, normal_extremes, normal_weights
from .numba_sum_bounds import Singles, find_directions, normal_range, shear_bounds, singles_for

#: What a search knows of one sum.
SUM = np.dtype([
    ("weights", np.float64, (4,)),  # on the stress itself
    ("scaled", np.float32, (4,)),  # on the history in singles, so that the sum is of a size of about 1
    ("scale", np.float64),  # the factor on the sum that this amounts to
    ("left_out", np.float64),  # the pressure's part of the scaled sum, which is the same on all planes
    ("limit", np.float64),  # the scaled sum where the sum itself is 1
    ("swing", np.float64),  # the scaled sum falls from a peak by at most twice this times the squared angle
    ("best", np.float64),  # the most that it is known to reach
    ("allowed", np.float64),  # by how much that may fall short
    ("floor", np.float64),  # what a cell must be able to reach to live
    ("goal", np.int64),
    ("place", np.float64),  # for the life: where the weights lie in its table
    ("has_cell", np.bool_),  # whether a cell has passed the value that was known before
    ("code", np.int64),  # of the best cell
    ("level", np.int64)])
# The rows of a measured batch of cells.
_LEAST_CA, _MOST_CA, _NA, _NMAX, _SQUARED_RADIUS = range(5)
_MOST_BATCHES = (geometry.FINEST_LEVEL + 1) * 4 * geometry.MOST_LIVING_CELLS // SINGLES


class Search(NamedTuple):
    """Room for the search of one point, and what is the same for all points."""

    history: Singles
    opening: Array  # the rows of the history whose Nmax counts; those of `history` if it is the same
    is_one_history: bool
    sums: Array
    spare: Array  # one more sum, for `doubt_lives`
    codes: Array
    batches: Array
    measured: Array  # (batches, 5, 16), of one level after another
    table: Array
    walked: Array


class Sizes(NamedTuple):
    """What turns one point's singles back into stress, and bounds on its shear."""

    cycled: float
    opening: float
    pressure: float
    shear: float  # on the amplitude of the cycled history, in singles
    opening_shear: float  # as a stress
    strength_factor: float


class Outcome(NamedTuple):
    level: int  # the last
    living: int  # how many of its cells were neither ruled out nor split
    batches: int  # how many were measured on all levels
    sizes: Sizes


@register_jitable
def search_for(steps: int, is_one_history: bool, goals: Array, table: Array, walked: Array) -> Search:
    history = singles_for(steps)
    opening = history.rows if is_one_history else np.empty_like(history.rows)
    sums = np.zeros(len(goals), SUM)
    for place, goal in enumerate(goals):
        sums[place].goal = goal
    codes, batches = cells.workspace()
    measured = aligned(5 * _MOST_BATCHES, SINGLES, np.float32, False).reshape((_MOST_BATCHES, 5, SINGLES))
    return Search(history, opening, is_one_history, sums, np.zeros(1, SUM), codes, batches, measured, table, walked)


@helper
def narrow_down(search: Search, cycled: Array, opening: Array, opening_shear: float, strength_factor: float,
                weights: Any, known: float, close_ties: bool) -> Outcome:
    """Finds the best cell of each of the search's sums, which all start from the same `weights` and `known` value."""
    size, shear, pressure = centred_singles(cycled, search.history.rows)
    opening_size = size
    if not search.is_one_history:
        opening_size, _, pressure = centred_singles(opening, search.opening)
    sizes = Sizes(size, opening_size, pressure, shear / size, opening_shear, strength_factor)
    directions = find_directions(search.history, SINGLE_NOISE * sizes.shear * (1 / 8 if close_ties else 2))
    reads_shear = False
    for each in search.sums:
        reads_shear |= weights[0] > 0 or weights[1] > 0 or each.goal == FOR_LIFE
        _set_weights(each, weights, sizes)
        each.best = known * each.scale - each.left_out
        each.has_cell = False
        each.place = np.inf
        _set_floor(each, sizes, close_ties)
    level = first_batch = 0
    count = cells.first_cells(search.codes, search.batches)
    while True:
        measured = search.measured[first_batch:first_batch + cells.batch_count(count)]
        first_batch += len(measured)
        squared_radius = cells.cell_radius(level) ** 2
        _measure(search, directions, level, reads_shear, BOUND_SLACK * 2 * squared_radius * sizes.shear, measured)
        if level == 0 and reads_shear:
            sizes = _with_narrower_shear(sizes, measured)
        for each in search.sums:
            _take_best(search, each, measured, level, sizes)
            _set_floor(each, sizes, close_ties)
        count = _keep_living(search, measured, count)
        if not count or not cells.can_split(count, level):
            break
        if close_ties and _ties_are_settled(search.sums[0], count, squared_radius):
            break
        level += 1
        count = cells.split(search.codes, search.batches, count, level)
    return Outcome(level, count, first_batch, sizes)


@helper
def doubt_lives(search: Search, outcome: Outcome, is_in_doubt: Array) -> bool:
    """Marks the walked rows before the life's at which a cell may pass 1. Tells if none may at the life itself."""
    life, trial, measured = search.sums[-1], search.spare[0], search.measured[:outcome.batches]
    for walk, row in enumerate(search.walked):
        if row >= life.place:
            break
        _set_weights(trial, weights_at(search.table, outcome.sizes.strength_factor, row), outcome.sizes)
        trial.best = trial.limit
        _set_floor(trial, outcome.sizes, False)
        is_in_doubt[walk] = outcome.living > 0 or _has_revived(trial, measured)
    return not (outcome.living or _has_revived(life, measured))


@inlined
def _set_weights(each: Any, weights: Any, sizes: Sizes) -> None:
    a, a2, b = weights[0] * sizes.cycled, weights[1] * sizes.cycled**2, weights[2] * sizes.cycled
    c = weights[3] * sizes.opening
    # The floor under the shear keeps its weights within the range of singles.
    shear = max(sizes.shear, 1e-12)
    each.scale = 1 / max((a + a2 * shear) * shear + b + c + weights[3] * sizes.opening_shear, 1e-290)
    each.left_out = weights[3] * sizes.pressure * each.scale
    each.limit = each.scale - each.left_out
    for term, weight in enumerate((a, a2, b, c)):
        each.weights[term] = weights[term]
        each.scaled[term] = weight * each.scale


@inlined
def _set_floor(each: Any, sizes: Sizes, close_ties: bool) -> None:
    a, a2, b = each.scaled[0], each.scaled[1], each.scaled[2]
    each.swing = (a + 2 * a2 * sizes.shear + b) * sizes.shear + each.weights[3] * sizes.opening_shear * each.scale
    each.allowed = geometry.SEARCH_TOLERANCE * max(min(abs(each.best + each.left_out), each.swing), each.swing / 8)
    # A tie is decided by far less than the tolerance.
    floor = each.best - SINGLE_NOISE if close_ties else each.best + each.allowed + SINGLE_NOISE
    if each.goal == FOR_LIFE and each.has_cell:
        # No life is shorter than one that is under a cycle, and no cell matters that stays below the limit.
        floor = np.inf if each.place < 0 else max(floor, each.limit)
    each.floor = min(max(floor, -geometry.UNREACHABLE), geometry.UNREACHABLE)


@inlined
def _ties_are_settled(each: Any, count: int, squared_radius: float) -> bool:
    allowed = each.allowed / geometry.TIE_REFINEMENT if count <= geometry.RIDGE_CELLS else each.allowed
    return 2 * squared_radius * each.swing * (1 + BOUND_SLACK) <= allowed + SINGLE_NOISE


@inlined
def _measure(search: Search, directions: int, level: int, reads_shear: bool, slack: float, measured: Array) -> None:
    """Fills in `measured` for the cells of this level."""
    for batch in range(len(measured)):
        n, squared_radius = cells.batch_at(search.batches, batch, level)
        amplitude = highest = least = most = spread(0.0, squared_radius)
        if search.is_one_history or search.sums[0].scaled[2]:
            amplitude, highest = normal_range(search.history, directions, n)
        if not search.is_one_history:
            weights, mean_row = normal_weights(n), len(search.opening) - 1
            highest = normal_extremes(search.opening, weights)[0] + normal_component(weights, search.opening, mean_row)
        if reads_shear:
            needed = spread(np.inf, least)
            for each in search.sums:
                own = _needed_shear(each, amplitude, highest, squared_radius)
                needed = where(own < needed, own, needed)
            least, most = shear_bounds(search.history, directions, n, needed, slack)
        rows = measured[batch]
        store(rows, _LEAST_CA, least)
        store(rows, _MOST_CA, most)
        store(rows, _NA, amplitude)
        store(rows, _NMAX, highest)
        store(rows, _SQUARED_RADIUS, squared_radius)


@inlined
def _needed_shear(each: Any, amplitude: Any, highest: Any, squared_radius: Any) -> Any:
    """The Ca from which cells with these Na and Nmax live."""
    weights = each.scaled
    lacking = each.floor - 2 * each.swing * squared_radius - weights[2] * amplitude - weights[3] * highest
    lacking = where(lacking > 0.0, lacking, 0.0)
    if weights[1]:
        return sqrt(lacking * (1 / weights[1]))
    return lacking * (1 / max(weights[0], 1e-20))


@inlined
def _with_narrower_shear(sizes: Sizes, measured: Array) -> Sizes:
    """From the cells of the first level."""
    widest = 0.0
    for rows in measured:
        widest = max(widest, largest(load(rows, _MOST_CA)))
    shear = min(sizes.shear, widest * geometry.coarse_shear_factor(0))
    return Sizes(sizes.cycled, sizes.opening, sizes.pressure, shear, sizes.opening_shear, sizes.strength_factor)


@inlined
def _value(each: Any, rows: Array, shear_row: int) -> Any:
    weights, shear = each.scaled, load(rows, shear_row)
    return (weights[0] + weights[1] * shear) * shear + weights[2] * load(rows, _NA) + weights[3] * load(rows, _NMAX)


@inlined
def _lead(each: Any, rows: Array) -> Any:
    """By how much the best plane of each cell may pass the floor."""
    return _value(each, rows, _MOST_CA) + 2 * each.swing * load(rows, _SQUARED_RADIUS) - each.floor


@inlined
def _take_best(search: Search, each: Any, measured: Array, level: int, sizes: Sizes) -> None:
    """A sum for a limit takes the weights at which its best cell reaches that limit. Another may then be the best."""
    for _ in range(geometry.MOST_REWEIGHTINGS):
        best, batch, lane = _best_cell(each, measured)
        if not best > each.best + (0.0 if each.goal == FOR_INDEX else SINGLE_NOISE):
            return
        each.best = best
        each.has_cell = True
        each.code = search.codes[SINGLES * batch + lane]
        each.level = level
        if each.goal == FOR_INDEX:
            return
        shear, amplitude = measured[batch, _LEAST_CA, lane] * sizes.cycled, measured[batch, _NA, lane] * sizes.cycled
        terms = (shear, shear * shear, amplitude, measured[batch, _NMAX, lane] * sizes.cycled + sizes.pressure)
        weights = _at_limit(search, each, terms, sizes.strength_factor)
        _set_weights(each, weights, sizes)
        total = weights[0] * terms[0] + weights[1] * terms[1] + weights[2] * terms[2] + weights[3] * terms[3]
        each.best = total * each.scale - each.left_out


@inlined
def _best_cell(each: Any, measured: Array) -> tuple[float, int, int]:
    """The largest lower bound of the sum, and its batch and lane."""
    highest = spread(-np.inf, load(measured[0], 0))
    in_batch = spread(0.0, highest)
    for batch in range(len(measured)):
        values = _value(each, measured[batch], _LEAST_CA)
        in_batch = where(values > highest, batch, in_batch)
        highest = where(values > highest, values, highest)
    best = largest(highest)
    batch = largest(where(highest >= best, in_batch, -1.0))
    return np.float64(best), int(batch), lowest_bit(lane_bits((highest >= best) & (in_batch >= batch)))


@inlined
def _at_limit(search: Search, each: Any, terms: Any, strength_factor: float) -> Any:
    """The weights at which a plane with these Ca, Ca², Na and Nmax reaches the limit."""
    if each.goal == FOR_FACTOR:
        given = search.sums[0].weights
        weights = (given[0], given[1], given[2], given[3])
        return geometry.under_load(weights, geometry.limit_factor(weights, terms))
    each.place = crossing(search.table, search.walked, strength_factor, terms)
    return weights_at(search.table, strength_factor, each.place)


@inlined
def _keep_living(search: Search, measured: Array, count: int) -> int:
    """Moves the cells that live for any sum to the front, and returns their number."""
    for batch in range(len(measured)):
        rows = measured[batch]
        lead = spread(-np.inf, load(rows, 0))
        for each in search.sums:
            own = _lead(each, rows)
            lead = where(lead > own, lead, own)
        cells.set_values(search.batches, batch, lead)
        # Its quarters take the place of a living cell. With this NaN, `_has_revived` passes it over.
        store(rows, _SQUARED_RADIUS, where(lead >= 0.0, np.nan, load(rows, _SQUARED_RADIUS)))
    return cells.keep_from(search.codes, search.batches, count, 0.0)


@inlined
def _has_revived(each: Any, measured: Array) -> bool:
    """Whether any cell that was ruled out would live at the weights that the sum has now."""
    lead = spread(-np.inf, load(measured[0], 0))
    for rows in measured:
        own = _lead(each, rows)
        lead = where(own > lead, own, lead)
    return any_lane(lead > SINGLE_NOISE)
