"""The hot primitives. `numpy_kernels` and `numba_kernels` offer the same functions with the same results.

The numpy version of a primitive documents its arguments and its method. Stresses may be in any one unit, tensors are
ordered XX YY ZZ XY YZ XZ, and times are in steps and their fractions.

Two idioms in the numba versions are there for speed:

- A loop that keeps some of its items writes each of them to ``out[count]`` and then adds the condition to ``count``.
  That spares the processor a branch which it could not predict.
- An index is cast to ``np.uint64`` where numba would otherwise test at each use whether it is negative.
"""

from __future__ import annotations

import importlib
from types import ModuleType

from ..support.errors import InputError, unknown

BACKENDS = ("auto", "numpy", "numba")
# A job is left to numpy if that finishes it sooner than numba starts: with kernels that it has compiled before, and
# with none.
_SECONDS_TO_START, _SECONDS_TO_COMPILE = 3.0, 15.0


def select(backend: str, numpy_seconds: float) -> ModuleType:
    """The module of a back end.

    Parameters
    ----------
    backend
        "numpy", "numba", or "auto" for numba if it can be imported and the job is long enough to repay a compile.
    numpy_seconds
        A rough forecast of the job's time on the numpy back end.
    """
    if backend not in BACKENDS:
        raise unknown("backend", backend, BACKENDS)
    if backend == "numba" or (backend == "auto" and numpy_seconds > _SECONDS_TO_START):
        try:
            compiled = importlib.import_module(".numba_kernels", __name__)
        except (ImportError, OSError) as error:
            if backend == "numba":
                raise InputError(f"The numba back end is not available ({error}). Install numba for this Python, "
                                 "or choose the back end 'auto' or 'numpy'.") from None
        else:
            if backend == "numba" or numpy_seconds > _SECONDS_TO_COMPILE or compiled.has_compiled_before():
                return compiled
    return importlib.import_module(".numpy_kernels", __name__)


def advice() -> list[str]:
    """The note for a long job that had to run without numba."""
    return ["numba could not be imported, and would make such a job many times faster. In ParaView, run "
            "'pvfatigue install-plugin' to add it; elsewhere, install it for this Python."]
