"""Saving a result so that a failure leaves no half file, and no file of the user's is lost."""

from __future__ import annotations

import os
import tempfile
from pathlib import Path

from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkFiltersCore import vtkAppendFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

from fatigue_core import InputError

from .blocks import blocks
from .vtk_messages import captured_errors

# Field data stands at the head of a .vtu file.
_HEAD = 1 << 20


def check_destination(path: Path, inputs: list[Path]) -> None:
    """Only an earlier fatigue result may be replaced."""
    if path.suffix.lower() != ".vtu":
        raise InputError(f"The result is a .vtu file, so name it {path.with_suffix('.vtu') if path.name else 'so'}.")
    if not path.parent.is_dir():
        raise InputError(f"There is no folder {path.parent}. Make it, or write elsewhere.")
    if path.exists():
        if any(other.exists() and path.samefile(other) for other in inputs):
            raise InputError(f"{path} is an input. Write the result to another file.")
        with open(path, "rb") as file:
            if b'Name="FatigueVersion"' not in file.read(_HEAD):
                raise InputError(f"{path} exists and is not a fatigue result. Remove it, or choose another name.")


def write_result(data: vtkDataObject, path: Path) -> None:
    """Blocks are joined into one mesh, which keeps the arrays that they all have."""
    if not data.IsA("vtkUnstructuredGrid"):
        joined = vtkAppendFilter()
        for block in blocks(data):
            joined.AddInputData(block)
        joined.Update()
        fields, data = data.GetFieldData(), joined.GetOutput()
        data.GetFieldData().ShallowCopy(fields)
        if not (data.GetPointData().HasArray("Life") or data.GetCellData().HasArray("Life")):
            raise InputError("Some blocks have their stress on points and some on cells, so one .vtu file cannot "
                             "hold the result. Name one stress array, or use ParaView.")
    with tempfile.TemporaryDirectory(prefix=".pvfatigue", dir=path.parent) as folder:
        writer = vtkXMLUnstructuredGridWriter()
        writer.SetInputData(data)
        writer.SetFileName(os.path.join(folder, path.name))
        with captured_errors() as errors:
            written = writer.Write()
        if errors or not written or writer.GetErrorCode():
            raise InputError(f"Cannot write {path}. Check that the disk has room.")
        os.replace(writer.GetFileName(), path)
