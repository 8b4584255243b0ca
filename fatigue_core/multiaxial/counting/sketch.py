"""A long history cut down to its large excursions, on which many orientations can be tried in little time."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...support.arrays import Array
from .landscape import Landscape
from .service_load import LoadSequence

#: The steps that a sketch usually keeps of each sequence.
SKETCH_STEPS = 768
# The second signal matters only near its top, so its steps lose their claim this much faster below it.
_STEEPNESS = 1.5
# Small cycles around a top of the second signal are charged with it. So the steps there share its claim, less this much
# for each quick cycle that they lie away from it.
_FALL_BESIDE_TOP = 0.5


def sketch_of(landscape: Landscape, points: Array, orientations: Array, share: Array, kept: int) -> Landscape:
    """The landscape of only those steps at which either signal is far out. A short history is its own sketch.

    Parameters
    ----------
    points : (points,)
        The points for which the sketch will hold.
    orientations : (6, points, count)
        Those in which the signals are looked at.
    share : (points, count)
        The weight of each orientation, up to 1.
    kept
        The steps that are kept of each sequence.
    """
    if all(sequence.stress.steps <= kept for sequence in landscape.load.counted):
        return landscape
    sequences = {}
    for sequence in landscape.load.counted:
        if sequence.stress.steps > kept:
            steps = np.zeros((landscape.load.points, kept), np.int64)
            reach = _reach(landscape, sequence, points, orientations, share)
            steps[points] = np.sort(np.argpartition(reach, -kept, axis=1)[:, -kept:], axis=1)
            strain = None if sequence.strain is None else sequence.strain.at_steps(steps)
            sequences[sequence] = replace(sequence, stress=sequence.stress.at_steps(steps), strain=strain)
    return landscape.with_sequences(sequences)


def _reach(landscape: Landscape, sequence: LoadSequence, points: Array, orientations: Array, share: Array) -> Array:
    """How far out each step lies (points, steps), from 0 at the mean to 1 at the furthest."""
    rows = np.repeat(points, share.shape[1])
    reaches = []
    counted, second = landscape.counter.signals[:2]
    # The counted signal matters on both sides of its mean, and the second only above it.
    for signal, steepness, sides in ((counted, 1, (1, -1)), (second, _STEEPNESS, (1,))):
        history = signal.history(sequence)
        weights, basis, _, _ = signal.on(sequence, rows, orientations.reshape(6, -1))
        weights = weights.reshape(*share.shape, -1)
        source = history.source(points)
        outer = history.outer_steps[points]
        resolved = weights @ basis[source[:, None], :, outer].transpose(0, 2, 1)
        mean = (weights @ history.channel_means[source, :, None])[:, :, 0]
        scale = steepness * share / np.maximum(np.abs(resolved - mean[:, :, None]).max(axis=2), 1e-300)
        scale = np.concatenate([side * scale for side in sides], axis=1)
        offset = np.tile((1 - steepness) * share, len(sides)) - scale * np.tile(mean, len(sides))
        scaled_weights = scale[:, :, None] * np.tile(weights, (1, len(sides), 1))
        reaches.append(history.primitives.envelope(scaled_weights, basis, source, offset))
    cycles_per_step = sequence.stress.quick_cycles()[1][points] / sequence.stress.steps
    return sequence.stress.primitives.with_flanks(reaches[0], reaches[1], _FALL_BESIDE_TOP * cycles_per_step)
