"""Where a fatigue index first reaches 1, for many points at once."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from .arrays import Array

#: The index (points,) at a scalar, or at one value for each point.
Index = Callable[[Any], Array]
# A factor on the load counts as infinite beyond e to this power, and as zero below its inverse.
_WIDEST_LOG_FACTOR = 25.0
_MOST_ITERATIONS = 100
_GUESS_TOLERANCE = 1e-3
# A search for missed crossings goes up to this factor, beyond which no safety factor would come near to mattering.
_MOST_RESCANNED_FACTOR = 150.0


def excess(index: Array) -> Array:
    """The logarithm of the index, which is nearly straight against log life and log load."""
    return np.log(np.clip(index, 1e-30, 1e300))


def first_crossing(index: Index, nodes: Iterable[float], points: int, tolerance: float = 1e-11,
                   rests: bool = False) -> Array:
    """The smallest x at which each point's index reaches 1.

    The index need not rise steadily, so the nodes are walked in order before a crossing is narrowed down.

    Parameters
    ----------
    index
        The index (points,) as a function of x.
    nodes
        Rising values of x.
    points
        The number of points.
    tolerance
        On x and on the logarithm of the index. Meeting either is enough.
    rests
        Whether a point that has crossed keeps its x during the walk, which spares `only_where_moved` its work.

    Returns
    -------
    (points,)
        It is −inf where the index is 1 or more at the first node, and inf where it is at none.

    Examples
    --------
    >>> first_crossing(lambda x: x * np.array([0.5, 2.0, 0.1]), [1.0, 3.0], 3).round(6).tolist()
    [2.0, -inf, inf]
    """
    low, high = np.full(points, -np.inf), np.full(points, np.inf)
    # The index at those two.
    at_low, at_high = np.full(points, 0.5), np.full(points, 2.0)
    waiting = np.ones(points, bool)
    for node in nodes:
        value = index(np.where(waiting, node, high) if rests else node)
        crossed = np.flatnonzero(waiting & (value >= 1))
        high[crossed] = node
        at_high[crossed] = np.broadcast_to(value, points)[crossed]
        waiting[crossed] = False
        short = waiting & (value < 1)
        np.putmask(low, short, node)
        np.putmask(at_low, short, value)
        if not short.any():
            break
    below, above = excess(at_low), excess(at_high)
    bracketed = np.isfinite(low) & np.isfinite(high)
    root = narrow(index, np.where(bracketed, low, 0), np.where(bracketed, high, 0), below, above, tolerance)
    return np.where(bracketed, root, np.where(np.isinf(high), np.inf, -np.inf))


def narrow(index: Index, low: Array, high: Array, below: Array, above: Array, tolerance: float = 1e-11,
           interpolates: bool = False) -> Array:
    """The x (points,) at which each point's index is 1, by the Anderson-Björck method.

    Parameters
    ----------
    index
        The index (points,) as a function of x.
    low, high : (points,)
        Values of x on both sides of the crossing.
    below, above : (points,)
        The `excess` at those two.
    tolerance
        On x and on the excess. Meeting either is enough.
    interpolates
        Whether to end with a step that is not checked. On a smooth index it gains about two digits for nothing.
    """
    old, old_value = low, below
    new, new_value = high, above
    for iteration in range(_MOST_ITERATIONS):
        busy = (np.abs(new_value) > tolerance) & (np.abs(new - old) > tolerance)
        if not busy.any():
            break
        # Where the index jumps, secants crawl; halving every fourth time bounds the work.
        halves = iteration % 4 == 3 and iteration > 4
        share = 0.5 if halves else new_value / np.where(busy, new_value - old_value, 1)
        trial = np.where(busy, new + share * (old - new), new)
        value = np.where(busy, excess(index(trial)), new_value)
        same_side = (value >= 0) == (new_value >= 0)
        shrink = 1 - value / np.where(busy, new_value, 1)
        old_value = np.where(same_side, old_value * np.where(shrink > 0, shrink, 0.5), new_value)
        old = np.where(same_side, old, new)
        new = trial
        new_value = value
    if interpolates:
        is_bracket = (new_value >= 0) != (old_value >= 0)
        return new + np.where(is_bracket, new_value, 0) / np.where(is_bracket, new_value - old_value, 1) * (old - new)
    return new


def only_where_moved(index_at: Callable[[Array, Array], Array], at_zero: Array) -> Index:
    """An `Index` that works out a costly function only for the points whose x has changed since the last call.

    Parameters
    ----------
    index_at
        The index as a function of x (count,) and of the points (count,) that those belong to.
    at_zero : (points,)
        The index at x = 0, where all points start.
    """
    known = np.zeros(len(at_zero))
    value = at_zero.copy()

    def at(x: Array) -> Array:
        points = np.flatnonzero(x != known)
        if len(points):
            value[points] = index_at(x[points], points)
            known[points] = x[points]
        return value.copy()

    return at


def load_factor(index_under: Callable[[Array, Array], Array], index: Array, tolerance: float = 1e-6) -> Array:
    """The factor on the load at which a costly index reaches 1.

    Parameters
    ----------
    index_under
        The index as a function of the factors (count,) and of the points (count,) that those belong to. It is asked
        only for the points that still need it.
    index : (points,)
        The index at a factor of 1.
    tolerance
        On the logarithms of the factor and of the index.

    Returns
    -------
    (points,)
        It is 0 where no factor is small enough, and inf where none is too large.
    """
    at = only_where_moved(lambda log_factor, points: index_under(np.exp(log_factor), points), index)
    log_factor = np.zeros(len(index))
    value = excess(index)
    # Walk away from 1 in growing strides, the first a little longer than a linear criterion would need.
    start, start_value = log_factor, value
    rising = value < 0
    stride, reach = np.clip(1.1 * np.abs(value), 1e-3, 2), 4.0
    while True:
        walking = ((value < 0) == rising) & (np.abs(log_factor) < _WIDEST_LOG_FACTOR)
        if not walking.any():
            break
        start = np.where(walking, log_factor, start)
        start_value = np.where(walking, value, start_value)
        log_factor = np.where(walking, log_factor + np.where(rising, stride, -stride), log_factor)
        value = excess(at(log_factor))
        # Near the limit a stride stays short. Under compression an index may pass 1, and then fall again.
        stride = np.minimum(2 * stride, reach * np.maximum(np.abs(value), 1e-3))
        reach *= 2
    found = (value < 0) != rising
    root = narrow(at, np.where(found, start, log_factor), log_factor, start_value, value, tolerance)
    factor = np.where(found, np.exp(root), np.where(rising, np.inf, 0.0))
    return with_missed_crossings(index_under, index, factor, tolerance)


def load_factor_from_guess(index_under: Callable[[Array, Array], Array], index: Array, guess: Array,
                           slope: Array) -> Array:
    """As `load_factor`, to 0.1 % and in two or three trials, by secant steps that are kept within a bracket.

    Parameters
    ----------
    index_under, index
        As for `load_factor`.
    guess : (points,)
        The logarithm of the factor at which a model of the index reaches 1. The model is right at a factor of 1.
    slope : (points,)
        That of the model's `excess` there, against the logarithm of the factor. It is positive.
    """
    log_factors, points = np.empty(len(index)), np.arange(len(index))
    low, high = np.where(index < 1, 0, -np.inf), np.where(index < 1, np.inf, 0)
    # Under compression an index may pass 1 and fall again, so no step upward goes far beyond what a linear one needs.
    trial = np.clip(guess, low, np.minimum(high, 1.1 * np.abs(excess(index))))
    last, last_value = np.zeros((2, len(index)))
    for iteration in range(_MOST_ITERATIONS):
        value = excess(index_under(np.exp(trial), points))
        low, high = np.where(value < 0, trial, low), np.where(value < 0, high, trial)
        secant = (value - last_value) / np.where(trial == last, np.inf, trial - last)
        # What the model misses at its own root tells the error of its slope.
        newer = slope + secant if iteration == 0 else secant
        slope = np.clip(newer, slope / 2, 2 * slope)
        stride = 2.0**iteration * np.where(np.isinf(high), np.minimum(2 * np.abs(value), 1), 1)
        step = np.clip(trial - np.clip(value / slope, -stride, stride), low, high)
        is_lost = (np.abs(trial) >= _WIDEST_LOG_FACTOR) & np.isinf(high - low)
        log_factors[points] = np.where(is_lost, np.copysign(np.inf, trial), step)
        # The last step is not checked. On a smooth index it gains about two digits, and on a jump it is this short.
        is_near = np.maximum(np.abs(value), np.abs(step - trial)) <= _GUESS_TOLERANCE
        busy = np.flatnonzero(~(is_near | is_lost | (high - low <= _GUESS_TOLERANCE / 2)))
        if not len(busy):
            break
        # Where the index jumps, secants crawl or leave the bracket.
        halves = np.isfinite(high - low) & ((step == low) | (step == high) | (iteration > 2 and iteration % 2 == 1))
        last, last_value = trial[busy], value[busy]
        trial = np.where(halves, (low + high) / 2, step)[busy].clip(-_WIDEST_LOG_FACTOR, _WIDEST_LOG_FACTOR)
        points, low, high, slope = points[busy], low[busy], high[busy], slope[busy]
    return with_missed_crossings(index_under, index, np.exp(log_factors), _GUESS_TOLERANCE / 2)


def with_missed_crossings(index_under: Callable[[Array, Array], Array], index: Array, factor: Array,
                          tolerance: float) -> Array:
    """The `factor` (points,), after short strides have looked for a range of loads that long ones stepped over.

    That is done only where it is infinite. The other arguments are those of `load_factor`.
    """
    lost = np.flatnonzero(np.isinf(factor))
    if len(lost):
        # Up to three times the factor of a linear index. An index of 0 may rise too, once a compressed notch yields.
        span = np.log(3 / np.maximum(index[lost], 3 / _MOST_RESCANNED_FACTOR))
        at = only_where_moved(lambda share, points: index_under(np.exp(share * span[points]), lost[points]),
                              index[lost])
        share = first_crossing(at, np.linspace(0, 1, 25), len(lost), tolerance / span.max(), rests=True)
        factor[lost] = np.exp(share * span)
    return factor
