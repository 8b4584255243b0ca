"""Multiaxial fatigue of metals from stress histories. It needs numpy alone, and uses numba if it is there."""

from . import criteria, loads, vibration, welds
from .loads import loading
from .loads.duty_cycle import DutyCycle, Event
from .loads.loading import Superposition
from .materials.material import Material
from .multiaxial import counting
from .multiaxial.assessment import admissible_residual_stress, assess
from .multiaxial.comparison import Comparison, compare
from .multiaxial.result import Result
from .old_paths import OLD_PATHS as _OLD_PATHS
from .support import status, textfile, units
from .support.errors import InputError
from .support.status import Status

__getattr__ = _OLD_PATHS.attribute
__version__ = "0.3.0"
__all__ = ["Comparison", "DutyCycle", "Event", "InputError", "Material", "Result", "Status", "Superposition",
           "admissible_residual_stress", "assess", "compare", "counting", "criteria", "loading", "loads", "status",
           "textfile", "units", "vibration", "welds"]
