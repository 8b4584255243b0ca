"""VTK algorithms, readers and the command line. It runs in ParaView and on the vtk package alike."""
