"""Clicks through the real window: the tutorial, the panel, and the launcher."""

import pytest

from support.command_line import summary
from support.paraview_runs import ROOT, SAMPLES, run
from support.window import (
    APPLY,
    COLOUR_BY,
    FILTER,
    MAIN,
    NO_SIDEWAYS_SCROLLING,
    NOTCHED,
    add,
    check,
    choose,
    colour_by,
    command,
    event,
    eye,
    file,
    look,
    number,
    opened,
    play,
    press,
    select,
    tick,
)

LIFE, MAPS, PROBE = (0, 0), (0, 0, 0), (0, 0, 0, 0)
MESSAGES_ARE_SHUT = check(f"{MAIN}/outputWidgetDock", "visible", "false")


@pytest.fixture(scope="module")
def tutorial(tmp_path_factory):
    """Every click that it invites, and the views after each part by name."""
    folder = tmp_path_factory.mktemp("tutorial")
    looks, output = play(
        folder, opened(NOTCHED), add("FatigueLife"), check(f"{FILTER}/ViewWorst", "visible", "false"),
        choose("Material", "fgs-cast-iron"), choose("Criterion", "Findley"), APPLY,
        check(COLOUR_BY, "currentText", "LogLife"), MESSAGES_ARE_SHUT, look("failing"),
        press("ViewWorst"), press("HotSpotTable"), press("HotSpotTable"), look("worst"),
        select(*MAPS), add("CriticalPlanes"), APPLY, event(f"{MAIN}/propertiesDock/propertiesPanel/Delete", "activate"),
        select(*LIFE), choose("Criterion", "Crossland"), tick("AdmissibleResidual"), APPLY,
        colour_by("AdmissibleResidualStress"), look("admissible"), colour_by("SafetyFactor"),
        tick("AdmissibleResidual", False), choose("Residual", "Depth Profile"),
        file("ResidualProfile", SAMPLES / "peening.csv"), APPLY, look("peened"),
        tick("Relaxation"), file("Report", folder / "report.html"), APPLY, look("relaxed"),
        select(*MAPS), add("FatigueProbe"), APPLY, *(eye(*PROBE, port) for port in (4, 5, 5, 1, 3, 2, 4)),
        look("charts"), select(*PROBE), press("AllDiagrams"), look("diagrams"))
    names = ("failing", "worst", "admissible", "peened", "relaxed", "charts", "diagrams")
    return dict(zip(names, looks), output=output, folder=folder)


def of_kind(views, kind):
    return [view for view in views if view["kind"] == kind]


def test_the_view_gives_the_verdict_at_the_first_apply(tutorial):
    (view,) = tutorial["failing"]
    expected = summary("run", NOTCHED, "--material", "fgs-cast-iron", "--criterion", "findley")
    for text in ("FAILS the target of 1,000,000 cycles", f"Least life: {round(expected['min_life'], -2):,.0f} cycles",
                 f"Least safety factor: {expected['min_safety_factor']:.3}", f"node {expected['worst']['node_id']}",
                 "Findley", "FGS cast iron"):
        assert text in view["text"]
    assert len(view["marks"]) == len(expected["hot_spots"]) and view["red"] > 100
    assert view["legends"] == {"Life in cycles": ["$10^{4}$", "$10^{6}$ target", "$10^{8}$", "$10^{10}$", "no failure"]}


def test_one_click_faces_the_worst_spot_and_one_opens_the_table(tutorial):
    (view,), (sheet,) = of_kind(tutorial["worst"], "RenderView"), of_kind(tutorial["worst"], "SpreadSheetView")
    assert view["focus"] == pytest.approx([0, -8, 0]) and view["camera"][1] < -50
    assert view["marks"]["1"] == 1 and view["marks"]["2"] < 1, "the second spot is on the far side"
    assert sheet["shown"] == [["FatigueLife", 1]]


def test_a_warning_stands_beside_the_verdict(tutorial):
    admissible, peened, relaxed = (of_kind(tutorial[name], "RenderView")[0]
                                   for name in ("admissible", "peened", "relaxed"))
    assert admissible["red"] == 0 and admissible["text"].startswith("FAILS")
    assert peened["text"].startswith("IN DOUBT") and "yield strength" in peened["text"] and peened["red"] == 0
    assert relaxed["text"].startswith("FAILS") and relaxed["red"] > 100
    assert 'class="verdict fails"' in (tutorial["folder"] / "report.html").read_text(encoding="utf-8")


def test_the_text_leaves_room_for_the_part_and_keeps_every_warning(tutorial):
    peened, relaxed, probed = (of_kind(tutorial[name], "RenderView")[0] for name in ("peened", "relaxed", "charts"))
    # The default view is 530 pixels high, with the part in its middle third.
    assert 100 < peened["text_height"] < 180 and "See docs/trust.md#" in peened["text"]
    assert probed["text"].count("! ") == relaxed["text"].count("! ")
    assert "Load:" in relaxed["text"] and "Load:" not in probed["text"]
    assert "Help: `pvfatigue manual " in tutorial["output"]


def test_the_eyes_of_the_probe_choose_one_diagram(tutorial):
    (chart,) = of_kind(tutorial["charts"], "XYChartView")
    assert (chart["shown"], chart["title"], chart["logarithmic"]) == ([["FatigueProbe", 4]], "S-N curve", 1)
    assert "part of the residual stress has relaxed" in of_kind(tutorial["charts"], "RenderView")[0]["text"]
    added = [view["shown"] for view in tutorial["diagrams"] if len(view["shown"]) == 1]
    assert all([["FatigueProbe", port]] in added for port in range(6))
    assert "Fatigue: " not in tutorial["output"]


def test_the_panel_fits_and_shows_what_applies(tmp_path):
    """It is measured before Apply. After it, ParaView's own display properties are wider than the dock."""
    def shows(name, text):
        return check(f"{FILTER}/{name}/{name}", "text", text)

    def fits_with(*steps):
        return "".join(steps) + event(MAIN, "pause", 100) + NO_SIDEWAYS_SCROLLING

    looks, _ = play(
        tmp_path, opened(NOTCHED), fits_with(add("FatigueLife")),
        choose("Material", "fgs-cast-iron"), shows("AxialStrength", "294 MPa"), shows("TorsionStrength", "218 MPa"),
        shows("StaticStrengths", "416, 750 MPa"), check(f"{FILTER}/MeanStress", "visible", "false"),
        fits_with(choose("Criterion", "von Mises")), check(f"{FILTER}/MeanStress", "visible", "true"),
        fits_with(choose("Material", "Typed"), choose("Criterion", "Fatemi-Socie")),
        fits_with(choose("Loading", "Superposition"), choose("Residual", "Depth Profile"), tick("StrengthFactors")),
        choose("Loading", "Automatic"), choose("Residual", "None"), tick("StrengthFactors", False),
        fits_with(choose("Criterion", "von Mises"), choose("Material", "Estimated")),
        # The FKM guideline's 0.45 times the ultimate strength.
        number("UltimateStrength", 1000), shows("AxialStrength", "450 MPa"), APPLY, look("estimated"),
        choose("Material", "Typed"), number("AxialAmplitude", 150), number("AxialSlope", 8), APPLY, look("typed"),
        number("AxialAmplitude", 0), APPLY, check(f"{FILTER}/RunAgain", "visible", "true"), look("refused"))
    (estimated,), (typed,), (refused,) = looks
    peak = summary("run", NOTCHED, "--material", "fgs-cast-iron", "--criterion", "von-mises")["max_fatigue_index"] * 294
    assert estimated["text"].startswith("PASSES") and f"factor: {450 / peak:.3}" in estimated["text"]
    assert "Estimated steel, 1000 MPa" in estimated["text"] and estimated["red"] == 0
    assert typed["text"].startswith("FAILS") and f"factor: {150 / peak:.3}" in typed["text"] and typed["red"] > 100
    assert refused["text"].startswith("NO RESULT") and "axial" in refused["text"] and not refused["marks"]


def test_the_launcher_loads_the_plugin(tmp_path):
    (tmp_path / "menu.xml").write_text("<pqevents>" + event(f"{MAIN}/menubar", "activate", "menuFilters")
                                       + check(f"{MAIN}/menubar/menuFilters/Fatigue", "title", "Fatigue")
                                       + "</pqevents>")
    done = run([ROOT / "scripts" / "paraview", "--dr", "--test-script=menu.xml", "--exit"], tmp_path, display=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_a_false_check_fails(tmp_path):
    clicks = command(tmp_path, opened(NOTCHED), add("FatigueLife"),
                     check(f"{FILTER}/Material/ComboBox", "currentText", "Typed"))
    done = run([*clicks, "--exit"], tmp_path, display=True)
    assert done.returncode != 0 and "ck45" in done.stdout + done.stderr
