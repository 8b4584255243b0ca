"""The benchmarks run to their end on tiny jobs. Nothing is timed here: this only keeps them in step with the code."""

import importlib
import os
import re
import sys
from functools import partial
from unittest import mock

import pytest

from support.paraview_runs import ROOT, run

BENCHMARKS = ROOT / "benchmarks"
POINTS, STEPS = 2, 24
#: The arguments of each run.
RUNS = ["cycle_job", "cycle_job --all", "flag_cost", "frd_reader --megabytes 0.05", "linear_cells", "random_job --long",
        "scaling", "search_accuracy", "vibration --sweep", "vibration_accuracy", "vibration_memory",
        "vibration_search --seeds 0", "weld_job"]


def shrink(benchmark):
    """Makes the job of a freshly imported benchmark small, where it does not come from `jobs`."""
    name = benchmark.__name__
    if name == "linear_cells":
        cube = benchmark.cube
        benchmark.cube = lambda kind, side, *turned: cube(kind, 2, *turned)
    elif name == "search_accuracy":
        benchmark.TUNED_ON = 0
        benchmark.KINDS_OF_LOAD = {"30 steps": benchmark.KINDS_OF_LOAD["30 steps"]}
        benchmark.JOBS = {"normal-stress": benchmark.JOBS["normal-stress"]}
    elif name == "vibration_accuracy":
        benchmark.SAMPLES = 2**14
    elif name == "vibration_memory":
        benchmark.SIDE = 3
    elif name == "vibration_search":
        first = next(benchmark.cases(0))
        benchmark.cases = lambda seed: [first._replace(settings={"rows": range(POINTS)})]
    elif name == "weld_job":
        benchmark.TOE_POINTS = 12
        benchmark.JOBS["Hot-spot stress, toe from one point"]["toe_points"][1] = 15


def run_once(jobs, rounds=None):
    """Stands in for `timing.best_seconds`."""
    for _, job, points in jobs:
        job(points[:POINTS])
    return [1.0] * len(jobs)


@pytest.fixture
def small_jobs(monkeypatch):
    """Benchmarks that are imported now get small jobs, and the back end that needs no compiling."""
    monkeypatch.syspath_prepend(BENCHMARKS)
    jobs, timing = importlib.import_module("jobs"), importlib.import_module("timing")
    cycle_job, random_job = jobs.cycle_job, jobs.random_job
    jobs.cycle_job = lambda points, **options: cycle_job(POINTS, **options)
    jobs.random_job = lambda points, steps=None, *options: random_job(POINTS, STEPS, *options)
    timing.best_seconds, timing.assess = run_once, partial(timing.assess, backend="numpy")
    with mock.patch.dict(os.environ):
        yield
    for path in BENCHMARKS.glob("*.py"):
        sys.modules.pop(path.stem, None)


@pytest.mark.filterwarnings("ignore:May be unsafe")
@pytest.mark.parametrize("line", RUNS)
def test_a_benchmark_prints_its_figures(line, small_jobs, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", line.split())
    benchmark = importlib.import_module(sys.argv[0])
    shrink(benchmark)
    benchmark.main()
    printed = capsys.readouterr().out
    assert re.search(r"\d", printed) and not re.search(r"\bnan\b", printed)


def test_every_other_benchmark_can_be_imported(small_jobs, monkeypatch):
    """To run, they need a compile or a library that the tests do not install. Nothing of gmsh is used at import."""
    monkeypatch.setitem(sys.modules, "gmsh", mock.Mock())
    names = {path.stem for path in BENCHMARKS.glob("*.py")} - {line.split()[0] for line in RUNS} - {"whole_job"}
    assert names and all(importlib.import_module(name).__doc__ for name in names)


def test_the_whole_job_can_be_imported_in_pvpython(tmp_path):
    done = run(["pvpython", "--dr", BENCHMARKS / "whole_job.py", "--help"], tmp_path)
    assert done.returncode == 0 and "--side" in done.stdout, done.stdout + done.stderr
