"""`pvfatigue manual` and `pvfatigue samples`."""

import re
import shlex
from pathlib import Path

import fatigue_core as fc
from fatigue_vtk.results import manual_entries
from support.command_line import pvfatigue, refusal
from support.paraview_runs import SAMPLES


def test_the_line_after_the_warnings_leads_to_their_entries():
    _, out, _ = pvfatigue("run", SAMPLES / "notched_kt13.frd", "--material", "ck45", "--criterion", "von-mises",
                          "--stress-unit", "Pa", "--backend", "numpy")
    command, page = re.search(r"(?m)^Help: `pvfatigue (.*)` .* is in (.*)$", out).groups()
    code, entry, _ = pvfatigue(*shlex.split(command))
    assert code == 0 and entry.startswith("### Units") and "Stress Unit" in entry and "Component order" not in entry
    assert "### Units" in Path(page).read_text(encoding="utf-8")


def test_every_entry_can_be_printed_as_a_warning_names_it():
    anchors = [*manual_entries.PHRASES, manual_entries.OTHER_WARNINGS, *(flag.name for flag in fc.Status)]
    code, out, _ = pvfatigue("manual", *(f"docs/trust.md#{anchor}" for anchor in anchors))
    assert (code, out.count("### ")) == (0, len(anchors))


def test_without_an_entry_it_says_where_the_manual_is():
    assert Path(re.search(r"starts at (.*)", pvfatigue("manual")[1])[1]).is_file()
    assert "units" in refusal("manual", "unit")


def test_the_samples_go_into_a_new_folder_only(tmp_path):
    folder = tmp_path / "new" / "recipes"
    assert pvfatigue("samples", folder)[0] == 0
    assert sorted(path.name for path in folder.iterdir()) == ["docs", "examples", "sample_data"]
    assert (folder / "sample_data" / "bracket.dat").read_bytes() == (SAMPLES / "bracket.dat").read_bytes()
    assert "exists already" in refusal("samples", folder)
    assert list(folder.parent.iterdir()) == [folder]


def test_a_missing_script_is_refused():
    assert "no file missing.py" in refusal("pvpython", "missing.py")
