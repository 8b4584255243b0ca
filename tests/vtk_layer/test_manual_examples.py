import json
import re
import shlex

import pytest

import fatigue_core as fc
from support.command_line import pvfatigue
from support.paraview_runs import ROOT


def block(page, language):
    return (ROOT / "docs" / page).read_text(encoding="utf-8").split(f"```{language}\n")[1].split("```")[0]


@pytest.mark.parametrize("command", block("scripting.md", "sh").splitlines())
def test_commands(command, tmp_path, monkeypatch):
    (tmp_path / "sample_data").symlink_to(ROOT / "sample_data")
    monkeypatch.chdir(tmp_path)
    code, out, errors = pvfatigue(*shlex.split(command)[1:])
    assert (code, errors) == (0, "") and "Findley" in out


def test_python_example_prints_what_its_comments_say(capsys):
    example = block("scripting.md", "python")
    exec(example, {})
    assert capsys.readouterr().out.split() == re.findall(r"# (\[.*\])", example)


def test_material_example():
    assert fc.Material.from_dict(json.loads(block("materials.md", "json"))).axial.at(5) == pytest.approx(419)
