"""Predicts the SAE keyhole tests under constant amplitude, prints the comparison, and draws docs/images/keyhole.png.

The tests' tables are not part of the project. Give the folder that holds sae_keyhole_constant.csv and
sae_keyhole_materials.csv.
"""

from __future__ import annotations

import argparse
import csv
from pathlib import Path
from typing import NamedTuple

import numpy as np

import fatigue_core as fc

# Nominal stress in MPa for each kN, times the stress concentration: as the tables' source has them, and as another has.
NOTCH_STRESS_PER_KN, OTHER_STRESS_PER_KN = 11.265 * 3.12, 11.2 * 3.0
CRITERIA = ("smith-watson-topper", "principal-strain")
PICTURE = Path(__file__).resolve().parents[1] / "docs" / "images" / "keyhole.png"


class Test(NamedTuple):
    steel: fc.Material
    #: The largest and the least load, in kN.
    loads: tuple[float, float]
    cycles: float


def read_tests(folder: Path) -> list[Test]:
    def rows(name: str) -> list[dict[str, str]]:
        lines = (folder / f"sae_keyhole_{name}.csv").read_text(encoding="utf-8").splitlines()
        return list(csv.DictReader(line for line in lines if not line.startswith("#")))

    steels = {row["steel"]: fc.Material.from_dict({
        "name": row["steel"], "unit": "MPa", "youngs_modulus": float(row["E"]), "poisson_ratio": 0.3,
        "strain_life": {key: float(row[key]) for key in ("sigma_f", "b", "epsilon_f", "c")},
        "cyclic": {key: float(row[key]) for key in ("K", "n")}}) for row in rows("materials")}
    return [Test(steels[row["steel"]], (float(row["load_max_N"]) / 1000, float(row["load_min_N"]) / 1000),
                 float(row["reversals_total"]) / 2) for row in rows("constant")]


def predicted(test: Test, criterion: str, stress_per_kn: float = NOTCH_STRESS_PER_KN,
              method: str = "incremental") -> float:
    """Cycles to a crack, from a uniaxial elastic stress at the notch's root and Neuber's rule."""
    elastic = np.outer(test.loads, [stress_per_kn, 0, 0, 0, 0, 0])[None]
    # The incremental method keeps the stress uniaxial, as the textbooks' form of the rule does.
    result = fc.assess(elastic, test.steel, criterion, notch_correction="neuber", notch_method=method)
    return float(result.life[0])


def table(tests: list[Test]) -> list[str]:
    """The rows of the manual's table."""
    rows = []
    for criterion in CRITERIA:
        for stress in (NOTCH_STRESS_PER_KN, OTHER_STRESS_PER_KN):
            ratios = np.array([predicted(test, criterion, stress) / test.cycles for test in tests])
            within = np.count_nonzero((ratios >= 1 / 3) & (ratios <= 3))
            rows.append(f"| `{criterion}` | {stress:.1f} | {np.median(ratios):.2f} | {ratios.min():.2f} "
                        f"| {ratios.max():.2f} | {within} of {len(tests)} |")
    return rows


def draw(tests: list[Test]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(5, 4.6), dpi=110, constrained_layout=True)
    axes, ends = figure.add_subplot(), np.array([10, 1e7])
    for factor, style in ((1, "-"), (3, ":"), (1 / 3, ":")):
        axes.loglog(ends, factor * ends, color="0.5", linestyle=style, linewidth=1)
    for place, steel in enumerate(dict.fromkeys(test.steel.name for test in tests)):
        for is_reversed, marker, kind in ((True, "o", "reversed"), (False, "^", "tensile mean")):
            own = [test for test in tests if test.steel.name == steel and (sum(test.loads) == 0) == is_reversed]
            axes.loglog([test.cycles for test in own], [predicted(test, CRITERIA[0]) for test in own],
                        f"C{place}{marker}", label=f"{steel}, {kind}")
    axes.set(xlabel="Test: cycles to the end of crack growth", ylabel="Predicted: cycles to a crack", xlim=ends,
             ylim=ends, title="Neuber with Smith-Watson-Topper (dotted: factor 3)")
    axes.title.set_fontsize(10)
    axes.legend()
    figure.savefig(PICTURE)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    tests = read_tests(parser.parse_args().folder)
    print("| Criterion | MPa/kN | Median | Least | Largest | Within a factor 3 |\n|---|--:|--:|--:|--:|--:|")
    print("\n".join(table(tests)))
    draw(tests)


if __name__ == "__main__":
    main()
