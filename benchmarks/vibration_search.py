"""The search for the plane under vibration against a plain and far slower one, on random points.

A life over that of the slow search is unsafe. Each seed gives other structures, loads and points.
"""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from typing import Any, NamedTuple
from unittest import mock

import numpy as np
from scipy.spatial.transform import Rotation

import fatigue_core as fc
from fatigue_core.vibration import Assessment, Event, Modes, Sine, Spectrum, planes

HOUR = 3600
#: In seconds. The maps are capped here.
LONGEST_LIFE = 1e12
#: The slow search tries this many random frames, then refines the best that differ by ever smaller random turns.
FRAMES, STARTS, TURNS, ANGLES = 3000, 8, 8, np.radians(np.geomspace(10, 0.1, 30))


class Case(NamedTuple):
    name: str
    structure: Modes
    events: list[Event]
    slope: float
    settings: dict[str, Any]

    def lives(self, criterion: str) -> np.ndarray:
        steel = fc.Material.from_dict({"unit": "MPa", "ultimate_strength": 900,
                                       "axial": {"amplitude": 120, "cycles": 1e6, "slope": self.slope, "knee": 2e6}})
        settings = {"below_knee": "continued", **self.settings}
        return Assessment(self.structure, self.events, steel, criterion=criterion, threads=1, **settings).run().life


def cases(seed: int) -> Iterator[Case]:
    random = np.random.default_rng(seed)

    def structure(points: int, modes: int) -> Modes:
        """A quarter each of the points have a general, a plane, a nearly uniaxial and a one-mode stress."""
        hz = np.sort(np.exp(random.uniform(np.log(20), np.log(900), modes)))
        stress = random.normal(size=(points, modes, 6))
        stress[1::4] *= [1, 1, 0, 1, 0, 0]
        stress[2::4] *= [2, 0.1, 0.1, 0.1, 0.1, 0.1]
        stress[3::4, 1:] *= 0.1
        return Modes(stress * (2 * np.pi * hz[:, None]) ** 2, hz, 0.02)

    def noise(modes: int, loads: int) -> Event:
        psd = [level * (0.5 * np.eye(loads) + 0.5) / loads for level in (0.3, 0.005)]
        return Event(Spectrum([10, 1000], psd), HOUR, random.normal(size=(modes, loads)))

    def sine(modes: int, hz: list[float]) -> Event:
        return Event(Sine(hz, [2.0] * len(hz)), HOUR, random.choice([-1.0, 1.0], modes))

    def mean(points: int, size: float) -> dict[str, Any]:
        return {"static_stress": random.normal(0, size, (points, 6))}

    yield Case("Random, two inputs, slope 6", structure(1000, 10), [noise(10, 2)], 6, {})
    yield Case("The same with a mean, slope 9", structure(1000, 10), [noise(10, 2)], 9, mean(1000, 80))
    yield Case("Random, three stages, a high mean, slopes 12 and 23", structure(400, 5),
               [noise(5, 3) for _ in range(3)], 12, {**mean(400, 160), "below_knee": "haibach"})
    yield Case("Sweep, a mean, slope 9", structure(60, 3), [sine(3, [10, 1000])], 9, mean(60, 80))
    modes = structure(400, 3)
    events = [noise(3, 1), *(sine(3, [hz]) for hz in modes.frequencies)]
    yield Case("Random and three dwells, a fatigue limit", modes, events, 6, {**mean(400, 80), "below_knee": "flat"})
    yield Case("Sweep, a fatigue limit", structure(40, 3), [sine(3, [10, 1000])], 6, {"below_knee": "flat"})
    yield Case("Random, three stages, a mean, slopes 6 and 11", structure(400, 5), [noise(5, 3) for _ in range(3)], 6,
               {**mean(400, 80), "below_knee": "haibach"})


def slow_best_frame(score: planes.Score, shear: bool, aids: planes.Aids) -> np.ndarray:
    """Stands in for `planes.best_frame`. It uses no derivative, no grid and none of the aids."""
    frames = Rotation.random(FRAMES, random_state=0).as_matrix().transpose(1, 2, 0)
    weights = planes.weights_of(frames, shear)
    scores = np.concatenate([score(part[:, :, None], planes.ALL_POINTS) for part in np.array_split(weights, 20, 1)])
    unit = weights / np.sqrt([1, 1, 1, 2, 2, 2])[:, None]
    unit /= np.linalg.norm(unit, axis=0)
    points = np.arange(scores.shape[1])
    starts = []
    for _ in range(STARTS):
        starts.append(scores.argmax(axis=0))
        scores[np.abs(unit.T @ unit[:, starts[-1]]) > 0.9] = -np.inf
    frames = frames[:, :, np.array(starts)]
    random = np.random.default_rng(0)
    for angle in ANGLES:
        turns = Rotation.from_rotvec([np.zeros(3), *random.normal(0, angle / 2, (TURNS, 3))]).as_matrix()
        trials = np.einsum("tab,bcsp->actsp", turns, frames, optimize=True)
        scores = score(planes.weights_of(trials, shear).reshape(6, -1, len(points)), planes.ALL_POINTS)
        scores = scores.reshape(len(turns), STARTS, -1)
        frames = trials[:, :, scores.argmax(axis=0), np.arange(STARTS)[:, None], points]
    return frames[:, :, scores.max(axis=0).argmax(axis=0), points]


def excess_life(case: Case, criterion: str) -> np.ndarray:
    """By how many percent each life is longer than that of the slow search. Lives past the cap are left out."""
    with mock.patch.object(planes, "best_frame", slow_best_frame):
        slow = case.lives(criterion)
    counts = slow < LONGEST_LIFE
    return 100 * (case.lives(criterion)[counts] / slow[counts] - 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=[20, 21])
    jobs = [list(cases(seed)) for seed in parser.parse_args().seeds]
    print("| Load | Points | Normal stress, 99th percentile | At worst | Shear stress, 99th percentile | At worst |")
    print("|---|--:|--:|--:|--:|--:|")
    for alike in zip(*jobs):
        cells = [alike[0].name, f"{sum(case.structure.points for case in alike):,}"]
        for criterion in ("normal-stress", "shear-stress"):
            excess = np.maximum(np.concatenate([excess_life(case, criterion) for case in alike]), 0)
            cells += [f"{np.percentile(excess, 99):.2f} %", f"{excess.max():.2f} %"]
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
