"""What the fields of Vibration Fatigue mean."""

from ..field_meanings import OF_LIFE, OF_PLANE, OF_SHELL, OF_TEMPERATURE

OF_VIBRATION = {
    **OF_LIFE,
    "Life": "The seconds of the test until a crack starts, with the stages in their given proportions",
    "Damage": "The test's duration divided by the life",
    "FatigueIndex": "1 ÷ the safety factor",
    "SafetyFactor": "The factor on the loads' amplitude with which the location just survives the test. The factor on "
                    "a power spectral density is its square.",
    "ServiceLife": "The life in hours",
    "RmsStress": "The rms of the criterion's stress, in the stage where it is largest. For a sine it is the "
                 "amplitude ÷ √2 at the worst frequency.",
    "CycleRate": "How often the stress crosses its mean upward, per second, over the whole test",
    "DominantMode": "The mode that alone would do the most damage, counted from 1 among those that were read",
    **OF_PLANE,
    **OF_SHELL,
    **OF_TEMPERATURE,
}
