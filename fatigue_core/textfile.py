"""Decoding of the text files that users supply."""

from __future__ import annotations

import codecs
import os

from .errors import InputError


def read_text(path: str | os.PathLike[str]) -> str:
    """The file's text: UTF-8, UTF-16 with a byte-order mark, or else the Western Windows code page."""
    try:
        with open(path, "rb") as file:
            raw = file.read()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return raw.decode("utf-16", errors="replace")
    try:
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        return raw.decode("cp1252", errors="replace")
