"""The eight laws of docs/laws.md, over every criterion and counting method, in random frames.

A case takes the two back ends in turn from one law to the next, and law 8 holds one against the other. A method that
cannot keep a law must say so with MAY_BE_UNSAFE wherever it errs on the unsafe side.
"""

import zlib
from typing import NamedTuple

import numpy as np
import pytest

import fatigue_core as fc
from support.histories import BACKENDS, random_history, rotated, sloped

# Assumed constants. The curves are not parallel, and the knees lie beyond most lives of these tests.
METAL = sloped(youngs_modulus=200_000, poisson_ratio=0.3, cyclic={"K": 1300, "n": 0.12},
               strain_life={"sigma_f": 1400, "b": -0.1, "epsilon_f": 0.4, "c": -0.6},
               shear_strain_life={"tau_f": 900, "b": -0.095, "gamma_f": 0.8, "c": -0.58})
# The default search finds a damage within 7 % of the largest.
SEARCH = 1.07
WAVE = np.sin(np.arange(16) * np.pi / 8)[:, None]


class Case(NamedTuple):
    criterion: str
    counting: str
    notch_correction: str = "none"
    switch: str = "none"

    def __str__(self):
        return "-".join(part for part in self if part != "none")

    def seed(self, law):
        return zlib.crc32(str(self).encode()) % 1000 + law

    def assess(self, law, stress, **changes):
        settings = {"counting": self.counting, "notch_correction": self.notch_correction, "target_life": 1e4,
                    "backend": BACKENDS[self.seed(law) % 2]}
        # In this metal Brown-Miller weighs normal strain so heavily that a short history has peaks a degree wide, which
        # the default search can miss; see docs/performance.md.
        if self.criterion == "brown-miller":
            settings.update(search="thorough", backend="numba")
        if self.switch != "none":
            settings[self.switch] = True
        settings.update(changes)
        return fc.assess(stress, METAL, self.criterion, **settings)


def all_cases():
    for criterion in map(fc.criteria.get, fc.criteria.names()):
        correction = "neuber" if criterion.reads_loops else "none"
        yield from (Case(criterion.name, counting, correction) for counting in ("none", "rainflow"))
        # Of the criteria that average over planes, which are slow to project, Fogue's stands for all.
        if not criterion.plane and (criterion.name == "fogue" or not criterion.averages_planes):
            yield Case(criterion.name, "projected", correction)
    for name in ("findley", "matake", "mcdiarmid", "carpinteri-spagnoli", "von-mises"):
        yield Case(name, "equivalent-stress")
    for name in ("smith-watson-topper", "fatemi-socie", "walker"):
        yield from (Case(name, counting, "glinka") for counting in ("none", "rainflow"))
    yield from (Case("two-curve-energy", counting, "neuber", "path_factor") for counting in ("none", "rainflow"))


every_case = pytest.mark.parametrize("case", list(all_cases()), ids=str)
every_counted_case = pytest.mark.parametrize("case", [case for case in all_cases() if case.counting != "none"], ids=str)


def ellipses(points, seed):
    """One cycle at each point, out of phase and with a mean, at about the fatigue strength."""
    first, second, mean = np.random.default_rng(seed).normal(size=(3, points, 1, 6))
    first /= fc.tensors.von_mises(first)[:, :, None]
    return 420 * first * WAVE + 60 * second * np.roll(WAVE, 4) + 30 * mean


def load_for(case, points, seed):
    return ellipses(points, seed) if case.counting == "none" else 1.3 * random_history(points, 20, seed)


def is_flagged(result):
    return (result.status & fc.Status.MAY_BE_UNSAFE) > 0


@every_case
def test_1_more_load_gives_less_life_without_jumps(case):
    scales = 1.01 ** np.arange(6)
    result = case.assess(1, scales[:, None, None] * load_for(case, 1, case.seed(1)))
    finite = result.life < np.inf
    assert (np.diff(finite.astype(int)) >= 0).all()
    falls = result.life[finite][:-1] / result.life[finite][1:]
    assert (falls > 1).all()
    # At a knee the slope doubles, and the fall with it.
    assert (np.abs(np.diff(np.log(falls))) < np.log(SEARCH) + np.log(falls[1:]) / 2).all()


@every_counted_case
def test_2_another_event_never_lengthens_life(case):
    seed = case.seed(2)
    severe = fc.Event("severe", load_for(case, 2, seed), 2)
    mild = [fc.Event("ripple", 0.2 * ellipses(2, seed + 1), 1000),
            fc.Event("parked", 0.4 * ellipses(2, seed + 2)[:, :1], 0.3)]
    alone, together = (case.assess(2, fc.DutyCycle(events)) for events in ([severe], [mild[0], severe, mild[1]]))
    assert ((together.life <= SEARCH * alone.life) | is_flagged(together)).all()


@pytest.mark.parametrize("component", range(7))
@pytest.mark.parametrize("criterion", ["crossland", "dang-van", "findley", "papuga", "kandil-brown-miller", "zamrik"])
def test_2_no_direction_of_load_is_lost_beside_harmless_ones(criterion, component):
    case, directions = Case(criterion, "rainflow"), np.r_[np.eye(6), [[2, 2, 2, 0, 0, 0]]]
    knocks = np.tile(np.r_[np.zeros(18), 1, -1], 4)[:, None] * 350 * directions[component]
    angle = np.arange(80)[:, None] * np.pi / 40
    slow = 40 * (np.sin(angle) * directions[(component + 1) % 6] + np.cos(angle) * directions[(component + 3) % 6])
    alone, together = case.assess(component, rotated(np.array([knocks, knocks + slow]), component)).life
    # The slow load also shifts the mean of each knock, which may help a little.
    assert together < 1.5 * alone < np.inf


@every_counted_case
def test_3_a_duty_cycle_is_its_signal(case):
    seed, repeats = case.seed(3), (3, 1, 2)
    means = 70 * np.random.default_rng(seed).normal(size=(3, 2, 1, 6))
    events = [fc.Event(str(number), mean + 0.7 * random_history(2, 8, seed + number), times)
              for number, (mean, times) in enumerate(zip(means, repeats))]
    signal = np.concatenate([np.tile(event.stress, (1, event.repeats, 1)) for event in events], axis=1)
    duty, joined = case.assess(3, fc.DutyCycle(events)), case.assess(3, signal)
    assert ((np.abs(duty.life / joined.life - 1) < 0.1) | is_flagged(duty)).all()


@every_case
def test_4_a_steady_stress_does_no_damage(case):
    steady = np.repeat(ellipses(3, case.seed(4))[:, 4:5], 3, axis=1)
    result = case.assess(4, steady)
    assert (result.life == np.inf).all() and (result.safety_factor > 1e6).all()


@every_counted_case
def test_4_noise_does_not_decide_the_life(case):
    seed = case.seed(4)
    # The integral criteria work out hundreds of planes for each cycle.
    steps = 100 if fc.criteria.get(case.criterion).averages_planes or case.counting == "projected" else 1000
    cycle = np.zeros((3, steps, 6))
    cycle[:, :, 0] = 400 + 330 * np.sin(np.linspace(0, 2 * np.pi, steps, endpoint=False))
    noise = 0.73 * np.random.default_rng(seed).normal(size=(steps, 6))
    cycle[1, :, 3] += noise[:, 0]
    cycle[2] += noise
    clean, *noisy = case.assess(4, rotated(cycle, seed), backend="numba").life
    assert noisy == pytest.approx([clean, clean], rel=0.15)


@every_case
def test_5_life_does_not_depend_on_the_target_life(case):
    stress = load_for(case, 2, case.seed(5))
    short, long = (case.assess(5, stress, target_life=target).life for target in (1e2, 1e8))
    assert short == pytest.approx(long, rel=5e-3)


@every_case
def test_6_the_safety_factor_put_back_gives_the_target_life(case):
    stress = load_for(case, 2, case.seed(6)) * np.array([0.4, 1.0])[:, None, None]
    residual = rotated(np.array([[0.0] * 6, [-90, 40, 0, 0, 0, 0]]), case.seed(6))
    factor = case.assess(6, stress, residual_stress=residual).safety_factor
    at_limit = case.assess(6, factor[:, None, None] * stress, residual_stress=residual)
    assert at_limit.life == pytest.approx(1e4, rel=5e-3 if case.counting == "none" else SEARCH - 1)


@pytest.mark.parametrize("rate", [0, 0.05])
@pytest.mark.parametrize("case", [Case("crossland", "none"), Case("findley", "none"), Case("findley", "rainflow"),
                                  Case("dang-van", "rainflow"), Case("smith-watson-topper", "none", "neuber")], ids=str)
def test_6_with_relaxation(case, rate):
    stress = rotated(WAVE * np.array([[[300, 0, 0, 50, 0, 0]], [[560, 0, 0, 0, 0, 0]]]), 6)
    settings = {"residual_stress": rotated(np.array([-400, -400, 0, 0, 0, 0]), 6), "relaxation": True,
                "relaxation_rate": rate, "target_life": 1e5, "backend": "numba"}
    factor = case.assess(6, stress, **settings).safety_factor
    assert case.assess(6, factor[:, None, None] * stress, **settings).life == pytest.approx(1e5, rel=0.02)


@every_counted_case
def test_7_counting_one_cycle_gives_its_life(case):
    stress = np.concatenate([1.2 * ellipses(3, case.seed(7)), rotated(WAVE * [[[0, 0, 0, 300, 0, 0]]] + 60, 7)])
    options = {"plane": "max-damage"} if "plane" in fc.criteria.get(case.criterion).options else {}
    one, counted = case.assess(7, stress, counting="none", **options), case.assess(7, stress)
    ratio = counted.life / one.life
    assert ((ratio < 1.3) | is_flagged(counted)).all()
    # Susmel-Lazzarin keeps to its own plane in one cycle, and Ganjidoust has a mean stress rule of his own.
    if case.criterion != "susmel-lazzarin" and case.counting != "equivalent-stress":
        assert (ratio > 1 / 1.3).all()


@every_case
def test_8_frame_order_threads_and_back_end_do_not_matter(case):
    stress, order = load_for(case, 3, case.seed(8)), [2, 0, 1]
    first = case.assess(8, stress, backend="numba")
    second = case.assess(8, rotated(stress[order], case.seed(8)), backend="numpy", threads=1)
    assert second.life == pytest.approx(first.life[order], rel=0.02)
    assert second.safety_factor == pytest.approx(first.safety_factor[order], rel=2e-3)
    assert case.assess(8, stress[1:2], backend="numba").life == pytest.approx(first.life[1:2], rel=1e-6)
