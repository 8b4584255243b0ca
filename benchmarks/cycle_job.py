"""Points per second on a non-proportional cycle of 32 steps, against a vectorised numpy script, in one run.

Usage: python benchmarks/cycle_job.py BASELINES.py [--all]

BASELINES.py defines the job and the script: `MATERIAL`, `cycle_job(points)` and `findley_script(stress)`.
"""

from __future__ import annotations

import argparse
import runpy
from functools import partial

import numpy as np
from timing import print_rates

import fatigue_core as fc


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("baselines")
    parser.add_argument("--all", action="store_true", help="also time every criterion")
    arguments = parser.parse_args()
    baselines = runpy.run_path(arguments.baselines)
    stress, script = baselines["cycle_job"](40_960), baselines["findley_script"]
    assess = partial(fc.assess, material=fc.Material.from_dict(baselines["MATERIAL"]), backend="numba")
    findley = partial(assess, criterion="findley")
    proportional = stress[:, :1] * np.sin(np.linspace(0, 2 * np.pi, 32, endpoint=False))[:, None]
    jobs = [("findley", findley, stress), ("findley, one thread", partial(findley, threads=1), stress),
            ("findley, proportional", findley, proportional),
            ("findley, numpy back end", partial(findley, backend="numpy"), stress[:4096]),
            ("dang-van", partial(assess, criterion="dang-van"), stress)]
    if arguments.all:
        jobs += [(name, partial(assess, criterion=name), stress[:4096])
                 for name in fc.criteria.names() if name not in ("findley", "dang-van")]
    print_rates([("numpy script", script, stress[:8192]), *jobs])
    error = np.abs(script(stress[:4096]) / findley(stress[:4096]).fatigue_index - 1).max()
    print(f"\nThe script's index is up to {error:.1%} off.")


if __name__ == "__main__":
    main()
