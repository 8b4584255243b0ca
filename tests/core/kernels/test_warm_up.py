"""No job waits for a compiler after the warm-up, and no small one does before it."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import fatigue_core as fc
from fatigue_core.multiaxial.assessment import Assessment
from support.histories import sloped

ROOT = Path(__file__).parents[3]
AFTER_THE_WARM_UP = """
import fatigue_core as fc
from fatigue_core.kernels.compiling import KERNELS
from fatigue_core.multiaxial.warm_up import compile_kernels
from support.histories import mixed
from support.strain_tests import metal

compile_kernels()
print([each.__name__ for each in KERNELS if not each.signatures])
for name in fc.criteria.names():
    correction = "neuber" if fc.criteria.get(name).reads_strain else "none"
    fc.assess(mixed(5), metal(), name, notch_correction=correction, normals=[0, 0, 1], backend="numba")
for name in ("dang-van", "tresca", "papadopoulos-integral", "normal-stress", "fatemi-socie"):
    fc.assess(mixed(2), metal(), name, counting="rainflow", backend="numba")
fc.assess(mixed(2), metal(), "findley", counting="equivalent-stress", backend="numba")
fc.assess(mixed(2), metal(), "crossland", counting="projected", backend="numba")
fc.welds.assess(mixed(2), "ec3 80", [1, 0, 0], [0, 1, 0], backend="numba")
print([each.__name__ for each in KERNELS if len(each.signatures) > 1])
"""


def printed(script, **variables):
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join([str(ROOT), str(ROOT / "tests")]), **variables}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


def test_the_warm_up_reaches_every_kernel_and_no_job_needs_a_second_form_of_one():
    assert printed(AFTER_THE_WARM_UP) == ["[]", "[]"]


def test_a_job_of_some_seconds_takes_numba_only_once_it_has_compiled_something(tmp_path):
    choices = "from fatigue_core import kernels; print(*(kernels.select('auto', each).NAME for each in (1, 8, 60)))\n"
    compiles = "import numpy; kernels.select('numba', 0).branch_origins(numpy.ones((1, 2)))"
    first_run = printed(choices + compiles, NUMBA_CACHE_DIR=str(tmp_path))
    assert first_run == ["numpy numpy numba"]
    assert printed(choices, NUMBA_CACHE_DIR=str(tmp_path)) == ["numpy numba numba"]


@pytest.mark.parametrize("criterion, counting", [("dang-van", "rainflow"), ("von-mises", "equivalent-stress")])
def test_the_quick_counts_of_a_short_history_are_left_to_numpy(criterion, counting):
    def backend(points):
        load = fc.Superposition(np.ones((points, 3, 6)), np.random.default_rng(0).normal(size=(3, 30)))
        job = Assessment.of_one(load, sloped(), criterion, counting=counting, residual_stress=[50, 0, 0, 0, 0, 0])
        return job.primitives.NAME

    assert (backend(2000), backend(500_000)) == ("numpy", "numba")
