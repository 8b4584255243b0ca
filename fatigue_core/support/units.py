"""Units of stress."""

from __future__ import annotations

import re

from .errors import InputError, unknown

_PSI = 0.45359237 * 9.80665 / 0.0254**2
_PASCALS = {"Pa": 1.0, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9, "psi": _PSI, "ksi": 1e3 * _PSI}
NAMES = tuple(_PASCALS)
# The units of force and of length in which a stress may be written as a ratio, in small letters.
_NEWTONS = {"n": 1.0, "kn": 1e3, "mn": 1e6, "dan": 10.0, "dyn": 1e-5, "dyne": 1e-5, "kgf": 9.80665, "kp": 9.80665,
            "lbf": _PSI * 0.0254**2, "lb": _PSI * 0.0254**2, "kip": 1e3 * _PSI * 0.0254**2}
_METRES = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "in": 0.0254, "ft": 0.3048}


def canonical(unit: object) -> str:
    """The proper spelling of a stress unit that is given in any letter case."""
    for name in NAMES:
        if isinstance(unit, str) and unit.strip().lower() == name.lower():
            return name
    if isinstance(unit, str) and unit.strip() in ("N/mm2", "N/mm^2", "N/mm²"):
        return "MPa"
    raise unknown("stress unit", unit, NAMES)


def pascals(text: str) -> float:
    """The size in Pa of a stress unit as a file's header writes it, such as "N/mm^2 (MPa)" or "kgf/cm²"."""
    plain = re.sub(r"\(.*\)$|\s", "", text.strip()).lower()
    named = {"bar": 1e5, "psf": _PSI / 144, **{name.lower(): size for name, size in _PASCALS.items()}}
    if plain in named:
        return named[plain]
    ratio = re.fullmatch(r"([a-z]+)/([a-z]+)(?:\^2|\*\*2|2|²)", plain)
    # Small letters would turn a millinewton into a meganewton.
    if ratio and not text.strip().startswith("mN"):
        force, length = ratio.groups()
        if force in _NEWTONS and length in _METRES:
            return _NEWTONS[force] / _METRES[length]**2
    raise InputError(f"{text!r} is not a known unit of stress. Write it as one of {', '.join(NAMES)}, or as in N/mm^2.")


def factor(from_unit: str, to_unit: str) -> float:
    """What a stress in `from_unit` is multiplied by to be in `to_unit`.

    Examples
    --------
    >>> factor("GPa", "MPa")
    1000.0
    """
    return _PASCALS[canonical(from_unit)] / _PASCALS[canonical(to_unit)]
