"""The file that ParaView loads. It joins the algorithms to their properties in xml/."""

import sys
from pathlib import Path

from paraview.util.vtkAlgorithm import smhint, smproperty, smproxy

_ROOT = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(folder) for folder in (_ROOT, _ROOT / "plugin") if str(folder) not in sys.path]

from fatigue_core import __version__  # noqa: E402
from fatigue_vtk import colours, compare_filter, life_filter, panel, properties  # noqa: E402
from fatigue_vtk.readers import frd_reader  # noqa: E402

paraview_plugin_version = __version__
colours.set_defaults()

_COMMON = ("options", "material", "stress", "loading", "running")
_LIFE = properties.Properties(_ROOT / "xml", ("input", "criterion", *_COMMON))
_COMPARE = properties.Properties(_ROOT / "xml", ("input", "criteria", *_COMMON))
_IN_MENU = '<ShowInMenu category="Fatigue"/>'


@smproxy.filter(name="FatigueLife", label="Fatigue Life", support_reload=False)
@smproperty.xml(_LIFE.xml)
@smhint.xml(_IN_MENU)
class FatigueLife(panel.Panel, life_filter.FatigueLifeFilter):
    """Life, damage, safety factor and critical plane from a stress history."""

    properties = _LIFE


@smproxy.filter(name="CompareCriteria", label="Compare Criteria", support_reload=False)
@smproperty.xml('<OutputPort index="0" name="Maps"/><OutputPort index="1" name="Worst Locations"/>' + _COMPARE.xml)
@smhint.xml(_IN_MENU + '<View type="SpreadSheetView" port="1"/>')
class CompareCriteria(panel.Panel, compare_filter.CompareCriteriaFilter):
    """Several fatigue criteria side by side, their envelope, and a table of their worst locations."""

    properties = _COMPARE


@smproxy.reader(name="CalculiXReader", label="CalculiX Reader", extensions="frd", file_description="CalculiX results",
                support_reload=False)
@smproperty.xml(properties.Properties(_ROOT / "xml", ("frd_reader",)).xml)
class CalculiXReader(panel.AnnouncingReader, frd_reader.FrdReader):
    """Reads a CalculiX .frd result."""
