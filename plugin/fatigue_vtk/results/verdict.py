"""Whether a part passes, said once for the view, the terminal and the report, and for any analysis."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from fatigue_core.support.notes import Note

from .manual_entries import with_entry
from .places import place_name
from .ranking import key_of

Summary = Mapping[str, Any]
#: A part is in doubt if its numbers pass, but a warning could overturn them.
PASSES, IN_DOUBT, FAILS = "passes", "in doubt", "fails"


def judge(summary: Summary, has_limit: bool = True) -> dict[str, Any]:
    """The summary's entries "verdict" and "notes".

    Parameters
    ----------
    summary : mapping
        Complete but for those. Its standing notes must still be marked as `Note` among its "warnings".
    has_limit : bool
        Without a limit there is no verdict.

    Examples
    --------
    >>> summary = {"ranked_by": "FatigueIndex", "max_fatigue_index": 0.8, "warnings": [Note("R is -1.")]}
    >>> judge(summary)
    {'verdict': 'passes', 'notes': ['R is -1.']}
    >>> judge({**summary, "warnings": ["Is the stress unit really Pa?"]})["verdict"]
    'in doubt'
    """
    notes = [str(line) for line in summary["warnings"] if isinstance(line, Note)]
    if not has_limit:
        return {"notes": notes}
    if _fails(summary):
        verdict = FAILS
    elif len(notes) < len(summary["warnings"]):
        verdict = IN_DOUBT
    else:
        verdict = PASSES
    return {"verdict": verdict, "notes": notes}


def _fails(summary: Summary) -> bool:
    """By any one of its measures. The summary holds None for an infinite value."""
    index = _largest_index(summary)
    life, safety_factor = summary.get("min_life"), summary.get("min_safety_factor")
    if index is None or index > 1:
        return True
    if safety_factor is not None and safety_factor < 1:
        return True
    return life is not None and life < summary.get("target_life", 0)


def true_warnings(summary: Summary) -> list[str]:
    """The summary's warnings without its notes."""
    return [line for line in summary["warnings"] if line not in summary.get("notes", ())]


def needing_action(summary: Summary) -> list[str]:
    """The true warnings, each with its entry in the manual."""
    return [with_entry(line) for line in true_warnings(summary)]


def headline(summary: Summary) -> str:
    """The verdict as one line, which starts with its word in capitals; empty if there is no verdict."""
    if "verdict" not in summary:
        return ""
    goal = "the limit"
    if "target_life" in summary:
        goal = f"the target of {_count(summary['target_life'])} {summary['life_unit']}"
    if summary["verdict"] == IN_DOUBT:
        return f"IN DOUBT: meets {goal}, but see the warnings"
    return f"{summary['verdict'].upper()} {goal}"


def key_figures(summary: Summary) -> list[str]:
    """The figures that go with the headline in the view."""
    lines = []
    if "min_life" in summary:
        lines.append(f"Least life: {_least_life(summary)}")
    if "min_safety_factor" in summary:
        lines.append(f"Least safety factor: {beside_limit(summary['min_safety_factor'], 1)}")
    else:
        lines.append(f"Largest {key_of(summary['ranked_by']).replace('_', ' ')}: "
                     f"{beside_limit(_largest_index(summary), 1)}")
    return lines


def conditions(summary: Summary) -> list[str]:
    """Where the key figures were found, and with which method, material and load."""
    method_and_material = [summary[key] for key in ("method", "material") if summary.get(key)]
    lines = ["; ".join([f"Worst at {place_name(summary['worst'])}", *method_and_material])]
    if summary.get("loading"):
        lines.append(f"Load: {summary['loading']}")
    return lines


def beside_limit(value: float | None, limit: float) -> str:
    """Three digits, or as many more as it takes to stay on the value's own side of the limit.

    >>> beside_limit(0.6761, 1), beside_limit(0.9997, 1), beside_limit(19963.8, 1e6), beside_limit(None, 1)
    ('0.676', '0.9997', '20,000', 'infinite')
    """
    if value is None:
        return "infinite"
    for digits in range(3, 18):
        rounded = float(f"{value:.{digits}g}")
        if (rounded < limit, rounded > limit) == (value < limit, value > limit):
            break
    return _count(rounded)


def _count(value: float) -> str:
    """In full up to a thousand million, and with an exponent beyond."""
    if value < 1e9:
        return f"{value:,.15g}"
    mantissa, exponent = f"{value:e}".split("e")
    return f"{float(mantissa):g}e{int(exponent)}"


def _least_life(summary: Summary) -> str:
    if summary["min_life"] is None:
        life = "no failure"
    else:
        life = f"{beside_limit(summary['min_life'], summary.get('target_life', 0))} {summary['life_unit']}"
    if summary.get("min_service_life"):
        life += f" ({beside_limit(summary['min_service_life'], 0)} {summary['length_unit']})"
    if summary.get("unknown_lives"):
        return f"unknown at {summary['unknown_lives']} locations, elsewhere {life}"
    return life


def _largest_index(summary: Summary) -> float | None:
    return summary[f"max_{key_of(summary['ranked_by'])}"]
