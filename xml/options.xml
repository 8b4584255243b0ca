<!-- The target life and the options of the criteria. -->
<Properties>
  <DoubleVectorProperty name="TargetLife" label="Target Life" command="SetTargetLife"
      number_of_elements="1" default_values="1000000" setting="target_life"
      metavar="N">
    <Documentation>
      Cycles, or repetitions of a counted history, that the fatigue index, safety factor and damage refer to.
    </Documentation>
  </DoubleVectorProperty>
  <IntVectorProperty name="Plane" label="Plane" command="SetPlane"
      number_of_elements="1" default_values="0" option="plane">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Own" key="own"/>
      <Entry value="1" text="Max Damage" key="max-damage"/>
    </EnumerationDomain>
    <Documentation>
      The criterion's own critical plane, or the plane on which its whole left side is largest. The latter does not
      return exactly 1 in the calibration tests.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
          values="6 7 8 21 22 23 24 25 26 27"/>
    </Hints>
  </IntVectorProperty>
  <IntVectorProperty name="ShearAmplitude" label="Shear Amplitude" command="SetShearAmplitude"
      number_of_elements="1" default_values="0" option="shear_amplitude" panel_visibility="advanced">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Circle" key="circle"/>
      <Entry value="1" text="Chord" key="chord"/>
      <Entry value="2" text="Hull" key="hull"/>
    </EnumerationDomain>
    <Documentation>
      How the amplitude of the shear path on a plane is measured: smallest circle, longest chord or largest
      rectangular hull.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
          values="4 6 7 8 10 11 15 17 18 21 23 24 27"/>
    </Hints>
  </IntVectorProperty>
  <IntVectorProperty name="MeanStress" label="Mean Stress" command="SetMeanStress"
      number_of_elements="1" default_values="0" option="mean_stress">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Goodman" key="goodman"/>
      <Entry value="1" text="Gerber" key="gerber"/>
      <Entry value="2" text="Soderberg" key="soderberg"/>
      <Entry value="3" text="Morrow" key="morrow"/>
      <Entry value="4" text="SWT" key="swt"/>
      <Entry value="5" text="Walker" key="walker"/>
      <Entry value="6" text="FKM" key="fkm"/>
      <Entry value="7" text="None" key="none"/>
      <Entry value="8" text="Haigh Diagram" key="haigh"/>
    </EnumerationDomain>
    <Documentation>
      The rule that corrects the amplitude for the mean stress.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
          values="12 13 14"/>
    </Hints>
  </IntVectorProperty>
  <DoubleVectorProperty name="WalkerExponent" label="Walker Exponent" command="SetWalkerExponent"
      number_of_elements="1" default_values="0" option="walker_exponent">
    <Documentation>
      The exponent of Walker's rule; identified from the pulsating strength if left out. Here 0 leaves it out.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
          values="12 13 14"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MeanStress" value="5"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="MeanStressSensitivity" label="Mean Stress Sensitivity" command="SetMeanStressSensitivity"
      number_of_elements="1" default_values="0" option="mean_stress_sensitivity">
    <Documentation>
      M of the FKM rule; identified from the pulsating strength if left out. Here 0 leaves it out.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
          values="12 13 14"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MeanStress" value="6"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="LuK" label="Lu K" command="SetLuK"
      number_of_elements="1" default_values="1" option="k" only="lu">
    <Documentation>
      Lu's phase coefficient: 1 counts out-of-phase amplitudes in full; 0.13 suits FGS cast iron.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
          values="20"/>
    </Hints>
  </DoubleVectorProperty>
  <IntVectorProperty name="LuShear" label="Lu Shear" command="SetLuShear"
      number_of_elements="1" default_values="0" option="shear" panel_visibility="advanced">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Maximum" key="maximum"/>
      <Entry value="1" text="Octahedral" key="octahedral"/>
    </EnumerationDomain>
    <Documentation>
      The shear that Lu's criterion uses: the largest, or the root of J2.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
          values="20"/>
    </Hints>
  </IntVectorProperty>
  <IntVectorProperty name="LuOwnConstants" label="Lu Own Constants" command="SetLuOwnConstants"
      number_of_elements="1" default_values="0" panel_visibility="advanced" switches="options">
    <BooleanDomain name="bool"/>
    <Documentation>
      Use the general form, shear amplitude + A Pm^D + B Pa^E &lt;= C, with your own constants. It is a limit only.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
          values="20"/>
    </Hints>
  </IntVectorProperty>
  <DoubleVectorProperty name="LuA" label="Lu A" command="SetLuA"
      number_of_elements="1" default_values="0" option="A" panel_visibility="advanced">
    <Documentation>
      Lu's general form: the factor of mean hydrostatic stress.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
          values="20"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="LuOwnConstants" value="1"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="LuB" label="Lu B" command="SetLuB"
      number_of_elements="1" default_values="0" option="B" panel_visibility="advanced">
    <Documentation>
      Lu's general form: the factor of hydrostatic amplitude.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
          values="20"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="LuOwnConstants" value="1"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="LuC" label="Lu C" command="SetLuC"
      number_of_elements="1" default_values="0" option="C" panel_visibility="advanced">
    <Documentation>
      Lu's general form: the limit, in the material's unit.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
          values="20"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="LuOwnConstants" value="1"/>
    </Hints>
  </DoubleVectorProperty>
  <StringVectorProperty name="LuCWithUnit" label="Lu C With Unit"
      command="SetLuCWithUnit" number_of_elements="1" default_values=""
      stands_for="LuC" panel_visibility="advanced">
    <Documentation>
      In place of Lu C, with a unit: 220 MPa.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
          values="20"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="LuOwnConstants" value="1"/>
    </Hints>
  </StringVectorProperty>
  <DoubleVectorProperty name="LuD" label="Lu D" command="SetLuD"
      number_of_elements="1" default_values="1" option="D" panel_visibility="advanced">
    <Documentation>
      Lu's general form: the power of mean hydrostatic stress (1 if left out).
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
          values="20"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="LuOwnConstants" value="1"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="LuE" label="Lu E" command="SetLuE"
      number_of_elements="1" default_values="1" option="E" panel_visibility="advanced">
    <Documentation>
      Lu's general form: the power of hydrostatic amplitude (1 if left out).
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
          values="20"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="LuOwnConstants" value="1"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="FatemiSocieK" label="Fatemi-Socie K" command="SetFatemiSocieK"
      number_of_elements="1" default_values="0" option="k" only="fatemi-socie">
    <Documentation>
      The weight of normal stress, against the yield strength. 0 fits it to the axial curve at each life.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
          values="21"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="KandilS" label="Kandil S" command="SetKandilS"
      number_of_elements="1" default_values="1" option="S">
    <Documentation>
      Kandil, Brown and Miller's weight of the normal strain.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
          values="23"/>
    </Hints>
  </DoubleVectorProperty>
  <IntVectorProperty name="PathFactor" label="Path Factor" command="SetPathFactor"
      number_of_elements="1" default_values="0" option="path_factor">
    <BooleanDomain name="bool"/>
    <Documentation>
      Adds the extra hardening of a turning load, which Hooke's law, the notch corrections and most finite-element
      runs lack. On measured stress it counts twice.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
          values="35"/>
    </Hints>
  </IntVectorProperty>
  <DoubleVectorProperty name="WalkerM" label="Walker M" command="SetWalkerM"
      number_of_elements="1" default_values="0.5" option="m">
    <Documentation>
      The exponent of the shear strain in Walker's strain criterion; 0.5 is assumed.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
          values="29"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="WorkCoefficient" label="Work Coefficient" command="SetWorkCoefficient"
      number_of_elements="1" default_values="0" option="work_coefficient">
    <Documentation>
      A of the plastic work per cycle A N^-a, in the material's unit; from the cyclic curve if left out. Here 0 leaves
      it out.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
          values="32"/>
    </Hints>
  </DoubleVectorProperty>
  <StringVectorProperty name="WorkCoefficientWithUnit" label="Work Coefficient With Unit"
      command="SetWorkCoefficientWithUnit" number_of_elements="1" default_values=""
      stands_for="WorkCoefficient">
    <Documentation>
      In place of Work Coefficient, with a unit: 500 MPa.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion" value="32"/>
    </Hints>
  </StringVectorProperty>
  <DoubleVectorProperty name="WorkExponent" label="Work Exponent" command="SetWorkExponent"
      number_of_elements="1" default_values="0" option="work_exponent">
    <Documentation>
      a of the plastic work per cycle A N^-a; from the cyclic curve if left out. Here 0 leaves it out.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
          values="32"/>
    </Hints>
  </DoubleVectorProperty>
</Properties>
