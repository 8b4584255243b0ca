"""A user with a home folder of their own and a bare environment, who runs the real programs."""

import functools
import json
import os
import subprocess
from pathlib import Path

from fatigue_vtk.installing import autoload, programs
from support.command_line import FROM_CHECKOUT
from support.paraview_runs import SAMPLES, require, with_display

SAMPLE = SAMPLES / "notched_kt17.frd"
_APPLY = '<pqevent object="pqClientMainWindow/propertiesDock/propertiesPanel/Accept" command="activate" arguments=""/>'
_CLICKS = f"""<pqevents>{_APPLY}
<pqevent object="pqClientMainWindow/menubar" command="activate" arguments="menuFilters"/>
<pqevent object="pqClientMainWindow/menubar/menuFilters/Fatigue" command="activate" arguments="FatigueLife"/>{_APPLY}
<pqcheck object="pqClientMainWindow/variableToolbar/displayColor/Variables" property="currentText" arguments="LogLife"/>
</pqevents>"""
# pip must still reach its index, and need not fill a new cache.
_FOR_PIP = {"PIP_CACHE_DIR": str(Path.home() / ".cache" / "pip"),
            **{name: value for name, value in os.environ.items()
               if name.upper().startswith(("PIP_", "SSL_")) or name.upper().endswith("_PROXY")}}


@functools.cache
def _settings_name():
    return autoload.settings_file(programs.find()).name


class User:
    def __init__(self, folder, command=FROM_CHECKOUT):
        require("pvpython", "paraview")
        # A blank and an umlaut, which must survive the settings file.
        self.home, self.work, self.command = folder / "Jörg M", folder / "work", command
        self.home.mkdir()
        self.work.mkdir()
        (self.work / "clicks.xml").write_text(_CLICKS)
        self.environment = {"HOME": str(self.home), "PATH": os.environ["PATH"], "LANG": "C.UTF-8", **_FOR_PIP}
        # The welcome dialog would hold up the clicks.
        self.settings = self.home / ".config" / "ParaView" / _settings_name()
        self.settings.parent.mkdir(parents=True)
        self.settings.write_text("[General]\nGeneralSettings.ShowWelcomeDialog=false\n")

    def run(self, *command, code=0):
        done = subprocess.run([str(word) for word in command], cwd=self.work, env=self.environment,
                              capture_output=True, encoding="utf-8", timeout=240)
        assert done.returncode == code and "Traceback" not in done.stdout + done.stderr, done.stdout + done.stderr
        return done.stdout + done.stderr

    def pvfatigue(self, *arguments, code=0):
        return self.run(*self.command, *arguments, code=code)

    def gets_a_map(self, *command):
        """`command` opens the sample in the window. This applies it and Fatigue Life, and fails without a life map."""
        require("xvfb-run")
        printed = self.run(*with_display(), "timeout", "180", *command, "--test-script=clicks.xml", "--exit")
        assert "Success =  true" in printed

    def assess(self, entry, *options):
        printed = self.run("pvpython", "--dr", Path(__file__).with_name("assess_in_pvpython.py"), entry, SAMPLE,
                           *options)
        return json.loads(next(line for line in printed.splitlines() if line.startswith('{"summary"')))

    @property
    def installed(self):
        (folder,) = self.home.glob(".local/share/paraview-fatigue/*")
        return folder

    @property
    def entry(self):
        return self.installed / "plugin" / "MultiaxialFatigue.py"

    def files(self):
        """All but ParaView's own settings and caches."""
        return sorted(path for path in (self.home / ".local").rglob("*") if path.is_file())
