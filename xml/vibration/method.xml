<!-- How a stress spectrum becomes damage. -->
<Properties>
  <IntVectorProperty name="Method" label="Method" command="SetMethod"
      number_of_elements="1" default_values="0" setting="method">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Dirlik" key="dirlik"/>
      <Entry value="1" text="Tovo-Benasciutti" key="tovo-benasciutti"/>
      <Entry value="2" text="Zhao-Baker" key="zhao-baker"/>
      <Entry value="3" text="Narrow Band" key="narrow-band"/>
      <Entry value="4" text="Steinberg" key="steinberg"/>
    </EnumerationDomain>
    <Documentation>
      How the rainflow cycles of a random stress are estimated from its spectrum. The narrow band is the most cautious.
    </Documentation>
  </IntVectorProperty>
  <IntVectorProperty name="VibrationCriterion" label="Criterion" command="SetVibrationCriterion"
      number_of_elements="1" default_values="0" setting="criterion">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Von Mises" key="von-mises"/>
      <Entry value="1" text="Normal Stress" key="normal-stress"/>
      <Entry value="2" text="Shear Stress" key="shear-stress"/>
    </EnumerationDomain>
    <Documentation>
      The stress that is read on the axial curve: von Mises, or on the critical plane the normal stress or twice the
      shear stress.
    </Documentation>
  </IntVectorProperty>
  <IntVectorProperty name="Plane" label="Plane" command="SetPlane"
      number_of_elements="1" default_values="0" setting="plane" panel_visibility="advanced">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Most Damage" key="max-damage"/>
      <Entry value="1" text="Largest Variance" key="max-variance"/>
    </EnumerationDomain>
    <Documentation>
      The critical plane. That of the largest variance is for comparison with other programs, and can overstate life.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="VibrationCriterion" values="1 2"/>
    </Hints>
  </IntVectorProperty>
  <IntVectorProperty name="MeanStress" label="Mean Stress" command="SetMeanStress"
      number_of_elements="1" default_values="0" setting="mean_stress" panel_visibility="advanced">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Goodman" key="goodman"/>
      <Entry value="1" text="Gerber" key="gerber"/>
      <Entry value="2" text="Soderberg" key="soderberg"/>
      <Entry value="3" text="Morrow" key="morrow"/>
      <Entry value="4" text="None" key="none"/>
      <Entry value="5" text="Haigh Diagram" key="haigh"/>
    </EnumerationDomain>
    <Documentation>
      The rule for a static or residual stress.
    </Documentation>
  </IntVectorProperty>
  <IntVectorProperty name="BelowKnee" label="Below Knee" command="SetBelowKnee"
      number_of_elements="1" default_values="0" setting="below_knee" panel_visibility="advanced">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Haibach" key="haibach"/>
      <Entry value="1" text="Continued" key="continued"/>
      <Entry value="2" text="Flat" key="flat"/>
    </EnumerationDomain>
    <Documentation>
      The material's curve past its knee: Haibach's slope 2k - 1, its own slope, or flat.
    </Documentation>
  </IntVectorProperty>
  <DoubleVectorProperty name="CriticalDamage" label="Critical Damage" command="SetCriticalDamage"
      number_of_elements="1" default_values="1" setting="critical_damage" panel_visibility="advanced">
    <Documentation>
      Miner's sum at which the crack starts.
    </Documentation>
  </DoubleVectorProperty>
  <StringVectorProperty name="WeldCurve" label="Weld Curve" command="SetWeldCurve"
      number_of_elements="1" default_values="" setting="weld_curve" panel_visibility="advanced"
      metavar="CURVE">
    <Documentation>
      In place of the material, a weld's curve such as iiw 90, ec3 80 or dnv-air D. Choose the normal stress with it.
    </Documentation>
  </StringVectorProperty>
  <DoubleVectorProperty name="WeldThickness" label="Weld Thickness" command="SetWeldThickness"
      number_of_elements="1" default_values="0" setting="weld_thickness" panel_visibility="advanced"
      unit="mm" minimum="0" metavar="MM">
    <Documentation>The thickness of the welded plate, in mm. Above 25 mm it lowers the weld curve.</Documentation>
  </DoubleVectorProperty>
  <PropertyGroup label="Method">
    <Property name="Method"/>
    <Property name="VibrationCriterion"/>
    <Property name="Plane"/>
    <Property name="MeanStress"/>
    <Property name="BelowKnee"/>
    <Property name="CriticalDamage"/>
    <Property name="WeldCurve"/>
    <Property name="WeldThickness"/>
  </PropertyGroup>
</Properties>
