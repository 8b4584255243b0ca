"""What scripts/paraview has ParaView run at its start."""

from fatigue_vtk.scripting import load_plugin

load_plugin(globals())
