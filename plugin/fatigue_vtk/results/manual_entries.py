"""The entry of the manual that says what to do about a warning."""

from __future__ import annotations

import re
from collections.abc import Iterable

from fatigue_core import Status

from ..installing.folder import ROOT

PAGE = "docs/trust.md"
#: Where that page is. A wheel and every plugin folder carry the manual, as a clone does.
PAGE_FILE = ROOT / PAGE
OTHER_WARNINGS = "other-warnings"
#: The phrases by which a warning is known, under the anchor of its entry. The first entry with one of them counts.
#: A test finds each phrase in the source, so a warning cannot be reworded without this table.
PHRASES = {
    "weld-toes": ("read-out point", "marked line", "marked nodes", "The toe is followed", "Some of the toe",
                  "The thickness is given", "so thin a sheet", "nominal stress", "The nominal region",
                  "A rule of type b"),
    "weld-curves": ("'constant-amplitude'", "the highest class", "combine by Gough-Pollard", "Weld curves are made",
                    "The curves hold only", "Weld curves need the elastic", "Eurocode's rule overstated",
                    "No thickness is given"),
    "coarse_at_toe": ("too coarse for the rule", "too coarse for the notch", "departs from its trend",
                      "the section under the toe"),
    "linearization": ("The line ends inside", "constant in each cell", "The line ends at"),
    "missing-modes": ("of the mass along", "The total mass", "past the last mode", "reaches no resonance",
                      "frequencies of the response"),
    "damping": ("No damping is given", "has a damping ratio"),
    "spectral-methods": ("spectral method", "far from Gaussian", "not stationary", "largest variance",
                         "Three times the rms", "the criterion presumes", "suits brittle metals",
                         "a steady tension acts"),
    "units": ("stress unit really", "Check its unit", "the mesh unit", "Without a unit", "The roughness Rz",
              "The core hardness", "The residual stress reaches", "the depth's unit", "Check which is right",
              "not a known unit", "not converted again", "The critical distance is", "The profile is"),
    "component-order": ("component order", "cannot confirm that the shear strain"),
    "local-axes": ("element axes", "axes that are not known", "each element's axes", "in different axes",
                   "For global axes", "ANGL_REP"),
    "missing-stress": ("left out", "bending may be missed", "may miss bending",
                       "on one face only", "bending is lost", "taken as unloaded", "taken as 0", "has line elements",
                       "only at their centres", "has no ZZ", "passed through unassessed", "in different elements"),
    "incomplete-files": ("has no end mark",),
    "order-of-steps": ("Check that order", "numbers in their names", "one and the same mesh", "what its steps are",
                       "one mesh that deforms"),
    "several_cycles": ("holds several cycles",),
    "incomplete-cycles": ("nothing alternates", "only ramp one way", "has a mean of 0"),
    "load-channels": ("by their order alone",),
    "preload": ("the preload",),
    "residual-stress": ("residual stress profile", "The profile ends"),
    "material-data": ("properties by temperature", "The temperature is", "the coolest are used",
                      "the rule haigh", "the rule 'haigh'", "Check the material's unit", "Is it a range"),
    "plasticity": ("notch correction", "Neuber's rule", "holds plastic strain", "solver's stress and strain",
                   "elastic-plastic step"),
    "may_be_unsafe": ("May be unsafe",),
}
_FLAG = re.compile(r"\(Status (\d+)\)")
_FLAG_ENTRIES = {int(flag): str(flag.name).lower() for flag in Status}


def entry_of(warning: str) -> str:
    """The anchor of the warning's entry in `PAGE`.

    >>> entry_of("At 3 of 9 locations the stress is NaN or infinite, so there is no result (Status 8).")
    'invalid_stress'
    >>> entry_of("Is the stress unit really Pa?")
    'units'
    """
    flag = _FLAG.search(warning)
    if flag and int(flag[1]) in _FLAG_ENTRIES:
        return _FLAG_ENTRIES[int(flag[1])]
    for entry, phrases in PHRASES.items():
        if any(phrase.lower() in warning.lower() for phrase in phrases):
            return entry
    return OTHER_WARNINGS


def entries_of(warnings: Iterable[str]) -> list[str]:
    """The anchors of the warnings' entries, each once."""
    return list(dict.fromkeys(map(entry_of, warnings)))


def command_for(warnings: Iterable[str]) -> str:
    """The command that prints the warnings' entries.

    >>> command_for(["Is the stress unit really Pa?", "No damping is given."])
    'pvfatigue manual units damping'
    """
    return " ".join(["pvfatigue", "manual", *entries_of(warnings)])


def where_to_read(warnings: Iterable[str]) -> str:
    """The line that follows the warnings in the terminal and in ParaView's messages."""
    return f"Help: `{command_for(warnings)}` prints what to do. The same is in {PAGE_FILE}"


def with_entry(warning: str) -> str:
    """The warning as a user reads it.

    >>> with_entry("Is the stress unit really Pa?")
    'Is the stress unit really Pa? See docs/trust.md#units'
    """
    return f"{warning} See {PAGE}#{entry_of(warning)}"
