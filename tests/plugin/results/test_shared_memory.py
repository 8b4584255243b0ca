"""A field shares its memory with VTK for just as long as the mesh holds it."""

import weakref

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPointData

from fatigue_vtk.support.building import named_array


def test_shared_values_live_as_long_as_their_array_and_no_longer():
    values, arrays = np.arange(3.0), vtkPointData()
    is_alive = weakref.ref(values)
    arrays.AddArray(named_array("Life", values, copy=False))
    del values
    assert is_alive() is not None
    assert arrays.GetArray("Life").GetTuple1(2) == 2
    arrays.RemoveArray("Life")
    assert is_alive() is None
