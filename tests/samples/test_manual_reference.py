"""The manual's tables, entries and links keep in step with the program."""

import ast
import re
import runpy

import pytest

import fatigue_core as fc
from fatigue_vtk import analyses
from fatigue_vtk.cli import parser_for
from fatigue_vtk.results import manual_entries
from support.command_line import pvfatigue
from support.manual import DOCS, PAGES, text_of
from support.paraview_runs import ROOT, SAMPLES


@pytest.fixture(scope="module")
def source_texts():
    """Every text in the product's code but the table of entries, with adjacent literals joined."""
    files = [*(ROOT / "fatigue_core").rglob("*.py"), *(ROOT / "plugin").rglob("*.py")]
    trees = [ast.parse(text_of(path)) for path in files if path.name != "manual_entries.py"]
    return {node.value for tree in trees for node in ast.walk(tree)
            if isinstance(node, ast.Constant) and isinstance(node.value, str)}


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", text_of(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_generated_tables_are_up_to_date():
    for page, text in runpy.run_path(str(ROOT / "scripts" / "update_reference.py"))["updated_pages"]().items():
        assert text_of(page) == text, "Run scripts/update_reference.py."


def test_the_reference_has_every_flag_and_no_other(capsys):
    taken = set()
    for analysis in analyses.built_in():
        with pytest.raises(SystemExit):
            parser_for([analysis]).parse_args([analysis.command, "--help"])
        taken.update(re.findall(r"(?m)^  (--[\w-]+)", capsys.readouterr().out))
    assert set(re.findall(r"`(--[\w-]+)`", text_of(DOCS / "reference" / "properties.md"))) == taken


def test_a_check_box_that_only_shows_other_properties_is_left_out_with_them():
    by_label = {analysis.label: analysis.properties().settable for analysis in analyses.built_in()}
    assert [label for label, names in by_label.items() if "StrengthFactors" in names] == [
        "Fatigue Life", "Compare Criteria", "Vibration Fatigue"]
    assert [label for label, names in by_label.items() if "LuOwnConstants" in names] == [
        "Fatigue Life", "Compare Criteria"]


def test_every_warning_and_flag_has_its_entry():
    entries = {*manual_entries.PHRASES, manual_entries.OTHER_WARNINGS, *(flag.name.lower() for flag in fc.Status)}
    assert entries - anchors(ROOT / manual_entries.PAGE) == set()


def test_the_phrases_of_the_entries_are_those_of_the_program(source_texts):
    source = "\n".join(source_texts)
    assert [phrase for phrases in manual_entries.PHRASES.values() for phrase in phrases if phrase not in source] == []


@pytest.mark.parametrize(("flags", "entries"), [
    (("--stress-unit", "Pa"), {"units"}),
    (("--scale", "3"), {"yielding", "static_failure", "low_cycle"}),
    (("--load-ratio", "0.5", "--scale", "1.2"), {"may_be_unsafe"}),
    (("--load-ratio", "1"), {"incomplete-cycles"})])
def test_warnings_name_their_entry(flags, entries):
    _, out, _ = pvfatigue("run", SAMPLES / "notched_kt13.frd", "--material", "fgs-cast-iron", "--criterion",
                          "crossland", *flags)
    named = [line.rpartition(" See docs/trust.md#")[2] for line in out.splitlines() if line.startswith("Warning:")]
    assert entries <= set(named) <= anchors(DOCS / "trust.md") - {manual_entries.OTHER_WARNINGS}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    """MkDocs checks its own anchors. These are the ones of plain Markdown, and those of the README."""
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text_of(page)):
        file = page.parent / target if target else page
        assert file.exists(), target
        assert not anchor or anchor in anchors(file), f"{target}#{anchor}"


def test_the_scripts_and_samples_that_the_pages_name_exist():
    folders = "benchmarks|examples|fatigue_core|plugin|sample_data|scripts|tests"
    named = {path.rstrip(".") for page in PAGES
             for path in re.findall(rf"(?<![\w/.])(?:{folders})/[\w/.*-]+", text_of(page))}
    assert len(named) > 50 and [path for path in named if not list(ROOT.glob(path.rstrip("/")))] == []


def test_every_picture_is_shown():
    pages = "".join(map(text_of, PAGES))
    assert [path.name for path in (DOCS / "images").iterdir() if f"images/{path.name})" not in pages] == []
