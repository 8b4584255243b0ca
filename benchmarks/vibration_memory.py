"""The time and the peak memory of the Vibration Fatigue filter on a million nodes with 50 modes, on Linux.

The modes are made up one at a time, as a reader would give them, in single precision.
"""

from __future__ import annotations

import resource
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from fatigue_vtk.analyses.vibration import VibrationFatigue
from fatigue_vtk.filters.analysis_filter import filter_for
from fatigue_vtk.support.building import named_array

SIDE, MODES = 100, 50
HZ = np.linspace(40, 2500, MODES)


class Modes(VTKPythonAlgorithmBase):
    def __init__(self) -> None:
        super().__init__(nInputPorts=0, nOutputPorts=1, outputType="vtkImageData")

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        information = outputs.GetInformationObject(0)
        information.Set(Pipeline.WHOLE_EXTENT(), [0, SIDE - 1] * 3, 6)
        information.Set(Pipeline.TIME_STEPS(), list(range(MODES)), MODES)
        information.Set(Pipeline.TIME_RANGE(), [0, MODES - 1], 2)
        return 1

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        mode = int(outputs.GetInformationObject(0).Get(Pipeline.UPDATE_TIME_STEP()) or 0)
        mesh = vtkImageData.GetData(outputs)
        mesh.SetDimensions(SIDE, SIDE, SIDE)
        stress = np.random.default_rng(mode).random((SIDE**3, 6), np.float32)
        stress *= 0.01 * (2 * np.pi * HZ[mode]) ** 2
        mesh.GetPointData().AddArray(named_array("stress", stress, ("XX", "YY", "ZZ", "XY", "YZ", "XZ")))
        return 1


def peak_bytes() -> int:
    return 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def main() -> None:
    source, algorithm = Modes(), filter_for(VibrationFatigue)()
    algorithm.SetInputConnection(source.GetOutputPort())
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "modes.csv")
        np.savetxt(table, np.c_[HZ, np.full(MODES, 0.002)], delimiter=",", header="frequency,z", comments="")
        algorithm.configure(material="ck45", modes_file=table, damping=0.02, spectrum=[20, 0.04, 2000, 0.04])
        began = time.perf_counter()
        algorithm.run()
    stresses = SIDE**3 * MODES * 6 * 4
    print(f"{time.perf_counter() - began:.1f} s, and {peak_bytes() / 1e9:.2f} GB at most for the whole process: "
          f"{peak_bytes() / stresses:.2f} times the modal stresses")


if __name__ == "__main__":
    main()
