import csv
import importlib.util
import json
import resource
import subprocess
import sys

import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy

from fatigue_vtk.blocks import blocks
from fatigue_vtk.readers import open_result
from fatigue_vtk.tensors import find_stress
from support.command_line import pvfatigue, refusal, summary
from support.exodus import CORNERS, ORDERS, STRESS, write_exodus
from support.histories import LIMITS
from support.paraview_runs import ROOT

TENSOR = list(STRESS.values())


@pytest.fixture
def crossland(tmp_path):
    """With f = 419 and t = 286."""
    (tmp_path / "steel.json").write_text(json.dumps(LIMITS))
    return "--material", tmp_path / "steel.json", "--criterion", "crossland", "--backend", "numpy"


def stress_at(path, step=0, name=None):
    reader = open_result(path)
    reader.UpdateTimeStep(reader.GetTimestepValues()[step])
    assert not reader.error
    block = blocks(reader.GetOutputDataObject(0))[0]
    return block, find_stress(block, name).read(block)


def written(path, text):
    path.write_text(text)
    return path


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


@pytest.mark.parametrize(("name", "steps", "locations", "index"), [
    ("EqualValueEmbeddedConstraint_out.e", 11, 17, 4294.37), ("HYS_darendeli_out.e", 9, 1, 0.0135146)])
def test_public_exodus_results_whole_and_cut(shared, tmp_path, crossland, name, steps, locations, index):
    found = summary("run", shared / "fe/moose" / name, *crossland)
    assert (found["steps"], found["locations"]) == (steps, locations)
    assert found["max_fatigue_index"] == pytest.approx(index, rel=2e-5)
    whole = (shared / "fe/moose" / name).read_bytes()
    for size in (0, 100, len(whole) // 2, len(whole) - 8):
        (tmp_path / name).write_bytes(whole[:size])
        assert "cut short" in refusal("run", tmp_path / name, *crossland)


@pytest.mark.parametrize("order", ORDERS)
def test_exodus_variables_in_any_order(tmp_path, order):
    assert (-stress_at(write_exodus(tmp_path / "brick.e", order), 1)[1]).tolist() == [TENSOR]


def test_a_plane_abaqus_result(shared):
    block, stress = stress_at(shared / "fe/abaqus/2d_planar/Step-1_1.vtu")
    assert np.array_equal(stress[:, :4], vtk_to_numpy(block.GetCellData().GetArray("S_Centroid")))
    assert stress.any() and not stress[:, 4:].any()


@pytest.mark.parametrize(("kind", "order"), [("Tensor6", "xx xy xz yy yz zz"), ("Tensor", ORDERS[5])])
def test_xdmf(tmp_path, kind, order):
    values = [STRESS["".join(sorted(axes))] for axes in order.split()]
    path = written(tmp_path / "brick.xdmf", f"""<Xdmf Version="2.0"><Domain><Grid Name="brick">
        <Topology TopologyType="Hexahedron" NumberOfElements="1">
        <DataItem Dimensions="1 8" NumberType="Int" Format="XML">0 1 2 3 4 5 6 7</DataItem></Topology>
        <Geometry GeometryType="XYZ"><DataItem Dimensions="8 3" Format="XML">{" ".join(map(str, CORNERS.flat))}
        </DataItem></Geometry><Attribute Name="stress" AttributeType="{kind}" Center="Cell">
        <DataItem Dimensions="1 {len(values)}" Format="XML">{" ".join(map(str, values))}</DataItem></Attribute>
        </Grid></Domain></Xdmf>""")
    assert stress_at(path)[1].tolist() == [TENSOR]


def test_separate_files_are_steps(shared, crossland):
    steps = [shared / f"fe/calculix/ccx_ultimate.{number}.vtu" for number in (1, 2)]
    assert summary("run", *steps, *crossland)["max_fatigue_index"] == pytest.approx(0.484248, rel=2e-5)
    assert "mesh changes" in refusal("run", steps[0], shared / "fe/calculix/sc123.frd", *crossland)


@pytest.mark.parametrize(("text", "indices"), [
    ("node,sxx,syy,szz,sxy,syz,sxz\n7,419,0,0,0,0,0\n9,0,0,0,0,0,143\n", [1, 0.5]),
    ("Title\nNode;S11;S22;S12\n9;0;0;143,0\n7;4,19D+02;0;0\n", [1, 0.5]),
    ("time SX SY SZ SXY SYZ SXZ\n0 0 0 0 0 143 0\n1 0 0 0 0 -143 0\n", [0.5]),
    ("step,node,xx,yy,xy\n1,7,419,0,0\n2,9,0,0,-143\n2,7,-419,0,0\n1,9,0,0,143\n", [1, 0.5])])
def test_stress_tables_go_in_and_come_out(tmp_path, crossland, text, indices):
    for _ in range(2):
        summary("run", written(tmp_path / "stress.csv", text), *crossland, "--out", tmp_path / "life.csv")
    assert [float(row["FatigueIndex"]) for row in rows(tmp_path / "life.csv")] == pytest.approx(indices)
    assert "is an input" in refusal("run", tmp_path / "stress.csv", *crossland, "--out", tmp_path / "stress.csv")


@pytest.mark.parametrize(("text", "words"), [
    ("sxx,syy,sxy\n1,2,3\n4,5,6\n", "locations or steps"), ("1,2,3\n4,5,6\n", "header"),
    ("node,sxx,syy,sxy\n1,1,2,3\n1,4,5,6\n", "repeated"), ("node,sxx,syy,szz,sxy,syz\n1,1,2,3,4,5\n", "lacks"),
    ("node,sxx [ksi],syy [ksi],sxy [ksi]\n1,1,2,3\n", "in ksi"), ("node,sxx,s11,syy,sxy\n1,1,2,3,4\n", "the same"),
    ("node,sxx,syy,sxy\n1,1,2,3\n2,1,x,3\n", "line 3, column 3"),
    ("node,sxx,syy,sxy,sigma_zz_mean\n1,1,2,3,4\n", "sigma_zz_mean")])
def test_doubtful_tables_are_refused(tmp_path, crossland, text, words):
    assert words in refusal("run", written(tmp_path / "stress.csv", text), *crossland)


def test_the_worse_face_of_a_shell_is_kept(shared, tmp_path, crossland):
    report = shared / "fe/abaqus/weldPlate.rpt"
    table = np.loadtxt(report, skiprows=22)
    table = table[np.lexsort((table[:, 1], table[:, 0]))]
    xx, yy, zz, xy = table[:, 2:].reshape(-1, 4, 2).transpose(1, 0, 2)
    root_j2 = np.sqrt(((xx - yy)**2 + (yy - zz)**2 + (zz - xx)**2) / 6 + xy**2)
    index = (root_j2 + (3 * 286 / 419 - 3**0.5) * abs(xx + yy + zz) / 3) / 286
    assert summary("run", report, *crossland, "--out", tmp_path / "life.csv")["locations"] == len(table)
    found = np.array([[row["FatigueIndex"], row["ShellFace"]] for row in rows(tmp_path / "life.csv")], float)
    assert found[:, 0] == pytest.approx(index.max(axis=1))
    differ = abs(index[:, 0] - index[:, 1]) > 1e-6
    assert np.array_equal(found[differ, 1], index.argmax(axis=1)[differ]) and set(found[:, 1]) == {0, 1}


def test_compared_criteria_each_keep_their_worse_face(tmp_path, crossland):
    # Reversed tension is worse to Crossland and Dang Van's Tresca, while von Mises (Sines) finds this shear worse.
    path = written(tmp_path / "shell.csv",
                   "node,xx@top,yy@top,xy@top,xx@bottom,yy@bottom,xy@bottom\n1,419,0,0,0,0,260\n")
    summary("compare", path, "--material", "ck45", "--backend", "numpy", "--criteria", "crossland", "sines",
            "--out", tmp_path / "both.csv")
    for criterion in ("crossland", "sines"):
        alone = summary("run", path, "--material", "ck45", "--backend", "numpy", "--criterion", criterion)
        assert float(rows(tmp_path / "both.csv")[0][f"FatigueIndex_{criterion}"]) == alone["max_fatigue_index"]


def test_compared_life_bands_each_keep_their_worse_face(tmp_path):
    path = written(tmp_path / "shell.csv",
                   "node,xx@top,yy@top,xy@top,xx@bottom,yy@bottom,xy@bottom\n1,460,0,0,0,0,280\n")
    common = path, "--material", "ck45", "--backend", "numpy", "--scatter", 0.02
    summary("compare", *common, "--criteria", "crossland", "tresca", "--out", tmp_path / "both.csv")
    for criterion in ("crossland", "tresca"):
        summary("run", *common, "--criterion", criterion, "--out", tmp_path / "alone.csv")
        for end in ("LifeLow", "LifeHigh"):
            assert rows(tmp_path / "both.csv")[0][f"{end}_{criterion}"] == rows(tmp_path / "alone.csv")[0][end]


def test_convert_keeps_the_result_and_replaces_nothing(tmp_path, crossland):
    brick = write_exodus(tmp_path / "brick.e", ORDERS[2])
    assert pvfatigue("convert", brick)[0] == 0
    assert (-stress_at(tmp_path / "brick.pvd", 1)[1]).tolist() == [TENSOR]
    assert "exists" in refusal("convert", brick)


@pytest.mark.parametrize("name", ["life.vtu", "life.csv"])
def test_a_full_disk_leaves_no_file(tmp_path, name):
    done = subprocess.run([sys.executable, "-B", "-m", "fatigue_vtk.cli", "run", ROOT / "sample_data/notched_kt13.frd",
                           "--material", "ck45", "--criterion", "crossland", "--backend", "numpy", "--out", name],
                          cwd=tmp_path, env={"PYTHONPATH": f"{ROOT}:{ROOT / 'plugin'}"}, capture_output=True, text=True,
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000)))
    assert (done.returncode, done.stderr.count("\n"), list(tmp_path.iterdir())) == (2, 1, []), done.stderr


def test_nastran_against_its_printed_output(shared):
    pytest.importorskip("pyNastran", reason="the extra 'nastran' is not installed")
    path = shared / "fe/nastran/static_solid_shell_bar.op2"
    # From the .f06 file: node 2 of the hexahedron, and both fibres at node 4 of the first quadrilateral.
    solid = [-2.806434e2, -9.783870e2, 1.230871e4, 2.065732e1, -9.214196e2, 9.214196e2]
    for face, shell in (("bottom", [-668.9612, 9443.713, 0, -127.913, 0, 0]),
                        ("top", [-827.4728, 9206.164, 0, -157.9017, 0, 0])):
        block, stress = stress_at(path, name=f"stress_{face}")
        nodes = vtk_to_numpy(block.GetPointData().GetArray("NodeId"))
        for node, printed in ((2, solid), (4, shell)):
            assert np.isclose(stress[nodes == node], printed, rtol=1e-5).all(axis=1).any()


def test_ansys_against_its_library(shared, crossland):
    library = pytest.importorskip("ansys.mapdl.reader", reason="the extra 'ansys' is not installed")
    numbers, expected = library.read_binary(shared / "fe/ansys/beam_static_bc.rst").nodal_stress(0)
    block, stress = stress_at(shared / "fe/ansys/beam_static_bc.rst")
    known = np.isfinite(expected[:, 0])
    assert dict(zip(vtk_to_numpy(block.GetPointData().GetArray("NodeId")), stress.tolist())) == dict(
        zip(numbers[known], expected[known].tolist()))
    assert "shells" in refusal("run", shared / "fe/ansys/shell181_2021R1.rst", *crossland)


@pytest.mark.parametrize(("name", "package"), [("a.op2", "pyNastran"), ("a.rst", "ansys")])
def test_a_library_that_fails_or_is_missing_gives_one_message(tmp_path, crossland, name, package):
    words = "failed on" if importlib.util.find_spec(package) else "pip install"
    assert words in refusal("run", written(tmp_path / name, "not a result"), *crossland)
