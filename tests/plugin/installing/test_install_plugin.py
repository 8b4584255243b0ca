"""`install-plugin`, `paraview` and `doctor` with the real ParaView."""

from pathlib import Path

import pytest
from new_user import SAMPLE, User

from support.command_line import refusal


def test_install_use_and_uninstall(tmp_path):
    user = User(tmp_path)
    # Without an install. This also has ParaView write settings of its own, which list another copy of the plugin.
    user.gets_a_map(*user.command, "paraview", SAMPLE, "--")
    settings = user.settings
    assert b"MultiaxialFatigue" in settings.read_bytes()
    settings_before, files_before = settings.read_bytes(), user.files()

    printed = user.pvfatigue("install-plugin")
    assert "works in this ParaView" in printed and "kernels are compiled" in printed
    compiled = sorted(user.installed.rglob("*.nbc"))
    assert user.assess(user.entry, "numba", "unmended", "other-jobs")["summary"]["backend"] == "numba"
    assert compiled and sorted(user.installed.rglob("*.nbc")) == compiled
    user.pvfatigue("install-plugin", "--no-numba", "--no-autoload")
    assert settings.read_bytes() == settings_before
    user.pvfatigue("install-plugin", "--no-numba")
    # The second start reads the list as ParaView itself has rewritten it.
    for _ in range(2):
        user.gets_a_map("paraview", SAMPLE)
    found = user.assess(user.entry, "numba", "unmended")
    assert found["summary"]["backend"] == "numba"
    assert user.installed in Path(found["places"]["numba"]).parents
    assert user.home not in Path(found["places"]["numpy"]).parents
    report = user.pvfatigue("doctor")
    assert "loads it at its start" in report and "works in ParaView" in report and "WRONG" not in report

    name = user.installed.name
    user.pvfatigue("install-plugin", "--uninstall")
    assert user.files() == files_before and not list(user.home.glob(".local/share/paraview-fatigue"))
    assert name.encode() not in settings.read_bytes()


def test_the_users_own_files_are_kept_and_damage_is_found(tmp_path):
    user = User(tmp_path)
    user.environment["PIP_NO_INDEX"] = "1"
    printed = user.pvfatigue("install-plugin")
    assert "works without numba" in printed and "pip gave no numba" in printed
    user.gets_a_map("paraview", SAMPLE)
    # Debian's ParaView shares its Python with the system, whose other programs must notice nothing.
    asked = ["/usr/bin/python3", "-c", "import inspect; print(hasattr(inspect, 'getargspec'))"]
    assert user.run(*asked) == user.run(asked[0], "-s", *asked[1:])

    added = user.installed / "xml" / "mine.xml"
    changed = user.installed / "fatigue_core" / "support" / "errors.py"
    added.write_text("mine")
    changed.write_text("raise ImportError('my change')")
    report = user.pvfatigue("doctor", code=1)
    assert "missing or changed" in report and "my change" in report
    assert f"{changed} was changed" in user.pvfatigue("install-plugin", "--no-numba", code=2)
    assert user.entry.is_file()
    assert "stays" in user.pvfatigue("install-plugin", "--uninstall")
    assert user.files() == [changed, added] and added.read_text() == "mine"
    assert "not installed" in user.pvfatigue("install-plugin", "--uninstall")


@pytest.mark.parametrize("command", ["install-plugin", "paraview"])
def test_a_wrong_paraview_is_refused(command, tmp_path):
    assert "no pvpython" in refusal(command, "--paraview", tmp_path)
    assert "does not exist" in refusal(command, "--paraview", tmp_path / "nowhere")


def test_a_missing_file_starts_no_window(tmp_path):
    assert "bar.frd does not exist" in refusal("paraview", tmp_path / "bar.frd")
