"""Reads the manual's pages as a user follows them: the commands, what they print, and the clicks of a recipe."""

import re
import shlex
from typing import NamedTuple

from fatigue_vtk import analyses

from . import window
from .command_line import FROM_CHECKOUT
from .paraview_runs import ROOT, run

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
RECIPES = sorted((DOCS / "recipes").glob("*.md"))
SHOW_ADVANCED = window.event(f"{window.PANEL}/SearchBox/AdvancedButton", "set_boolean", "true")
_NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)")


def text_of(page):
    return page.read_text(encoding="utf-8")


def prose_of(name):
    """The text of a page in docs/ as one line, so that a phrase is found wherever its lines break."""
    return " ".join(text_of(DOCS / name).split())


def table_of(name, first_cells):
    """The cells of each row of the page's table whose header starts with `first_cells`."""
    table = text_of(DOCS / name).partition(f"\n| {first_cells} |")[2].partition("\n\n")[0]
    rows = [line.strip("| ").split(" | ") for line in table.splitlines()[2:]]
    assert rows, f"{name} has no table that starts with {first_cells}"
    return rows


def blocks(page, language=None):
    """The page's blocks of code in their order, as (language, text)."""
    found = re.findall(r"(?ms)^```(\w*)\n(.*?)^```", text_of(page))
    return [block for block in found if language in (None, block[0])]


def commands(block):
    """The arguments of each call of pvfatigue in a block of shell commands."""
    lines = re.findall(r"(?m)^(?:\.venv/bin/)?pvfatigue (.*)$", block.replace("\\\n", ""))
    return [shlex.split(line, comments=True) for line in lines]


def lines_not_printed(quoted, printed):
    """The quoted lines that the output lacks. Numbers may differ by 0.2 %, as they do between the back ends."""
    return [line for line in quoted.splitlines() if not any(_is_same(line, other) for other in printed.splitlines())]


def _is_same(first, second):
    first, second = (_NUMBER.split(" ".join(line.split())) for line in (first, second))
    words, numbers = slice(0, None, 2), slice(1, None, 2)
    if first[words] != second[words]:
        return False
    return all(abs(float(a) - float(b)) <= 0.002 * abs(float(a)) for a, b in zip(first[numbers], second[numbers]))


def run_batch(folder):
    """Saves the script of the recipe for a batch in `folder`, and runs the recipe's command there."""
    recipe = DOCS / "recipes" / "batch.md"
    ((_, script),) = blocks(recipe, "python")
    (command,) = commands(blocks(recipe, "sh")[0][1])
    (folder / "variants.py").write_text(script, encoding="utf-8")
    # A plugin that this user has installed must not take the place of the checkout's.
    return run(["env", f"XDG_DATA_HOME={folder}", *FROM_CHECKOUT, *command], folder, display=True)


def has_clicks(page):
    return "| Property | Value |" in text_of(page)


class Recipe(NamedTuple):
    """What the section "In ParaView" of a recipe asks for."""

    file: str
    filter_name: str
    needs_gear: bool
    #: Each row of the table: the declared property, and the texts to type.
    rows: list


def recipe_of(page):
    section = text_of(page).partition("## In ParaView")[2].partition("\n## ")[0]
    prose = " ".join(section.split())
    label = re.search(r"Filters > Fatigue > (.*?)\*\*", prose)[1]
    analysis = next(each for each in analyses.built_in() if each.label == label)
    by_label = {each.label: each for each in analysis.properties().settable.values()}
    rows = [(by_label[name], re.findall(r"`(.*?)`", value))
            for name, value in re.findall(r"(?m)^\| (.*?) \| (`.*`|ticked) \|$", section)]
    return Recipe(re.search(r"Open `(.*?)`", prose)[1], analysis.name, "gear button" in prose, rows)


def quoted_output(page):
    """The lines that a recipe quotes from its command's summary."""
    return text_of(page).partition("## On the command line")[2].partition("```text\n")[2].partition("```")[0]


def clicks(page, folder):
    """The events of a recipe's section "In ParaView". The files that it names are found from `folder`."""
    recipe = recipe_of(page)
    events = [window.opened(folder / recipe.file), window.add(recipe.filter_name)]
    if recipe.needs_gear:
        events.append(SHOW_ADVANCED)
    for declared, values in recipe.rows:
        assert recipe.needs_gear or declared.element.get("panel_visibility") != "advanced", f"{declared.name} is hidden"
        events.append(_setting(declared, values, folder))
    events.append(window.APPLY)
    if recipe.needs_gear:
        events.append(SHOW_ADVANCED.replace("true", "false"))
    return events


def script_line(page):
    """A call in pvpython that makes the recipe's filter, with the properties of its table."""
    recipe = recipe_of(page)
    keywords = [f"{declared.name}={_script_value(declared, values)!r}" for declared, values in recipe.rows]
    return f"{recipe.filter_name}(Input=OpenDataFile({recipe.file!r}), {', '.join(keywords)})"


def _script_value(declared, values):
    if declared.is_check_box:
        return 1
    if declared.is_repeatable:
        return [float(number) for row in values for number in row.split()]
    return values[0] if declared.keys else declared.kind(values[0])


def _setting(declared, values, folder):
    widget = f"{window.FILTER}/{declared.name}"
    if declared.is_check_box:
        return window.tick(declared.name)
    if declared.is_repeatable:
        return _table(f"{widget}/ScalarValueList", [row.split() for row in values])
    if declared.keys:
        assert values[0] in [entry.get("text") for entry in declared.element.iter("Entry")], values[0]
        return window.choose(declared.name, values[0])
    if declared.is_file:
        return window.file(declared.name, folder / values[0])
    line_edit = {str: declared.name, int: "LineEdit0", float: "DoubleLineEdit0"}[declared.kind]
    return window.event(f"{widget}/{line_edit}", "set_string", values[0])


def _table(widget, rows):
    events = []
    for row, values in enumerate(rows):
        events.append(window.event(f"{widget}/Add", "activate"))
        for column, value in enumerate(values):
            cell = f"{row}.{column}"
            events += [window.event(f"{widget}/Table", command, cell) for command in ("setCurrent", "edit")]
            events.append(window.event(f"{widget}/Table", "editAccepted", f"{cell},{value}"))
    return "".join(events)
