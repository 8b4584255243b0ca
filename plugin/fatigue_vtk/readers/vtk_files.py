"""VTK's own formats, and ParaView's collections of them (.pvd), for which the vtk package has no reader."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from vtkmodules import vtkIOXML
from vtkmodules.vtkCommonDataModel import vtkDataObject, vtkMultiBlockDataSet
from vtkmodules.vtkIOLegacy import vtkDataSetReader

from fatigue_core import InputError

from ..vtk_messages import captured_errors
from .step_reader import StepReader

READERS = {".vtu": vtkIOXML.vtkXMLUnstructuredGridReader, ".pvtu": vtkIOXML.vtkXMLPUnstructuredGridReader,
           ".vtp": vtkIOXML.vtkXMLPolyDataReader, ".vti": vtkIOXML.vtkXMLImageDataReader,
           ".vts": vtkIOXML.vtkXMLStructuredGridReader, ".vtr": vtkIOXML.vtkXMLRectilinearGridReader,
           ".vtm": vtkIOXML.vtkXMLMultiBlockDataReader, ".vtk": vtkDataSetReader}


def _read(path: Path) -> vtkDataObject:
    if not path.is_file() or path.suffix.lower() not in READERS:
        raise InputError(f"{path} is missing or is not a VTK file. Restore it, or take it out of the collection.")
    reader: Any = READERS[path.suffix.lower()]()
    reader.SetFileName(str(path))
    if isinstance(reader, vtkDataSetReader):
        for kind in ("Scalars", "Vectors", "Tensors", "Fields"):
            getattr(reader, f"ReadAll{kind}On")()
    with captured_errors() as errors:
        reader.Update()
    if errors or reader.GetOutputDataObject(0) is None:
        raise InputError(f"{path} is damaged or cut short, or a file that it lists is. Copy or export it again.")
    return reader.GetOutputDataObject(0)


class VtkFilesReader(StepReader):
    """The output is the file's own dataset, or a block for each where a step has several."""

    def __init__(self) -> None:
        super().__init__("vtkDataObject")

    def open(self, path: str) -> Sequence[float]:
        by_time = _collection(Path(path)) if path.lower().endswith(".pvd") else {0.0: [Path(path)]}
        self._steps = [by_time[time] for time in sorted(by_time)]
        self.listed = [file for files in self._steps for file in files]
        self._first = self._load(0)
        return sorted(by_time)

    def read(self, step: int, output: vtkDataObject) -> None:
        data = self._load(step) if step else self._first
        if data.GetClassName() != output.GetClassName():
            raise InputError(f"Step {step} is another kind of dataset than the first. Use steps of one mesh.")
        output.ShallowCopy(data)

    def RequestDataObject(self, request: Any, inputs: Any, outputs: Any) -> int:
        like = self._first if self.GetTimestepValues() else vtkMultiBlockDataSet()
        output = vtkDataObject.GetData(outputs)
        if output is None or output.GetClassName() != like.GetClassName():
            outputs.GetInformationObject(0).Set(vtkDataObject.DATA_OBJECT(), like.NewInstance())
        return 1

    def _load(self, step: int) -> vtkDataObject:
        if len(self._steps[step]) == 1:
            return _read(self._steps[step][0])
        blocks = vtkMultiBlockDataSet()
        for number, path in enumerate(self._steps[step]):
            blocks.SetBlock(number, _read(path))
        return blocks


def _collection(path: Path) -> dict[float, list[Path]]:
    by_time: dict[float, list[Path]] = {}
    try:
        for entry in ElementTree.parse(path).iter("DataSet"):
            name = entry.attrib["file"].replace("\\", os.sep)
            by_time.setdefault(float(entry.get("timestep", 0)), []).append(path.parent / name)
    except (ElementTree.ParseError, LookupError, ValueError, OSError):
        by_time = {}
    if not by_time:
        raise InputError(f"{path} is not a complete collection of datasets. Copy or export it again.")
    return by_time
