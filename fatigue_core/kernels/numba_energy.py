"""What the energy criteria read on a plane, eight planes at a time. `numpy_energy` documents the method."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..support.arrays import Array
from .compiling import helper, inlined, kernel
from .geometry import where
from .lanes import WIDTH, aligned, any_lane, load, spread, sqrt, store
from .numba_planes import box_sides, next_planes, put_lanes, resolve
from .numpy_energy import DIRECTIONS, REFINEMENTS

_COSINES, _SINES = (turn(np.arange(DIRECTIONS) * np.pi / DIRECTIONS) for turn in (np.cos, np.sin))
#: The product in the nearest of those directions is at least this share of its peak, if stress and strain lie up to a
#: right angle apart there.
NEAREST_SHARE = 1 - 2.2 * np.sin(np.pi / DIRECTIONS / 2) ** 2


@helper
def work_rows(steps: int) -> int:
    """The rows that `shear_work` and `measures_on` work in."""
    return 5 * steps + DIRECTIONS


@kernel
def energy_measures(stress: Array, strain: Array, owner: Array, normals: Array, reads_peak: bool) -> Array:
    planes = len(owner)
    measures = np.empty((4, planes))
    work = aligned(work_rows(stress.shape[1]), WIDTH, np.float64)
    batch = aligned(4, WIDTH, np.float64)
    start = 0
    while start < planes:
        point, count, n = next_planes(owner, normals, start, batch)
        measures_on(stress, strain, point, n, reads_peak, work, batch)
        put_lanes(batch, count, measures, start)
        start += count
    return measures


@helper
def measures_on(stress: Array, strain: Array, point: int, n: Any, reads_peak: bool, work: Array, found: Array) -> None:
    """Fills in the first four rows of `found` with one point's measures on eight planes."""
    steps = stress.shape[1]
    normal = work[4 * steps:5 * steps]
    opening = resolve(stress, point, n, normal, work[:steps], work[steps:2 * steps])[0]
    top, bottom = resolve(strain, point, n, normal, work[2 * steps:3 * steps], work[3 * steps:4 * steps])
    try_directions(work, steps, reads_peak, top)
    tau, gamma = shear_work(work, steps, reads_peak, spread(0.0, top))
    store(found, 0, gamma)
    store(found, 1, 0.5 * (top - bottom))
    store(found, 2, opening)
    store(found, 3, tau)


@inlined
def _paths_in(work: Array, steps: int) -> Any:
    return work[:steps], work[steps:2 * steps], work[2 * steps:3 * steps], work[3 * steps:4 * steps]


@helper
def try_directions(work: Array, steps: int, reads_peak: bool, like: Any) -> tuple[Any, Any, Any]:
    """The largest τ·γa, the largest τ and the largest γa along the `DIRECTIONS`. It keeps the products in `work`.

    `work` begins with the histories of x and y of the shear stress, and of x and y of the shear strain.
    """
    stress_x, stress_y, strain_x, strain_y = _paths_in(work, steps)
    most_product = most_tau = most_gamma = spread(0.0, like)
    # A direction and the one at right angles to it share their loads, and overlap their comparisons.
    for direction in range(DIRECTIONS // 2):
        of_stress = box_sides(stress_x, stress_y, _COSINES[direction], _SINES[direction])
        of_strain = box_sides(strain_x, strain_y, _COSINES[direction], _SINES[direction])
        for side in range(2):
            top, bottom = of_stress[side]
            tau = 0.5 * (top - bottom)
            if reads_peak:
                tau = where(top + bottom > 0.0, top, 0.0 - bottom)
            gamma = of_strain[side][0] - of_strain[side][1]
            store(work, 5 * steps + direction + side * DIRECTIONS // 2, tau * gamma)
            most_product = where(most_product > tau * gamma, most_product, tau * gamma)
            most_tau, most_gamma = where(most_tau > tau, most_tau, tau), where(most_gamma > gamma, most_gamma, gamma)
    return most_product, most_tau, most_gamma


@helper
def shear_work(work: Array, steps: int, reads_peak: bool, floor: Any) -> tuple[Any, Any]:
    """τ and γa in the direction in which their product is largest. A product below the `floor` may be too low.

    It follows `try_directions`. A bisector is far dearer than that product, so only directions that can win get one.
    """
    paths, products = _paths_in(work, steps), work[5 * steps:5 * steps + DIRECTIONS]
    tau = gamma = best_x = best_y = spread(0.0, floor)
    for _ in range(DIRECTIONS):
        product, x, y = _take_largest(products)
        if not any_lane((product > NEAREST_SHARE * tau * gamma) & (product >= NEAREST_SHARE * floor)):
            break
        new_tau, new_gamma, x, y = _bisector(paths, x, y, reads_peak)
        is_better = new_tau * new_gamma >= tau * gamma
        tau, gamma = where(is_better, new_tau, tau), where(is_better, new_gamma, gamma)
        best_x, best_y = where(is_better, x, best_x), where(is_better, y, best_y)
    is_rising = (tau * gamma > 0.0) & (tau * gamma >= NEAREST_SHARE * floor)
    for _ in range(REFINEMENTS):
        if not any_lane(is_rising):
            break
        new_tau, new_gamma, x, y = _bisector(paths, best_x, best_y, reads_peak)
        is_rising = is_rising & (new_tau * new_gamma > tau * gamma)
        tau, gamma = where(is_rising, new_tau, tau), where(is_rising, new_gamma, gamma)
        best_x, best_y = where(is_rising, x, best_x), where(is_rising, y, best_y)
    return tau, gamma


@inlined
def _take_largest(products: Array) -> tuple[Any, Any, Any]:
    """The largest product that is left, and x and y of its direction. It is then struck out."""
    largest = x = y = spread(-1.0, load(products, 0))
    for direction in range(DIRECTIONS):
        is_larger = load(products, direction) > largest
        largest = where(is_larger, load(products, direction), largest)
        x, y = where(is_larger, _COSINES[direction], x), where(is_larger, _SINES[direction], y)
    for direction in range(DIRECTIONS):
        is_taken = x * _COSINES[direction] + y * _SINES[direction] > 0.999
        store(products, direction, where(is_taken, -1.0, load(products, direction)))
    return largest, x, y


@helper
def _bisector(paths: Any, x: Any, y: Any, reads_peak: bool) -> tuple[Any, Any, Any, Any]:
    """τ, γa and the direction that the direction (x, y) leads to."""
    stress_x, stress_y, strain_x, strain_y = paths
    top_x, top_y, bottom_x, bottom_y = _extremes(stress_x, stress_y, x, y)
    if reads_peak:
        top_is_further = (top_x + bottom_x) * x + (top_y + bottom_y) * y >= 0.0
        tau_x, tau_y = where(top_is_further, top_x, 0.0 - bottom_x), where(top_is_further, top_y, 0.0 - bottom_y)
    else:
        tau_x, tau_y = 0.5 * (top_x - bottom_x), 0.5 * (top_y - bottom_y)
    top_x, top_y, bottom_x, bottom_y = _extremes(strain_x, strain_y, x, y)
    gamma_x, gamma_y = top_x - bottom_x, top_y - bottom_y
    tau, gamma = sqrt(tau_x * tau_x + tau_y * tau_y), sqrt(gamma_x * gamma_x + gamma_y * gamma_y)
    per_tau, per_gamma = 1.0 / where(tau > 0.0, tau, 1.0), 1.0 / where(gamma > 0.0, gamma, 1.0)
    x, y = tau_x * per_tau + gamma_x * per_gamma, tau_y * per_tau + gamma_y * per_gamma
    cosine = 0.5 * sqrt(x * x + y * y)
    return tau * cosine, gamma * cosine, x, y


@helper
def _extremes(path_x: Array, path_y: Array, x: Any, y: Any) -> tuple[Any, Any, Any, Any]:
    top_x = bottom_x = load(path_x, 0)
    top_y = bottom_y = load(path_y, 0)
    highest = lowest = top_x * x + top_y * y
    for step in range(1, len(path_x)):
        step_x, step_y = load(path_x, step), load(path_y, step)
        along = step_x * x + step_y * y
        is_top, is_bottom = along > highest, along < lowest
        # With comparisons of their own these are one instruction each, so the next step need not wait for the masks.
        highest, lowest = where(highest > along, highest, along), where(lowest < along, lowest, along)
        top_x, top_y = where(is_top, step_x, top_x), where(is_top, step_y, top_y)
        bottom_x, bottom_y = where(is_bottom, step_x, bottom_x), where(is_bottom, step_y, bottom_y)
    return top_x, top_y, bottom_x, bottom_y
