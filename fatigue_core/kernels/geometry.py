"""Constants and branch-free arithmetic that both back ends use.

Each function works element by element, on numpy arrays of any one shape or, compiled, on vector registers. A vector is
a tuple of its three components.
"""

from __future__ import annotations

from typing import Any

import numpy as np

# How the amplitude of a shear path is measured. RESOLVED is the root of twice the mean squared half range
# over all directions, which equals the others on a straight path. NO_SHEAR leaves all shear out, as 0.
CIRCLE, CHORD, HULL, RESOLVED, NO_SHEAR = range(5)
# Orientations, over a quarter turn, of the boxes around the path that HULL and RESOLVED use.
BOX_ANGLES = np.arange(24) * np.pi / 48
# The smallest circle or ball grows until no squared distance exceeds its squared radius by more than the tolerance's
# factor. It takes in one more point in each pass.
CIRCLE_TOLERANCE, SINGLE_CIRCLE_TOLERANCE = 1 + 1e-12, 1 + 1e-6
CIRCLE_PASSES = 64
BALL_TOLERANCE = 1 + 1e-10
BALL_PASSES = 500
# Added to the Gram matrix, so that a support of dependent points gives a long step in place of a singular solve.
BALL_RIDGE = 1e-13
#: Offsets (2, 6) in radians, along a plane's two tangents, of the planes from which a Newton step is worked out.
#: The columns are in the order of the arguments of `newton_step`.
STENCIL = 1e-4 * np.array([[0, 1, -1, 0, 0, 1], [0, 0, 0, 1, -1, 1]])
_LONGEST_STEP = 0.1  # radians
NEWTON_STEPS = 6
#: The search for a plane starts from 48 cells, four by four on three faces of a cube. This is the largest
#: angle between a first cell's centre and any plane in it; the skewed cells at the cube's corners set it.
FIRST_CELL_RADIUS = 0.82 * np.pi / 8
#: A point with more living cells than this is flat to within the tolerance, and they are split no further.
MOST_LIVING_CELLS = 16_384
#: How often a cell is split into four at most.
FINEST_LEVEL = 7
#: The share of a criterion's value by which the best cell may fall short of the true peak.
SEARCH_TOLERANCE = 1e-3
#: How far a search goes: up a peak that is likely to be the highest, up the highest to within the tolerance, or up
#: every peak that may be the highest. `BEST_VALUE` is `BEST_PEAK` for a plane that is not reported.
LIKELY_PEAK, BEST_PEAK, TIED_PEAKS, BEST_VALUE = range(4)
#: The share of a cell's margin by which the two bounds of its value may lie apart.
BOUND_SLACK = 0.1
#: Tied peaks are told apart on cells whose margin is this many times finer than the tolerance. But more rivals than
#: `RIDGE_CELLS` lie on a ridge, which finer cells would not part into peaks.
TIE_REFINEMENT, RIDGE_CELLS = 12, 100
#: What a sum is searched for: its largest value, the least factor on the load at which it reaches 1, or the least life.
FOR_INDEX, FOR_FACTOR, FOR_LIFE = range(3)
#: How often, on one level of cells, a sum for a limit takes new weights at most.
MOST_REWEIGHTINGS = 6
#: No sum in singles comes near this, and they can hold its square.
UNREACHABLE = 1e6
#: A factor on the load counts as infinite from this one on.
MOST_LOAD_FACTOR = 1e30
#: The centre of the shear path turns sharply where its circle changes support, so shear measured from it has creases.
#: Their slope is taken as this many times the largest shear amplitude. That is no bound; it is set by trials against a
#: search with a far wider allowance.
CENTRE_KINK = 1.0
#: The products of plane measures whose means over all planes have a kernel.
MEAN_PRODUCTS = ("Ca Ca", "Na Na", "Nm Nm", "Ca Na", "Ca Nm", "Na Nm", "Ca Cm", "Na Na Nm", "Ca Ca Cm Cm")
#: The precision of a sum in singles, which is scaled to about 1.
SINGLE_NOISE = 3e-6
#: A climb on held cycles tries turns about these axes (3, 8), given in the frame of normal, direction and their cross.
CLIMB_AXES = np.concatenate([np.eye(3), -np.eye(3), 3**-0.5 * np.array([[1, -1]] * 3)], axis=1)
#: The size of that climb's first turn and of its last, each as the tangent of half its angle.
FIRST_TURN, LAST_TURN = 0.04, 4e-4
MOST_TURNS = 48
#: A turn must raise the held cycles' level by this factor, so that round-off moves nothing along a ridge.
LEAST_GAIN = 1 + 1e-9
#: A shear cycle is a mere ripple if it is below this share of the normal component's range over its span.
#: See `counting.plane_counters`.
LEADING_SHARE = 0.2
#: A search needs a slope to follow even where damage is 1 or 0. So for ranking, ln(damage) goes on rising with
#: ln(index) by this slope where life is under one cycle.
FIRST_CYCLE_SLOPE = 5.0
#: Likewise, ln(damage) drops by this much at the fatigue limit, and has this slope below it.
BELOW_LIMIT_DROP = 25.0
BELOW_LIMIT_SLOPE = 20.0
#: Of two chords within this factor of each other's squared length, the earlier one counts.
CHORD_TIE = 1 + 1e-9


def where(condition: Any, yes: Any, no: Any) -> Any:
    """As `np.where`. `lanes` teaches numba this function for vector registers."""
    return np.where(condition, yes, no)


def tangents(x: Any, y: Any, z: Any) -> tuple[Any, Any]:
    """Two unit vectors at right angles to each other and to the unit normal (x, y, z)."""
    sign = where(z >= 0.0, 1.0, -1.0)
    a = -1.0 / (sign + z)
    b = x * y * a
    return (1.0 + sign * x * x * a, sign * b, 0.0 - sign * x), (b, sign + y * y * a, 0.0 - y)


def coarse_shear_factor(level: int) -> float:
    """The largest shear amplitude on any plane is taken as this many times the largest on the cells of a level."""
    return 1 + 0.1 / 2**level


def same_peak_cosine(level: int, is_ridge: bool) -> float:
    """Rivals that are closer than this to a better cell of their level belong to its peak."""
    return np.cos((1.5 if is_ridge else 2.5) * FIRST_CELL_RADIUS / 2**level)


def shortest_step(reach: int) -> float:
    """The Newton step, in radians, at which a climb ends. The value then lacks about twice its square."""
    if reach == LIKELY_PEAK:
        return 5e-3
    return 5e-4 if reach == BEST_VALUE else 5e-5


def under_load(terms: Any, factor: Any) -> tuple[Any, Any, Any, Any]:
    """Ca, Ca², Na and Nmax under a factor on the load; or their weights in a sum, with that factor taken into them."""
    return terms[0] * factor, terms[1] * factor * factor, terms[2] * factor, terms[3] * factor


def limit_factor(weights: Any, terms: Any) -> Any:
    """The factor on the load at which a sum of Ca, Ca², Na and Nmax reaches 1, up to `MOST_LOAD_FACTOR`."""
    linear = weights[0] * terms[0] + weights[2] * terms[2] + weights[3] * terms[3]
    quadratic = weights[1] * terms[1]
    # The inverse of the factor is (√(linear² + 4·quadratic) + linear)/2. In this form no digits cancel.
    total = np.sqrt(linear * linear + 4 * quadratic) + np.abs(linear)
    inverse = 2 * quadratic / (total + 1e-300) + np.maximum(linear, 0.0)
    return 1 / np.maximum(inverse, 1 / MOST_LOAD_FACTOR)


def cell_centres(cells: Any, level: int) -> Any:
    """The centres (3, cells), on a face of the cube, of some `cells` of a level. For numpy alone.

    The 48·4^level cells of a level tile all planes: three faces of a cube, in equal angles. Cell i splits into cells
    4i to 4i + 3 of the next level.
    """
    face, place = np.divmod(cells, 16 * 4**level)
    centres = np.ones((3, len(cells)))
    for axis in (0, 1):
        index = sum(((place >> (2 * bit + axis)) & 1) << bit for bit in range(level + 2))
        centres[(face + axis) % 3, np.arange(len(cells))] = np.tan(((index + 0.5) / (4 << level) - 0.5) * np.pi / 2)
    return centres


def squared_cell_radius(x: Any, y: Any, z: Any, level: int) -> Any:
    """A bound on the squared angle between a cell's centre and any plane in it.

    (x, y, z) is the centre on a face of the cube, so one of them is 1. Most cells are a third smaller, in this square,
    than those at the cube's corners, and are ruled out that much sooner.
    """
    xx, yy, zz, product = x * x, y * y, z * z, x * y * z
    square = xx + yy + zz
    # The longer diagonal, in the metric of the sphere at the centre.
    skew = where(product > 0.0, product, 0.0 - product)
    diagonal = (1.0 + xx) * (1.0 + yy) * (1.0 + zz) * (0.5 + 0.5 * square + skew)
    half_width = np.pi / (16 << level)
    # The second factor allows for the change of that metric across the cell.
    return half_width**2 * (1 + half_width) * diagonal / (square * square)


def resolving_weights(n: Any, m: Any) -> tuple[Any, Any, Any, Any, Any, Any]:
    """The weights of a tensor's six components in m·σ·n."""
    return (n[0] * m[0], n[1] * m[1], n[2] * m[2],
            n[0] * m[1] + n[1] * m[0], n[1] * m[2] + n[2] * m[1], n[0] * m[2] + n[2] * m[0])


def turned(n: Any, d: Any, x: Any, y: Any, z: Any) -> tuple[Any, Any]:
    """A normal `n` and a direction `d` in its plane, both turned by one rotation.

    The rotation is given as the Gibbs vector x·n + y·d + z·(n × d): it lies along the axis, and its length is the
    tangent of half the angle.
    """
    e = (n[1] * d[2] - n[2] * d[1], n[2] * d[0] - n[0] * d[2], n[0] * d[1] - n[1] * d[0])
    scale = 2.0 / (1.0 + x * x + y * y + z * z)
    nn, nd, ne = 1.0 - scale * (y * y + z * z), scale * (x * y + z), scale * (x * z - y)
    dn, dd, de = scale * (x * y - z), 1.0 - scale * (x * x + z * z), scale * (y * z + x)
    return ((nn * n[0] + nd * d[0] + ne * e[0], nn * n[1] + nd * d[1] + ne * e[1], nn * n[2] + nd * d[2] + ne * e[2]),
            (dn * n[0] + dd * d[0] + de * e[0], dn * n[1] + dd * d[1] + de * e[1], dn * n[2] + dd * d[2] + de * e[2]))


def circle_through_origin(ax: Any, ay: Any, bx: Any, by: Any) -> tuple[Any, Any, Any, Any, Any]:
    """The circle through the origin, a and b if their triangle is acute, else the one on the diameter to a.

    Returns the squared radius, the centre, and the second support point (b, or a again).
    """
    aa, bb, ab = ax * ax + ay * ay, bx * bx + by * by, ax * bx + ay * by
    cross = ax * by - ay * bx
    acute = (ab > 0.0) & (ab < aa) & (ab < bb) & (cross * cross > 1e-14 * aa * bb)
    half = 0.5 / where(acute, cross, 1.0)
    x = where(acute, (by * aa - ay * bb) * half, 0.5 * ax)
    y = where(acute, (ax * bb - bx * aa) * half, 0.5 * ay)
    return x * x + y * y, x, y, where(acute, bx, ax), where(acute, by, ay)


def grown_circle(support: Any, px: Any, py: Any) -> tuple[Any, Any, Any, Any]:
    """The smallest circle around three support points and a point p outside their circle.

    It passes through p, and is the largest of the circles on a diameter or an acute triangle that do.
    `support` is x and y of the first point, of the second and of the third. Returns the squared radius, x and y of
    the centre, and the new support.
    """
    ax, ay, bx, by = support[0] - px, support[1] - py, support[2] - px, support[3] - py
    cx, cy = support[4] - px, support[5] - py
    best, x, y, vx, vy = circle_through_origin(ax, ay, bx, by)
    ux, uy = ax, ay
    for sx, sy, tx, ty in ((bx, by, cx, cy), (cx, cy, ax, ay)):
        square, x2, y2, tx2, ty2 = circle_through_origin(sx, sy, tx, ty)
        larger = square > best
        best, x, y = where(larger, square, best), where(larger, x2, x), where(larger, y2, y)
        ux, uy, vx, vy = where(larger, sx, ux), where(larger, sy, uy), where(larger, tx2, vx), where(larger, ty2, vy)
    return best, x + px, y + py, (px, py, ux + px, uy + py, vx + px, vy + py)


def largest_box_diagonal(ax: Any, ay: Any, bx: Any, by: Any) -> tuple[Any, Any]:
    """The largest squared diagonal, over all its turns, of a box whose sides span the chords a and b.

    Returns m and s, where that square is m + √s. The caller takes the root, since each back end has its own.
    """
    xx, yy, xy = ax * ax + by * by, ay * ay + bx * bx, ax * ay - bx * by
    return 0.5 * (xx + yy), 0.25 * (xx - yy) * (xx - yy) + xy * xy


def newton_step(centre: Any, east: Any, west: Any, north: Any, south: Any, corner: Any) -> tuple[Any, Any]:
    """The step toward a peak, in radians along the two tangents, from the values on the `STENCIL`.

    It is damped where it could pass the longest step, as on a ridge.
    """
    h = STENCIL[0, 1]
    # The gradient, and then the second derivatives with their signs reversed.
    gu, gv = (east - west) / (2 * h), (north - south) / (2 * h)
    uu, vv = (2 * centre - east - west) / h**2, (2 * centre - north - south) / h**2
    uv = (east + north - centre - corner) / h**2
    least_curvature = (uu + vv) / 2 - np.sqrt((uu - vv) * (uu - vv) / 4 + uv * uv)
    damping = np.maximum(np.sqrt(gu * gu + gv * gv) / _LONGEST_STEP - least_curvature, 0)
    determinant = (uu + damping) * (vv + damping) - uv * uv
    # No step is taken without a positive determinant. numba runs this on plain numbers, for which `where` is not known.
    scale = (determinant > 0) / np.maximum(determinant, 1e-300)
    return ((vv + damping) * gu - uv * gv) * scale, ((uu + damping) * gv - uv * gu) * scale
