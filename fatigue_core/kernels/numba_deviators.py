"""Algebra of deviators for the kernels. A deviator is a tuple of the five coordinates of `tensors.deviator`.

Unless a function says otherwise, the coordinates may be numbers or vectors.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..support.arrays import Array
from .compiling import inlined
from .geometry import where
from .lanes import load, spread, sqrt

_R3 = 3**0.5


def shear_series(degree: int) -> Array:
    """The factors, highest power first, of the polynomial of `shear_share`."""
    def share(w: Array) -> Array:
        return np.sin(np.arcsin(w / 2**0.5) * 2 / 3 + np.pi / 3)

    series = np.polynomial.Chebyshev.interpolate(share, degree, (0, 1))
    return series.convert(kind=np.polynomial.Polynomial, domain=(0, 1)).coef[::-1].copy()


@inlined
def deviator_of(s: Any) -> Any:
    """That of a tensor, which is a tuple of six."""
    return (2 * s[0] - s[1] - s[2]) * (_R3 / 6), (s[1] - s[2]) * 0.5, s[3], s[4], s[5]


@inlined
def tensor_of(d: Any) -> Any:
    """The tensor without a trace that has this deviator."""
    return 2 / _R3 * d[0], d[1] - d[0] * (1 / _R3), 0.0 - d[1] - d[0] * (1 / _R3), d[2], d[3], d[4]


@inlined
def tensor_at(history: Array, step: int) -> Any:
    """One of a `history` (steps, 6), as a tuple of numbers."""
    return history[step, 0], history[step, 1], history[step, 2], history[step, 3], history[step, 4], history[step, 5]


@inlined
def deviator_at(history: Array, step: int) -> Any:
    return deviator_of(tensor_at(history, step))


@inlined
def five_rows(rows: Array, first: int) -> Any:
    """The deviator of vectors that begins in the row `first`."""
    return (load(rows, first), load(rows, first + 1), load(rows, first + 2), load(rows, first + 3),
            load(rows, first + 4))


@inlined
def dot(a: Any, b: Any) -> Any:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4]


@inlined
def less(a: Any, factor: Any, b: Any) -> Any:
    """a − factor·b."""
    return (a[0] - factor * b[0], a[1] - factor * b[1], a[2] - factor * b[2], a[3] - factor * b[3],
            a[4] - factor * b[4])


@inlined
def third_invariant(d: Any) -> Any:
    xx, yy, zz, xy, yz, xz = tensor_of(d)
    return xx * (yy * zz - yz * yz) - xy * (xy * zz - 2 * yz * xz) - yy * xz * xz


@inlined
def shear_share(d: Any, series: Array) -> Any:
    """The largest shear ÷ √J2 of a deviator of vectors. It is a smooth function of w = √(1 − |cos 3θ|)."""
    j2, j3 = dot(d, d), third_invariant(d)
    cube = j2 * sqrt(j2)
    rest = 1.0 - 1.5 * _R3 * where(j3 > 0.0, j3, 0.0 - j3) / where(cube > 0.0, cube, 1.0)
    x = 2.0 * sqrt(where(rest > 0.0, rest, 0.0)) - 1.0
    share = spread(series[0], x)
    for term in range(1, len(series)):
        share = share * x + series[term]
    return share
