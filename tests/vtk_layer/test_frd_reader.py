import numpy as np
import pytest
import pyvista_frd
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter

import fatigue_core as fc
from fatigue_vtk.readers import open_result
from fatigue_vtk.readers.frd import FrdFile

ELEMENTS = "beam2 beam3 hex8 hex20 quad4 quad8 tet4 tet10 tri3 tri6 wedge6 wedge15".split()


def last_step(path):
    reader = open_result(path)
    reader.UpdateTimeStep(reader.GetTimestepValues()[-1])
    assert not reader.error
    return reader.GetOutputDataObject(0)


def values(mesh, name):
    return vtk_to_numpy(mesh.GetPointData().GetArray(name))


@pytest.mark.parametrize("element", ELEMENTS)
def test_every_element_in_text_and_binary(shared, element):
    text, binary = (last_step(shared / f"fe/calculix/elements/{element}{kind}.frd") for kind in ("", "_binary"))
    stress = values(text, "STRESS")
    np.testing.assert_allclose(values(binary, "STRESS"), stress, rtol=1e-5, atol=1e-5 * abs(stress).max())
    for mesh in (text, binary):
        sizes = vtkCellSizeFilter()
        sizes.SetInputData(mesh)
        sizes.Update()
        assert (vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray("Volume")) > 0).all()
        cell = mesh.GetCell(0)
        # The model of beam3 lists its middle node last, so its brick is folded in the file itself.
        for edge in range(cell.GetNumberOfEdges() * (element != "beam3")):
            ends, middle = np.split(vtk_to_numpy(cell.GetEdge(edge).GetPoints().GetData()), [2])
            assert (np.linalg.norm(middle - ends.mean(axis=0), axis=1) < 0.05 * np.linalg.norm(ends[0] - ends[1])).all()


def test_against_another_reader(shared):
    paths = sorted((shared / "fe" / "calculix").rglob("*.frd"))
    assert len(paths) == 30
    for path in paths:
        ours, theirs = open_result(path), pyvista_frd.FRDReader(path)
        assert len(ours.GetTimestepValues()) >= len(theirs.time_values) > 0
        # Of two eigenmodes with one frequency, the other reader keeps the second.
        ours.UpdateTimeStep(ours.GetTimestepValues()["modal" in path.name])
        theirs.set_active_time_point(0)
        mine, other = ours.GetOutputDataObject(0), theirs.read()
        assert mine.GetNumberOfCells() == other.n_cells
        np.testing.assert_allclose(vtk_to_numpy(mine.GetPoints().GetData()), other.points)
        np.testing.assert_allclose(values(mine, "STRESS"), other.point_data["STRESS"])


def test_windows_line_ends_and_long_exponents(shared, tmp_path):
    path = shared / "fe/calculix/elements/hex8.frd"
    windows = path.read_bytes().replace(b"\n", b"\r\n")
    for text in (windows, windows.replace(b"E+", b"E+0").replace(b"E-", b"E-0")):
        (tmp_path / "w.frd").write_bytes(text)
        np.testing.assert_array_equal(*(values(last_step(each), "STRESS") for each in (tmp_path / "w.frd", path)))


@pytest.mark.parametrize("name", ["hex8.frd", "hex8_binary.frd"])
def test_a_cut_or_damaged_file_is_refused_or_marked(shared, tmp_path, name):
    whole, path = (shared / "fe/calculix/elements" / name).read_bytes(), tmp_path / "cut.frd"
    rng, refused = np.random.default_rng(0), 0
    for size in range(0, len(whole) - 6, 37):
        damaged = bytearray(whole)
        damaged[size] = rng.integers(256)
        for text in (whole[:size], damaged):
            path.write_bytes(text)
            try:
                file = FrdFile(str(path))
                for step in range(len(file.steps)):
                    list(file.read(step))
                assert text is damaged or not file.has_end_mark
            except fc.InputError:
                refused += 1
    assert refused > len(whole) // 40


def test_a_header_that_claims_a_billion_nodes(tmp_path):
    (tmp_path / "big.frd").write_text(f"    1C\n    2C{10**9:30}{3:38}\n")
    with pytest.raises(fc.InputError, match="1000000000 rows"):
        open_result(tmp_path / "big.frd")
