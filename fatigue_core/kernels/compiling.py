"""How kernels are compiled: without the interpreter lock, so that threads run them side by side, and cached on disk."""

from __future__ import annotations

import hashlib
import sys
from pathlib import Path
from typing import Any

import numba

# numba's cache notices changes to a kernel's own file only, not to what it calls in the others.
# So each kernel's name gets a digest of the whole folder.
_SOURCES = sorted(Path(__file__).parent.glob("*.py"))
_DIGEST = hashlib.sha256(b"".join(path.read_bytes() for path in _SOURCES)).hexdigest()[:8]
#: numba's dispatchers of all kernels in the modules that have been imported.
KERNELS: list[Any] = []


def kernel(function: Any) -> Any:
    """Compile a primitive that Python code calls."""
    function.__qualname__ += "_" + _DIGEST
    try:
        compiled = numba.njit(function, nogil=True, error_model="numpy", cache=True)
    except RuntimeError:  # No folder can be written: compile in each run.
        compiled = numba.njit(function, nogil=True, error_model="numpy")
    KERNELS.append(compiled)
    return compiled


def has_compiled_before() -> bool:
    """Whether any of these kernels has been compiled, in this process or, as its cache on disk shows, in another."""
    if any(each.signatures for each in KERNELS):
        return True
    folder = KERNELS[0].stats.cache_path
    index_files = f"*_{_DIGEST}-*.py{sys.version_info[0]}{sys.version_info[1]}*.nbi"
    return folder is not None and any(Path(folder).glob(index_files))


def helper(function: Any) -> Any:
    """Compile a function that only kernels call. It may not allocate, which spares it the counting of references."""
    return numba.njit(function, error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False)


def inlined(function: Any) -> Any:
    """Compile a helper into the inner loop that calls it, where vectors would otherwise be passed through memory."""
    return numba.njit(function, error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False,
                      forceinline=True)
