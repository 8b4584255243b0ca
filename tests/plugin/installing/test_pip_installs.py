"""pvfatigue as pip installs it, with the sources gone."""

import shutil
import subprocess
import sys
import sysconfig

import pytest
from new_user import SAMPLE, User

from fatigue_vtk.installing import folder
from support.command_line import summary
from support.paraview_runs import ROOT, require


def copy_sources(target):
    """The files that git would keep, as they are now: a build writes among its sources."""
    names = subprocess.check_output(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], cwd=ROOT)
    folder.write_folder({name: ROOT / name for name in names.decode().split("\0") if (ROOT / name).is_file()}, target)


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_demo_and_plugin(tmp_path, origin):
    require("git")
    venv, sources = tmp_path / "venv", tmp_path / "sources"
    user = User(tmp_path, [venv / "bin" / "pvfatigue"])
    copy_sources(sources)
    user.run(sys.executable, "-m", "venv", "--without-pip", venv)
    # This lends pip and the dependencies, but not the project: the .pth files in that folder are not read.
    (next(venv.glob("lib/*/site-packages")) / "lent.pth").write_text(sysconfig.get_path("purelib"))
    pip = [venv / "bin" / "python", "-m", "pip"]
    if origin == "wheel":
        user.run(*pip, "wheel", "--no-deps", sources)
        (package,) = user.work.glob("*.whl")
    else:
        for words in (["init"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=test", "commit", "-m", "All"]):
            user.run("git", "-C", sources, *words)
        package = f"git+{sources.as_uri()}"
    user.run(*pip, "install", "--no-deps", "--ignore-installed", package)
    shutil.rmtree(sources)
    assert str(venv) in user.run(pip[0], "-c", "import fatigue_vtk; print(fatigue_vtk.__file__)")

    life = summary("run", SAMPLE, "--material", "fgs-cast-iron", "--criterion", "crossland")["min_life"]
    assert f"{life:.4g} cycles" in user.pvfatigue("demo")
    assert (user.work / "demo_output" / "demo.png").stat().st_size > 1e4
    assert "### Units" in user.pvfatigue("manual", "docs/trust.md#units")
    user.pvfatigue("samples", "recipes")
    for name in ("docs/images/gui.png", "sample_data/bracket.dat", "examples/rotating_shaft.py"):
        assert (user.work / "recipes" / name).read_bytes() == (ROOT / name).read_bytes()
    if origin == "wheel":
        user.gets_a_map(*user.command, "paraview", SAMPLE, "--")
    user.pvfatigue("install-plugin", "--no-numba")
    assert all((user.installed / name).read_bytes() == path.read_bytes() for name, path in folder.contents().items())
    assert user.assess(user.entry, "unmended")["summary"]["min_life"] == pytest.approx(life)
