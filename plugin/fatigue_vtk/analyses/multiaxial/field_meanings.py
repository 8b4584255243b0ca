"""What the fields of Fatigue Life and Compare Criteria mean."""

from ..field_meanings import OF_LIFE, OF_PLANE, OF_SHELL, OF_TEMPERATURE

_OF_BOTH = {
    "NonProportionality": "[How far the load is out of phase](../strain.md#non-proportionality), from 0 to 1",
    "StressGradient": "The [relative stress gradient](../notches.md#the-stress-gradient) in 1/mm",
    "SupportFactor": "The factor on the fatigue strength for [notch support](../notches.md#the-support-factor)",
    **OF_SHELL,
    **OF_TEMPERATURE,
}
# Compare Criteria keeps these for each criterion.
_OF_EACH_CRITERION = {
    "LifeLow": "With a [scatter](../criteria.md#life-and-safety-factor), the life that 5 % of parts fall short of",
    "LifeHigh": "With a scatter, the life that 95 % of parts fall short of",
    "CrackCase": "Whether the crack grows [along the surface or into it](../strain.md#the-free-surface)",
    "AdmissibleResidualStress": "The [residual stress in the surface](../design.md#admissible-residual-stress) that "
                                "gives the target life",
    "AdmissibleHydrostaticStress": "The hydrostatic residual stress that gives the target life",
}
OF_ONE_CRITERION = {
    **OF_LIFE,
    **OF_PLANE,
    "EquivalentStress": "The amplitude of a fully reversed axial stress that has the same fatigue index. It is NaN "
                        "without an axial curve.",
    "DangVanDanger": "For Dang Van's criterion, his [measure of danger](../criteria.md#departures-from-the-papers)",
    "CriticalStep": "For Dang Van's criterion, the worst step. Step −1 is the unloaded state, or R times a static "
                    "step.",
    "ResidualShare": "The share of the residual stress that is left after [relaxation](../design.md#relaxation)",
    **_OF_EACH_CRITERION,
    **_OF_BOTH,
}
OF_COMPARISON = {
    **{name: f"The worst `{name}` among the criteria"
       for name in ("Life", "LogLife", "Damage", "FatigueIndex", "SafetyFactor", "ServiceLife")},
    "Status": OF_LIFE["Status"],
    "GoverningCriterion": "The criterion with the largest index, by its row in the filter's table, counted from 0",
    "Spread": "The largest fatigue index less the smallest",
    **{f"{name}_NAME": f"The `{name}` of one criterion" for name in ("FatigueIndex", "Life", *_OF_EACH_CRITERION)},
    **_OF_BOTH,
}
