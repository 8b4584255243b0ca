"""The summary of a result: as a dictionary that is valid JSON, and as text."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

import fatigue_core as fc
from fatigue_core.arrays import Array

from .history import History


def extremes(result: fc.Result | fc.Comparison, history: History) -> dict[str, Any]:
    """The worst values, and the place with the shortest life or, among equals, the largest index."""
    known = result.life[~np.isnan(result.life)]
    shortest = known.min(initial=np.inf)
    candidates = result.life == shortest if np.isfinite(shortest) else ~np.isnan(result.fatigue_index)
    row = int(np.where(candidates, result.fatigue_index, -np.inf).argmax())
    worst = history.locate(row)
    if isinstance(result, fc.Result):
        worst.update(theta=_finite(result.theta[row]), phi=_finite(result.phi[row]))
        shares = {name.partition(" ")[2]: float(values[row]) for name, values in result.extra.items()
                  if name.startswith("DamageShare ")}
        if shares:
            worst["damage_shares"] = shares
    return {"max_fatigue_index": _finite(np.nanmax(result.fatigue_index)), "min_life": _finite(shortest),
            "min_safety_factor": _finite(np.nanmin(result.safety_factor)),
            "unknown_lives": len(result.life) - len(known), "worst": worst}


def status_warnings(status: Array) -> list[str]:
    """An infinite life, and its cap, are ordinary results."""
    return fc.status.describe(status & ~np.uint32(fc.Status.INFINITE_LIFE | fc.Status.CAPPED))


def format_summary(summary: Mapping[str, Any], warnings: bool = True) -> str:
    compared = summary.get("criteria", ())
    cycles = "cycles" if summary["counting"] == "none" else "repetitions"
    service = summary.get("min_service_life")
    rows = {
        "Shortest life": _life(summary, cycles) + (f" ({service:.4g} {summary['length_unit']})" if service else ""),
        "Worst location": _place(summary["worst"]),
        "Fatigue index": f"{_number(summary['max_fatigue_index'])} at most, for {summary['target_life']:g} {cycles}",
        "Safety factor": f"{_number(summary['min_safety_factor'])} at least",
        "Criterion": f"the worst of {len(compared)}" if compared else fc.criteria.get(summary["criterion"]).label
                     + "".join(f", {name} = {value}" for name, value in summary["options"].items()),
        "Material": summary["material"],
        "Stress": f"{summary['stress']}; in {summary['stress_unit']}",
        "Loading": summary["loading"],
        "Locations": f"{summary['locations']} ({summary['backend']} back end)",
    }
    if "damage_shares" in summary["worst"]:
        rows["Damage there"] = ", ".join(f"{name} {share:.1%}"
                                         for name, share in summary["worst"]["damage_shares"].items())
    lines = [f"{name + ':':16}{text}" for name, text in rows.items()]
    if compared:
        lines += ["", *_comparison(compared, cycles), ""]
    return "\n".join(lines + [f"Warning: {line}" for line in summary["warnings"] if warnings]).rstrip()


def _comparison(criteria: list[dict[str, Any]], cycles: str) -> list[str]:
    table = [("Criterion", "Index", "Shortest life", "Worst location")]
    table += [(row["label"], _number(row["max_fatigue_index"]), _life(row, cycles), _place(row["worst"]))
              for row in criteria]
    widths = [max(map(len, column)) for column in zip(*table)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in table]


def _life(summary: Mapping[str, Any], cycles: str) -> str:
    life = "infinite" if summary["min_life"] is None else f"{summary['min_life']:.4g} {cycles}"
    return f"unknown at {summary['unknown_lives']} locations, elsewhere {life}" if summary["unknown_lives"] else life


def _place(worst: Mapping[str, Any]) -> str:
    text = f"{worst['association'][:-1]} {worst['id']}" if worst["node_id"] is None else f"node {worst['node_id']}"
    if worst["block"]:
        text += f" of block {worst['block']}"
    text += f" at ({', '.join(f'{x:.4g}' for x in worst['position'])})"
    if worst.get("theta") is not None:
        text += f", plane theta {worst['theta']:.1f}, phi {worst['phi']:.1f} degrees"
    return text


def _number(value: float | None) -> str:
    return "infinite" if value is None else f"{value:.4g}"


def _finite(value: Any) -> float | None:
    return float(value) if np.isfinite(value) else None
