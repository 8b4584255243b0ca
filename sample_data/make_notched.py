"""Make notched_kt13.frd and notched_kt17.frd: round bars along X with a groove, bent about Z."""

import argparse
from pathlib import Path

import numpy as np
from round_bar import Bar, disc, solve, stations

from fatigue_vtk.readers import open_result

LENGTH, RADIUS, ROOT_RADIUS = 50.0, 9.0, 8.0
# Chosen so that the computed stress concentration in bending is the one in the name.
GROOVE_RADII = {"notched_kt13": 7.5, "notched_kt17": 2.45}
NOMINAL_STRESS = 240.0
MOMENT = NOMINAL_STRESS * np.pi * ROOT_RADIUS**3 / 4
# Young's modulus is Akrache and Lu's; Poisson's ratio is assumed.
ELASTIC = ["*ELASTIC", "162200, 0.3"]


def notched_bar(groove_radius, refine=1, around=24):
    half_width = np.sqrt(groove_radius**2 - (groove_radius - RADIUS + ROOT_RADIUS) ** 2)
    breaks = np.array([0, half_width / 2, half_width, half_width + 1.5, half_width + 6.5, LENGTH / 2])
    half = stations(breaks, refine * np.array([3, 2, 2, 2, 2]))

    def place(x, section):
        depth = np.sqrt(max(groove_radius**2 - x**2, 0))
        radius = min(RADIUS, ROOT_RADIUS + groove_radius - depth)
        return np.column_stack([np.full(len(section), x), radius * section])

    return Bar(disc(around, 4 * refine, growth=3 ** (1 / refine)), np.concatenate([-half[:0:-1], half]), place)


def solve_specimen(target, bar, moments, material=ELASTIC, overlays=()):
    """A step for each end moment (3,) in N·mm: about X it twists, about Z it bends."""
    ends = -LENGTH / 2, LENGTH / 2
    steps = [bar.load(ends[1], moment=moment) - bar.load(ends[0], moment=moment) for moment in moments]
    solve(target, "Notched round bar of FGS cast iron (mm, N, MPa)", bar, bar.supports(*ends), material, steps,
          displacements=True, overlays=overlays)


def stress_concentration(path):
    """The largest axial stress of a solved bar, divided by the nominal one."""
    reader = open_result(path)
    reader.Update()
    return reader.GetOutputDataObject(0).GetPointData().GetArray("STRESS").GetRange(0)[1] / NOMINAL_STRESS


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=Path(__file__).parent, help="folder for the results")
    parser.add_argument("--refine", type=int, default=1, help="divide the elements along and into the bar by this")
    arguments = parser.parse_args()
    for name, groove in GROOVE_RADII.items():
        result = arguments.out / f"{name}.frd"
        solve_specimen(result, notched_bar(groove, arguments.refine), [(0, 0, -MOMENT)])
        print(f"{result.name}: Kt = {stress_concentration(result):.3f}")
