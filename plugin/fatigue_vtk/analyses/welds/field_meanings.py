"""What the fields of Weld Fatigue and Linearize Stress mean."""

from ..field_meanings import OF_LIFE, OF_SHELL

OF_TOES = {
    **OF_LIFE,
    "FatigueIndex": "The [utilisation](../welds.md#life) at the target life, so that the toe fails above 1",
    "Toe": "The toe's number",
    "LengthAlongToe": "The distance from the toe's start, along the toe",
    "Thickness": "The plate's thickness",
    "AcrossToe": "The direction across the toe",
    "NormalRange": "The largest range of the stress across the toe, before any factor for thickness",
    "ShearRange": "The largest range of the shear stress along the toe",
    "ParallelRange": "The largest range of the normal stress along the toe",
    "MembraneRange": "The range of the membrane stress, where the method gives it",
    "BendingRange": "The range of the bending stress, where the method gives it",
    "NonProportionality": "[How far normal and shear stress are out of phase](../welds.md#life), from 0 to 1",
    "ShellFace": OF_SHELL["ShellFace"],
}
OF_LINE = {
    "Depth": "The distance from the line's start",
    "Total": "The stress tensor as the solver gives it",
    "Membrane": "The mean of that tensor over the line",
    "MembranePlusBending": "The straight line through the wall that has the same force and moment",
    "Peak": "`Total` less `MembranePlusBending`",
    "TotalVonMises": "The von Mises value of `Total`",
    "MembraneVonMises": "The von Mises value of `Membrane`",
    "LinearizedStress": "The von Mises value of `MembranePlusBending`",
    "Status": OF_LIFE["Status"],
}
