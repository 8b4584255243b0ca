"""The orientations that a search has tried, and what one full count tells of each."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...support.arrays import Array
from .landscape import Batch, Landscape

# A gate is a whole number of these shares of the largest counted range, up to 70 % of it.
_GATE_STEP, _GATE_STEPS = 0.05, 14


class Peaks(NamedTuple):
    """Orientations at some points, with any number of rows for each."""

    owner: Array  # (rows,)
    orientations: Array  # (6, rows)
    damage: Array  # (rows,), in one repetition
    gate: Array  # (rows,), the least range that a search counts there
    seen: Array  # (rows,), the share of the damage that the cycles above the gate do

    @classmethod
    def joined(cls, *parts: Peaks) -> Peaks:
        return cls(*(np.concatenate(fields, axis=-1) for fields in zip(*parts)))

    def take(self, rows: Array) -> Peaks:
        return Peaks(*(field[..., rows] for field in self))

    def of_points(self, points: Array) -> Peaks:
        return self.take(np.isin(self.owner, points))

    def ranked(self) -> Peaks:
        """The rows sorted by point, and within a point by falling damage."""
        return self.take(np.lexsort((-self.damage, self.owner)))

    def best(self) -> Peaks:
        """Each point's row of most damage."""
        peaks = self.ranked()
        return peaks.take(np.diff(peaks.owner, prepend=-1) > 0)

    def leading(self, most: int, share: float, cosine: float) -> Peaks:
        """The highest separate peaks at each point, ranked.

        Parameters
        ----------
        most
            How many a point keeps at most.
        share
            The share of the point's largest damage that a peak needs.
        cosine
            A peak is dropped if it agrees with a higher one within this cosine.
        """
        peaks = self.ranked()
        chosen: list[Peaks] = []
        largest = peaks.damage[np.searchsorted(peaks.owner, peaks.owner)]
        peaks = peaks.take(peaks.damage >= share * largest)
        while len(chosen) < most and len(peaks.owner):
            first = np.searchsorted(peaks.owner, peaks.owner)
            chosen.append(peaks.take(first == np.arange(len(first))))
            peaks = peaks.take(~are_near(peaks.orientations, peaks.orientations[:, first], cosine))
        return Peaks.joined(*chosen).ranked()


def places_at_point(owner: Array, values: Array) -> Array:
    """Each row's rank among those of its point, from 0 for the largest value."""
    order = np.lexsort((-values, owner))
    places = np.empty(len(order), np.int64)
    places[order] = np.arange(len(order)) - np.searchsorted(owner[order], owner[order])
    return places


def are_near(one: Array, other: Array, cosine: float) -> Array:
    """Whether both the normals and the directions of orientations (6, rows) agree within this `cosine`."""
    products = one * other
    return np.minimum(np.abs(products[:3].sum(axis=0)), np.abs(products[3:].sum(axis=0))) >= cosine


def orientations_near(normal: Array, near: Array, twist: Array | float) -> Array:
    """Orientations (6, rows): each normal, and the direction in its plane closest to `near`, turned on by `twist`."""
    across = np.cross(normal, near, axis=0)
    across /= np.linalg.norm(across, axis=0)
    return np.concatenate([normal, np.cos(twist) * np.cross(across, normal, axis=0) + np.sin(twist) * across])


def appraised(landscape: Landscape, batches: Iterable[Batch], owner: Array, orientations: Array,
              most_loss: float) -> Peaks:
    """The orientations (6, rows) with their damage and their gates, from the `batches` of all their cycles.

    Each gets the highest gate that hides at most the share `most_loss` of its damage.
    """
    counts = []
    largest = np.zeros(len(owner))
    for batch in batches:
        cycles = batch.readings.cycles
        row = batch.rows.start + cycles.row
        size = np.abs(cycles.first - cycles.second)
        starts = first_of_each_row(batch)
        largest[row[starts]] = np.maximum(largest[row[starts]], np.maximum.reduceat(size, starts))
        counts.append((row, size, landscape.damage_of(batch)[0]))
    # The damage of each row by classes of range, and then the damage above each class's lower edge.
    classes = np.zeros(len(owner) * (_GATE_STEPS + 1))
    width = _GATE_STEP * largest
    for row, size, damage in counts:
        place = row * (_GATE_STEPS + 1) + np.minimum(size / width[row], _GATE_STEPS).astype(np.int64)
        classes += np.bincount(place, damage, len(classes))
    above = classes.reshape(len(owner), -1)[:, ::-1].cumsum(axis=1)[:, ::-1]
    seen = (above + 1e-300) / (above[:, :1] + 1e-300)
    chosen = (seen[:, 1:] > 1 - most_loss).sum(axis=1)
    # A cycle on the edge of its class must stay above the gate.
    gate = chosen * width * (1 - 1e-9)
    return Peaks(owner, orientations, above[:, 0], gate, seen[np.arange(len(owner)), chosen])


def first_of_each_row(batch: Batch) -> Array:
    """The place of the first cycle of each of the batch's rows that has any."""
    row = batch.readings.cycles.row
    return np.r_[0, np.flatnonzero(row[1:] != row[:-1]) + 1]
