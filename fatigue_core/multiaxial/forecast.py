"""How long a job would take on the numpy back end, which decides whether it is worth waiting for numba.

The figures are seconds for one point on one core, measured on the jobs of `benchmarks/jobs.py`. They are mostly right
to a factor of three.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..criteria.calibration import Calibration
from ..loads.loading import Superposition
from .points import Points
from .scatter import DRAWS
from .settings import Settings

# The assessments that an admissible residual stress takes.
_FOR_ADMISSIBLE_RESIDUAL = 30
# A step of the incremental notch correction, with the trials of the safety factor.
_NOTCH_STEP = 3e-5


def numpy_seconds(points: Points, calibrations: Sequence[Calibration], settings: Settings) -> float:
    """The forecast for all `points` and criteria."""
    steps, is_counted = points.steps, settings.counting != "none"
    stress, *later_events = (event.stress for event in points.events)
    has_one_channel = isinstance(stress, Superposition) and len(stress.channels) == 1 and not later_events
    has_steady_stress = settings.has_steady_stress or settings.admissible_residual
    # Two steps are mostly proportional too.
    is_proportional = (has_one_channel or steps <= 2) and not has_steady_stress
    if is_counted:
        once = sum(_counted(each, settings, steps, is_proportional) for each in calibrations)
    else:
        once = sum(_one_cycle(each, steps, is_proportional) for each in calibrations)
    assessments = 1.0
    if settings.scatter:
        assessments += DRAWS / 4
    if settings.admissible_residual:
        assessments += _FOR_ADMISSIBLE_RESIDUAL
    # The safety factor must then be solved for, which a counted history does in any case.
    if settings.notch_correction != "none" or settings.has_steady_stress:
        assessments += 0.5 if is_counted else 4
    of_notch = 0.0 if settings.notch_correction == "none" or is_proportional else _NOTCH_STEP * steps
    return len(points) * (assessments * once + of_notch)


def _one_cycle(calibration: Calibration, steps: int, is_proportional: bool) -> float:
    criterion, searched_steps = calibration.criterion, max(steps, 8)
    if criterion.shear_stress:
        return 2e-3 if is_proportional else 2e-4 * searched_steps
    if criterion.averages_planes:
        return 4e-5 * searched_steps
    if not calibration.plane or is_proportional:
        return steps * (1e-6 + 1e-8 * steps)
    return (5e-4 if criterion.instant_weight else 1e-5) * searched_steps


def _counted(calibration: Calibration, settings: Settings, steps: int, is_proportional: bool) -> float:
    criterion = calibration.criterion
    if settings.counting == "projected":
        return (1e-5 if is_proportional else 5e-4) * steps
    if not criterion.plane:
        if settings.counting == "equivalent-stress":
            return 1.5e-6 * steps
        return (2e-4 if criterion.averages_planes else 8e-6) * steps
    if is_proportional:
        return 5e-4 + 5e-6 * steps
    if settings.search == "thorough":
        return 0.15 + 2e-4 * steps
    if criterion.shear_stress:
        return 0.1 + 1.2e-4 * steps
    if criterion.counts_normal:
        return 3e-3 + 2e-6 * steps
    return 0.02 + 1e-5 * steps
