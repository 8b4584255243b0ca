"""What the fields that several analyses share mean. The manual's reference is made from these texts.

A capital NAME in a field's name stands for that of an event or a criterion. Links are relative to docs/reference/.
"""

OF_LIFE = {
    "Life": "The cycles until a crack starts. For a counted history it is the repetitions of the whole history.",
    "LogLife": "The logarithm of `Life` to base 10",
    "Damage": "The target life divided by the life",
    "FatigueIndex": "The criterion's value divided by its limit at the target life, so that a location fails above 1. "
                    "For a counted history it is 1 ÷ the safety factor.",
    "SafetyFactor": "The factor on the load with which the location just reaches the target life",
    "Status": "The sum of the location's [flags](status.md)",
    "ServiceLife": "The life in the unit of a block length or a duty cycle, such as km",
    "DamageShare NAME": "The share of the damage that one event of a duty cycle, or one stage of a test, does",
}
OF_PLANE = {
    "CriticalPlaneNormal": "The unit normal of the critical plane, which is the plane on which the crack starts. It is "
                           "NaN if the criterion has no plane.",
    "CriticalPlaneTheta": "The angle of that normal from Z, in degrees",
    "CriticalPlanePhi": "The angle of that normal around Z, from X, in degrees",
}
OF_SHELL = {
    "ShellFace": "For a shell, 1 where the top face is the worst, and 0 where it is not",
    "ShellLayer": "For a shell, the number of the worst layer, from 1 at the bottom",
}
OF_TEMPERATURE = {"PeakTemperature": "The highest [temperature](../design.md#temperature) of the location"}
