"""Plain, slow versions of the path measures. They share no code or method with the core."""

from itertools import combinations
from types import SimpleNamespace

import numpy as np
from scipy.optimize import minimize

from .histories import as_matrix


def spiral(count):
    i = np.arange(count) + 0.5
    z, phi = i / count, np.pi * (1 + 5**0.5) * i
    return np.c_[np.sqrt(1 - z * z) * np.cos(phi), np.sqrt(1 - z * z) * np.sin(phi), z]


def smallest_circle(z):
    """Radius and centre for complex paths (planes, steps): the best centre of all pairs and triples."""
    i, j = np.array(list(combinations(range(z.shape[1]), 2))).T
    centres = (z[:, i] + z[:, j]) / 2
    if z.shape[1] > 2:
        i, j, k = np.array(list(combinations(range(z.shape[1]), 3))).T
        b, c = z[:, j] - z[:, i], z[:, k] - z[:, i]
        with np.errstate(all="ignore"):
            centres = np.c_[centres, z[:, i] + (abs(b) ** 2 * c - abs(c) ** 2 * b) / (b.conj() * c - b * c.conj())]
    reach = np.nan_to_num(np.max([abs(centres - step[:, None]) for step in z.T], axis=0), nan=np.inf)
    return reach.min(axis=1), centres[np.arange(len(z)), reach.argmin(axis=1)]


def on_planes(history, normals):
    n = normals / np.linalg.norm(normals, axis=1, keepdims=True)
    u = np.cross(n, [0.36, 0.48, 0.8])
    u /= np.linalg.norm(u, axis=1, keepdims=True)
    traction = np.einsum("sij,pj->psi", as_matrix(history), n)
    normal = np.einsum("psi,pi->ps", traction, n)
    shear = np.einsum("psi,pi->ps", traction, u + 1j * np.cross(n, u))
    radius, centre = smallest_circle(shear)
    top, bottom = normal.max(axis=1), normal.min(axis=1)
    return SimpleNamespace(Ca=radius, Cm=abs(centre), Nmax=top, Na=(top - bottom) / 2, Nm=(top + bottom) / 2,
                           N=normal, shear=shear, centred=abs(shear - centre[:, None]))


def largest(history, formula, planes=3000):
    """The maximum over planes, and the measures there: a dense grid, then shrinking random clouds on its peaks."""
    grid, rng = spiral(planes), np.random.default_rng(0)
    values, peaks = formula(on_planes(history, grid)), []
    for _ in range(8):
        peaks.append(grid[values.argmax()])
        values = np.where(abs(grid @ peaks[-1]) > np.cos(0.1), -np.inf, values)
    peaks = np.array(peaks)
    for size in 0.04 * 0.55 ** np.arange(14):
        cloud = peaks[:, None] + size * np.r_[np.zeros((1, 3)), rng.normal(size=(23, 3))]
        values = formula(on_planes(history, cloud.reshape(-1, 3))).reshape(8, -1)
        peaks = cloud[np.arange(8), values.argmax(axis=1)]
    return values.max(), on_planes(history, peaks[[values.max(axis=1).argmax()]])


def ball_radius(points):
    """The radius of the smallest ball, from a general-purpose optimiser."""
    scale = np.ptp(points, axis=0).max()
    x = (points - points.mean(axis=0)) / scale
    found = minimize(lambda v: v[-1], np.r_[np.zeros(x.shape[1]), 9.0], method="SLSQP", tol=1e-14,
                     constraints={"type": "ineq", "fun": lambda v: v[-1] - ((x - v[:-1]) ** 2).sum(axis=1)})
    return scale * np.linalg.norm(x - found.x[:-1], axis=1).max()
