<!-- The stress that Weld Fatigue reads, and its curves. -->
<Properties>
  <IntVectorProperty name="Method" label="Method" command="SetMethod"
      number_of_elements="1" default_values="0" setting="method">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Hot Spot" key="hot-spot"/>
      <Entry value="1" text="Through Thickness" key="through-thickness"/>
      <Entry value="2" text="Effective Notch" key="notch"/>
      <Entry value="3" text="Nominal" key="nominal"/>
    </EnumerationDomain>
    <Documentation>
      Hot spot: extrapolated on the surface. Through thickness: membrane plus bending. Notch: in a toe or root that is
      modelled with its radius. Nominal: in a region of your choice. Each needs its own curve.
    </Documentation>
  </IntVectorProperty>
  <IntVectorProperty name="Rule" label="Rule" command="SetRule"
      number_of_elements="1" default_values="0" setting="rule">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Type a Fine" key="a-fine"/>
      <Entry value="1" text="Type a Quadratic" key="a-quadratic"/>
      <Entry value="2" text="Type a Coarse" key="a-coarse"/>
      <Entry value="3" text="Type b Fine" key="b-fine"/>
      <Entry value="4" text="Type b Coarse" key="b-coarse"/>
    </EnumerationDomain>
    <Documentation>
      Where the surface is read. Type a is on a plate's face: fine at 0.4 and 1 thickness, quadratic at 0.4, 0.9 and
      1.4, coarse at 0.5 and 1.5 (also DNV's rule). Type b is on its edge: fine at 4, 8 and 12 mm, coarse at 5 and 15
      mm.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method" values="0 1"/>
    </Hints>
  </IntVectorProperty>
  <StringVectorProperty name="NominalRegion" label="Nominal Region" command="SetNominalRegion"
      number_of_elements="1" default_values="" setting="nominal_region"
      metavar="REGION">
    <Documentation>
      A block, an array that is not zero, or its value as in Region=2. Each point of a toe takes the stress of the
      nearest location there.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method" value="3"/>
    </Hints>
  </StringVectorProperty>
  <DoubleVectorProperty name="NotchRadius" label="Notch Radius" command="SetNotchRadius"
      number_of_elements="1" default_values="0" setting="notch_radius"
      unit="mesh" minimum="0">
    <Documentation>
      The radius that the toe is modelled with, in the mesh's unit. 0 is 1 mm.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method" value="2"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="Thickness" label="Thickness" command="SetThickness"
      number_of_elements="1" default_values="0" setting="thickness"
      unit="mesh" minimum="0">
    <Documentation>
      The thickness of the plate, in the mesh's unit. A shell needs it. With 0 it is measured on a solid mesh.
    </Documentation>
  </DoubleVectorProperty>
  <StringVectorProperty name="ThicknessWithUnit" label="Thickness With Unit" command="SetThicknessWithUnit"
      number_of_elements="1" default_values=""
      stands_for="Thickness" panel_visibility="advanced">
    <Documentation>
      In place of Thickness, with a unit: 10 mm.
    </Documentation>
  </StringVectorProperty>
  <StringVectorProperty name="ThicknessArray" label="Thickness Array" command="SetThicknessArray"
      number_of_elements="1" default_values="" setting="thickness_array"
      metavar="ARRAY" panel_visibility="advanced">
    <Documentation>
      In place of one thickness, an array that holds each shell's, in the mesh's unit.
    </Documentation>
  </StringVectorProperty>
  <StringVectorProperty name="Curve" label="Curve" command="SetCurve"
      number_of_elements="1" default_values="" setting="curve"
      metavar="CURVE">
    <Documentation>
      A code and a class: 'iiw 90', 'ec3 80', 'dnv-air D', 'dnv-cathodic F3', 'master -2', or 'custom range=80 slope=3
      knee=1e7 slope2=5'. The number is the stress RANGE in MPa at 2e6 cycles, not an amplitude. By default 'iiw 90'
      for the hot spot, 'master -2' through the thickness and 'iiw 225' for the notch.
    </Documentation>
    <Hints>
      <PlaceholderText text="iiw 90 (a range in MPa)"/>
    </Hints>
  </StringVectorProperty>
  <StringVectorProperty name="ToeCurves" label="Toe Curves" command="SetToeCurves"
      number_of_elements="1" default_values="" setting="toe_curves"
      form="list" metavar="TOE=CURVE">
    <Documentation>
      A list of curves of stress range for single toes, each with its toe's number, as in 2=ec3 71.
    </Documentation>
  </StringVectorProperty>
  <DoubleVectorProperty name="PartialFactor" label="Partial Factor" command="SetPartialFactor"
      number_of_elements="1" default_values="1" setting="partial_factor">
    <Documentation>
      The partial safety factor that divides the strength, such as 1.15 or 1.35.
    </Documentation>
  </DoubleVectorProperty>
  <IntVectorProperty name="Combination" label="Combination" command="SetCombination"
      number_of_elements="1" default_values="0" setting="combination"
      panel_visibility="advanced">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Automatic" key="auto"/>
      <Entry value="1" text="Gough-Pollard" key="gough-pollard"/>
      <Entry value="2" text="Eurocode" key="eurocode"/>
      <Entry value="3" text="Principal Stress" key="principal"/>
    </EnumerationDomain>
    <Documentation>
      How normal and shear stress are combined. Automatic is Eurocode's rule for its curves, Gough-Pollard for IIW's and
      the master curve, and the principal stress for a notch, DNV's curves and your own.
    </Documentation>
  </IntVectorProperty>
  <StringVectorProperty name="ShearCurve" label="Shear Curve" command="SetShearCurve"
      number_of_elements="1" default_values="" setting="shear_curve"
      metavar="CURVE" panel_visibility="advanced">
    <Documentation>
      The curve for the RANGE of shear stress, such as 'iiw-shear 100' or 'ec3-shear 80'. By default the code's class
      80.
    </Documentation>
  </StringVectorProperty>
  <StringVectorProperty name="AlongCurve" label="Along Curve" command="SetAlongCurve"
      number_of_elements="1" default_values="" setting="along_curve"
      metavar="CURVE" panel_visibility="advanced">
    <Documentation>
      The curve for the RANGE of the stress along the weld. By default the toe's own curve, or 100/225 of it for a
      notch.
    </Documentation>
  </StringVectorProperty>
  <DoubleVectorProperty name="ThicknessExponent" label="Thickness Exponent" command="SetThicknessExponent"
      number_of_elements="1" default_values="-1" setting="thickness_exponent"
      unset="-1" panel_visibility="advanced">
    <Documentation>
      n in the factor (25 mm / thickness)^n on the strength. By default (-1 in the panel) it is 0.3 for IIW, 0.2 for
      Eurocode and the class's own for DNV.
    </Documentation>
  </DoubleVectorProperty>
  <PropertyGroup label="Weld">
    <Property name="Method"/>
    <Property name="Rule"/>
    <Property name="NominalRegion"/>
    <Property name="NotchRadius"/>
    <Property name="Thickness"/>
    <Property name="ThicknessWithUnit"/>
    <Property name="ThicknessArray"/>
    <Property name="Curve"/>
    <Property name="ToeCurves"/>
    <Property name="PartialFactor"/>
    <Property name="Combination"/>
    <Property name="ShearCurve"/>
    <Property name="AlongCurve"/>
    <Property name="ThicknessExponent"/>
  </PropertyGroup>
</Properties>
