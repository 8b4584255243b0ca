"""Arguments: the extractor, the result file, and the folder for 0.npz, 1.npz and so on, or for refusal.txt."""

from __future__ import annotations

import importlib
import sys
from pathlib import Path

import numpy as np

from fatigue_core import InputError

if __name__ == "__main__":
    extractor, path, folder = sys.argv[1:]
    try:
        for number, arrays in enumerate(importlib.import_module(f"{__package__}.{extractor}").extract(path)):
            np.savez(Path(folder, f"{number}.npz"), **arrays)
    except InputError as error:
        Path(folder, "refusal.txt").write_text(str(error), encoding="utf-8")
        sys.exit(2)
