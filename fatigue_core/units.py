"""Units of stress."""

from __future__ import annotations

from .errors import unknown

_PSI = 0.45359237 * 9.80665 / 0.0254**2
_PASCALS = {"Pa": 1.0, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9, "psi": _PSI, "ksi": 1e3 * _PSI}
NAMES = tuple(_PASCALS)


def canonical(unit: object) -> str:
    """The unit's own spelling, from any letter case."""
    for name in NAMES:
        if isinstance(unit, str) and unit.strip().lower() == name.lower():
            return name
    raise unknown("stress unit", unit, NAMES)


def factor(from_unit: str, to_unit: str) -> float:
    """What a stress in `from_unit` is multiplied by to be in `to_unit`."""
    return _PASCALS[canonical(from_unit)] / _PASCALS[canonical(to_unit)]
