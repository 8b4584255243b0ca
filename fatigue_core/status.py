"""Bit flags, one for each reason a number is capped, estimated, missing or doubtful."""

from __future__ import annotations

import enum
from typing import Any

import numpy as np

from .arrays import Array


class Status(enum.IntFlag):
    """The values are stored in result files, so they never change."""

    INFINITE_LIFE = 1
    CAPPED = 2
    NO_STRESS = 4
    INVALID_STRESS = 8
    YIELDING = 16
    STATIC_FAILURE = 32
    SEVERAL_CYCLES = 64
    LIMIT_ONLY = 128
    RATIOS_HELD = 256
    ESTIMATED_STRENGTH = 512
    LOW_CYCLE = 1024
    FIRST_CYCLE = 2048
    DOUBTFUL_RATIO = 4096


MEANINGS = {
    Status.INFINITE_LIFE: "the load is below the fatigue limit, so life is infinite",
    Status.CAPPED: "a value is capped so that it can be coloured",
    Status.NO_STRESS: "there is no stress to assess",
    Status.INVALID_STRESS: "the stress is NaN or infinite, so there is no result",
    Status.YIELDING: "the peak von Mises stress is above the yield strength; stress criteria assume elastic cycles",
    Status.STATIC_FAILURE: "the peak stress is above the ultimate strength: static failure, whatever the life says",
    Status.SEVERAL_CYCLES: "the history holds several cycles but is taken as one, so the life is unsafe",
    Status.LIMIT_ONLY: "life is finite but unknown (NaN), because a curve has no slope",
    Status.RATIOS_HELD: "the criterion is not valid for the strength ratios at this life or the target life, "
                        "so those of the nearest valid life are used",
    Status.ESTIMATED_STRENGTH: "the pulsating strength is estimated",
    Status.LOW_CYCLE: "life is under 1000 cycles, where S-N curves are extrapolated and stress criteria doubtful",
    Status.FIRST_CYCLE: "the load is above the S-N curve even at one cycle; that cycle is given a life of 1",
    Status.DOUBTFUL_RATIO: "the torsion strength is lower, against the axial, than the criterion was made for; "
                           "tension may then count as helpful",
}


def flag(which: Status, condition: Any) -> Array:
    """The flag's bit where `condition` holds."""
    return np.asarray(condition).astype(np.uint32) * np.uint32(which)


def describe(status: Array) -> list[str]:
    """One line for each flag that is set anywhere, with the number of locations."""
    counts = {flag: np.count_nonzero(status & int(flag)) for flag in Status}
    return [f"At {count} of {status.size} locations {MEANINGS[flag]} (Status {int(flag)})."
            for flag, count in counts.items() if count]
