"""Runs `pvfatigue` in this process."""

import contextlib
import io
import json
import sys

from fatigue_vtk.cli import main

from .paraview_runs import ROOT

#: `pvfatigue` as a program of its own, with this checkout's code.
FROM_CHECKOUT = [sys.executable, "-c", f"import sys; sys.path[:0] = {[str(ROOT), str(ROOT / 'plugin')]!r}; "
                                       "from fatigue_vtk.cli import main; sys.exit(main())"]


def pvfatigue(*arguments):
    """The exit code, standard output and standard error."""
    out, errors = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(errors):
        code = main([str(argument) for argument in arguments])
    return code, out.getvalue(), errors.getvalue()


def summary(*arguments):
    code, out, errors = pvfatigue(*arguments, "--json")
    assert (code, errors) == (0, "")
    return json.loads(out)


def refusal(*arguments):
    code, out, errors = pvfatigue(*arguments)
    assert (code, out, errors.count("\n")) == (2, "", 1), errors
    return errors
