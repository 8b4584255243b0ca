"""How far the default search's counted damage falls short of the thorough search's, on several kinds of load."""

from __future__ import annotations

import numpy as np
from jobs import KINDS_OF_LOAD, STEEL
from timing import assess, switches

import fatigue_core as fc

CK45 = fc.Material.load("ck45")
#: With the number of points for each kind of load.
JOBS = {"findley": ("findley", STEEL, 160), "findley on ck45": ("findley", CK45, 60),
        "papuga": ("papuga", STEEL, 40), "papuga on ck45": ("papuga", CK45, 20),
        "normal-stress": ("normal-stress", STEEL, 40), "smith-watson-topper": ("smith-watson-topper", STEEL, 40),
        "fatemi-socie": ("fatemi-socie", STEEL, 40)}
#: The search was tuned on the points before this one, so they are left out.
TUNED_ON = 2000


def errors(kind: str, criterion: str, material: fc.Material, points: int) -> np.ndarray:
    """The shares (2, points) by which the damage is too low, and the safety factor too high."""
    cases, channels = KINDS_OF_LOAD[kind](TUNED_ON + points)
    fast, thorough = (assess(fc.Superposition(cases[TUNED_ON:], channels), material=material, criterion=criterion,
                             counting="rainflow", search=search) for search in ("fast", "thorough"))
    return np.array([1 - thorough.life / fast.life, fast.safety_factor / thorough.safety_factor - 1])


def print_table(heading: str, rows: dict[str, np.ndarray]) -> None:
    print(f"| {heading} | Points | Median | Within 3 % | Beyond 7 % | Worst | Worst safety factor |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for name, (damage, factor) in rows.items():
        print(f"| {name} | {damage.size:,} | {100 * np.median(damage):.2f} % | {100 * np.mean(damage <= 0.03):.1f} % | "
              f"{np.sum(damage > 0.07)} | {100 * damage.max():.1f} % | {100 * factor.max():.1f} % |")
    print()


def main() -> None:
    switches(__doc__)
    found = {(kind, name): errors(kind, *job) for kind in KINDS_OF_LOAD for name, job in JOBS.items()}
    print_table("Load", {kind: np.hstack([found[kind, name] for name in JOBS]) for kind in KINDS_OF_LOAD})
    print_table("Criterion", {name: np.hstack([found[kind, name] for kind in KINDS_OF_LOAD]) for name in JOBS})


if __name__ == "__main__":
    main()
