"""Life and crack plane of the anti-roll bar by five criteria, as in Ganjidoust and Shariyat's Tables 1 and 2.

Run it with .venv/bin/python after scripts/demo. The bar and its loads are invented, so the figures match the
paper's in kind only.
"""

from __future__ import annotations

import argparse
from pathlib import Path

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy

import fatigue_core as fc
from fatigue_vtk.life_filter import FatigueLifeFilter
from fatigue_vtk.picture import save_life_maps
from fatigue_vtk.readers import open_result
from fatigue_vtk.readers.frd import FrdFile
from fatigue_vtk.writing import check_destination, write_result

SAMPLES = Path(__file__).resolve().parents[1] / "sample_data"
BAR, ROAD = SAMPLES / "antiroll_bar.frd", SAMPLES / "antiroll_road.csv"
CRITERIA = ("von-mises", "findley", "matake", "mcdiarmid", "carpinteri-spagnoli")
REVERSED_ROLL_KN = 2.0
FROM_ABOVE = np.array([[1, 0, 0], [0, 0.8, 0.6], [0, -0.6, 0.8]])


def print_table(title: str, comparison: fc.Comparison, nodes: np.ndarray) -> None:
    print(f"\n{title}\n{'Criterion':22}{'Life':>10}{'Node':>7}{'Theta':>7}{'Phi':>7}")
    for name, result in comparison.results.items():
        worst = result.life.argmin()
        plane = f"{result.theta[worst]:7.1f}{result.phi[worst]:7.1f}" if np.isfinite(result.theta[worst]) else ""
        print(f"{fc.criteria.get(name).label:22}{result.life[worst]:10.3g}{nodes[worst]:7}{plane}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=Path("demo_output"), help="folder for the map")
    parser.add_argument("--nodes", type=int, default=40, help="how many nodes get the search over planes on the road")
    arguments = parser.parse_args()
    arguments.out.mkdir(parents=True, exist_ok=True)
    check_destination(arguments.out / "antiroll_bar.vtu", [])

    steel, bar = fc.Material.load("ck45"), FrdFile(str(BAR))
    cases = np.stack([values for step in range(3) for name, _, values in bar.read(step) if name == "STRESS"], axis=1)
    reversed_roll = fc.loading.static_cycle(cases[:, 0], REVERSED_ROLL_KN)
    print_table(f"Reversed roll of {REVERSED_ROLL_KN:g} kN; life in cycles, on the plane of most damage",
                fc.compare(reversed_roll, steel, CRITERIA, plane="max-damage"), bar.node_ids)

    reader, road = open_result(BAR), FatigueLifeFilter()
    road.SetInputConnection(reader.GetOutputPort())
    road.configure(criterion="von-mises", material="ck45", loads=ROAD, counting="equivalent-stress")
    life_map = road.run()
    # Counting on every plane of every node would take an hour, so the quick von Mises map picks the nodes.
    worst = vtk_to_numpy(life_map.GetPointData().GetArray("Life")).argsort()[:arguments.nodes]
    history = fc.loads.read_loads(ROAD, ["roll", "longitudinal", "lateral"]).applied_to(cases[worst])
    print_table(f"Random road, at the {len(worst)} nodes that von Mises finds worst; life in blocks of 40 s",
                fc.compare(history, steel, CRITERIA, counting="equivalent-stress"), bar.node_ids[worst])

    write_result(life_map, arguments.out / "antiroll_bar.vtu")
    save_life_maps({"Signed von Mises stress, Goodman's rule": life_map}, "Anti-roll bar of Ck45 on a random road",
                   arguments.out / "antiroll_bar.png", FROM_ABOVE, "Life in blocks of 40 s (grey: above 1e9)", 1e9)
    print(f"\nWrote antiroll_bar.vtu and antiroll_bar.png in {arguments.out}")


if __name__ == "__main__":
    main()
