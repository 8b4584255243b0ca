"""The base of filters that turn many time steps into one result."""

from __future__ import annotations

from typing import Any

from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonDataModel import vtkDataObject, vtkTable
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from fatigue_core import InputError

from .blocks import field_values


class TimeLoop(VTKPythonAlgorithmBase):
    """A subclass writes `compute`, which calls `read_step` as it needs. Its outputs are a mesh, then any tables.

    The loop updates the input itself. VTK's CONTINUE_EXECUTING never returns if a reader fails in mid-loop.
    """

    def __init__(self, tables: int = 0) -> None:
        super().__init__(nInputPorts=1, inputType="vtkDataObject", nOutputPorts=1 + tables, outputType="vtkDataObject")
        self.failure: BaseException | None = None

    def compute(self, outputs: list[vtkDataObject]) -> None:
        raise NotImplementedError

    def announce(self) -> None:
        """Called after each execution, whether it failed or not."""

    def run(self) -> vtkDataObject:
        """Executes and returns the mesh. Unlike `Update`, it raises what went wrong."""
        self.failure = self._not_computed()
        self.Modified()
        if self.GetNumberOfInputConnections(0):
            self.Update()
        if self.failure:
            raise self.failure
        return self.GetOutputDataObject(0)

    @property
    def times(self) -> tuple[float, ...]:
        """Empty for an input without time, which counts as one step."""
        return tuple(self.GetInputInformation(0, 0).Get(Pipeline.TIME_STEPS()) or ())

    def input_version(self) -> tuple[Any, ...]:
        """Changes with anything upstream, but not with the time that the input is at."""
        request = self.GetInputInformation(0, 0)
        return (self.GetInputConnection(0, 0), self.GetInputExecutive(0, 0).GetPipelineMTime(), self.times,
                request.Get(Pipeline.UPDATE_PIECE_NUMBER()), request.Get(Pipeline.UPDATE_NUMBER_OF_PIECES()))

    def read_step(self, step: int) -> vtkDataObject:
        """The input at that step. It is valid until the next call and must not be changed."""
        times = self.times
        if times:
            self.GetInputInformation(0, 0).Set(Pipeline.UPDATE_TIME_STEP(), times[step])
        succeeded = self.GetInputExecutive(0, 0).Update(self.GetInputConnection(0, 0).GetIndex())
        data = self.GetInputDataObject(0, 0)
        for message in field_values(data, "ReadError"):
            raise InputError(message)
        if not succeeded:
            raise InputError(f"Step {step} could not be read. Check that its file is there and complete.")
        return data

    def RequestDataObject(self, request: Any, inputs: Any, outputs: Any) -> int:
        # If the input fails, RequestData is never called, and the last result must not pass for the new one.
        self.failure = self._not_computed()
        for port in range(self.GetNumberOfOutputPorts()):
            like = vtkTable() if port else vtkDataObject.GetData(inputs[0])
            if like is None:
                return 0
            output = vtkDataObject.GetData(outputs, port)
            if output is None or output.GetClassName() != like.GetClassName():
                outputs.GetInformationObject(port).Set(vtkDataObject.DATA_OBJECT(), like.NewInstance())
            else:
                output.Initialize()
        return 1

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        for port in range(self.GetNumberOfOutputPorts()):
            outputs.GetInformationObject(port).Remove(Pipeline.TIME_STEPS())
            outputs.GetInformationObject(port).Remove(Pipeline.TIME_RANGE())
        return 1

    def RequestUpdateExtent(self, request: Any, inputs: Any, outputs: Any) -> int:
        # Whatever step the input holds will do, so that nothing is read before `compute` asks for it.
        wanted = inputs[0].GetInformationObject(0)
        wanted.Remove(Pipeline.UPDATE_TIME_STEP())
        if wanted.Has(Pipeline.WHOLE_EXTENT()):
            wanted.Set(Pipeline.UPDATE_EXTENT(), wanted.Get(Pipeline.WHOLE_EXTENT()), 6)
        return 1

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        results = [vtkDataObject.GetData(outputs, port) for port in range(self.GetNumberOfOutputPorts())]
        try:
            self.compute(results)
            self.failure = None
        except BaseException as failure:  # VTK would print it and carry on, even for Ctrl-C; `run` raises it.
            self.failure = failure
            for result in results:
                result.Initialize()
        self.announce()
        return 1

    @staticmethod
    def _not_computed() -> InputError:
        return InputError("There is no result, because the input is missing or could not be read. Check its files.")
