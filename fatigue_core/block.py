"""One event's stress history at a few points, in the form from which any resolved signal is quickly made."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from types import ModuleType
from typing import NamedTuple

import numpy as np

from .arrays import Array
from .duty_cycle import Event
from .loading import Superposition
from .path import StressPath

# Beyond this, in the material's unit, a number is a solver's marker for "no value", and its powers overflow.
_LARGEST_STRESS = 1e30


class Mixture(NamedTuple):
    """Signals that are not yet worked out: each is its weights times its source's channels, plus its offset."""

    weights: Array  # (rows, channels)
    basis: Array  # (sources, channels, steps)
    source: Array  # (rows,)
    offset: Array  # (rows,)

    @classmethod
    def of(cls, signals: Array) -> Mixture:
        rows = len(signals)
        return cls(np.ones((rows, 1)), np.ascontiguousarray(signals[:, None]), np.arange(rows), np.zeros(rows))


@dataclass(frozen=True, eq=False)
class Block:
    """The applied stress is `cases` (points, channels, 6) times load channels, or else times its own components."""

    cases: Array
    channels: Array | None  # (channels, steps) of a superposition
    residual: Array  # (points, 6)
    path: StressPath  # applied plus residual
    repeats: float

    @property
    def steps(self) -> int:
        return self.path.stress.shape[1]

    @property
    def primitives(self) -> ModuleType:
        return self.path.kernels

    def _basis(self) -> Array:
        """(points or 1, channels, steps)."""
        if self.channels is not None:
            return self.channels[None]
        if "components" not in self.path.memory:
            applied = self.path.stress - self.residual[:, None]
            self.path.memory["components"] = np.ascontiguousarray(applied.transpose(0, 2, 1))
        return self.path.memory["components"]

    def mixture(self, owner: Array, weights: Array, factor: Array) -> Mixture:
        """The components of each `owner`'s stress under its load `factor`, times `weights` (rows, 6)."""
        shares = np.einsum("rci,ri->rc", self.cases[owner], weights) * factor[owner, None]
        return Mixture(np.ascontiguousarray(shares), self._basis(), owner * (self.channels is None),
                       np.einsum("ri,ri->r", self.residual[owner], weights))

    def stress(self, owner: Array, steps: Array, factor: Array) -> Array:
        """The tensors (rows, count, 6) at each `owner`'s `steps` (rows, count)."""
        fixed = self.residual[owner, None]
        stress = self.path.stress[owner[:, None], steps % self.steps]
        return stress if (factor == 1).all() else fixed + factor[owner, None, None] * (stress - fixed)


def blocks_of(events: Sequence[Event], points: slice, residual: Array, to_material: float,
              primitives: ModuleType) -> tuple[list[Block], Array]:
    """Each event at some points, in the material's unit, and which points have no valid stress and are zeroed."""
    fixed = residual[points].astype(float) * to_material
    with np.errstate(invalid="ignore", over="ignore"):
        histories = [np.multiply(event.stress[points], to_material, dtype=float) for event in events]
        squares = sum(np.einsum("psi,psi->p", history, history) for history in [*histories, fixed[:, None]])
    invalid = ~(squares < _LARGEST_STRESS**2)
    fixed[invalid] = 0
    blocks = []
    for event, history in zip(events, histories):
        history[invalid] = 0
        if fixed.any():
            history += fixed[:, None]
        cases, channels = np.broadcast_to(np.eye(6), (len(history), 6, 6)), None
        if isinstance(event.stress, Superposition):
            cases = np.where(invalid[:, None, None], 0, event.stress.unit_stress[points].astype(float)) * to_material
            channels = np.ascontiguousarray(event.stress.channels)
        blocks.append(Block(cases, channels, fixed, StressPath(history, primitives), event.repeats))
    return blocks, invalid
