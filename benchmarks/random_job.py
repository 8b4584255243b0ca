"""Points per second of rainflow counting on 3 random channels of 10,000 steps, against a pyLife script, in one run.

Usage: python benchmarks/random_job.py BASELINES.py

BASELINES.py defines `MATERIAL`, `random_job(points, steps)` and `rainflow_script(unit_stress, channels)`.
"""

from __future__ import annotations

import argparse
import resource
import runpy
from functools import partial

import numpy as np
from timing import print_rates

import fatigue_core as fc


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("baselines")
    parser.add_argument("--long", action="store_true", help="only the peak memory on 1,000,000 steps")
    arguments = parser.parse_args()
    baselines = runpy.run_path(arguments.baselines)
    cases, channels = baselines["random_job"](*((2, 1_000_000) if arguments.long else (120, 10_000)))
    material = fc.Material.from_dict(baselines["MATERIAL"])

    def assess(unit_stress: np.ndarray, criterion: str = "normal-stress", **options: str) -> fc.Result:
        return fc.assess(fc.Superposition(unit_stress, channels), material, criterion, counting="rainflow",
                         backend="numba", **options)

    # The script counts the normal stress and has no mean stress rule.
    same_job, script = partial(assess, mean_stress="none"), partial(baselines["rainflow_script"], channels=channels)
    if arguments.long:
        for run in (same_job, partial(assess, criterion="findley"), partial(assess, criterion="dang-van")):
            name = run(cases).criterion
            print(f"Peak memory after {name}: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB",
                  flush=True)
        return
    print_rates([("pyLife script", script, cases[:12]), ("normal-stress, no mean stress rule", same_job, cases),
                 ("normal-stress, Goodman", assess, cases),
                 ("findley", partial(assess, criterion="findley"), cases[:12]),
                 ("dang-van", partial(assess, criterion="dang-van"), cases[:12])])
    print(f"\nThe script's damage is up to {(1 - script(cases[:24]) * same_job(cases[:24]).life).max():.1%} too low.")


if __name__ == "__main__":
    main()
