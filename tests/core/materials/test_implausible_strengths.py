"""A material that is stronger than metals are is questioned, in every analysis that reads one."""

import pytest

import fatigue_core as fc
from fatigue_core.measures import plausibility

STEEL = {"unit": "MPa", "ultimate_strength": 700, "axial": {"amplitude": 300, "cycles": 1e6, "slope": 8}}
CYCLE = fc.loading.static_cycle([[200, 0, 0, 0, 0, 0]])


def warnings_of_each_analysis(material):
    shaken = fc.vibration.assess([[[4e6, 0, 0, 0, 0, 0]]], material, modal_frequencies=[100], damping=0.02,
                                 modal_forces=[[1.0]], frequencies=[20, 2000], load_psd=[0.01, 0.01])
    results = [fc.assess(CYCLE, material, "von-mises", counting=counting) for counting in ("none", "rainflow")]
    return [" ".join(result.warnings) for result in (*results, shaken)]


@pytest.mark.parametrize(("changes", "question"), [
    ({"axial": {"amplitude": 600, "cycles": 1e6, "slope": 8}}, "Is it a range"),
    ({"torsion": {"amplitude": 400, "cycles": 1e6, "slope": 8}}, "Is it a range"),
    ({"unit": "ksi"}, "Check the material's unit")])
def test_a_range_as_an_amplitude_or_a_wrong_unit_is_questioned(changes, question):
    assert all(question in text for text in warnings_of_each_analysis(fc.Material.from_dict({**STEEL, **changes})))


@pytest.mark.parametrize("changes", [{}, {"unit": "N/mm2"}, {"axial": {"range": 600, "cycles": 1e6, "slope": 8}}])
def test_a_usual_steel_is_not(changes):
    text = " ".join(warnings_of_each_analysis(fc.Material.from_dict({**STEEL, **changes})))
    assert "Is it a range" not in text and "the material's unit" not in text


@pytest.mark.parametrize("name", fc.Material.builtin_names())
def test_no_built_in_material_is(name):
    assert not plausibility.strengths(fc.Material.load(name))
