"""`pvfatigue paraview` and `pvfatigue pvpython`: ParaView's window or its Python, with the plugin at hand."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import fatigue_core as fc

from ..installing import folder, programs
from ..installing.installation import Installation
from .install_plugin import add_paraview_argument


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser("paraview", help="start ParaView with the plugin loaded", allow_abbrev=False)
    parser.add_argument("words", nargs="*", metavar="FILE",
                        help="a result or state to open; ParaView's own options may follow after --")
    add_paraview_argument(parser)
    parser.set_defaults(action=_start)

    parser = subparsers.add_parser("pvpython", help="run a script in pvpython, where it can import the plugin",
                                   allow_abbrev=False)
    add_paraview_argument(parser)
    parser.add_argument("script", type=Path, metavar="SCRIPT", help="a Python file")
    parser.add_argument("words", nargs=argparse.REMAINDER, metavar="ARGUMENT", help="passed on to the script")
    parser.set_defaults(action=_run_script)


def _start(arguments: argparse.Namespace) -> int:
    if arguments.words:
        first = arguments.words[0]
        if not first.startswith("-") and not Path(first).exists():
            raise fc.InputError(f"{first} does not exist. Name a result file or a ParaView state, or none.")
    paraview = programs.find(arguments.paraview)
    if paraview.gui is None:
        raise fc.InputError(f"{paraview} has no window. Name another with --paraview.")

    plugin = _plugin_folder(paraview.pvpython)
    # Unlike a start-up script, this loads the plugin before FILE is opened, and leaves --script to the user.
    paths = {"PV_PLUGIN_PATH": plugin}
    if paraview.needs_getargspec:
        paths["PYTHONPATH"] = plugin / "startup"
    return subprocess.call([paraview.gui, *arguments.words], env=_environment_with(paths))


def _run_script(arguments: argparse.Namespace) -> int:
    if not arguments.script.is_file():
        raise fc.InputError(f"There is no file {arguments.script}. Name a Python script.")
    pvpython = programs.find_pvpython(arguments.paraview)
    environment = _environment_with({"PYTHONPATH": _plugin_folder(pvpython)})
    return subprocess.call([pvpython, arguments.script, *arguments.words], env=environment)


def _plugin_folder(pvpython: Path) -> Path:
    """The installed copy comes first, since numba lies in it and ParaView may load it anyway."""
    installation = Installation.of(pvpython)
    if not installation.plugin.exists():
        return folder.ROOT / "plugin"
    if not installation.is_current():
        print("pvfatigue: The installed plugin differs from this pvfatigue. `pvfatigue install-plugin` renews it.",
              file=sys.stderr)
    return installation.folder / "plugin"


def _environment_with(paths: dict[str, Path]) -> dict[str, str]:
    """This process's environment, with a folder in front of each of these search paths."""
    environment = dict(os.environ)
    for name, path in paths.items():
        users_own = environment.get(name)
        environment[name] = f"{path}{os.pathsep}{users_own}" if users_own else str(path)
    return environment
