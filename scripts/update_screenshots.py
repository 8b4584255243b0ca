"""Make the manual's pictures of the program anew, by clicking through its recipes in ParaView's real window.

Run it with .venv/bin/python after scripts/test, and look at each picture. It needs ParaView, Xvfb, ImageMagick
and wkhtmltoimage. The plots of test results are drawn by the scripts that update their tables.
"""

from __future__ import annotations

import argparse
import functools
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(ROOT), str(ROOT / "plugin"), str(ROOT / "tests")]

from support import manual, paraview_runs, window  # noqa: E402
from support.command_line import FROM_CHECKOUT, pvfatigue  # noqa: E402

IMAGES = manual.DOCS / "images"
RECIPES = manual.DOCS / "recipes"
# No script can run between recorded clicks, but saving a state sends an event. The view has no more to draw by then.
_CAPTURE = f"""
import subprocess, sys
sys.path.append({str(paraview_runs.NUMBA)!r})
from paraview import servermanager
def capture(*_):
    subprocess.run(["import", "-window", "root", "-trim", "+repage", "window.png"], check=True)
servermanager.ProxyManager().SMProxyManager.AddObserver("SaveStateEvent", capture)
"""
# The height of the report down to the end of its table of hot spots, in pixels.
_REPORT_HEIGHT = 1650
_PAUSE = window.event(window.MAIN, "pause", 1500)
_CLOSE = window.event(f"{window.MAIN}/{{}}Dock/qt_dockwidget_closebutton", "activate")
_CLOSE_MESSAGES = _CLOSE.format("outputWidget")
_CLOSE_PANELS = [_CLOSE.format(dock) for dock in ("pipelineBrowser", "properties", "information")]
_TURN_TO_WORST = (window.press("ViewWorst"),)
_TILT = window.event(f"{window.MAIN}/cameraToolbar/actionIsometricView", "activate")
_TUTORIAL = (window.opened(window.NOTCHED), window.add("FatigueLife"), window.choose("Material", "fgs-cast-iron"),
             window.choose("Criterion", "Findley"), window.APPLY, *_TURN_TO_WORST)
_PROBE = (window.add("FatigueProbe"), window.APPLY)


def clicked(folder: Path, *events: str) -> Path:
    """A picture of the window after these events."""
    window.play(folder, *events, _CLOSE_MESSAGES, _PAUSE, window.look("end"), script=_CAPTURE)
    return folder / "window.png"


def recipe(name: str, folder: Path) -> Path:
    return clicked(folder, *manual.clicks(RECIPES / f"{name}.md", folder), *_TURN_TO_WORST)


def weld(folder: Path) -> Path:
    """The worst spot faces along the plate, so the part is turned before the filter is added."""
    opening, *others = manual.clicks(RECIPES / "weld.md", folder)
    return clicked(folder, opening, _TILT, *others)


def data_sheet(folder: Path) -> Path:
    steel, picture = folder / "steel.json", folder / "steel.png"
    samples = paraview_runs.SAMPLES
    pvfatigue("material", "import", samples / "data_sheet.csv", "--static", samples / "data_sheet_static.csv",
              "--out", steel)
    pvfatigue("material", "plot", steel, "--out", picture)
    return picture


def report(folder: Path) -> Path:
    """The upper part of the tutorial's report."""
    (command,) = manual.commands(manual.blocks(manual.DOCS / "tutorial.md", "sh")[0][1])
    subprocess.run([*FROM_CHECKOUT, *command], cwd=folder, check=True, capture_output=True)
    subprocess.run(["wkhtmltoimage", "--quiet", "--width", "1000", "--height", str(_REPORT_HEIGHT), "report.html",
                    "report.png"], cwd=folder, check=True, capture_output=True)
    return folder / "report.png"


def demo(folder: Path) -> Path:
    pvfatigue("demo", "--out", folder)
    (picture,) = folder.glob("*.png")
    return picture


def batch(folder: Path) -> Path:
    manual.run_batch(folder)
    return folder / "notched_kt17.png"


def after_akrache(name: str, folder: Path) -> Path:
    script = ROOT / "examples" / "akrache" / f"{name}.py"
    paraview_runs.run(["pvpython", "--dr", script, "--out", "."], folder, display=True)
    return folder / f"{name}.png"


#: By the picture's name: a function that makes it in a scratch folder, and returns its path.
PICTURES: dict[str, Callable[[Path], Path]] = {
    "gui": lambda folder: clicked(folder, *_TUTORIAL),
    "gui_probe": lambda folder: clicked(folder, *_TUTORIAL, *_PROBE),
    "probe": lambda folder: clicked(folder, *_TUTORIAL, *_PROBE, window.press("AllDiagrams"), *_CLOSE_PANELS),
    **{name: functools.partial(recipe, name)
       for name in ("static", "preload", "shaft", "duty_cycle", "yielding_notch", "peening", "shaker")},
    "weld": weld,
    "data_sheet": data_sheet,
    "batch": batch,
    "report": report,
    "demo": demo,
    **{name: functools.partial(after_akrache, name) for name in ("residual_stress", "safety_factor", "sn_curves")},
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"the pictures to make; by default all of {', '.join(PICTURES)}")
    names = parser.parse_args().names or list(PICTURES)
    if not set(names) <= set(PICTURES):
        parser.error(f"choose among {', '.join(PICTURES)}")
    for name in names:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            (folder / "sample_data").symlink_to(paraview_runs.SAMPLES)
            picture, target = PICTURES[name](folder), IMAGES / f"{name}.png"
            # A palette makes the file about a third of the size.
            subprocess.run(["convert", picture, "-strip", "+dither", "-colors", "255", f"PNG8:{target}"], check=True)
        print(f"Wrote {target.relative_to(ROOT)}", flush=True)


if __name__ == "__main__":
    main()
