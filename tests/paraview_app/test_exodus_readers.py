import pytest

from support.exodus import ORDERS, STRESS, write_exodus
from support.paraview_runs import ROOT, answer


def test_both_readers_give_the_tensor_that_was_written(tmp_path):
    paths = [str(write_exodus(tmp_path / f"brick{number}.e", order)) for number, order in enumerate(ORDERS)]
    found = answer(f"""
import sys
sys.path[:0] = [{str(ROOT)!r}, {str(ROOT / "plugin")!r}]
from paraview import simple
from fatigue_vtk.blocks import blocks
from fatigue_vtk.tensors import find_stress
found = {{}}
for order, path in zip({ORDERS!r}, {paths!r}):
    legacy = simple.ExodusIIReader(FileName=[path])
    legacy.UpdatePipelineInformation()
    legacy.ElementVariables.SelectAll()
    legacy.ElementBlocks.SelectAll()
    for name, reader in (("legacy", legacy), ("IOSS", simple.IOSSReader(FileName=[path]))):
        reader.UpdatePipeline(0.0)
        block = blocks(reader.GetClientSideObject().GetOutputDataObject(0))[0]
        found[name + " " + order] = find_stress(block).read(block)[0].tolist()
answer(found)
""", tmp_path)
    assert len(found) == 2 * len(ORDERS)
    assert found == dict.fromkeys(found, pytest.approx(list(STRESS.values())))
