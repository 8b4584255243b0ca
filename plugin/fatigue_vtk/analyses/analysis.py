"""The seam: what an analysis supplies, so that it gets a filter, a command and a report.

The command line reads these declarations before it needs VTK, so neither this module nor an analysis's own declaration
imports VTK at the top.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from ..results.settings import ReportSettings
from ..support.properties import Properties
from ..support.settings import DECLARED

if TYPE_CHECKING:
    from ..model.geometry.model import Model
    from ..model.kept_model import Reading
    from .findings import Findings


@dataclass(frozen=True)
class AnalysisSettings(ReportSettings):
    """The settings that every analysis has. Its own inherit from these."""

    #: While an analysis runs this is never None, but the number that this rank may use.
    threads: int | None = DECLARED


class Output(NamedTuple):
    name: str
    #: A class in vtkCommonDataModel, or None for that of the input.
    kind: str | None = "vtkTable"
    #: The view that ParaView opens for it. "None" leaves that to the user, and "" shows it beside the maps.
    view: str = "None"


MAPS = Output("Maps", None, "")
#: The shared code fills this table.
HOT_SPOTS = Output("Hot Spots")


class Analysis:
    """A subclass sets the attributes, and writes `reading` and `run`. Its docstring is the filter's help.

    One is made for each execution, on every rank. All ranks must make the same calls of `model.ranks`, in one order.
    """

    #: The filter's name in scripts, and its label in ParaView's menus.
    name: ClassVar[str]
    label: ClassVar[str]
    #: The subcommand of `pvfatigue`, and its line of help.
    command: ClassVar[str]
    command_help: ClassVar[str]
    settings_class: ClassVar[type[AnalysisSettings]]
    #: The settings that the command line insists on.
    required: ClassVar[Sequence[str]] = ()
    #: Its XML files, in the panel's order. Of a shared file it gets the properties that its settings have.
    panel: ClassVar[Sequence[str | Path]]
    #: The first holds the fields. It needs a `kind` if the findings are on a mesh of the analysis's own.
    outputs: ClassVar[Sequence[Output]] = (MAPS, HOT_SPOTS)
    #: Every field that it can give, with its meaning. The manual's reference is made from this.
    field_meanings: ClassVar[Mapping[str, str]] = {}
    #: Whether the filter has a second, optional input, whose vtkSelection becomes `model.selection`.
    takes_selection: ClassVar[bool] = False

    def __init__(self, show_progress: Callable[[float, str], None]) -> None:
        #: Takes the share of `run` that is done, and what is being done. It raises if the user stops the job.
        self.show_progress = show_progress

    @classmethod
    def properties(cls) -> Properties:
        return Properties(["input", *cls.panel, "documents", "running", "outcome"], cls.settings_class.names())

    def reading(self, settings: Any, step_count: int) -> Reading:
        """What to read of an input that has `step_count` steps. It is called before anything is read."""
        raise NotImplementedError

    def run(self, model: Model, settings: Any) -> Findings:
        raise NotImplementedError
