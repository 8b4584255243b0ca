"""Whatever a file holds, only InputError may come out of the parsers."""

import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fatigue_core as fc
from fatigue_vtk.readers import open_result
from fatigue_vtk.readers.netcdf import check_whole
from support.exodus import ORDERS, write_exodus

REPORT = ("Field Output Report, written\nLoc 1 : SNEG\nLoc 2 : SPOS\n Node S.S11 S.S11\n Label @Loc 1 @Loc 2\n"
          + "-" * 30 + "\n 1 2. 3.E-03\n 2 4. 5.\n")
FRD = "\n".join([
    "    1C", f"    2C{2:30}{1:38}", *(f" -1{node:10}" + f"{node:12.5E}" * 3 for node in (1, 2)), " -3",
    f"    3C{1:30}{1:38}", f" -1{1:10}{11:5}{0:5}{1:5}", f" -2{1:10}{2:10}", " -3",
    f"  100CL  101 1.000000000{2:12}{0:22}{1:5}{1:12}", " -4  STRESS      1    1", " -5  SXX         1    4    1    1",
    *(f" -1{node:10}{node:12.5E}" for node in (1, 2)), " -3", " 9999\n"])
TEXTS = {"a.csv": "Title\ntime;node;sxx;syy;sxy\ns;-;MPa;MPa;MPa\n0;1;1,5;2;3\n1;1;4;5D+01;6\n", "a.rpt": REPORT,
         "a.txt": 'node,"sxx [MPa]",syy,sxy\n1,1.5,2,3\n2,4,5,6\n', "a.frd": FRD}
PIECES = st.binary(max_size=4) | st.sampled_from([b"\n", b",", b";", b'"', b"nan", b"1e999", b"-", b"9" * 12,
                                                   b"\xff" * 4])


def read(path):
    reader = open_result(path)
    for time in reader.GetTimestepValues():
        # Called directly, since VTK's pipeline would swallow an exception.
        reader.read(reader.GetTimestepValues().index(time), reader.GetOutputDataObject(0))


@pytest.mark.parametrize("name", [*TEXTS, "a.e"])
def test_damaged_files(tmp_path, name):
    path, parse = tmp_path / name, check_whole if name == "a.e" else read
    whole = write_exodus(path, ORDERS[0]).read_bytes() if name == "a.e" else TEXTS[name].encode()
    path.write_bytes(whole)
    parse(str(path))
    outcomes = []

    @settings(max_examples=300, derandomize=True, deadline=None, database=None)
    @given(st.lists(st.tuples(st.integers(0, len(whole)), st.integers(0, 12), PIECES), min_size=1, max_size=4))
    def damage(edits):
        text = whole
        for at, removed, piece in edits:
            text = text[:at] + piece + text[at + removed:]
        path.write_bytes(text)
        outcomes.append("refused")
        with contextlib.suppress(fc.InputError):
            parse(str(path))
            outcomes[-1] = "read"

    damage()
    assert set(outcomes) == {"read", "refused"}
