"""The summary of any analysis as text."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from fatigue_core import Status

from .manual_entries import where_to_read
from .places import place_name, place_text
from .ranking import key_of
from .status_words import status_meanings
from .verdict import headline, needing_action, true_warnings

Summary = Mapping[str, Any]
# Hot spots that the text lists after the worst.
_FURTHER_SPOTS = 2


def summary_rows(summary: Summary) -> dict[str, str]:
    """Each row's text by its label: the result first, and then what it was made from."""
    rows = {**_result_rows(summary), **_input_rows(summary)}
    return {label: text for label, text in rows.items() if text}


def _result_rows(summary: Summary) -> dict[str, str]:
    rows = {}
    if "min_life" in summary:
        rows["Shortest life"] = _life(summary, summary["life_unit"])
        if summary.get("min_service_life"):
            rows["Shortest life"] += f" ({summary['min_service_life']:.4g} {summary['length_unit']})"
    rows["Worst location"] = place_text(summary["worst"])
    shares = summary["worst"].get("damage_shares", {})
    rows["Damage there"] = ", ".join(f"{event} {share:.1%}" for event, share in shares.items())
    further_spots = summary["hot_spots"][1:1 + _FURTHER_SPOTS]
    rows["Next hot spots"] = "; ".join(_spot_text(spot, summary) for spot in further_spots)

    index = key_of(summary["ranked_by"])
    index_text = f"{_number(summary[f'max_{index}'])} at most"
    if "target_life" in summary:
        index_text += f", for {summary['target_life']:g} {summary['life_unit']}"
    rows[index.replace("_", " ").capitalize()] = index_text
    if "min_safety_factor" in summary:
        rows["Safety factor"] = f"{_number(summary['min_safety_factor'])} at least"
    return rows


def _input_rows(summary: Summary) -> dict[str, str]:
    has_criterion = "criterion" in summary or "criteria" in summary
    options = [f"{name} = {value}" for name, value in summary.get("options", {}).items()]
    locations = str(summary["locations"])
    if "backend" in summary:
        locations += f" ({summary['backend']} back end)"
    if "assessed" in summary:
        locations += f", assessed {summary['assessed']}"
    return {
        "Criterion" if has_criterion else "Method": ", ".join([summary.get("method", ""), *options]),
        "Material": summary.get("material", ""),
        "Strength times": "; ".join(summary.get("strength_factors", ())),
        "Stress": f"{summary['stress']}; in {summary['stress_unit']}",
        "Strain": ": ".join(summary[key] for key in ("strain", "strain_array") if key in summary),
        "Residual": summary.get("residual_stress", ""),
        "Loading": summary.get("loading", ""),
        "Plane search": summary.get("search", ""),
        **summary.get("details", {}),
        "Locations": locations,
    }


def comparison_rows(summary: Summary) -> list[Sequence[str]]:
    rows = [(row["label"], _number(row["max_fatigue_index"]), _life(row, summary["life_unit"]),
             place_text(row["worst"])) for row in summary["criteria"]]
    return [("Criterion", "Index", "Shortest life", "Worst location"), *rows]


def format_summary(summary: Summary, warnings: bool = True) -> str:
    """By rank: the verdict, the warnings that need action, the details, and the standing notes."""
    above, below = [headline(summary)], []
    if warnings:
        above += [f"Warning: {line}" for line in needing_action(summary)]
        if true_warnings(summary):
            above.append(where_to_read(true_warnings(summary)))
        below += [f"Note: {line}" for line in summary["notes"]]
    return "\n".join([*above, format_details(summary), *below]).strip()


def format_details(summary: Summary) -> str:
    lines = [f"{label + ':':15} {text}" for label, text in summary_rows(summary).items()]
    if "criteria" in summary:
        table = comparison_rows(summary)
        widths = [max(map(len, column)) for column in zip(*table)]
        lines += ["", *("  ".join(map(str.ljust, row, widths)).rstrip() for row in table)]
    return "\n".join(lines)


def probe_lines(summary: Summary) -> list[str]:
    """What Fatigue Probe found at its location, with each flag of Status in words."""
    status = summary["status"]
    if summary["life"] is not None:
        life = f"{summary['life']:.4g} {summary['life_unit']}"
    else:
        life = "unknown" if status & Status.LIMIT_ONLY else "infinite"
    return [f"Probe at {place_name(summary)}, by {summary['method']}",
            f"Life {life}",
            f"Index {_number(summary['fatigue_index'])}, safety factor {_number(summary['safety_factor'])}",
            *status_meanings(status)]


def format_probe(summary: Summary) -> str:
    lines = [*probe_lines(summary), f"The location: {place_text(summary)}."]
    if "sphere" in summary:
        lines.append(f"The sphere: {summary['sphere']}.")
    if "rainflow" in summary:
        lines.append(f"The table: {summary['rainflow']}.")
    return "\n".join(lines)


def _spot_text(spot: Mapping[str, Any], summary: Summary) -> str:
    if spot.get("life"):
        return f"{place_name(spot)}, {spot['life']:.4g} {summary['life_unit']}"
    return f"{place_name(spot)}, index {_number(spot[key_of(summary['ranked_by'])])}"


def _life(extremes: Summary, unit: str) -> str:
    life = "infinite" if extremes["min_life"] is None else f"{extremes['min_life']:.4g} {unit}"
    if extremes["unknown_lives"]:
        return f"unknown at {extremes['unknown_lives']} locations, elsewhere {life}"
    return life


def _number(value: float | None) -> str:
    return "infinite" if value is None else f"{value:.4g}"
