import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fatigue_core as fc
from fatigue_core.loads import read_channels, read_loads
from fatigue_core.support.tables import read_table

LOADS = [[1.5, -2.25, 0.0], [10.0, 20.0, -1000.0]]


def write(folder, text, name="loads.csv", encoding="utf-8"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(("text", "names"), [
    ("time,Fx,My\n0,1.5,10\n1,-2.25,20\n2,0,-1000\n", ["Fx", "My"]),
    ("Prüfung 7;;\r\n\r\nZeit;Fx;My\r\ns;kN;Nm\r\n0;1,5;10\r\n;;\r\n0,1;-2,25;20\r\n0,2;0;-1000\r\n", ["Fx", "My"]),
    ("# Time (s)  Fx (kN)  My [Nm]\n 0  1.5  1.0D+01\n 1 -2.25 +20\n# pause\n 2 0. -1.0d3\n", ["Fx", "My"]),
    ("Fx\tMy\tt\n1.5\t10\t0\n-2.25\t20\t1\n0\t-1e3\t2\n", ["Fx", "My"]),
    ('"","Fx","T"\n0,"1,5",10\n1,"-2,25",20\n2,0,-1000\n', ["Fx", "T"]),
    ("When,Fx,My\n2024-01-02 10:00:00,1.5,10\n2024-01-02 10:00:01,-2.25,20\n2024-01-02 10:00:02,0,-1000", ["Fx", "My"]),
    ("1.5,10,\n-2.25,20,\n0,-1000,\n", ["column 1", "column 2"]),
    ("0 1,5 10\n1 -2,25 20\n2 0 -1000", ["column 2", "column 3"])])
def test_tables_as_people_save_them(tmp_path, text, names, encoding):
    channels = read_channels(write(tmp_path, text, encoding=encoding))
    assert (channels.names, channels.values.tolist()) == (names, LOADS)


@pytest.mark.parametrize(("text", "words"), [
    ("a,b\n1,2.5\n3,x\n", "line 3, column 2: 'x'"), ("a,b,c\n1,,2.5\n3,4,5\n", "line 2, column 2"),
    ("1.5x\n2\n3\n", "line 1, column 1"), ("a\n1.5\n#N/A\n3\n", "line 3, column 1"),
    ("a;b\n1;2\n3;4\n5\n", "line 4, column 2"), ("a,b\n1.5,nan\n2,3\n", "line 2, column 2"),
    ("1,5\n2,7\n", "decimal comma"), ("a;b\n1,234;5\n2;7\n", "thousands"), ("a;b\n1,5;1.5\n2,5;7\n", "decimal mark"),
    ("time\n1\n2\n", "only time"), ("time,a\n2,1.5\n1,2\n", "backwards"), ("", "no row"), ("1.5 2", "one row")])
def test_unreadable_tables(tmp_path, text, words):
    with pytest.raises(fc.InputError, match=words):
        read_channels(write(tmp_path, text))


@settings(max_examples=300, derandomize=True, database=None, deadline=None)
@given(st.text('0123456789.,;-e \t\n\r"#(t)\0', max_size=60))
def test_any_text_is_read_or_refused(tmp_path_factory, text):
    try:
        channels = read_channels(write(tmp_path_factory.getbasetemp(), text))
    except fc.InputError:
        return
    assert np.isfinite(channels.values).all() and len(channels.names) == len(channels.values)


@pytest.mark.parametrize(("name", "skip"), [("AOC_WSt.out", 8), ("long_series.csv", 0),
                                            ("history_variable_amplitude.dat", 0)])
def test_public_tables(shared, name, skip):
    expected = np.loadtxt(shared / "loads" / name, skiprows=skip, ndmin=2, encoding="latin-1").T
    channels = read_channels(shared / "loads" / name)
    np.testing.assert_array_equal(channels.values, expected[1:] if skip else expected)
    assert not skip or (channels.names[0], channels.units[0]) == ("Wind1VelX", "m/s")


def test_rpc_file_matches_the_statistics_in_its_header(shared, tmp_path):
    raw = (shared / "loads" / "SignalExample.rsp").read_bytes()
    channels = read_channels(shared / "loads" / "SignalExample.rsp")
    assert channels.values.shape == (5, 2048) and (channels.names[4], channels.units[4]) == ("D_23magLo", "mm")
    for number, values in enumerate(channels.values, 1):
        at = raw.index(b"NCODE_STAT1_CHAN_%d" % number) + 32
        stated = np.array(raw[at:at + 96].strip(b"\0 ").split(b",")[:3], float)
        np.testing.assert_allclose([values.max(), values.min(), values.mean()], stated, atol=1e-4 * stated[0])
    (tmp_path / "cut.rsp").write_bytes(raw[:-2])
    with pytest.raises(fc.InputError, match="cut short"):
        read_channels(tmp_path / "cut.rsp")


def test_rpc_file_of_several_groups_of_big_endian_floats(tmp_path):
    header = {"FORMAT": "BINARY_IEEE_BIG_END", "NUM_HEADER_BLOCKS": 2, "NUM_PARAMS": 8, "DATA_TYPE": "FLOATING_POINT",
              "CHANNELS": 2, "PTS_PER_FRAME": 1, "FRAMES": 3, "PTS_PER_GROUP": 2}
    text = "".join(key.ljust(32, "\0") + str(value).ljust(96, "\0") for key, value in header.items())
    (tmp_path / "a.rsp").write_bytes(text.encode() + np.array([1.5, -2.25, 10, 20, 0, 9, -1000, 9], ">f4").tobytes())
    assert read_channels(tmp_path / "a.rsp").values.tolist() == LOADS


@pytest.mark.parametrize("frames", [2, 3])
@pytest.mark.parametrize("taper", [[], [1, 3]])
def test_rpc_half_frames_are_no_load_unless_they_hold_one(tmp_path, frames, taper):
    header = {"FORMAT": "BINARY", "NUM_HEADER_BLOCKS": 3, "NUM_PARAMS": 9, "DATA_TYPE": "FLOATING_POINT", "CHANNELS": 1,
              "PTS_PER_FRAME": 4, "FRAMES": frames, "PTS_PER_GROUP": 16, "HALF_FRAMES": 1}
    text = "".join(key.ljust(32, "\0") + str(value).ljust(96, "\0") for key, value in header.items()).ljust(1536, "\0")
    signal = [5, 7, 6, 8, 5, 9, 6, 7]
    half = taper or [0, 0]
    (tmp_path / "a.rsp").write_bytes(text.encode() + np.array([*half, *signal, *half, 0, 0, 0, 0], "<f4").tobytes())
    assert read_channels(tmp_path / "a.rsp").values.tolist() == [[*taper, *signal, *taper]]


def test_mapping_by_name_order_and_choice(tmp_path):
    path = write(tmp_path, "time,Fx,My\n0,1.5,10\n1,-2.25,20\n2,0,-1000\n")
    assert read_loads(path, ["MY", "fx"]).events[0][1].tolist() == LOADS[::-1]
    assert read_loads(path, ["step 0", "step 1"]).events[0][1].tolist() == LOADS
    chosen = read_loads(path, ["a", "b"], ["my", 1], [0.1, 2], [0, 1])
    assert chosen.events[0][1].tolist() == [[1, 2, -100], [4, -3.5, 1]]
    assert chosen.mapping == ["3 rows of loads.csv (time column: time): a by My x 0.1, b by Fx x 2 +1"]
    for cases, channels, words in ((["a"], (), "do not match"), (["My", "b"], (), "do not match"),
                                   (["a"], ["time"], "Unknown load channel"), (["a"], [1, 2], "one for each")):
        with pytest.raises(fc.InputError, match=words):
            read_loads(path, cases, channels)


def test_duty_cycle_file(tmp_path):
    write(tmp_path, "1\n-1\n")
    events = [{"name": "town", "loads": "loads.csv", "repeats": 20},
              {"loads": "loads.csv", "repeats": 1, "scales": [2]}]
    path = write(tmp_path, json.dumps({"format": 1, "length": 50, "unit": "km", "events": events}), "duty.json")
    programme = read_loads(path, ["a"])
    duty = programme.applied_to(np.array([[[100.0, 0, 0, 0, 0, 0], [7, 0, 0, 0, 0, 0]]]), static=True)
    assert [(event.name, event.repeats, event.stress[:1][0, :, 0].tolist()) for event in duty.events] == [
        ("town", 20, [107, -93]), ("event 2", 1, [207, -193])]
    assert (programme.length, programme.unit) == (50, "km")
    for entries, words in (({"format": 2, "events": events}, "format 2"), ({"events": []}, "one or more"),
                           ({"events": [{"loads": "loads.csv", "repeat": 1}]}, "Did you mean 'repeats'"),
                           ({"events": [{"loads": "gone.csv", "repeats": 1}]}, "no load file")):
        with pytest.raises(fc.InputError, match=words):
            read_loads(write(tmp_path, json.dumps(entries), "duty.json"), ["a"])


@pytest.mark.parametrize(("text", "texts"), [
    ("time,Fx,My,remark\n0,1.5,10,start\n1,-2.25,20,\n2,0,-1000,\n", {"remark": ["start", "", ""]}),
    ("time,Fx,My,remark\n0,1.5,10\n1,-2.25,20\n2,0,-1000\n", {"remark": ["", "", ""]}),
    ('Fx,My,remark\n1.5,10,"left, hard"\n-2.25,20,run 2\n0,-1000,2nd try\n',
     {"remark": ["left, hard", "run 2", "2nd try"]}),
    ("Test 7\ncase;Fx;My\nkerb;1,5;10\nLC 2;-2,25;20\nbrake;0;-1000\n", {"case": ["kerb", "LC 2", "brake"]}),
    ("case,Fx,My,note\n-,kN,Nm,\na,1.5,10,20 °C\nb,-2.25,20,\nc,0,-1000,\n",
     {"case": list("abc"), "note": ["20 °C", "", ""]}),
    ("case,Fx,My\nLC 1,1.5,10\nLC 2,-2.25,20\nLC 3,0,-1000\n", {"case": ["LC 1", "LC 2", "LC 3"]}),
    ("Fx\tnote\tMy\n1.5\t\t10\n-2.25\tinfo\t20\n0\t\t-1000\n", {"note": ["", "info", ""]}),
    ("Fx My remark\n1.5 10 hard left turn\n-2.25 20\n0 -1000\n", {"remark": ["hard left turn", "", ""]}),
    ("case Fx My ok\na 1.5 10 yes\nb -2.25 20 no\nc 0 -1000 yes\n", {"case": list("abc"), "ok": ["yes", "no", "yes"]})])
def test_columns_of_labels_and_remarks(tmp_path, text, texts):
    channels = read_channels(write(tmp_path, text))
    assert (channels.names, channels.values.tolist()) == (["Fx", "My"], LOADS)
    assert read_table(tmp_path / "loads.csv", with_text=True).texts == texts
    with pytest.raises(fc.InputError, match=r"line \d, column \d: .* is not a number"):
        read_table(tmp_path / "loads.csv")
    assert f"{', '.join(texts)} is text" in read_loads(tmp_path / "loads.csv", ["a", "b"]).mapping[0]


@pytest.mark.parametrize(("text", "words"), [
    ("case,a,b\nx,1,2\ny,O,4\nz,5,6\n", "line 3, column 2: 'O'"), ("case,a,b\nx,l,2\ny,3,4\n", "line 2, column 2"),
    ("a,b,note\n1,x,ok\n3,4,ok\n5,6,ok\n", "line 2, column 2"), ("a,b\n1,x\n3,y\n5,6\n", "line 4, column 2"),
    ("a,b\n1,x\n3,4\n", "line 2, column 2"), ("a;b\n1;2 kN\n3;4 kN\n", "line 2, column 2"),
    ("a;b;c\n(1);2;3\n(4);5;6\n", "line 2, column 1"), ("a,b\n1,nan\n2,nan\n", "line 2, column 2"),
    ("case,a\nx,1\ny,2\nTotal,3\n", "sum up"), ("x 1,5\ny 2,5\n", "decimal comma"),
    ("1.5 kN\n500 N\n", "different units"),
    ("1 2 start\n3 4\n5 6\n", "a title or a row"), ("a,b\n1,2," + "3," * 500000 + "\n", "limit")], ids=range(13))
def test_spoilt_numbers_do_not_pass_for_text(tmp_path, text, words):
    with pytest.raises(fc.InputError, match=words):
        read_channels(write(tmp_path, text))


@pytest.mark.parametrize("title", ["2024 test run", "Measured at the rig\n1000 samples"])
def test_a_title_that_begins_with_a_number_is_no_row(tmp_path, title):
    assert read_channels(write(tmp_path, title + "\n1.5\n-2.25\n0\n")).values.tolist() == LOADS[:1]


def test_a_title_in_several_cells_is_no_row(tmp_path):
    assert read_channels(write(tmp_path, "Run,7,of,9\nFx,My\n1.5,10\n-2.25,20\n0,-1000\n")).values.tolist() == LOADS
