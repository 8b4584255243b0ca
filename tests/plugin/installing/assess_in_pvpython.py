"""For pvpython: `ENTRY_FILE notched_kt17.frd`. Loads that copy of the plugin as a user would, and assesses the sample.

It prints the summary and where its modules came from. ctest runs it too, and goes by its exit code.
"""

import inspect
import json
import sys
from pathlib import Path

from paraview import simple

entry, sample, *options = sys.argv[1:]
if "unmended" not in options:
    vars(inspect).setdefault("getargspec", inspect.getfullargspec)
simple.LoadPlugin(entry, ns=vars(simple))
from fatigue_vtk.scripting import update  # noqa: E402

summary = update(simple.FatigueLife(Input=simple.OpenDataFile(sample), Criterion="Crossland", Material="fgs-cast-iron",
                                    Backend="numba" if "numba" in options else "numpy"))
if "other-jobs" in options:
    for criterion, counting in (("Robert", "None"), ("Fogue", "None"), ("Matake", "None"), ("Dang Van", "Rainflow")):
        update(simple.FatigueLife(Input=simple.OpenDataFile(sample), Criterion=criterion, Counting=counting,
                                  Material="ck45", Backend="numba"))
places = {name: sys.modules[name].__file__ for name in ("fatigue_core", "fatigue_vtk", "numpy", "numba")
          if name in sys.modules}
assert all(Path(entry).resolve().parents[1] in Path(places[name]).parents for name in ("fatigue_core", "fatigue_vtk"))
assert 0 < summary["min_life"] < 2e6
print(json.dumps({"summary": summary, "places": places}))
