"""The manual's commands and examples run, and print what it says."""

import doctest
import importlib
import json
import re
import shlex
import shutil
import subprocess
import sys

import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

import fatigue_core as fc
from fatigue_vtk.analyses.multiaxial import FatigueLife
from fatigue_vtk.cli import parser_for
from fatigue_vtk.cli.flags import settings_from
from fatigue_vtk.filters.analysis_filter import filter_for
from support import manual, window
from support.command_line import pvfatigue, summary
from support.manual import DOCS, PAGES, RECIPES, blocks, text_of
from support.paraview_runs import ROOT, SAMPLES, answer

# These change the user's ParaView or need one, and have tests of their own.
ELSEWHERE = ("install-plugin", "paraview", "pvpython", "doctor", "demo")
# The recipes that are quickest to play in the window. scripts/update_screenshots.py plays the others.
CLICKED = ("preload", "data_sheet", "weld")
# These take half a minute each in a ParaView without numba.
SLOW_IN_PARAVIEW = ("duty_cycle", "yielding_notch")


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def is_run_here(command):
    validates_every_criterion = command == ["validate"]  # It runs with the tests that share its long calculation.
    return command[0] not in ELSEWHERE and not validates_every_criterion


@pytest.fixture
def clone(tmp_path, monkeypatch):
    """The working folder of a reader, who also has two tables of tests."""
    shutil.copytree(SAMPLES, tmp_path / "sample_data")
    for name, strength in (("axial", 400), ("torsion", 250)):
        (tmp_path / f"{name}.csv").write_text("cycles,stress_amplitude\n" + "".join(
            f"{cycles},{strength * (cycles / 1e4) ** -0.1:.0f}\n" for cycles in (1e4, 5e4, 3e5)))
    monkeypatch.chdir(tmp_path)
    return tmp_path


def maps_in(path):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def check_written_files(command, folder):
    for flag, name in zip(command, command[1:]):
        if flag in ("--out", "--report", "--hot-spots"):
            assert (folder / name).stat().st_size


@pytest.mark.parametrize("page", [page for page in PAGES if "pvfatigue" in str(blocks(page, "sh"))], ids=name_of)
def test_commands_print_the_text_that_follows_them(page, clone):
    printed = None
    for language, block in blocks(page):
        if language == "sh":
            commands = list(filter(is_run_here, manual.commands(block)))
            printed = "" if commands else None
            for command in commands:
                code, out, errors = pvfatigue(*command)
                assert (code, errors) == (0, "") and out, command
                check_written_files(command, clone)
                printed += out
        elif language == "text" and printed is not None:
            assert manual.lines_not_printed(block, printed) == [], printed


def test_a_wrong_figure_or_word_would_be_noticed():
    assert manual.lines_not_printed("Life: 1.000e+06 s", "Life:   1.001e+06 s") == []
    assert manual.lines_not_printed("Life: 1.00 s\nLife: 1.01 h", "Life: 1.01 s") == ["Life: 1.00 s", "Life: 1.01 h"]


@pytest.mark.parametrize("page", [page for page in RECIPES if manual.has_clicks(page)], ids=name_of)
def test_the_recipes_name_properties_and_choices_that_the_panel_shows(page):
    assert manual.clicks(page, ROOT).count(window.APPLY) == 1


def test_the_recipes_clicks_give_the_results_of_their_commands(clone):
    pages = [DOCS / "recipes" / f"{name}.md" for name in CLICKED]
    pvfatigue(*manual.commands(blocks(DOCS / "recipes" / "data_sheet.md", "sh")[0][1])[0])
    events = []
    for page in pages:
        events += [*manual.clicks(page, clone), window.look(page.stem), window.DELETE, window.DELETE]
    looks, _ = window.play(clone, *events)
    assert len(looks) == len(pages)
    for page, views in zip(pages, looks):
        quoted = manual.quoted_output(page)
        (shown,) = [view["text"] for view in views if view["kind"] == "RenderView"]
        assert shown.startswith(quoted.splitlines()[0]), page.name
        safety_factor = float(re.search(r"Safety factor: +([\d.]+)", quoted)[1])
        assert float(re.search(r"safety factor: ([\d.]+)", shown)[1]) == pytest.approx(safety_factor, abs=0.006)


def test_the_properties_of_the_other_recipes_give_the_results_of_their_commands(clone):
    """They are set in one run of pvpython, which is much quicker than clicking."""
    pages = [page for page in RECIPES if manual.has_clicks(page) and page.stem not in CLICKED + SLOW_IN_PARAVIEW]
    filters = ", ".join(map(manual.script_line, pages))
    printed = answer("from fatigue_vtk.results.summary import format_summary\n"
                     f"answer([format_summary(update(each)) for each in [{filters}]])", clone)
    assert len(printed) == len(pages) >= 4
    for page, text in zip(pages, printed):
        quoted = manual.quoted_output(page)
        assert quoted and manual.lines_not_printed(quoted, text) == [], text


def test_the_properties_of_the_slow_recipes_give_the_settings_of_their_commands(clone):
    """The same settings give the same result, which the test of the commands holds to the page."""
    pages = [DOCS / "recipes" / f"{name}.md" for name in SLOW_IN_PARAVIEW]
    filters = ", ".join(map(manual.script_line, pages))
    in_paraview = answer(f"""
def settings_of(proxy):
    proxy.UpdateVTKObjects()
    panel = proxy.GetClientSideObject()
    return json.dumps(vars(panel.settings_from(dict(panel.values))), default=str)
answer([settings_of(each) for each in [{filters}]])
""", clone)
    assert len(in_paraview) == len(pages)
    for page, found in zip(pages, in_paraview):
        (command,) = manual.commands(blocks(page, "sh")[0][1])
        algorithm = filter_for(FatigueLife)()
        algorithm.configure(**settings_from(parser_for([FatigueLife]).parse_args(command), FatigueLife))
        assert command[1] == manual.recipe_of(page).file
        if algorithm.settings.loads:
            algorithm.configure(loading="superposition")  # The command's "auto" means this if there is a load file.
        assert json.loads(found) == json.loads(json.dumps(vars(algorithm.settings), default=str))


def test_the_pytest_commands_of_the_page_on_papers_select_tests():
    """The tests themselves run with all the others."""
    lines = re.findall(r"`\.venv/bin/python (-m pytest [^`]*)`", text_of(DOCS / "papers.md"))
    assert lines
    for line in lines:
        done = subprocess.run([sys.executable, *shlex.split(line), "--collect-only", "-q"], cwd=ROOT,
                              capture_output=True, text=True)
        assert done.returncode == 0 and "::test_" in done.stdout, line


def test_the_batch_of_variants(clone):
    ((_, quoted),) = blocks(DOCS / "recipes" / "batch.md", "text")
    done = manual.run_batch(clone)
    assert done.returncode == 0 and manual.lines_not_printed(quoted, done.stdout) == [], done.stdout + done.stderr
    assert len(list(clone.glob("notched_*.png"))) == 2


def test_the_recipes_show_the_sample_files_as_they_are():
    assert blocks(DOCS / "recipes" / "duty_cycle.md", "json")[0][1] == text_of(SAMPLES / "antiroll_duty.json")
    assert blocks(DOCS / "recipes" / "data_sheet.md", "csv")[0][1] in text_of(SAMPLES / "data_sheet.csv")


def test_the_tutorials_admissible_residual_stress(clone):
    pvfatigue("run", SAMPLES / "notched_kt17.frd", "--material", "fgs-cast-iron", "--criterion", "crossland",
              "--admissible-residual", "--surface-only", "--out", "needed.vtu")
    needed = vtk_to_numpy(maps_in(clone / "needed.vtu").GetPointData().GetArray("AdmissibleResidualStress"))
    assert f"−{-np.nanmin(needed):.0f} MPa" in text_of(DOCS / "tutorial.md")


def test_the_notch_of_its_recipe_yields_only_at_the_root(clone):
    (command,) = manual.commands(blocks(DOCS / "recipes" / "yielding_notch.md", "sh")[0][1])
    pvfatigue(*command)
    maps = maps_in(clone / "life.vtu")
    is_corrected = vtk_to_numpy(maps.GetPointData().GetArray("Status")) & int(fc.Status.NOTCH_CORRECTED) > 0
    x, y, _ = np.abs(vtk_to_numpy(maps.GetPoints().GetData())[is_corrected]).T
    assert x.max() < 2 and y.min() > 6  # The root lies at y = 8.


def test_the_quoted_errors_are_those_of_the_validation():
    validation, trust = text_of(DOCS / "validation.md"), text_of(DOCS / "trust.md")
    readme = " ".join(text_of(ROOT / "README.md").split())

    def row(table, criterion):
        lines = validation.partition(f"<!-- {table} -->")[2]
        return re.search(rf"\| {criterion} \| (.*) \|", lines)[1].split(" | ")

    count, error = row("flags on limits", "Papuga")[:2]
    assert f"On {count} fatigue limits" in readme and f"rms error of {error} %" in readme
    assert f"Crossland's has {row('flags on limits', 'Crossland')[1]} %" in readme
    count, share = row("flags on simulated", "Two-Curve Energy, path factor")[:2]
    assert f"Of {count} lives" in readme and f"predicts {float(share):.0f} % within" in readme
    for band in (row("bands of limits", "Papuga")[2], row("bands of limits", "Findley")[1]):
        assert band.replace(" to", " % to") in trust
    assert row("bands of lives", "Two-Curve Energy, path factor")[0] in trust
    assert all(f"{len(fc.criteria.names(kind))} {kind} " in readme for kind in ("stress", "strain"))


@pytest.mark.parametrize("example", [pytest.param(example, id=page.name) for page in PAGES
                                     for _, example in blocks(page, "python") if "# [" in example])
def test_python_examples_print_what_their_comments_say(example, capsys):
    exec(example, {})
    assert capsys.readouterr().out.split() == re.findall(r"# (\[.*\])", example)


def test_the_duty_cycle_of_the_page_on_loading(tmp_path):
    ((_, example),) = blocks(DOCS / "loading.md", "json")
    (tmp_path / "duty.json").write_text(example, encoding="utf-8")
    for name in ("town.csv", "kerb.csv"):
        (tmp_path / name).write_text("Fx,Fz\n1000,-3000\n-2000,4000\n")
    town, (name, loads, repeats) = fc.loads.read_loads(tmp_path / "duty.json", ["Fz", "Fx"]).events
    assert (town[2], name, repeats) == (12, "kerb", 0.5) and loads.tolist() == [[-3, 4], [1, -2]]


def test_the_test_file_of_the_page_on_vibration(clone):
    ((_, example),) = blocks(DOCS / "vibration.md", "json")
    (clone / "test.json").write_text(example, encoding="utf-8")
    shutil.copyfile(SAMPLES / "bracket_psd.csv", clone / "psd.csv")
    found = summary("vibration", SAMPLES / "bracket.frd", "--material", "7075-t651", "--test-file", "test.json")
    assert found["target_life"] == 3 * 20 * 60 + 8 * 3600 + 3600


def test_material_example():
    ((_, example),) = blocks(DOCS / "materials.md", "json")
    assert fc.Material.from_dict(json.loads(example)).axial.at(5) == pytest.approx(419)


def count_examples():
    """The number of examples in the source of each module that has any, by the module's name."""
    counts = {}
    for package in (ROOT / "fatigue_core", ROOT / "plugin" / "fatigue_vtk"):
        for path in sorted(package.rglob("*.py")):
            examples = len(re.findall(r"(?m)^ *>>> ", path.read_text(encoding="utf-8")))
            if examples:
                name = ".".join(path.relative_to(package.parent).with_suffix("").parts)
                counts[name.removesuffix(".__init__")] = examples
    return counts


EXAMPLES = count_examples()


@pytest.mark.parametrize("module", EXAMPLES)
def test_examples_in_docstrings(module):
    """The examples are counted, since doctest passes over those that it cannot reach, as in an inner function."""
    failed, tried = doctest.testmod(importlib.import_module(module))
    assert (failed, tried) == (0, EXAMPLES[module])
