"""Adds the plugin folder, the manual and the samples to the wheel. All else is in pyproject.toml."""

import runpy
import shutil
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py


class BuildWithPluginFolder(build_py):
    def run(self) -> None:
        super().run()
        if not self.editable_mode:  # An install in place uses the checkout itself.
            folder = runpy.run_path("plugin/fatigue_vtk/installing/folder.py")
            target = Path(self.build_lib, "fatigue_vtk", "installing", folder["BUNDLE"])
            shutil.rmtree(target, ignore_errors=True)
            folder["write_folder"](folder["contents"](samples=True), target)


setup(cmdclass={"build_py": BuildWithPluginFolder})
