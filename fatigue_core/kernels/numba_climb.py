"""The Newton steps with which every compiled search over planes ends."""

from __future__ import annotations

from typing import Any

from ..support.arrays import Array
from . import geometry
from . import numba_cells as cells
from .compiling import helper

#: The rows that a climb needs at the end of its `work`: four measures, and then the value.
FOUND_ROWS = 5


def climber(measure: Any) -> Any:
    """Makes the climb for a helper `measure(problem, n, work, found)`.

    That fills in the `FOUND_ROWS` rows of `found` on eight planes with the normals `n`, in double precision.
    """
    def climb(problem: Any, normal: Any, reach: int, best: float, work: Array, best_normal: Array,
              best_measures: Array) -> tuple[float, bool]:
        """Newton steps from `normal`. A plane that passes `best` goes into the last two arrays.

        Returns the best value, and whether the steps came to rest on it, which they seldom do on a crease.
        """
        found = work[len(work) - FOUND_ROWS:]
        for _ in range(geometry.NEWTON_STEPS):
            measure(problem, cells.stencil_normals(normal), work, found)
            if not found[4, 0] <= best:
                best = found[4, 0]
                best_normal[0], best_normal[1], best_normal[2] = normal
                for row in range(4):
                    best_measures[row] = found[row, 0]
            normal, step = cells.newton_move(normal, found[4])
            if not step > geometry.shortest_step(reach):
                return best, found[4, 0] >= best
        return best, False

    # numba tells compiled functions apart by their names.
    climb.__qualname__ = f"climb{measure.__name__}"
    return helper(climb)
