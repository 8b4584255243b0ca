"""Points per second on a non-proportional cycle of 32 steps, against a vectorised numpy script, in one run.

The material is the benchmark steel, whose curves are parallel, unless a row names ck45.
"""

from __future__ import annotations

from functools import partial

import numpy as np
from jobs import cycle_job
from peers import findley_script
from timing import Job, assess, print_rates, switches

import fatigue_core as fc

#: With this factor on the stress, most points fail on ck45.
LOAD = 1.3
SLOW_CRITERIA = ("robert", "plastic-work")
#: Plastic work needs plastic strain, and Lohr-Ellison needs a free surface.
KEYWORDS = {"plastic-work": {"notch_correction": "neuber"}, "lohr-ellison": {"normals": [0, 0, 1]}}


def print_every_criterion(stress: np.ndarray) -> None:
    jobs: list[Job] = [("numpy script", findley_script, stress[:4096])]
    for name in fc.criteria.names():
        points = 4096 if name in SLOW_CRITERIA else 8192
        jobs.append((name, partial(assess, criterion=name, **KEYWORDS.get(name, {})), stress[:points]))
    with_neuber = partial(assess, criterion="fatemi-socie", notch_correction="neuber")
    print_rates([*jobs, ("fatemi-socie, Neuber", with_neuber, stress[:2048])])


def main() -> None:
    arguments = switches(__doc__, all="time every criterion instead")
    stress = LOAD * cycle_job(81_920)
    if arguments.all:
        print_every_criterion(stress)
        return
    findley, papuga = partial(assess, criterion="findley"), partial(assess, criterion="papuga")
    ck45 = fc.Material.load("ck45")
    angle = np.linspace(0, 2 * np.pi, 32, endpoint=False)[:, None]
    proportional = stress[:, :1] * np.sin(angle)
    # The job moves in two directions at each point, which the search makes use of. Further harmonics add four.
    harmonics = np.cos(angle * [1, 2, 3, 4]) * [30, 20, 10, 5]
    some, few = stress[:32_768], stress[:16_384]
    general = some + harmonics @ np.random.default_rng(1).normal(size=(len(some), 4, 6))
    print_rates([
        ("numpy script", findley_script, stress[:8192]),
        ("findley", findley, stress),
        ("findley, ck45", partial(findley, material=ck45), some),
        ("papuga", papuga, some),
        ("papuga, ck45", partial(papuga, material=ck45), some),
        *((name, partial(assess, criterion=name), some) for name in ("fogue", "liu-zenner", "boehme-papuga")),
        ("robert", partial(assess, criterion="robert"), stress[:2048]),
        ("fatemi-socie", partial(assess, criterion="fatemi-socie"), some),
        ("fatemi-socie, Neuber", partial(assess, criterion="fatemi-socie", notch_correction="neuber"), few),
        ("two-curve-energy", partial(assess, criterion="two-curve-energy"), few),
        ("dang-van", partial(assess, criterion="dang-van"), stress),
        ("findley, proportional", findley, proportional),
        ("papuga, ck45, proportional", partial(papuga, material=ck45), proportional),
        ("papuga, ck45, six directions", partial(papuga, material=ck45), general),
        ("findley, one thread", partial(findley, threads=1), some),
        ("findley, numpy back end", partial(findley, backend="numpy"), few),
    ])
    error = np.abs(findley_script(stress[:4096]) / findley(stress[:4096]).fatigue_index - 1).max()
    print(f"\nThe script's index is up to {error:.1%} off.")


if __name__ == "__main__":
    main()
