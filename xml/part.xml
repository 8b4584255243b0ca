<!-- What makes a real part differ from a specimen, and where it is assessed. -->
<Properties>
  <IntVectorProperty name="SurfaceOnly" label="Surface Only" command="SetSurfaceOnly"
      number_of_elements="1" default_values="0" setting="surface_only" panel_visibility="advanced">
    <BooleanDomain name="bool"/>
    <Documentation>
      Assesses the surface alone, which is quicker but misses a crack that starts below it.
    </Documentation>
  </IntVectorProperty>
  <IntVectorProperty name="MeshUnit" label="Mesh Unit" command="SetMeshUnit"
      number_of_elements="1" default_values="0" setting="mesh_unit" panel_visibility="advanced"
      metavar="UNIT">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Automatic" key="auto"/>
      <Entry value="1" text="mm" key="mm"/>
      <Entry value="2" text="m" key="m"/>
      <Entry value="3" text="in" key="in"/>
    </EnumerationDomain>
    <Documentation>
      The unit of the mesh's coordinates. It matters for lengths that are typed with a unit, for a profile, for the
      stress gradient, and for the checks of these against the part's size. Automatic is mm with MPa, m with Pa, and
      inches with psi.
    </Documentation>
  </IntVectorProperty>
  <DoubleVectorProperty name="CriticalDistance" label="Critical Distance" command="SetCriticalDistance"
      number_of_elements="1" default_values="0" setting="critical_distance" panel_visibility="advanced"
      unit="mesh" minimum="0">
    <Documentation>
      L/2 of the theory of critical distances, in the mesh's unit. Above 0, each surface point takes the stress at
      this depth, or with the line method the mean stress down to four times it.
    </Documentation>
  </DoubleVectorProperty>
  <StringVectorProperty name="CriticalDistanceWithUnit" label="Critical Distance With Unit"
      command="SetCriticalDistanceWithUnit" number_of_elements="1" default_values=""
      stands_for="CriticalDistance" panel_visibility="advanced">
    <Documentation>
      In place of Critical Distance, with a unit: 0.2 mm or 50 um.
    </Documentation>
  </StringVectorProperty>
  <IntVectorProperty name="DistanceMethod" label="Distance Method" command="SetDistanceMethod"
      number_of_elements="1" default_values="0" setting="distance_method" panel_visibility="advanced">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Point" key="point"/>
      <Entry value="1" text="Line" key="line"/>
    </EnumerationDomain>
    <Documentation>
      With a critical distance: the stress at L/2, or its mean from the surface to 2L.
    </Documentation>
  </IntVectorProperty>
  <IntVectorProperty name="StressGradient" label="Stress Gradient" command="SetStressGradient"
      number_of_elements="1" default_values="0" setting="stress_gradient" panel_visibility="advanced">
    <BooleanDomain name="bool"/>
    <Documentation>
      Maps the relative gradient of the alternating stress below the surface, in 1/mm, without changing the life.
    </Documentation>
  </IntVectorProperty>
  <StringVectorProperty name="Temperature" label="Temperature" command="SetTemperature"
      number_of_elements="1" default_values="" setting="temperature" panel_visibility="advanced">
    <Documentation>
      For a material with properties at several temperatures: a number, or the name of an array, of which each
      location takes its highest value over the steps. A number may have its own unit: 570 K. There is no creep.
    </Documentation>
  </StringVectorProperty>
  <IntVectorProperty name="TemperatureUnit" label="Temperature Unit" command="SetTemperatureUnit"
      number_of_elements="1" default_values="0" setting="temperature_unit" panel_visibility="advanced"
      metavar="UNIT">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Celsius" key="C"/>
      <Entry value="1" text="Kelvin" key="K"/>
      <Entry value="2" text="Fahrenheit" key="F"/>
    </EnumerationDomain>
    <Documentation>The unit of the temperature's array, or of a number without a unit.</Documentation>
  </IntVectorProperty>
  <IntVectorProperty name="StrengthFactors" label="Strength Factors" command="SetStrengthFactors"
      number_of_elements="1" default_values="0" switches="strength_factor">
    <BooleanDomain name="bool"/>
    <Documentation>
      Factors on the fatigue strength for finish, size, notch support and probability of survival.
    </Documentation>
  </IntVectorProperty>
  <StringVectorProperty name="RoughnessRzum" label="Roughness Rz um" command="SetRoughnessRzum"
      number_of_elements="1" default_values="" setting="roughness"
      unit="um">
    <Documentation>
      The roughness Rz in micrometres: a number for the whole surface, or an array's name. A number may have another
      unit: 0.025 mm.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="StrengthFactors" value="1"/>
    </Hints>
  </StringVectorProperty>
  <StringVectorProperty name="Diametermm" label="Diameter mm" command="SetDiametermm"
      number_of_elements="1" default_values="" setting="diameter"
      unit="mm">
    <Documentation>
      For the size factor of a round part in bending or torsion: a number, or an array's name. A number may have
      another unit: 1.5 in.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="StrengthFactors" value="1"/>
    </Hints>
  </StringVectorProperty>
  <StringVectorProperty name="SurfaceHardnessHV" label="Surface Hardness HV" command="SetSurfaceHardnessHV"
      number_of_elements="1" default_values="" setting="surface_hardness"
      unit="HV">
    <Documentation>The hardness of the surface: one number, or an array's name.</Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="StrengthFactors" value="1"/>
    </Hints>
  </StringVectorProperty>
  <DoubleVectorProperty name="CoreHardnessHV" label="Core Hardness HV" command="SetCoreHardnessHV"
      number_of_elements="1" default_values="0" setting="core_hardness"
      unit="HV">
    <Documentation>The hardness of the specimens on which the material's curves were measured.</Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="StrengthFactors" value="1"/>
    </Hints>
  </DoubleVectorProperty>
  <IntVectorProperty name="Treatment" label="Treatment" command="SetTreatment"
      number_of_elements="1" default_values="0" setting="treatment">
    <EnumerationDomain name="choices">
      <Entry value="0" text="None" key="none"/>
      <Entry value="1" text="Shot Peening" key="shot-peening"/>
      <Entry value="2" text="Cold Rolling" key="cold-rolling"/>
      <Entry value="3" text="Nitriding" key="nitriding"/>
      <Entry value="4" text="Case Hardening" key="case-hardening"/>
      <Entry value="5" text="Induction Hardening" key="induction-hardening"/>
    </EnumerationDomain>
    <Documentation>
      A typical gain on the surface, in place of hardness and residual stress.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="StrengthFactors" value="1"/>
    </Hints>
  </IntVectorProperty>
  <IntVectorProperty name="SupportFactor" label="Support Factor" command="SetSupportFactor"
      number_of_elements="1" default_values="0" setting="support_factor">
    <BooleanDomain name="bool"/>
    <Documentation>
      Raises the strength in notches by FKM's support factor, from the stress gradient on the mesh. It assesses the
      surface alone, and needs the material's group and ultimate strength.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="StrengthFactors" value="1"/>
    </Hints>
  </IntVectorProperty>
  <IntVectorProperty name="MaterialGroup" label="Material Group" command="SetMaterialGroup"
      number_of_elements="1" default_values="0" setting="material_group">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Automatic" key="auto"/>
      <Entry value="1" text="Steel" key="steel"/>
      <Entry value="2" text="Cast Steel" key="cast-steel"/>
      <Entry value="3" text="Nodular Iron" key="nodular-iron"/>
      <Entry value="4" text="Malleable Iron" key="malleable-iron"/>
      <Entry value="5" text="Grey Iron" key="grey-iron"/>
      <Entry value="6" text="Wrought Aluminium" key="wrought-aluminium"/>
      <Entry value="7" text="Cast Aluminium" key="cast-aluminium"/>
      <Entry value="8" text="Stainless Steel" key="stainless-steel"/>
    </EnumerationDomain>
    <Documentation>
      The kind of metal, for the rules of the surface. Automatic is the material's own.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="StrengthFactors" value="1"/>
    </Hints>
  </IntVectorProperty>
  <StringVectorProperty name="OwnFactor" label="Own Factor" command="SetOwnFactor"
      number_of_elements="1" default_values="" setting="strength_factor">
    <Documentation>A further factor on the fatigue strength: a number, or an array's name.</Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="StrengthFactors" value="1"/>
    </Hints>
  </StringVectorProperty>
  <DoubleVectorProperty name="Survival" label="Survival" command="SetSurvival"
      number_of_elements="1" default_values="0.5" setting="survival">
    <Documentation>
      The probability of survival, such as 0.975. The material's curves are for 0.5.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="StrengthFactors" value="1"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="SurvivalScatter" label="Survival Scatter" command="SetSurvivalScatter"
      number_of_elements="1" default_values="0" setting="survival_scatter">
    <Documentation>
      The strengths' standard deviation divided by their mean. 0 takes Scatter, or else the material's.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="StrengthFactors" value="1"/>
    </Hints>
  </DoubleVectorProperty>
  <PropertyGroup label="Real Part">
    <Property name="SurfaceOnly"/>
    <Property name="MeshUnit"/>
    <Property name="CriticalDistance"/>
    <Property name="CriticalDistanceWithUnit"/>
    <Property name="DistanceMethod"/>
    <Property name="StressGradient"/>
    <Property name="Temperature"/>
    <Property name="TemperatureUnit"/>
    <Property name="StrengthFactors"/>
    <Property name="RoughnessRzum"/>
    <Property name="Diametermm"/>
    <Property name="SurfaceHardnessHV"/>
    <Property name="CoreHardnessHV"/>
    <Property name="Treatment"/>
    <Property name="SupportFactor"/>
    <Property name="MaterialGroup"/>
    <Property name="OwnFactor"/>
    <Property name="Survival"/>
    <Property name="SurvivalScatter"/>
  </PropertyGroup>
</Properties>
