"""Long random loads, duty cycles, and what the published counting methods cannot see."""

import runpy

import numpy as np
import pytest
from scipy.signal import butter, lfilter

import fatigue_core as fc
from fatigue_core.loads.idle_steps import needed_steps
from fatigue_core.multiaxial.diagrams import Diagrams
from support import slow_counting
from support.histories import BACKENDS, F, T, bending_torsion, material, rotated, sloped
from support.paraview_runs import ROOT

BENCHMARK_JOBS = runpy.run_path(str(ROOT / "benchmarks" / "jobs.py"))
STRAIGHT = material(axial={"amplitude": F, "cycles": 1e5, "slope": 7}, pulsating=None, ultimate_strength=1500,
                    torsion={"amplitude": T, "cycles": 1e5, "slope": 7})
XX, YY, _, XY, YZ, _ = np.eye(6)
WAVE = np.array([[0.0], [1], [0], [-1]])


def road(points, channels, steps, seed):
    rng = np.random.default_rng(seed)
    signals = lfilter(*butter(4, 0.2), rng.normal(size=(channels, steps)), axis=1)
    return 70 / channels**0.5 * rng.normal(size=(points, channels, 6)), signals / signals.std()


def count(stress, criterion, steel=STRAIGHT, **settings):
    return fc.assess(stress, steel, criterion, **{"counting": "rainflow", "backend": "numba", **settings})


def overloaded(cases, signals):
    signals[0, 700:703] += [4, 8, 4]
    return cases, signals


SLOW_WAVE = np.sin(np.linspace(0, 4 * np.pi, 1500))
KINDS = {"plain": lambda *job: job, "free surface": lambda cases, signals: (cases * [1, 1, 0, 1, 0, 0], signals),
         "heavy tails": lambda cases, signals: (cases, 0.4 * signals * np.abs(signals)),
         "large mean": lambda cases, signals: (cases, 0.5 * signals + 3), "one overload": overloaded,
         "shifting mean": lambda cases, signals: (cases, 0.5 * signals + np.repeat(2 * np.eye(3), 500, axis=1)),
         "slow and fast": lambda cases, signals: (cases, 0.5 * signals + [[2.5], [0], [0]] * SLOW_WAVE),
         "short": lambda cases, signals: (cases, signals[:, -60:])}


@pytest.mark.parametrize(("kind", "channels"), [*(("plain", each) for each in (1, 2, 8)),
                                                *((kind, 3) for kind in KINDS)])
def test_the_default_search_against_the_thorough_one(kind, channels):
    stress = fc.Superposition(*KINDS[kind](*road(20, channels, 1500, seed=channels)))
    fast, thorough = (count(stress, "findley", search=search) for search in ("fast", "thorough"))
    shortfall = 1 - thorough.life / fast.life
    assert np.mean(shortfall <= 0.03) >= 0.95 and -1e-3 < shortfall.min() <= shortfall.max() <= 0.07


@pytest.mark.parametrize(("kind", "point"), [("one overload", 104), ("one overload", 165), ("shifting mean", 121),
                                             ("slow and fast", 153)])
@pytest.mark.parametrize("steel", [BENCHMARK_JOBS["STEEL"], fc.Material.load("ck45")], ids=["parallel", "ck45"])
def test_unsteady_loads_whose_worst_plane_the_large_excursions_do_not_show(kind, point, steel):
    """A search on those alone is 23 to 43 % short in damage at each of these points, on one of the steels."""
    cases, channels = BENCHMARK_JOBS["KINDS_OF_LOAD"][kind](point + 1)
    fast, thorough = (count(fc.Superposition(cases[point:], channels), "findley", steel, search=search).life
                      for search in ("fast", "thorough"))
    assert thorough / fast > 0.93


@pytest.mark.parametrize(("kind", "point"), [
    ("1 channel", 494), ("1 channel", 526),  # A climb steps past the top.
    ("3 channels", 216), ("500 steps", 377),  # The worst plane is the conjugate of the next worst.
    ("free surface", 421), ("large mean", 63),  # Small cycles beside a top of the normal stress do the damage.
    ("100 steps", 27), ("500 steps", 355), ("500 steps", 1013)])  # The peak is too narrow for the seeds.
def test_the_narrow_peaks_of_a_steep_material_are_found(kind, point):
    """Without the search's remedy for each case, its damage is 10 to 32 % short."""
    cases, channels = BENCHMARK_JOBS["KINDS_OF_LOAD"][kind](point + 1)
    stress = fc.Superposition(cases[point:], channels)
    fast, thorough = (count(stress, "findley", fc.Material.load("ck45"), search=search).life
                      for search in ("fast", "thorough"))
    assert thorough / fast > 0.93


def test_the_safety_factor_follows_the_plane_that_a_mean_stress_takes_over():
    """By Goodman's rule a mean weighs more under more load. The plane of the given load puts a factor 5 % too high."""
    cases, channels = BENCHMARK_JOBS["KINDS_OF_LOAD"]["large mean"](2040)
    fast, thorough = (count(fc.Superposition(cases[2000:], channels), "normal-stress", BENCHMARK_JOBS["STEEL"],
                            search=search).safety_factor for search in ("fast", "thorough"))
    assert (fast / thorough).max() < 1.01


def test_the_largest_normal_range_under_a_shifting_mean_is_found():
    cases, channels = BENCHMARK_JOBS["KINDS_OF_LOAD"]["shifting mean"](340)
    fast, thorough = (count(fc.Superposition(cases[300:], channels), "normal-stress", BENCHMARK_JOBS["STEEL"],
                            search=search).life for search in ("fast", "thorough"))
    assert (thorough / fast).min() > 0.93


@pytest.mark.parametrize(("criterion", "steel"), [("findley", STRAIGHT), ("findley", fc.Material.load("ck45")),
                                                  ("papuga", sloped()), ("dang-van", sloped())])
def test_the_back_ends_agree_on_a_long_history(criterion, steel):
    stress = fc.Superposition(*road(3, 3, 1200, seed=2))
    fast, plain = (count(stress, criterion, steel, backend=backend) for backend in BACKENDS[::-1])
    assert fast.life == pytest.approx(plain.life, rel=0.03)
    assert fast.safety_factor == pytest.approx(plain.safety_factor, rel=3e-3)


@pytest.mark.parametrize("backend", BACKENDS)
def test_on_a_straight_line_the_count_in_six_directions_is_rainflow(backend):
    signal = 60 + 100 * road(1, 1, 600, seed=3)[1][0]
    damage = sum(((abs(a - b) / 2 / 3**0.5 + (3 * T / F - 3**0.5) * max(a, b) / 3).clip(0, 10 * T / F * abs(a - b) / 2)
                  / T)
                 ** 7 for *_, a, b in np.array(slow_counting.closed_cycles(signal))) / 1e5
    assert count(rotated(signal[None, :, None] * XX, 1), "crossland", backend=backend).life == pytest.approx(1 / damage)


@pytest.mark.parametrize("criterion", ["crossland", "dang-van", "papadopoulos", "tresca"])
def test_leaving_out_the_inner_steps_of_a_cycle_changes_nothing(criterion, monkeypatch):
    stress, registry = fc.Superposition(*road(6, 4, 1500, seed=4)), fc.criteria.definition._REGISTRY
    thinned = count(stress, criterion).life
    monkeypatch.setitem(registry, criterion, fc.criteria.Criterion(**{**vars(registry[criterion]),
                                                                      "reads_outer_steps": False}))
    assert thinned == pytest.approx(count(stress, criterion).life, rel=2e-3)


@pytest.mark.parametrize("criterion", ["findley", "robert", "dang-van"])
def test_steps_on_a_straight_way_are_dropped_exactly(criterion):
    cases, corners = road(2, 2, 40, seed=5)
    dense = np.array([np.interp(np.arange(0, 39.1, 0.25).repeat(2), np.arange(40), each) for each in corners])
    assert np.array_equal(dense[:, needed_steps(dense)], corners)
    assert count(fc.Superposition(cases, dense), criterion).life == pytest.approx(
        count(np.einsum("pci,cs->psi", cases, dense), criterion).life, rel=0.01)


def test_the_range_between_events_has_its_own_share():
    forward, reverse = (side * 450 * XX + 20 * WAVE * XX for side in (1, -1))
    duty = fc.DutyCycle([fc.Event("forward", forward[None], 3), fc.Event("reverse", reverse[None], 1)])
    result = count(duty, "von-mises", mean_stress="none")
    assert result.life == pytest.approx(1e5 * (F / 470) ** 7)
    assert result.extra["DamageShare (between events)"] == pytest.approx(1)


@pytest.mark.parametrize("criterion", ["normal-stress", "von-mises"])
def test_a_rare_event_brings_its_range_only_when_it_occurs(criterion):
    driving, parked = fc.Event("driving", 200 * WAVE[None] * XX, 10), fc.Event("parked", [[800 * XX]], 0.01)
    result = count(fc.DutyCycle([driving, parked]), criterion, mean_stress="none")
    assert 1e5 / result.life == pytest.approx(9.99 * (200 / F) ** 7 + 0.01 * (500 / F) ** 7, rel=1e-4)


def test_projected_counting_flags_the_load_that_it_cannot_see():
    severe = fc.Event("severe", 400 * WAVE[None] * XY, 1)
    mild = [fc.Event(str(number), 60 * WAVE[None] * each, 1000) for number, each in enumerate((XX, YY))]
    alone, together = (count(fc.DutyCycle(events), "von-mises", counting="projected")
                       for events in ([severe], [*mild, severe]))
    assert not alone.status[0] & fc.Status.MAY_BE_UNSAFE and together.status[0] & fc.Status.MAY_BE_UNSAFE
    assert any("two directions" in line and "Use rainflow" in line for line in together.warnings)
    assert count(fc.DutyCycle([*mild, severe]), "von-mises").life <= alone.life


@pytest.mark.parametrize("criterion", ["findley", "matake", "von-mises"])
def test_equivalent_stress_flags_an_out_of_phase_load(criterion):
    stress = np.concatenate([bending_torsion(420, 240, lag=lag) for lag in (0, 90)])
    result = count(stress, criterion, counting="equivalent-stress")
    assert ((result.status & fc.Status.MAY_BE_UNSAFE) > 0).tolist() == [False, True]
    assert any("out of phase" in line and "Use rainflow" in line for line in result.warnings)


@pytest.mark.parametrize("steady", [250 * XY, -400 * (XX + YY), 300 * YZ])
def test_a_steady_stress_does_not_falsify_the_signed_von_mises_range(steady):
    result = count(rotated((440 * WAVE * XX + steady)[None], 2), "von-mises", counting="equivalent-stress")
    assert result.life == pytest.approx(1e5 * (F / 440) ** 7)


@pytest.mark.parametrize("name", ["ck45", "7075-t651"])
@pytest.mark.parametrize("target", [1e2, 1e8])
def test_equivalent_stress_returns_the_torsion_test_at_any_target(name, target):
    steel = fc.Material.load(name)
    result = count(steel.torsion.at(5.0) * WAVE[None] * XY, "findley", steel, counting="equivalent-stress",
                   target_life=target)
    assert result.life == pytest.approx(1e5, rel=0.01)


@pytest.mark.parametrize("counting", ["none", "rainflow"])
@pytest.mark.parametrize("criterion", ["findley", "crossland"])
def test_a_small_cycle_on_a_large_mean_is_held_to_its_ceiling(criterion, counting):
    result = count(rotated((800 * XX + 4 * WAVE * XX)[None], 3), criterion, counting=counting)
    assert result.life == pytest.approx(1e5 * (F / 40) ** 7, rel=0.01)
    assert bool(result.status[0] & fc.Status.MOSTLY_STEADY) == (counting == "none")


def test_the_ceiling_is_taken_plane_by_plane():
    """The plane of the mean stress has no amplitude. Turned from it by θ, the shear amplitude is 20·sin θ."""
    angle = np.linspace(0, np.pi / 2, 100_001)
    shear, kappa = 20 * np.sin(angle), F / T
    index = np.minimum(2 * np.sqrt(kappa - 1) * shear + (2 - kappa) * 500 * np.cos(angle) ** 2, 20 * shear).max() / F
    found = fc.assess(rotated((500 * XX + 20 * WAVE * YZ)[None], 4), STRAIGHT, "findley", target_life=1e5).fatigue_index
    assert index * (1 - 5e-3) < found[0] < 1.05 * index


@pytest.mark.parametrize("criterion", ["findley", "dang-van"])
def test_the_diagrams_hold_the_cycles_that_gave_the_life(criterion):
    diagrams = Diagrams(fc.Superposition(*road(1, 3, 1500, seed=6)), STRAIGHT, criterion, counting="rainflow")
    cycles, amplitudes = diagrams.life_curve().lines["Cycles until failure"]
    assert np.diff(np.r_[0, cycles[1::2]]) @ (amplitudes[1::2] / F) ** 7 / 1e5 == pytest.approx(1, rel=1e-3)


def test_a_formula_of_ones_own_is_not_taken_for_a_quadratic(monkeypatch):
    """It agrees with Matake's under tension only."""
    monkeypatch.setattr(fc.criteria.definition, "_REGISTRY", dict(fc.criteria.definition._REGISTRY))
    fc.criteria.register("no-credit", "No Credit", "A test", plane="max-damage", linear=True)(
        lambda plane, s: plane.Ca / s.t + 0.5 * np.maximum(plane.Nmax, 0) / s.f)
    result = count((250 * WAVE * XY - 900 * (XX + YY + np.eye(6)[2]))[None], "no-credit")
    assert result.life == pytest.approx(1e5 * (T / 250) ** 7, rel=1e-3)
