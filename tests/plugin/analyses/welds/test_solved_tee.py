"""The stress at the toe of a tee that CalculiX solves, against equilibrium."""

import shutil

import pytest

from fatigue_core import Status
from support.joints import TOE, Assessed
from support.solved_tee import APPLIED, solved

pytestmark = pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")


@pytest.mark.parametrize("load", ["pulled", "bent", "carried"])
@pytest.mark.parametrize("element, size, layers", [("C3D20R", 4, 2), ("C3D8I", 10 / 3, 3)])
def test_the_through_thickness_stress_is_that_of_equilibrium(tmp_path, element, size, layers, load):
    result = Assessed(solved(tmp_path, element, size, layers, load), toe_points=[TOE, size, 0],
                      method="through-thickness")
    assert result["NormalRange"] == pytest.approx(APPLIED, rel=0.005)
    assert result["BendingRange" if load == "bent" else "MembraneRange"] == pytest.approx(APPLIED, rel=0.005)
    assert not result["Status"].any()


@pytest.mark.parametrize("method", ["hot-spot", "through-thickness"])
def test_bending_that_reduced_integration_loses_is_flagged(tmp_path, method):
    bent = Assessed(solved(tmp_path, "C3D8R", 2.5, 4, "bent"), toe_points=[TOE, 2.5, 0], method=method)
    assert (bent["NormalRange"] < 0.9 * APPLIED).all()
    assert (bent["Status"] == Status.COARSE_AT_TOE).all() and "reduced integration" in bent.warnings
    pulled = Assessed(solved(tmp_path, "C3D8R", 2.5, 4, "pulled"), toe_points=[TOE, 2.5, 0], method=method)
    assert pulled["NormalRange"] == pytest.approx(APPLIED, rel=0.02) and not pulled["Status"].any()
