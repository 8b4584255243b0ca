"""Every name that a user's script or saved file may hold. Run this to add today's to public_names.txt."""

import argparse
import dataclasses
import importlib
import inspect
import sys
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[2]
LIST = Path(__file__).with_name("public_names.txt")
# By the paths under which they were released.
MODULES = ("fatigue_core", "fatigue_core.loading", "fatigue_core.loads", "fatigue_core.counting",
           "fatigue_core.criteria", "fatigue_core.fitting", "fatigue_core.estimation", "fatigue_core.strength_factors",
           "fatigue_core.vibration", "fatigue_core.welds", "fatigue_vtk.scripting")


def public_names():
    import fatigue_core as fc
    from fatigue_core import assessment, material
    from fatigue_vtk import analyses, cli

    made_by_users = (fc.Superposition, fc.DutyCycle, fc.Event, fc.vibration.Assessment, fc.vibration.Event,
                     fc.vibration.FrequencyResponse, fc.vibration.Modes, fc.vibration.Sine, fc.vibration.Spectrum)
    yield from (f"fc.{name}" for name in fc.__all__)
    for path in MODULES:
        owner = importlib.import_module(path)
        for name, value in vars(owner).items():
            if hasattr(owner, "__all__"):
                own = name in owner.__all__
            else:
                own = getattr(value, "__module__", "") == owner.__name__ and not name.startswith("_")
            if own and (inspect.isfunction(value) or value in made_by_users):
                yield f"{path}.{name}"
                yield from (f"{path}.{name} argument {place} {argument.name}"
                            for place, argument in enumerate(inspect.signature(value).parameters.values())
                            if argument.kind != argument.VAR_KEYWORD)
    yield from (f"keyword {name}" for name in assessment.SETTINGS)
    yield from (f"{kind.__name__}.{field.name}" for kind in (fc.Result, fc.Comparison)
                for field in dataclasses.fields(kind))
    for module, kind in (("vibration", fc.vibration.Result), ("welds", fc.welds.WeldResult)):
        yield from (f"{module}.{kind.__name__}.{field.name}" for field in dataclasses.fields(kind))
    for analysis in analyses.built_in():
        yield from (f"{analysis.name} field {name}" for name in analysis.field_meanings)
    yield from (f"status {flag.name} {flag.value}" for flag in fc.Status)
    yield from (f"material {name}" for name in fc.Material.builtin_names())
    yield from (f"material key {key}" for key in material._KEYS)
    for criterion in map(fc.criteria.get, fc.criteria.names()):
        yield f"criterion {criterion.name}"
        yield from (f"criterion {criterion.name} option {name}" for name in criterion.options)
    subparsers = cli.parser_for(analyses.built_in())._actions[-1]
    yield from flags("pvfatigue", subparsers)
    for file in sorted((ROOT / "xml").rglob("*.xml")):
        for element in ElementTree.parse(file).getroot().iterfind("*[@command]"):
            yield f"property {element.get('name')}: {element.get('label')}, {element.get('default_values')!r}"
            yield from (f"property {element.get('name')} {entry.get('value')} {entry.get('text')}"
                        for entry in element.iter("Entry"))
    yield from results()


def flags(command, subparsers):
    for name, parser in subparsers.choices.items():
        for action in parser._actions:
            yield from (f"{command} {name} {flag}" for flag in action.option_strings)
            if isinstance(action, argparse._SubParsersAction):
                yield from flags(f"{command} {name}", action)


def results():
    from fatigue_vtk.filters.multiaxial_filters import CompareCriteriaFilter
    from support.meshes import fatigue_filter
    from support.solids import block

    everything = {"scatter": 0.05, "block_length": 1, "length_unit": "h", "admissible_residual": True,
                  "residual_stress": [-10], "relaxation": True}
    for settings in ({"criterion": "dang-van", **everything}, {"criterion": "mcdiarmid"},
                     {"kind": CompareCriteriaFilter, "criteria": ["dang-van"]}):
        algorithm = fatigue_filter(block(range(2), range(2), range(2), S=lambda *_: {"xx": 400}), **settings)
        mesh, kind = algorithm.run(), type(algorithm).__name__
        for arrays in (mesh.GetPointData(), mesh.GetFieldData(), algorithm.GetOutputDataObject(1).GetRowData()):
            yield from (f"{kind} {arrays.GetClassName()} {arrays.GetArrayName(index)}"
                        for index in range(arrays.GetNumberOfArrays()))
        yield from (f"{kind} summary {key}" for key in (*algorithm.summary, *algorithm.summary["worst"]))


if __name__ == "__main__":
    sys.path[:0] = [str(ROOT / folder) for folder in (".", "plugin", "tests")]
    known = LIST.read_text(encoding="utf-8").splitlines() if LIST.exists() else []
    LIST.write_text("\n".join(sorted({*known, *public_names()})) + "\n", encoding="utf-8")
