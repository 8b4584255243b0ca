"""Multiaxial fatigue of metals from stress histories. It needs numpy alone, and uses numba if it is there."""

from . import counting, criteria, loading, loads, status, textfile, units
from .assessment import assess
from .comparison import Comparison, compare
from .duty_cycle import DutyCycle, Event
from .errors import InputError
from .loading import Superposition
from .material import Material
from .result import Result
from .status import Status

__version__ = "0.1.0"
__all__ = ["Comparison", "DutyCycle", "Event", "InputError", "Material", "Result", "Status", "Superposition",
           "assess", "compare", "counting", "criteria", "loading", "loads", "status", "textfile", "units"]
