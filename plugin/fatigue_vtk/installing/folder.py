"""Assemble the plugin folder, or a zip of it.

The folder is laid out like a checkout, so the entry file finds its packages and XML in the same way in both.
CMake and setup.py run this file by itself, so it imports the standard library alone.
"""

from __future__ import annotations

import argparse
import shutil
import zipfile
from collections.abc import Mapping
from pathlib import Path

NAME = "MultiaxialFatigue"
ENTRY = f"plugin/{NAME}.py"
# A wheel carries a whole folder in this package, since ParaView must never import from beside pip's vtk.
BUNDLE = "bundle"
_HERE = Path(__file__).resolve().parent
ROOT = _HERE / BUNDLE if (_HERE / BUNDLE).is_dir() else _HERE.parents[2]

_PLUGIN = ("plugin/**/*", "fatigue_core/**/*", "xml/**/*", "LICENSE")
# Warnings name their entry in the manual, so it goes wherever the plugin goes.
_MANUAL = "docs/**/*"
_SAMPLES = ("sample_data/*", "examples/**/*")


def contents(samples: bool = False) -> dict[str, Path]:
    """The source of each file, by its name in the plugin folder. With `samples`, the recipes' files are included."""
    patterns = [*_PLUGIN, _MANUAL]
    if samples:
        patterns += _SAMPLES
    files = {path.relative_to(ROOT).as_posix(): path for pattern in patterns for path in ROOT.glob(pattern)}
    return {name: path for name, path in sorted(files.items()) if path.is_file() and not _is_litter(name)}


def _is_litter(name: str) -> bool:
    return any(part.startswith(".") or part.endswith(("__pycache__", ".egg-info", "~")) for part in name.split("/"))


def write_folder(files: Mapping[str, Path], folder: Path) -> None:
    """Copy the `files` of `contents` into a new folder."""
    folder.mkdir(parents=True)
    for name, source in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, folder / name)


def write_zip(files: Mapping[str, Path], path: Path) -> None:
    """Pack the `files` of `contents` into a new zip file, inside one top folder."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(path, "x", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for name, source in files.items():
            archive.write(source, f"{NAME}/{name}")


def main() -> None:
    parser = argparse.ArgumentParser(description="Assemble the plugin folder, or a zip of it.")
    parser.add_argument("target", type=Path, help="a new folder, or a new file that ends in .zip")
    target = parser.parse_args().target
    if target.exists():
        parser.exit(2, f"{target} exists already. Remove it, or choose another name.\n")
    if target.suffix == ".zip":
        write_zip(contents(), target)
    else:
        write_folder(contents(), target)


if __name__ == "__main__":
    main()
