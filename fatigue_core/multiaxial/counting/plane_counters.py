"""What is counted on one plane: the resolved shear, the normal component, or Ganjidoust's equivalent stress.

An orientation is a column of six numbers: a normal, and a direction in its plane. A counter reads two signals there.
Each of its cycles comes with a few readings, the values of those signals at certain times, from which its index
follows.

A criterion of shear counts whichever signal leads. A ripple of shear has several nested cycles whose spans all hold one
large swing of the normal component, and each would be charged with that whole swing. So where the shear range is under
`LEADING_SHARE` of that swing, the cycle counts only as itself, and the swing is left to a count of the normal
component.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ...criteria.calibration import Calibration
from ...kernels.geometry import LEADING_SHARE, resolving_weights
from ...loads.cycles import Cycles, Mixture
from ...measures.planes.measures import PlaneMeasures
from ...measures.strain.path import StrainMeasures
from ...support.arrays import Array
from .history import History, noise_ceiling
from .miner import CycleIndex
from .service_load import LoadSequence

# A ripple of shear beside a leading normal component reaches a little past the share from which shear leads.
RIPPLE_SHARE = 1.25 * LEADING_SHARE


class Signal(NamedTuple):
    """A component of the stress or of the strain on a plane: the shear in one direction, or the normal one."""

    of_strain: bool
    is_shear: bool

    def history(self, sequence: LoadSequence) -> History:
        return sequence.cycled if self.of_strain else sequence.stress

    def on(self, sequence: LoadSequence, owner: Array, orientations: Array) -> Mixture:
        """The signal in each of `orientations` (6, rows), at the points `owner` (rows,)."""
        normal, direction = orientations[:3], orientations[3:]
        weights = resolving_weights(normal, direction if self.is_shear else normal)
        return self.history(sequence).signals(owner, np.array(weights).T)


SHEAR_STRESS = Signal(of_strain=False, is_shear=True)
NORMAL_STRESS = Signal(of_strain=False, is_shear=False)
SHEAR_STRAIN = Signal(of_strain=True, is_shear=True)
NORMAL_STRAIN = Signal(of_strain=True, is_shear=False)


class Readings(NamedTuple):
    """Counted cycles, and the value (cycles,) and the time (cycles,) of each of their readings.

    The first two readings are of the counted signal at its turning points. The next two are mostly the second signal's
    top and bottom over the span.
    """

    cycles: Cycles
    values: list[Array]
    times: list[Array]


class Counter:
    """Counts the first of its `signals`, and takes the extremes of the second over each cycle's span."""

    name: str
    signals: tuple[Signal, ...]
    #: For each reading, which of the signals it is of.
    signal_of: tuple[int, ...] = (0, 0, 1, 1)
    #: The angle through which the direction turns before the damage repeats.
    turn = np.pi
    #: Whether damage jumps where cycles pair up differently, as it does if a second signal is read over their spans.
    has_jumps = True
    #: Whether `read` depends on the strengths.
    reads_strengths = False
    #: Whether its readings are just the two turning points and the second signal's extremes.
    reads_levels_only = True
    #: Whether it reads the two turning points alone.
    reads_turns_only = False
    #: The shares of the counted range, and of the second signal's, that are the amplitudes in a cycle's ceiling.
    ceiling_shares = (0.5, 0.0)
    #: What the counted signal is multiplied by in a diagram.
    shown_as = 1.0

    def __init__(self, calibration: Calibration) -> None:
        self.calibration = calibration

    @property
    def gates_shear(self) -> bool:
        """Whether the user's gate is a share of the largest shear range, and not of the largest normal one."""
        return self.signals[0].is_shear and self.turn == np.pi

    @property
    def lead(self) -> float:
        """The share of the second signal's range below which a cycle is a ripple; 0 if none is."""
        return LEADING_SHARE if self.ceiling_shares[1] else 0.0

    def read(self, sequence: LoadSequence, signals: tuple[Mixture, ...], least: Array, strengths: Any) -> Readings:
        """The cycles whose range is at least `least` (rows,). `strengths` are those at the rows' typical lives."""
        cycles = Cycles.of(signals[0], sequence.stress.primitives, sequence.repeating, least, signals[1])
        return Readings(cycles, [cycles.first, cycles.second, cycles.top, cycles.bottom],
                        [cycles.start, cycles.turn, cycles.top_at, cycles.bottom_at])

    def likely_readings(self, means: list[Array], amplitudes: list[Array], correlation: Array) -> list[Array]:
        """The readings of a cycle in which both signals have these means and amplitudes, for ranking the seeds."""
        return [means[0] + amplitudes[0], means[0] - amplitudes[0], means[1] + amplitudes[1], means[1] - amplitudes[1]]

    def measures(self, values: list[Array]) -> Any:
        """The measures that the criterion's formula reads, from the `values` of the readings."""
        raise NotImplementedError

    def index(self, values: list[Array], noise_floor: Array) -> CycleIndex:
        """The formula, within the ceiling of the counted amplitude and of the second signal's."""
        calibration = self.calibration
        plane = self.measures(values)
        of_range, of_second = self.ceiling_shares
        if not (calibration.criterion.reads_mean or of_second):
            return lambda strengths: calibration.published_formula(plane, strengths)
        amplitude = of_range * np.abs(values[0] - values[1])
        if of_second:
            swing = values[2] - values[3]
            ceiling = noise_ceiling(amplitude, np.maximum(noise_floor, self.lead * swing), of_second * swing)
        else:
            ceiling = noise_ceiling(amplitude, noise_floor)
        return lambda strengths: np.minimum(calibration.published_formula(plane, strengths),
                                            ceiling * (1 / calibration.axial_strength(strengths)))


class ShearStress(Counter):
    name = "resolved shear stress"
    signals = (SHEAR_STRESS, NORMAL_STRESS)
    ceiling_shares = (1.0, 0.5)

    def measures(self, values: list[Array]) -> PlaneMeasures:
        first, second, top, bottom = values[:4]
        amplitude = 0.5 * np.abs(first - second)
        return PlaneMeasures(amplitude, 0.5 * np.abs(first + second), top, bottom, amplitude, top)


class ShearStressAtWorstInstant(ShearStress):
    """For a criterion that reads shear and normal stress at the instant when their weighted sum is largest."""

    signal_of = (0, 0, 1, 1, 0, 1)
    reads_strengths = True
    reads_levels_only = False

    def read(self, sequence: LoadSequence, signals: tuple[Mixture, ...], least: Array, strengths: Any) -> Readings:
        cycles, values, times = super().read(sequence, signals, least, strengths)
        assert self.calibration.criterion.instant_weight
        weight = np.full(len(least), self.calibration.criterion.instant_weight(strengths), float)

        def with_tops_of_sum(sign_of_shear: float) -> Cycles:
            total = _weighted_sum(signals, np.full(len(least), sign_of_shear), weight)
            return Cycles.of(signals[0], sequence.stress.primitives, sequence.repeating, least, total)

        # At the worst instant the shear may lie on either side of its mean.
        above, below = with_tops_of_sum(1.0), with_tops_of_sum(-1.0)
        instant = np.where(above.top - cycles.mean >= below.top + cycles.mean, above.top_at, below.top_at)
        return Readings(cycles, [*values, *(signal.at(cycles.row, instant) for signal in signals)],
                        [*times, instant, instant])

    def likely_readings(self, means: list[Array], amplitudes: list[Array], correlation: Array) -> list[Array]:
        return [*super().likely_readings(means, amplitudes, correlation), means[0] + amplitudes[0],
                means[1] + np.abs(correlation) * amplitudes[1]]

    def measures(self, values: list[Array]) -> PlaneMeasures:
        first, second, _, _, shear_then, normal_then = values
        return super().measures(values)._replace(Ct=np.abs(shear_then - (first + second) / 2), Nt=normal_then)


class _OfNormalAlone(Counter):
    """A counter that reads no second signal, so that no direction matters."""

    signal_of = (0, 0)
    turn = 0.0
    has_jumps = False
    reads_levels_only = False
    reads_turns_only = True

    def read(self, sequence: LoadSequence, signals: tuple[Mixture, ...], least: Array, strengths: Any) -> Readings:
        cycles = Cycles.of(signals[0], sequence.stress.primitives, sequence.repeating, least)
        return Readings(cycles, [cycles.first, cycles.second], [cycles.start, cycles.turn])

    def likely_readings(self, means: list[Array], amplitudes: list[Array], correlation: Array) -> list[Array]:
        return super().likely_readings(means, amplitudes, correlation)[:2]


class NormalStress(_OfNormalAlone):
    name = "normal stress"
    signals = (NORMAL_STRESS, NORMAL_STRESS)

    def measures(self, values: list[Array]) -> PlaneMeasures:
        top = np.maximum(*values)
        no_shear = np.zeros(len(values[0]))
        return PlaneMeasures(no_shear, no_shear, top, np.minimum(*values), no_shear, top)


class ShearStrain(Counter):
    name = "resolved shear strain"
    shown_as = 2.0

    def __init__(self, calibration: Calibration) -> None:
        super().__init__(calibration)
        if calibration.criterion.second_term == "Nmax":
            self.signals = (SHEAR_STRAIN, NORMAL_STRESS)
            self.ceiling_shares = (1.0, 0.0)
        else:
            self.signals = (SHEAR_STRAIN, NORMAL_STRAIN)
            self.ceiling_shares = (1.0, 0.5)

    def measures(self, values: list[Array]) -> StrainMeasures:
        first, second, top, bottom = values
        # The range of the tensor's shear is the amplitude of the engineering shear.
        gamma = np.abs(first - second)
        if self.signals[1].of_strain:
            return StrainMeasures(gamma, 0.5 * (top - bottom), 0 * top)
        return StrainMeasures(gamma, 0 * top, top)


class NormalStrain(Counter):
    name = "normal strain"
    signals = (NORMAL_STRAIN, NORMAL_STRESS)
    turn = 0.0

    def measures(self, values: list[Array]) -> StrainMeasures:
        amplitude = 0.5 * np.abs(values[0] - values[1])
        return StrainMeasures(0 * amplitude, amplitude, values[2])


class LeadingNormal(Counter):
    """For a criterion of shear: counts the normal component, with the ripple of shear over each cycle's span."""

    has_jumps = reads_levels_only = False

    def __init__(self, calibration: Calibration) -> None:
        super().__init__(calibration)
        self._of_strain = calibration.criterion.reads_strain
        self.name = "normal strain" if self._of_strain else "normal stress"
        self.signals = (NORMAL_STRAIN, SHEAR_STRAIN) if self._of_strain else (NORMAL_STRESS, SHEAR_STRESS)

    def measures(self, values: list[Array]) -> Any:
        top, bottom = np.maximum(*values[:2]), np.minimum(*values[:2])
        shear, middle = self._shear(values, RIPPLE_SHARE * (top - bottom))
        if self._of_strain:
            return StrainMeasures(shear, 0.5 * (top - bottom), 0 * top)
        return PlaneMeasures(0.5 * shear, middle, top, bottom, 0.5 * shear, top)

    def _shear(self, values: list[Array], most: Array) -> tuple[Array, Array]:
        """The range of the shear, up to `most`, and the size of its mean."""
        return np.minimum(np.abs(values[2] - values[3]), most), 0.5 * np.abs(values[2] + values[3])


class LeadingNormalBound(_OfNormalAlone, LeadingNormal):
    """An upper bound on `LeadingNormal`, as if each cycle had the largest ripple.

    It needs no direction, so it tells cheaply where that count can be spared.
    """

    def _shear(self, values: list[Array], most: Array) -> tuple[Array, Array]:
        return most, 0 * most


class EquivalentStress(Counter):
    """Counts the signed equivalent stress, with the constants of each point's typical life.

    Each cycle's amplitude and mean are then worked out at its two turning points, with the constants of its own life.
    A root of squares has no sign, and to give it one would make false ranges wherever that sign flips. So its two terms
    are counted as their plain sum, which has the same turning points under a proportional load.
    """

    name = "equivalent stress"
    signals = (SHEAR_STRESS, NORMAL_STRESS)
    turn = 2 * np.pi
    reads_strengths = True
    reads_levels_only = False

    def __init__(self, calibration: Calibration, own_formula: Any) -> None:
        """`calibration` has the form of `equivalent_stress.in_uniaxial_form`; `own_formula` is the criterion's."""
        super().__init__(calibration)
        self._own_formula = own_formula
        # Only a root of squares makes a positive stress of a negative shear.
        self._is_root = bool(self._equivalent(-1.0, 0.0, calibration.curves.at(5.0)) > 0)

    def read(self, sequence: LoadSequence, signals: tuple[Mixture, ...], least: Array, strengths: Any) -> Readings:
        of_shear, of_normal = (np.full(len(least), weight, float) for weight in self._weights(strengths))
        counted = _weighted_sum(signals, of_shear, of_normal)
        cycles = Cycles.of(counted, sequence.stress.primitives, sequence.repeating, least)
        times = [cycles.start, cycles.turn, cycles.start, cycles.turn]
        values = [signals[signal].at(cycles.row, time) for signal, time in zip(self.signal_of, times)]
        return Readings(cycles, values, times)

    def likely_readings(self, means: list[Array], amplitudes: list[Array], correlation: Array) -> list[Array]:
        return super().likely_readings(means, [amplitudes[0], correlation * amplitudes[1]], correlation)

    def index(self, values: list[Array], noise_floor: Array) -> CycleIndex:
        shear_a = (values[0] - values[1]) / 2
        normal_a = (values[2] - values[3]) / 2
        shear_m = values[0] - shear_a
        normal_m = values[2] - normal_a
        ceiling = noise_ceiling(np.maximum(2 * np.abs(shear_a), np.abs(normal_a)), noise_floor)

        def index(strengths: Any) -> Array:
            a, b = self._weights(strengths)
            amplitude = a * shear_a + b * normal_a
            mean = a * shear_m + b * normal_m
            if self._is_root:
                # Only that part of the mean counts which lies along the cycle. Where the two terms cancel in the sum,
                # the cycle is that of another direction.
                root = np.hypot(a * shear_a, b * normal_a) + 1e-300
                mean = np.sign(amplitude) * (a * a * shear_a * shear_m + b * b * normal_a * normal_m) / root
                amplitude = np.minimum(root, np.abs(amplitude))
            top = mean + np.abs(amplitude)
            bottom = mean - np.abs(amplitude)
            uniaxial = PlaneMeasures(0 * top, 0 * top, top, bottom, 0 * top, top)
            return np.minimum(self.calibration.published_formula(uniaxial, strengths), ceiling / strengths.f)

        return index

    def _equivalent(self, shear: float, normal: float, strengths: Any) -> Any:
        """The criterion's equivalent stress on a plane with this shear amplitude and this steady normal stress."""
        plane = PlaneMeasures(*np.array([shear, 0, normal, normal, shear, normal]))
        return strengths.f * self._own_formula(plane, strengths)

    def _weights(self, strengths: Any) -> tuple[Any, Any]:
        """The weights of the shear and of the normal stress in the equivalent stress."""
        return self._equivalent(1.0, 0.0, strengths), self._equivalent(0.0, 1.0, strengths)


def _weighted_sum(signals: tuple[Mixture, ...], of_first: Array, of_second: Array) -> Mixture:
    """The sum of two signals over one basis, with a weight (rows,) for each."""
    first, second = signals
    return first._replace(weights=of_first[:, None] * first.weights + of_second[:, None] * second.weights,
                          offset=of_first * first.offset + of_second * second.offset)
