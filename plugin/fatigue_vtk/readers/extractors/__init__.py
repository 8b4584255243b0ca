"""Programs that copy a solver's binary result into numpy files, each in a process that may crash without harm.

`extract(path)` yields the mesh and then each step, as dictionaries of arrays. The mesh has points, node_ids, offsets,
connectivity, cell_types and warnings. A step has time, is_eigenmode, and tensors (points, 6) named stress*.
"""
