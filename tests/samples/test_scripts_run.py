"""The scripts that write the manual's tables and make the samples, run as the manual says, in a copy of the clone."""

import runpy
import shutil
import sys
from unittest import mock

import pytest

from support.command_line import summary
from support.paraview_runs import ROOT

FOLDERS = ("docs", "sample_data", "scripts", "xml")
SCRIPTS = sorted(path.relative_to(ROOT).as_posix() for folder in ("scripts", "sample_data")
                 for path in (ROOT / folder).glob("*.py"))


@pytest.fixture
def python(monkeypatch):
    """Runs a script in this process as `python SCRIPT` would, and then forgets the modules that lie beside it."""
    def run(script, run_name="__main__"):
        monkeypatch.syspath_prepend(script.parent)
        monkeypatch.setattr(sys, "argv", [str(script)])
        for path in script.parent.glob("*.py"):
            monkeypatch.delitem(sys.modules, path.stem, raising=False)
        try:
            return runpy.run_path(str(script), run_name=run_name)
        finally:
            for path in script.parent.glob("*.py"):
                sys.modules.pop(path.stem, None)

    return run


@pytest.fixture
def clone(tmp_path):
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, tmp_path / folder)
    return tmp_path


@pytest.mark.parametrize("script, page, row", [
    ("update_reference.py", "docs/reference/status.md", "MAY_BE_UNSAFE"),
    ("update_strain_validation.py", "docs/validation.md", "| 1.3 | σ 240")], ids=["reference", "notch"])
def test_a_script_restores_a_row_of_its_table(script, page, row, clone, python):
    text = (ROOT / page).read_text(encoding="utf-8")
    cut = "".join(line for line in text.splitlines(keepends=True) if not (line.startswith("|") and row in line))
    assert cut != text
    (clone / page).write_text(cut, encoding="utf-8")
    python(clone / "scripts" / script)
    assert (clone / page).read_text(encoding="utf-8") == text


def test_the_script_for_the_panel_writes_its_files_as_they_are(clone, python):
    written = python(clone / "scripts" / "update_xml.py")["updated_files"]()
    assert written and all(path.read_bytes() == (ROOT / path.relative_to(clone)).read_bytes() for path in written)


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")
@pytest.mark.parametrize("script, sample, command", [
    ("make_bracket.py", "bracket.frd", "vibration --material 7075-t651 --spectrum 20 0.04 2000 0.04"),
    ("make_gusset.py", "welded_gusset.frd", "weld --toe-points 46 0 0")], ids=["bracket", "gusset"])
def test_a_maker_gives_a_sample_with_the_life_of_the_committed_one(script, sample, command, clone, python):
    (clone / "sample_data" / sample).unlink()
    python(clone / "sample_data" / script)
    analysis, *flags = command.split()
    made, committed = (summary(analysis, folder / "sample_data" / sample, *flags) for folder in (clone, ROOT))
    assert made["min_life"] == pytest.approx(committed["min_life"], rel=1e-3)


@pytest.mark.parametrize("script", SCRIPTS)
def test_every_script_can_be_imported(script, python, monkeypatch):
    """The tests do not install gmsh, and nothing of it is used at import."""
    monkeypatch.setitem(sys.modules, "gmsh", mock.Mock())
    assert python(ROOT / script, run_name="imported")["__doc__"]
