"""`pvfatigue manual` and `pvfatigue samples`: the manual and the recipes' files, however pvfatigue was installed."""

from __future__ import annotations

import argparse
import re
from pathlib import Path
from typing import Any

from fatigue_core import InputError
from fatigue_core.support.errors import unknown

from ..installing.folder import ROOT, contents, write_folder
from ..results.manual_entries import PAGE_FILE
from ..support.destinations import folder_beside

_COPIED = ("docs/", "examples/", "sample_data/")


def add_parser(subparsers: Any) -> None:
    manual = subparsers.add_parser("manual", help="print what to do about a warning, or say where the manual is")
    manual.add_argument("entries", nargs="*", metavar="ENTRY",
                        help="what a warning names, such as docs/trust.md#units, or just units")
    manual.set_defaults(action=_print_manual)
    samples = subparsers.add_parser("samples", help="copy the samples, examples and manual into a new folder")
    samples.add_argument("folder", type=Path, metavar="FOLDER", help="the recipes can then be followed in it")
    samples.set_defaults(action=_copy_samples)


def _print_manual(arguments: argparse.Namespace) -> None:
    sections = _sections(PAGE_FILE.read_text(encoding="utf-8"))
    if not arguments.entries:
        print(f"The manual starts at {PAGE_FILE.with_name('index.md')}\n"
              "`pvfatigue samples FOLDER` copies it into a new folder, with the files that its recipes use.\n"
              f"`pvfatigue manual ENTRY` prints one of these entries: {', '.join(sections)}")
        return
    anchors = [entry.rpartition("#")[2].lower() for entry in arguments.entries]
    for anchor in anchors:
        if anchor not in sections:
            raise unknown("entry of the manual", anchor, sections)
    print("\n\n".join(sections[anchor] for anchor in anchors))
    print(f"\nThe links lead to pages in {PAGE_FILE.parent}")


def _sections(page: str) -> dict[str, str]:
    """The text from each heading of a Markdown page to the next, by the heading's anchor."""
    sections = {}
    for section in re.split(r"(?m)^(?=#+ )", page)[1:]:
        heading = section.partition("\n")[0].lstrip("# ")
        anchor = re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
        sections[anchor] = section.strip()
    return sections


def _copy_samples(arguments: argparse.Namespace) -> None:
    folder = arguments.folder
    if folder.exists():
        raise InputError(f"{folder} exists already. Name a new folder.")
    if not (ROOT / "sample_data").is_dir():
        raise InputError("This copy of the plugin has no samples. Install pvfatigue with pip, or use a clone.")
    folder.parent.mkdir(parents=True, exist_ok=True)
    with folder_beside(folder) as scratch:
        draft = Path(scratch, "draft")
        write_folder({name: path for name, path in contents(samples=True).items() if name.startswith(_COPIED)}, draft)
        draft.rename(folder)
    print(f"Wrote {folder}. Run the recipes' commands in that folder; {folder / 'docs' / 'index.md'} lists them.")
