"""What a criterion is made of, and the registry of all criteria and their options."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from ..support.arrays import Array
from ..support.errors import InputError, finite_number, unknown

Formula = TypeVar("Formula", bound=Callable[..., Array])
BOTH_REVERSED = ("axial", "torsion")
ALL_CURVES = ("axial", "torsion", "pulsating")
BOTH_STRAIN_CURVES = ("strain_life", "shear_strain_life")
OVERVIEW = "Radhakrishnan, Multiaxial fatigue: an overview"
VIDAL = "Vidal, Kenmeugne, Robert, Bahuaud (1996), Multiaxial Fatigue and Design, ESIS 21, 365"
_STRESS_PLANES = ("max-damage", "max-shear")
_STRAIN_PLANES = (*_STRESS_PLANES, "max-normal", "max-normal-energy", "into-surface")


@dataclass(frozen=True)
class Option:
    """A setting of one or more criteria: a switch, one of `choices`, or else a number within `limits`."""

    help: str
    choices: tuple[str, ...] | None = None
    limits: tuple[float, float] = (0.0, math.inf)
    is_switch: bool = False

    def checked(self, name: str, value: Any) -> Any:
        if self.is_switch:
            if value not in (True, False):
                raise InputError(f"The option {name} must be true or false, not {value!r}.")
            return bool(value)
        if self.choices is not None:
            if value not in self.choices:
                raise unknown(f"{name} option", value, self.choices)
            return value
        number = finite_number(f"The option {name}", value)
        if not self.limits[0] <= number <= self.limits[1]:
            raise InputError(f"The option {name} must lie between {self.limits[0]:g} and {self.limits[1]:g}, "
                             f"not {number:g}.")
        return number


OPTIONS: dict[str, Option] = {
    "shear_amplitude": Option("How the amplitude of the shear path on a plane is measured: smallest circle, "
                              "longest chord or largest rectangular hull.", ("circle", "chord", "hull")),
    "plane": Option("The criterion's own critical plane, or the plane on which its whole left side is largest. "
                    "The latter does not return exactly 1 in the calibration tests.", ("own", "max-damage")),
}


@dataclass(frozen=True)
class Criterion:
    """A formula for the fatigue index, with the data it needs, its range and its source.

    `formula(measures, strengths, **options)` gets a `StressPath`, or `PlaneMeasures` if `plane` is set. If it
    `reads_strain`, these are a `StrainPath` or `StrainMeasures`, with `StrainStrengths`; an energy criterion gets
    `EnergyMeasures`.
    """

    name: str
    label: str
    #: Its authors, the year and the journal, as far as they could be checked.
    source: str
    formula: Callable[..., Array]
    #: The material's keys that it reads with its default options.
    needs: tuple[str, ...] = BOTH_REVERSED
    #: Where they depend on the options: the keys for the given options.
    needs_for: Callable[[Mapping[str, Any]], tuple[str, ...]] | None = None
    #: The range of f/t in which it is valid.
    kappa: tuple[float, float] = (0.0, math.inf)
    #: Strengths → where the constants can be identified, but lie beyond what the criterion was made for.
    doubtful: Callable[..., Any] | None = None
    #: Whether the index is proportional to the load, or a function of the options that says so.
    linear: bool | Callable[[Mapping[str, Any]], bool] = False
    #: "max-damage", "max-shear", or a function (path, strengths, worst) → candidate normals (planes, points, 3).
    #: Strain criteria also have "max-normal", "into-surface" and, for Nmax·εn,a alone, "max-normal-energy".
    plane: str | Callable[..., Array] | None = None
    #: Strengths → the weight of normal stress in choosing the instant of `PlaneMeasures.Ct` and `Nt`.
    instant_weight: Callable[..., Any] | None = None
    #: For a formula that rises with Ct + that weight·Nt + b·Nm alone, which has a quicker search: strengths → b.
    mean_weight: Callable[..., Any] | None = None
    #: For a formula over the path: (path, strengths) → crack normals (points, 3) and further fields by name.
    facet: Callable[..., tuple[Array, dict[str, Array]]] | None = None
    #: And (path, strengths, normals (3, planes)) → the first point's index on each plane, whose largest is the formula.
    on_planes: Callable[..., Array] | None = None
    #: Every option with its default; None stands for a number that may be left out.
    options: Mapping[str, Any] = field(default_factory=dict)
    #: Whether it reads the strain and the strain-life curves.
    reads_strain: bool = False
    #: The field of `StrainMeasures` that stands beside the leading one, and decides between tied planes.
    second_term: str = "epsilon_a"
    #: Whether rainflow on a plane counts its normal component, and not its shear.
    counts_normal: bool = False
    #: Whether it reads no more of a path than its longest chord, its smallest sphere and its hydrostatic stress, so
    #: that the steps near the middle of a long counted cycle can be left out.
    reads_outer_steps: bool = False
    #: Whether it needs the whole hysteresis loop, and not only its ends.
    reads_loops: bool = False
    #: Whether it tells cracks along the free surface from those into it.
    reads_surface: bool = False
    #: Whether a constant stress changes the index.
    reads_mean: bool = True
    #: Whether it reads means over all planes.
    averages_planes: bool = False
    #: Whether the formula is a·Ca + b·Nmax with neither weight negative, for which there is a quicker search.
    weighted_sum: bool = False
    #: For another formula that rises with a `WeightedSum` and reads nothing else: strengths → that sum, scaled
    #: to be 1 where the index is.
    rises_with: Callable[..., Any] | None = None
    #: For an energy criterion, whose formula gets `EnergyMeasures`: the "amplitude" or the "peak" of the shear stress.
    shear_stress: str | None = None
    #: The traits of a load, "turning" and "mean", under which public tests bear it out. Under all others it is in
    #: doubt wherever it allows more than `multiaxial.yardstick`; under these, only where it allows far more.
    borne_out: tuple[str, ...] = ()
    #: Its place among the criteria of its kind when one is recommended, from 1. None puts it after all that have one.
    rank: int | None = None

    @property
    def kind(self) -> str:
        return "strain" if self.reads_strain else "stress"

    @property
    def rises_with_a_sum(self) -> bool:
        return self.weighted_sum or self.rises_with is not None

    @property
    def equation(self) -> str:
        """The first line of its formula's docstring."""
        return (self.formula.__doc__ or "").strip().partition("\n")[0]


_REGISTRY: dict[str, Criterion] = {}


def register(name: str, label: str, source: str, **properties: Any) -> Callable[[Formula], Formula]:
    """A decorator that makes a formula a criterion. The formula's parameters with defaults are its options.

    Parameters
    ----------
    name : str
        As scripts give it, such as "dang-van".
    label : str
        As people read it.
    source : str
        Where it was published.
    **properties
        The further fields of `Criterion`; and `without_options`, which names those of "shear_amplitude" and "plane"
        that a criterion on a plane does not take.
    """
    without_options = properties.pop("without_options", ())

    def add(formula: Formula) -> Formula:
        taken = {_key(text) for known in _REGISTRY.values() for text in (known.name, known.label)}
        if {_key(name), _key(label)} & {*taken, "recommended"}:
            raise InputError(f"A criterion {name!r} or {label!r} exists already. Choose another name.")
        options = {key: parameter.default for key, parameter in inspect.signature(formula).parameters.items()
                   if parameter.default is not parameter.empty}
        plane = properties.get("plane")
        rules = _STRAIN_PLANES if properties.get("reads_strain") else _STRESS_PLANES
        if isinstance(plane, str) and plane not in rules:
            raise unknown("plane rule", plane, rules)
        if plane is not None:
            options["shear_amplitude"] = "circle"
        if plane not in (None, "max-damage"):
            options["plane"] = "own"
        for key in without_options:
            del options[key]
        _REGISTRY[name] = Criterion(name, label, source, formula, options=options, **properties)
        return formula

    return add


def register_strain(name: str, label: str, source: str, **properties: Any) -> Callable[[Formula], Formula]:
    """As `register`, for a formula over strain. By default it needs `strain_life` and reads no mean stress."""
    defaults = {"needs": ("strain_life",), "reads_mean": False}
    return register(name, label, source, reads_strain=True, **{**defaults, **properties})


def names(kind: str | None = None) -> tuple[str, ...]:
    """The names of the criteria.

    Parameters
    ----------
    kind : {"stress", "strain"}, optional
        By default all.

    Examples
    --------
    >>> "findley" in names("stress"), "findley" in names("strain")
    (True, False)
    """
    if kind not in (None, "stress", "strain"):
        raise unknown("kind of criterion", kind, ("stress", "strain"))
    return tuple(name for name, criterion in _REGISTRY.items() if kind is None or criterion.kind == kind)


def get(name: str) -> Criterion:
    """All that is known of a criterion.

    Parameters
    ----------
    name : str
        Its name or label, whatever the letter case and punctuation.

    Examples
    --------
    >>> get("Dang Van").needs
    ('axial', 'torsion')
    """
    if isinstance(name, str) and name in _REGISTRY:
        return _REGISTRY[name]
    for criterion in _REGISTRY.values():
        if _key(name) in (_key(criterion.name), _key(criterion.label)):
            return criterion
    if _key(name) == "recommended":
        raise InputError("'recommended' is no criterion of its own; it chooses one for a job. Name a criterion here.")
    raise unknown("criterion", name, [*_REGISTRY, "recommended"])


def _key(name: object) -> str:
    return "".join(filter(str.isalnum, str(name).lower().replace("ö", "oe")))
