"""The script that `programs.ask` has pvpython run.

Its arguments are the name of one of its functions and that function's own. It writes the result to answer.json.
"""

from __future__ import annotations

import importlib.util
import inspect
import json
import site
import sys
from pathlib import Path
from typing import Any


def facts() -> dict[str, Any]:
    """The fields of a `programs.ParaView`, but for its paths."""
    import paraview
    from paraview.servermanager import vtkSMProxyManager as Manager

    decorators = Path(paraview.__file__).parent / "detail" / "pythonalgorithm.py"
    source = decorators.read_text(encoding="utf-8") if decorators.is_file() else ""
    return {"version": f"{Manager.GetVersionMajor()}.{Manager.GetVersionMinor()}.{Manager.GetVersionPatch()}",
            "python": f"{sys.version_info[0]}.{sys.version_info[1]}",
            "numpy": importlib.import_module("numpy").__version__ if importlib.util.find_spec("numpy") else "",
            "needs_getargspec": sys.version_info >= (3, 11) and "from inspect import getargspec" in source,
            "has_getargspec": hasattr(inspect, "getargspec"),
            "user_site": site.getusersitepackages() if site.ENABLE_USER_SITE else ""}


def numba(folder: str = "") -> str:
    """The version of numba, which is sought in `folder` first.

    A small function is compiled, since a mismatch with numpy may show no sooner.
    """
    if folder:
        sys.path.insert(0, folder)
    import numba
    import numpy

    numba.njit(lambda values: values[0])(numpy.ones(1))
    return numba.__version__


def kernels(folder: str, part: str) -> bool:
    """Compile one part of the kernels of the plugin in `folder`, which also holds numba unless this Python has one."""
    sys.path.insert(0, folder)
    from fatigue_core.multiaxial.warm_up import compile_kernels

    compile_kernels(int(part))
    return True


def plugin(entry: str) -> bool:
    """Whether the plugin with this entry file loads and can make a filter."""
    from paraview import simple

    vars(inspect).setdefault("getargspec", inspect.getfullargspec)
    simple.LoadPlugin(entry, ns=vars(simple))
    return simple.FatigueLife(Input=simple.Sphere()).GetClientSideObject() is not None


if __name__ == "__main__":
    question, *arguments = sys.argv[1:]
    functions: dict[str, Any] = {"facts": facts, "numba": numba, "kernels": kernels, "plugin": plugin}
    answer = functions[question](*arguments)
    Path("answer.json").write_text(json.dumps(answer), encoding="utf-8")
