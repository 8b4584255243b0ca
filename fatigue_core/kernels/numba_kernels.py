"""The primitives compiled by numba."""

from .compiling import has_compiled_before  # noqa: F401
from .numba_chord_planes import chord_planes  # noqa: F401
from .numba_counting import rainflow  # noqa: F401
from .numba_energy import energy_measures  # noqa: F401
from .numba_energy_search import best_energy_planes  # noqa: F401
from .numba_held_cycles import climb, cycle_moments, envelope, with_flanks  # noqa: F401
from .numba_instant_search import best_instant_planes  # noqa: F401
from .numba_lane_counting import rainflow_levels  # noqa: F401
from .numba_life_table import crossings  # noqa: F401
from .numba_nested_cycles import nested_cycles, outer_times, tensors_at  # noqa: F401
from .numba_paths import longest_chord, smallest_ball  # noqa: F401
from .numba_plane_means import plane_means  # noqa: F401
from .numba_plane_search import best_weighted_planes, limit_planes  # noqa: F401
from .numba_planes import plane_measures  # noqa: F401
from .numba_plasticity import branch_origins, relieved_cycle, settled_spheres  # noqa: F401
from .numba_quadratic import quadratic_log_damage  # noqa: F401
from .numba_superposition import outer_steps, superposed_survey  # noqa: F401
from .numba_tensors import chord_sides, largest_shear, principal, survey  # noqa: F401
from .numba_wire import principal_moments, wire_inertia  # noqa: F401

NAME = "numba"
