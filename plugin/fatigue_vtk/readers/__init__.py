"""Readers of result files."""

from __future__ import annotations

import os
from pathlib import Path

from fatigue_core import InputError

from .frd_reader import FrdReader
from .step_reader import StepReader
from .vtk_files import READERS, VtkFilesReader


def open_result(path: str | os.PathLike[str]) -> StepReader:
    """The reader for a file, by its suffix, once the file has been found readable."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".frd", ".pvd", *READERS):
        raise InputError(f"Cannot open {path}: the formats are .frd, .pvd, {', '.join(READERS)}. "
                         "Open any other in ParaView, and apply the filter there.")
    reader = FrdReader() if suffix == ".frd" else VtkFilesReader()
    reader.SetFileName(path)
    reader.GetTimestepValues()
    if reader.error:
        raise InputError(reader.error)
    return reader
