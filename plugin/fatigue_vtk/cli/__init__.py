"""The command `pvfatigue`."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from typing import NoReturn

import fatigue_core as fc

from ..analyses import built_in
from ..analyses.analysis import Analysis
from ..support.failures import explain
from . import analysis_command, convert, demo, doctor, install_plugin, manual, material, start_paraview, validate

# Each has `add_parser(subparsers)`, which sets the default `action`: a function of the parsed arguments,
# which may return the exit code.
_SUBCOMMANDS = (convert, material, validate, demo, manual, install_plugin, start_paraview, doctor)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise fc.InputError(f"{message}. See {self.prog} --help.")


def parser_for(analyses: Sequence[type[Analysis]]) -> argparse.ArgumentParser:
    """The parser of the command, with a subcommand for each analysis and the fixed ones."""
    parser = _Parser(prog="pvfatigue", description="Multiaxial fatigue life from finite element stresses.")
    parser.add_argument("--version", action="version", version=fc.__version__)
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for analysis in analyses:
        analysis_command.add_parser(subparsers, analysis)
    for subcommand in _SUBCOMMANDS:
        subcommand.add_parser(subparsers)
    return parser


def main(argv: Sequence[str] | None = None, more_analyses: Sequence[type[Analysis]] = ()) -> int:
    """Run the command, and return its exit code: 0, 2 for refused input, or a subcommand's own.

    Parameters
    ----------
    argv
        The arguments after the program's name. By default they are those of this process.
    more_analyses
        Each gets a subcommand beside the built-in ones.
    """
    parser = parser_for([*built_in(), *more_analyses])
    try:
        arguments = parser.parse_args(argv)
        return arguments.action(arguments) or 0
    except (fc.InputError, MemoryError) as error:
        print(f"pvfatigue: {explain(error)}", file=sys.stderr)
        return 2
    except OSError as error:
        print(f"pvfatigue: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("pvfatigue: Interrupted.", file=sys.stderr)
        return 130
