import json
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import fatigue_core as fc
from fatigue_core.support.chunks import in_chunks
from support.histories import LIMITS, F, T, bending_torsion, material, mixed, sloped


@pytest.mark.parametrize(("changes", "words"), [
    ({"torsoin": {"amplitude": 1}}, "Did you mean 'torsion'"), ({"axial": {"amplitud": 1}}, "Did you mean 'amplitude'"),
    ({"unit": None}, "lacks 'unit'"), ({"unit": "bar"}, "stress unit"), ({"format": 2}, "format 2"),
    ({"axial": {"amplitude": -3}}, "axial.amplitude must be above zero"), ({"yield_strength": "810"}, "finite number"),
    ({"axial": {"amplitude": 400, "slope": 9}}, "lacks 'cycles'"), ({"yield_strength": 900}, "above ultimate"),
    ({"axial": {"amplitude": 400, "cycles": 1e6, "slope": 0.1}}, "Basquin"),
    ({"axial": {"amplitude": 400, "cycles": 1e6, "slope": -0.1}}, "Basquin"),
    ({"axial": {"points": [[1e4, 300], [1e5, 400]]}}, "rising"), ({"axial": {"points": []}}, "two different"),
    ({"axial": {"points": [[400, 1e4], [300, 1e6]]}}, r"\[cycles, amplitude\]"), ({"axial": 419}, "must be an object")])
def test_impossible_materials_are_named(changes, words):
    with pytest.raises(fc.InputError, match=words):
        material(**changes)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_material_file(tmp_path, encoding):
    path = tmp_path / "steel.json"
    path.write_text(json.dumps({**LIMITS, "name": "Vergütet"}, ensure_ascii=False), encoding=encoding)
    assert fc.Material.load(path) == material(name="Vergütet")


@pytest.mark.parametrize(("text", "words"), [('{"unit": "MPa",}', "line 1"), ('{"unit": "MPa", "unit": "Pa"}', "twice"),
                                             ("[" * 100_000, "nested"), ("[]", "must be an object")], ids=range(4))
def test_broken_material_file(tmp_path, text, words):
    (tmp_path / "bad.json").write_text(text)
    with pytest.raises(fc.InputError, match=words):
        fc.Material.load(tmp_path / "bad.json")


@pytest.mark.parametrize(("steel", "criterion", "words"), [
    (material(torsion=None), "findley", "lacks 'torsion'.*one of: .*von-mises"),
    (material(pulsating=None, ultimate_strength=None), "sines", "'ultimate_strength' .or 'pulsating'.*crossland"),
    (material(torsion={"amplitude": 450}), "robert", "t/f is 1.074.*crossland"),
    (material(pulsating={"amplitude": 719}), "robert", "half the maximum.*findley")])
def test_unsuitable_material_names_criteria_that_work(steel, criterion, words):
    with pytest.raises(fc.InputError, match=words):
        fc.assess(bending_torsion(100), steel, criterion)


@pytest.mark.parametrize(("changes", "words"), [
    ({"stress": np.zeros((4, 6))}, "shape"), ({"stress": [["a"]]}, "real numbers"),
    ({"criterion": "finley"}, "findley"),
    ({"target_life": 0}, "target life"), ({"backend": "gpu"}, "numba"), ({"threads": 0}, "threads"),
    ({"mean_stress": "goodman"}, "option of Findley"), ({"shear_amplitude": "oval"}, "hull"),
    ({"residual_stress": [1, 2]}, "residual_stress"), ({"scatter": 5}, "0.05"), ({"material": "ck45"}, "Material.load"),
    ({"criterion": "lu", "A": 1}, "B, C"), ({"counting": "peaks"}, "counting")])
def test_bad_arguments(changes, words):
    with pytest.raises(fc.InputError, match=words):
        fc.assess(**{"stress": bending_torsion(100), "material": material(), "criterion": "findley", **changes})


def test_chunks_threads_and_progress():
    stress, shares = mixed(5000, steps=4), []
    before = stress.copy()
    whole = fc.assess(stress, sloped(), "dang-van", threads=2, progress=shares.append)
    np.testing.assert_allclose(whole.life[4000:], fc.assess(stress[4000:], sloped(), "dang-van", threads=1).life)
    assert len(shares) > 1 and shares == sorted(shares) and shares[-1] == 1
    np.testing.assert_array_equal(stress, before)


@pytest.mark.parametrize("threads", [1, 2])
def test_progress_can_stop_a_chunk_that_is_under_way(threads):
    stopped = threading.Event()

    def stop(share):
        raise fc.InputError(f"stopped at {share}")

    with pytest.raises(fc.InputError, match="stopped at 0.0"):
        list(in_chunks(lambda chunk: stopped.wait(60), 1, 1, threads, stopped, stop))
    assert stopped.is_set()


def test_comparison_is_the_envelope_of_single_runs():
    stress, names = 1.5 * mixed(20), ["crossland", "matake", "von-mises"]
    both = fc.compare(stress, sloped(), names, mean_stress="swt", target_life=1e5)
    single = [fc.assess(stress, sloped(), name, 1e5, **({"mean_stress": "swt"} if name == "von-mises" else {}))
              for name in names]
    index = np.array([result.fatigue_index for result in single])
    np.testing.assert_allclose([both.fatigue_index, both.spread, both.governing],
                               [index.max(axis=0), np.ptp(index, axis=0), index.argmax(axis=0)])
    np.testing.assert_allclose(both.life, np.min([result.life for result in single], axis=0))
    np.testing.assert_array_equal(both.status & int(fc.Status.INFINITE_LIFE) > 0, both.life == np.inf)


def test_superposition_stands_in_for_the_history():
    rng = np.random.default_rng(0)
    cases, channels = 90 * rng.normal(size=(7, 2, 6)), rng.normal(size=(2, 9))
    np.testing.assert_allclose(fc.assess(fc.Superposition(cases, channels), sloped(), "findley").life,
                               fc.assess(np.einsum("pci,cs->psi", cases, channels), sloped(), "findley").life, 1e-6)


def test_several_cycles_taken_as_one_are_flagged():
    circle = bending_torsion(200, 200 / 2**0.5, lag=90)
    result = fc.assess(np.r_[circle, np.tile(bending_torsion(200, steps=12), (1, 2, 1))], sloped(), "crossland")
    assert list(result.status & int(fc.Status.SEVERAL_CYCLES) > 0) == [False, True]
    assert any("several cycles" in line for line in result.warnings)


@pytest.mark.parametrize(("signal", "ramp"), [([0.2, 0.6, 1], True), ([0, 1, 1], True), ([1, 0.5], True),
                                              ([-1, 0, 1], False), ([0, 1, 0], False), ([1, 1], False)])
def test_single_ramp(signal, ramp):
    assert fc.loading.is_single_ramp(mixed(5)[:, :1] * np.array(signal)[:, None]) is ramp


@pytest.mark.parametrize(("amplitude", "asked"), [(3e8, True), (0.3, True), (300, False), (0, False)])
def test_question_about_the_unit(amplitude, asked):
    warnings = fc.assess(bending_torsion(amplitude), sloped(), "crossland").warnings
    assert any("unit" in line for line in warnings) is asked


def test_units():
    assert fc.units.factor("ksi", "MPa") == pytest.approx(6.894757)
    assert fc.units.factor("GPa", "kPa") == 1e6


def python(code):
    return subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[3], check=True, text=True,
                          capture_output=True).stdout


def test_core_needs_numpy_alone():
    assert python("""
import sys
sys.modules.update(dict.fromkeys(["numba", "scipy", "vtk", "vtkmodules", "matplotlib"]))
import numpy as np, fatigue_core as fc
from fatigue_core import kernels
stress = np.random.default_rng(0).normal(size=(2, 5, 6))
print(len(fc.compare(stress, fc.Material.load("ck45"), fc.criteria.names("stress")).results),
      kernels.select("auto", 1e9).NAME)
""").split() == [str(len(fc.criteria.names("stress"))), "numpy"]


def test_small_job_does_not_wait_for_a_compiler():
    assert fc.assess(mixed(50), sloped(), "findley").backend == "numpy"


def test_the_manuals_own_criterion():
    manual = (Path(__file__).parents[3] / "docs" / "criteria.md").read_text(encoding="utf-8")
    example = manual.split("```python")[-1].split("```")[0]
    assert float(python(example)) == pytest.approx(200 / 218, abs=1e-3)


def test_the_manual_has_the_formula_of_every_criterion():
    docs = Path(__file__).parents[3] / "docs"
    for kind, page in (("stress", "criteria.md"), ("strain", "strain.md")):
        formulas = (docs / page).read_text(encoding="utf-8").partition("## Formulas")[2].partition("\n#")[0]
        assert [name for name in fc.criteria.names(kind) if f"`{name}`" not in formulas] == []


def test_only_what_the_criterion_needs_is_required():
    torsion_only = material(axial=None, pulsating=None)
    assert fc.assess(bending_torsion(tau_a=T), torsion_only, "mcdiarmid").fatigue_index[0] == pytest.approx(1, abs=1e-4)
    bare = fc.Material.from_dict({"unit": "MPa", "axial": {"amplitude": F}})
    assert fc.assess(bending_torsion(F), bare, "tresca", mean_stress="swt").fatigue_index[0] == pytest.approx(1)
