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
    INTERIOR = 8192
    NOTCH_CORRECTED = 16384
    LOOP_ESTIMATED = 32768
    RESIDUAL_RELAXED = 65536
    ADMISSIBLE_ABOVE_YIELD = 131072
    NO_RESIDUAL_HELPS = 262144
    NOT_ASSESSED = 524288
    TOO_THIN = 1048576
    MAY_BE_UNSAFE = 2097152
    MOSTLY_STEADY = 4194304
    OUTSIDE_TABLE = 8388608
    COARSE_MESH = 16777216
    READ_OUT_BLOCKED = 67108864
    COARSE_AT_TOE = 134217728
    SHARP_EDGE = 268435456


MEANINGS = {
    Status.INFINITE_LIFE: "the load is below the fatigue limit, so life is infinite",
    Status.CAPPED: "a value is capped so that it can be coloured",
    Status.NO_STRESS: "there is no stress to assess",
    Status.INVALID_STRESS: "the stress is NaN or infinite, so there is no result",
    Status.YIELDING: "the peak von Mises stress is above the yield strength, but the cycle is taken as elastic",
    Status.STATIC_FAILURE: "the peak stress is above the ultimate strength: static failure, whatever the life says",
    Status.SEVERAL_CYCLES: "the history holds several cycles but is taken as one, so the life is unsafe",
    Status.LIMIT_ONLY: "life is finite but unknown (NaN), because a curve has no slope",
    Status.RATIOS_HELD: "the criterion is not valid for the strength ratios at this life or the target life, "
                        "so those of the nearest valid life are used",
    Status.ESTIMATED_STRENGTH: "a strength that the material lacks is estimated",
    Status.LOW_CYCLE: "life is under 1000 cycles, where S-N curves are extrapolated and stress criteria doubtful",
    Status.FIRST_CYCLE: "the load is above the S-N curve even at one cycle; that cycle is given a life of 1",
    Status.DOUBTFUL_RATIO: "the torsion strength is lower, against the axial, than the criterion was made for; "
                           "tension may then count as helpful or harmless",
    Status.INTERIOR: "there is no free surface, so the worst orientation of one counts, and what needs one is NaN",
    Status.NOTCH_CORRECTED: "the notch correction lowers the stress by over 1 %, so stress and strain are estimates",
    Status.LOOP_ESTIMATED: "the steps do not trace the hysteresis loop, so a Masing loop over their range stands in",
    Status.RESIDUAL_RELAXED: "part of the residual stress has relaxed",
    Status.ADMISSIBLE_ABOVE_YIELD: "the admissible residual stress is larger than the metal can hold",
    Status.NO_RESIDUAL_HELPS: "no residual stress reaches the target life",
    Status.NOT_ASSESSED: "there is no result, since only the surface is assessed",
    Status.TOO_THIN: "the point at the critical distance lies outside the mesh, so the surface's stress is used",
    Status.MAY_BE_UNSAFE: "the method is known to overstate life for such a load",
    Status.MOSTLY_STEADY: "the amplitude is so small beside the mean stress that the index is held to ten times the "
                          "amplitude's own",
    Status.OUTSIDE_TABLE: "a table is read beyond its rows (of life, mean stress, temperature or stress gradient), so "
                          "the strength is an estimate",
    Status.COARSE_MESH: "the mesh is too coarse for the stress gradient, so it and the support factor are uncertain",
    Status.READ_OUT_BLOCKED: "a read-out point lies off the plate or past another weld, so that side of the toe has "
                             "no result",
    Status.COARSE_AT_TOE: "the mesh at the weld's toe is too coarse for the method, so the stress may be too low",
    Status.SHARP_EDGE: "a hot spot lies on a sharp re-entrant edge, where the stress depends on the mesh",
}


def flag(which: Status, condition: Any) -> Array:
    """The flag's bit where `condition` holds."""
    return np.asarray(condition).astype(np.uint32) * np.uint32(which)


def counts(status: Array) -> Array:
    """The number of locations with each flag, in the order of `Status`, and then that of all locations."""
    present = int(np.bitwise_or.reduce(status, axis=None, initial=0))
    by_flag = [np.count_nonzero(status & int(bit)) if present & bit else 0 for bit in Status]
    return np.array([*by_flag, status.size])


def describe(status: Array) -> list[str]:
    """One line for each flag that is set anywhere, with the number of locations."""
    return describe_counts(counts(status))


def describe_counts(counted: Array) -> list[str]:
    """As `describe`, from the result of `counts`."""
    return [f"At {count} of {counted[-1]} locations {MEANINGS[bit]} (Status {int(bit)})."
            for bit, count in zip(Status, counted) if count]
