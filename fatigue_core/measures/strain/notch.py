"""The stabilised elastic-plastic cycle at a notch, estimated from its elastic stress history."""

from __future__ import annotations

import numpy as np

from ...materials.metal import Metal
from ...support import tensors, ties
from ...support.arrays import Array
from ..path import StressPath

METHODS = ("auto", "hoffmann-seeger", "incremental")
# Of the peak stress: how far a history may stray from one tensor times a signal, and still count as proportional.
_PROPORTIONAL = 0.01
_SURFACES = 24
# The radii of the surfaces, and then the peak itself, as shares of the peak.
_LEVELS = np.maximum(np.arange(_SURFACES + 1) / _SURFACES, 1e-9)
_WITHOUT_PRESSURE = np.eye(6) - np.outer(tensors.IDENTITY, tensors.IDENTITY) / 3


def is_nearly_proportional(elastic: StressPath) -> Array:
    survey = elastic.survey
    allowed = _PROPORTIONAL * survey.peak
    # The survey's sums rule most other histories out, without a look at their steps.
    is_near = survey.squares - survey.squares_along_peak <= elastic.steps * allowed**2
    points = np.flatnonzero(is_near & ~elastic.is_proportional)
    if len(points):
        part = elastic.take(points)
        stray = part.stress - part.peak_signal[:, :, None] * part.peak_shape[:, None]
        is_near[points] = tensors.magnitude(stray).max(axis=1) <= allowed[points]
    return is_near


def corrected(elastic: StressPath, surface: Array | None, metal: Metal, rule: str, method: str) -> tuple[Array, Array]:
    """The local stress and plastic strain (points, steps, 6). The history repeats, and its peak is reached first."""
    # The search for a safety factor corrects several multiples of one history, at one surface and by one method.
    if "first peak" not in elastic.scale_free:
        elastic.scale_free = {**elastic.scale_free, **_scale_free_parts(elastic, surface, method)}
    is_simple = elastic.scale_free["is simple"]
    if is_simple.all():
        return _from_first_peak(elastic, metal, rule)
    if not is_simple.any():
        return _incremental(elastic, metal, rule)
    stress, plastic = np.empty((2, *elastic.stress.shape))
    stress[is_simple], plastic[is_simple] = _from_first_peak(elastic.take(np.flatnonzero(is_simple)), metal, rule)
    stress[~is_simple], plastic[~is_simple] = _incremental(elastic.take(np.flatnonzero(~is_simple)), metal, rule)
    return stress, plastic


def _scale_free_parts(elastic: StressPath, surface: Array | None, method: str) -> dict[str, Array]:
    """What all multiples of a history share. The surfaces grow with its peak, so they settle alike in all of them."""
    first_peak, is_simple = _first_peak(elastic), is_nearly_proportional(elastic) & (method != "incremental")
    parts = {"first peak": first_peak, "is simple": is_simple, "free direction": _free_direction(elastic, surface)}
    general = np.flatnonzero(~is_simple)
    if len(general):
        part = elastic.take(general)
        # A history of few steps may be a single loop, which needs more turns to settle than a long signal does.
        turns = 3 if elastic.steps <= 500 else 1
        size = _size(part)
        settled = elastic.kernels.settled_spheres(part.stress, first_peak[general], size * _LEVELS[:-1], turns)
        parts["settled surfaces"] = np.zeros((len(elastic), _SURFACES, 5))
        parts["settled surfaces"][general] = settled / size[:, :, None]
    return parts


def _size(elastic: StressPath) -> Array:
    """The largest √J2 (points, 1), but not zero."""
    return np.maximum(elastic.largest_root_j2, 1e-30)[:, None]


def _from_first_peak(elastic: StressPath, metal: Metal, rule: str) -> tuple[Array, Array]:
    """`_hoffmann_seeger` for histories that start anywhere."""
    first_peak = elastic.scale_free["first peak"]
    from_peak = StressPath(_rolled(elastic.stress, first_peak), elastic.kernels)
    stress, plastic = _hoffmann_seeger(from_peak, elastic.scale_free["free direction"], metal, rule)
    return _rolled(stress, -first_peak), _rolled(plastic, -first_peak)


def _rolled(history: Array, first: Array) -> Array:
    """Each closed history (points, steps, 6) from its `first` step (points,) on."""
    points, steps, _ = history.shape
    order = first[:, None] % steps + np.arange(steps)
    order[order >= steps] -= steps
    return history.reshape(-1, 6).take(order + steps * np.arange(points)[:, None], axis=0)


def _first_peak(elastic: StressPath) -> Array:
    """The step (points,) of the largest von Mises stress. Of peaks that tie, the most tensile, and then the first."""
    size = tensors.length(elastic.deviator)
    is_peak = size >= (1 - ties.PRECISION) * size.max(axis=1, keepdims=True)
    rank = np.where(is_peak, size + 1e-3 * elastic.P.T, -np.inf)
    # Far finer than a solver's precision, so that the neighbours of a smooth peak do not tie with it.
    return (rank >= rank.max(axis=1, keepdims=True) - 1e-9 * size.max(axis=1, keepdims=True)).argmax(axis=1)


def _free_direction(path: StressPath, surface: Array | None) -> Array:
    """The direction (points, 3) that carries least traction. Among those within a tenth, the surface's normal."""
    stress, steps = path.stress, path.steps
    # Sums over the steps of the products of two components hold those of the tensors' squares.
    products = stress.transpose(0, 2, 1) @ stress
    traction = _summed_squares(products)
    size = 3 * tensors.hydrostatic(traction)[:, None]
    # Of principal stresses of equal size and opposite sign, the one nearer to the hydrostatic stress yields less.
    traction += 1e-3 * _summed_squares(_WITHOUT_PRESSURE @ products @ _WITHOUT_PRESSURE)
    # Axes that still tie must be told apart, or a mixture of them could come out.
    # The first peak does that, and where it has equal principal stresses, the history weighted by its time.
    magnitude = np.sqrt((stress * stress) @ tensors.FRAME_FREE**2)
    first_peak = (magnitude >= (1 - ties.PRECISION) * path.survey.peak[:, None]).argmax(axis=1)
    by_time = np.linspace(-1, 1, steps) / steps @ stress
    traction += 1e-5 * np.sqrt(size) * (stress[np.arange(len(stress)), first_peak] + by_time / 2)
    if surface is not None:
        traction -= 0.01 * size * tensors.dyad(np.nan_to_num(surface))
    return path.kernels.principal(np.ascontiguousarray(traction))[1][:, 2]


def _summed_squares(products: Array) -> Array:
    """The sum (points, 6) of tensors' matrix squares, from the sums (points, 6, 6) of products of components."""
    places = tensors.matrix(np.arange(6))
    return tensors.from_matrix(products[:, places[:, None], places].sum(axis=3))


def _hoffmann_seeger(elastic: StressPath, free: Array, metal: Metal, rule: str) -> tuple[Array, Array]:
    """The notch rule on the von Mises stress, with the ratio of the two surface strains kept at its elastic value.

    On each Masing branch the stress is then the elastic plane stress plus an equal biaxial one.
    """
    tensor, signal = elastic.peak_shape, elastic.peak_signal
    in_surface = tensors.IDENTITY - tensors.dyad(free)
    projector = tensors.matrix(in_surface)
    shape = (tensors.from_matrix(projector @ tensors.matrix(tensor) @ projector)
             - tensors.normal_component(tensor, free)[:, None] * in_surface)
    size = tensors.von_mises(shape)
    shape /= np.maximum(size, 1e-300)[:, None]
    signal, trace = signal * size[:, None], 3 * tensors.hydrostatic(shape)[:, None]

    origin, rows = elastic.kernels.branch_origins(signal), np.arange(len(signal))[:, None]
    doubled = np.where(origin < 0, 1, 2)
    change = signal - np.where(origin < 0, 0, signal[rows, origin])
    stress, plastic = metal.at_notch(np.abs(change) / doubled, rule)
    nu = 0.5 - (0.5 - metal.nu) * stress / (stress + metal.E * plastic)
    biaxial = trace * (nu - metal.nu) / ((1 - nu) * (1 + metal.nu))
    scale = doubled * np.sign(change) / np.sqrt(1 + biaxial * trace + biaxial**2)
    states = np.stack([stress, stress * biaxial, plastic, plastic * biaxial], axis=2) * scale[:, :, None]
    # Each branch adds to the state at its origin; doubling the reach sums whole chains of them in a few passes.
    while (origin >= 0).any():
        states += np.where(origin[:, :, None] < 0, 0, states[rows, origin])
        origin = np.where(origin < 0, -1, origin[rows, origin])
    basis = np.stack([shape, in_surface], axis=1)
    return (elastic.stress - signal[:, :, None] * shape[:, None] + states[:, :, :2] @ basis,
            1.5 * tensors.from_deviator(tensors.deviator(states[:, :, 2:] @ basis)))


def _incremental(elastic: StressPath, metal: Metal, rule: str) -> tuple[Array, Array]:
    """Kinematic hardening of nested von Mises surfaces that the elastic deviator drags along (an Iwan model).

    The plastic strain, and the relief of stress, are weighted sums of the surfaces' shifts. The weights make a
    proportional load follow the notch rule. The stress in the free direction stays as it is.
    """
    known, size = elastic.scale_free, _size(elastic)
    peak = 3**0.5 * size
    stress, plastic = metal.at_notch(peak * _LEVELS, rule)
    slopes = np.diff(np.stack([peak * _LEVELS - stress, 1.5 * plastic], axis=1)) / (peak[:, None] / _SURFACES)
    basis = tensors.from_deviator(np.eye(5))
    in_free_direction = (tensors.dyad(known["free direction"]) * tensors.FRAME_FREE**2) @ basis.T
    return elastic.kernels.relieved_cycle(elastic.stress, known["first peak"], size * _LEVELS[:-1],
                                          size[:, :, None] * known["settled surfaces"], np.diff(slopes, prepend=0),
                                          in_free_direction)
