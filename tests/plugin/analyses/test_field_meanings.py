"""Each analysis declares exactly the fields that it can give, since the manual's reference is made from that."""

import json
import re

import pytest

from fatigue_vtk.analyses.multiaxial import CompareCriteria, FatigueLife
from fatigue_vtk.analyses.vibration import VibrationFatigue
from fatigue_vtk.analyses.welds import LinearizeStress, WeldFatigue
from support.joints import TOE, shell_tee, tee, weld_filter
from support.solids import block, with_arrays

HOT_STEEL = {"unit": "MPa", "temperatures": [
    {"temperature": degrees, "ultimate_strength": 900, "axial": {"amplitude": limit, "cycles": 1e6, "slope": 10}}
    for degrees, limit in ((20, 300), (400, 250))]}
LEVELS = {"levels": [1, 0, 10, 0.5, 0, 100]}


def pulled(x, y, z):
    return {"xx": 300 + 10 * z}


def cube(**arrays):
    return block(range(2), range(2), range(2), **arrays)


def faces(mesh):
    return with_arrays(mesh, stress_top=pulled, stress_bottom=lambda *_: {"xx": 100})


def multiaxial_jobs(choice):
    """`choice` gives the settings that choose one criterion."""
    iron = {"material": "fgs-cast-iron", "backend": "numpy"}
    return [
        (cube(stress=pulled), {**iron, **choice("dang-van"), "admissible_residual": True, "support_factor": True}),
        (cube(stress=pulled), {**iron, **choice("mcdiarmid")}),
        (cube(stress=pulled), {**iron, **choice("crossland"), "residual_stress": [-100], "relaxation": True}),
        (cube(stress=pulled), {**iron, **choice("von-mises"), "scatter": 0.05}),
        (faces(cube(T=lambda *_: 100)), {"material": HOT_STEEL, "backend": "numpy", "temperature": "T",
                                         **choice("von-mises"), **LEVELS})]


def vibration_jobs(folder):
    (folder / "modes.csv").write_text("frequency,x,y,z\n100,0.01,0.01,0.01\n")
    return [(faces(cube(T=lambda *_: 100)),
             {"material": HOT_STEEL, "temperature": "T", "modes_file": folder / "modes.csv", "steps": [0],
              "spectrum": [20, 0.01, 200, 0.01], "direction": "x, z", "duration": "1 h", "criterion": "normal-stress"})]


def weld_jobs():
    at_toe = {"toe_from": "edge", "backend": "numpy"}
    return [(with_arrays(tee(), stress=pulled), {**at_toe, "toe_points": [TOE, 8, 0], "method": "through-thickness",
                                                 **LEVELS}),
            (faces(shell_tee()), {**at_toe, "toe_points": [0, 8, 0], "thickness": 10})]


JOBS = {
    FatigueLife: lambda _: multiaxial_jobs(lambda name: {"criterion": name}),
    CompareCriteria: lambda _: multiaxial_jobs(lambda name: {"criteria": [name]}),
    VibrationFatigue: vibration_jobs,
    WeldFatigue: lambda _: weld_jobs(),
    LinearizeStress: lambda _: [(block(stress=pulled), {"start": [4, 2, 0], "end": [4, 2, 4]})],
}


@pytest.mark.parametrize("analysis", JOBS, ids=lambda analysis: analysis.name)
def test_the_declared_fields_are_those_that_jobs_give(analysis, tmp_path):
    given = set()
    for mesh, settings in JOBS[analysis](tmp_path):
        maps = weld_filter(mesh, analysis=analysis, **settings).run()
        names = json.loads(maps.GetFieldData().GetAbstractArray("FatigueFields").GetValue(0))
        given.update(re.sub(r"([ _]).*", r"\1NAME", name) for name in names)
    assert given == set(analysis.field_meanings)
