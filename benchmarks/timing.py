"""Rates of several jobs, as ratios to the first."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence

import numpy as np


def print_rates(jobs: Sequence[tuple[str, Callable[[np.ndarray], object], np.ndarray]]) -> None:
    """Each job is a name, a function and its points. It counts its best of three runs, after one that compiles."""
    print("| Job | Points/s | Times the script |\n|---|--:|--:|")
    rates = []
    for name, run, points in jobs:
        run(points[:2])
        seconds = []
        for _ in range(3):
            start = time.perf_counter()
            run(points)
            seconds.append(time.perf_counter() - start)
        rates.append(len(points) / min(seconds))
        print(f"| {name} | {rates[-1]:,.{int(rates[-1] < 1000)}f} | {rates[-1] / rates[0]:.2f} |", flush=True)
