"""`pvfatigue install-plugin`: the plugin and numba, for this user's ParaView."""

from __future__ import annotations

import argparse
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import fatigue_core as fc
from fatigue_core.multiaxial import warm_up

from ..installing import programs
from ..installing.adding_numba import add_numba
from ..installing.installation import Installation


def add_paraview_argument(parser: argparse.ArgumentParser, default: str = "the first one found") -> None:
    """Add --paraview. `default` tells in its help what happens without it."""
    parser.add_argument("--paraview", type=Path, metavar="PATH",
                        help=f"a ParaView's folder, or one of its programs (default: {default})")


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser("install-plugin", help="install the plugin into ParaView, or remove it",
                                   description="Install the plugin for this user. Close ParaView first, since it "
                                               "rewrites its settings when it ends.", allow_abbrev=False)
    add_paraview_argument(parser, "the first one found; with --uninstall, all")
    parser.add_argument("--no-numba", action="store_true", help="fetch nothing; large jobs are then slower")
    parser.add_argument("--no-autoload", action="store_true", help="do not have ParaView load the plugin at its start")
    parser.add_argument("--uninstall", action="store_true", help="remove what this command wrote")
    parser.set_defaults(action=_install_or_uninstall)


def _install_or_uninstall(arguments: argparse.Namespace) -> None:
    if arguments.uninstall:
        _uninstall(arguments)
    else:
        _install(arguments)


def _install(arguments: argparse.Namespace) -> None:
    paraview = programs.find(arguments.paraview)
    installation = Installation.of(paraview.pvpython)
    installation.write_plugin()
    print(f"Found {paraview}\nInstalled {installation.entry}")
    print(f"It reads Ansys, Nastran and MED files with the libraries of {sys.executable}")
    mending = installation.mend(paraview)
    if mending:
        print(f"Wrote {mending}, without which this ParaView loads no Python plugin")

    # The plugin works without loading at the start and without numba, so a failure of either is only reported.
    if arguments.no_autoload:
        installation.do_not_load_at_start()
        print("Load it with Tools > Manage Plugins, or start ParaView with `pvfatigue paraview`.")
    else:
        try:
            settings = installation.load_at_start(paraview)
            print(f"ParaView loads it from its next start, under Filters > Fatigue (set in {settings})")
        except (fc.InputError, OSError) as error:
            print(f"It will not load automatically. {error}")
    if not arguments.no_numba:
        print("Adding numba ...", flush=True)
        try:
            print(f"numba {add_numba(paraview, installation.folder)} works in this ParaView")
        except fc.InputError as error:
            print(f"The plugin works without numba, but large jobs are slower. {error}")
        else:
            _compile_kernels(paraview, installation)


def _compile_kernels(paraview: programs.ParaView, installation: Installation) -> None:
    print("Compiling the kernels, which takes up to a minute ...", flush=True)
    try:
        # numba compiles one function at a time in each process.
        with ThreadPoolExecutor(warm_up.PARTS) as pool:
            answers = [pool.submit(programs.ask, paraview.pvpython, "kernels", installation.folder, str(part))
                       for part in range(warm_up.PARTS)]
        for answer in answers:
            answer.result()
        print("The kernels are compiled")
    except programs.NoAnswer as error:
        print(f"They were not all compiled ({error.reason}), so the first large job will wait for the rest.")


def _uninstall(arguments: argparse.Namespace) -> None:
    installations = Installation.all()
    if arguments.paraview:
        folder = Installation.of(programs.find_pvpython(arguments.paraview)).folder
        installations = [installation for installation in installations if installation.folder == folder]
    for installation in installations:
        installation.remove()
        if installation.folder.exists():
            print(f"Removed the plugin. {installation.folder} stays, with the files that were changed or added there.")
        else:
            print(f"Removed {installation.folder}")
    if not installations:
        print("The plugin is not installed.")
