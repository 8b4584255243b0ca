<!-- The material: a file, a built-in one, typed values or an estimate. -->
<Properties>
  <IntVectorProperty name="Material" label="Material" command="SetMaterial"
      number_of_elements="1" default_values="1" setting="material"
      metavar="NAME_OR_FILE">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Typed" key="typed" flag="none"/>
      <Entry value="100" text="Estimated" key="estimated" flag="none"/>
      <Entry value="1" text="ck45" key="ck45"/>
      <Entry value="2" text="fgs-cast-iron" key="fgs-cast-iron"/>
      <Entry value="3" text="30ncd16" key="30ncd16"/>
      <Entry value="4" text="34cr4" key="34cr4"/>
      <Entry value="5" text="42crmo4" key="42crmo4"/>
      <Entry value="6" text="sae-1038" key="sae-1038"/>
      <Entry value="7" text="brittle-cast-iron" key="brittle-cast-iron"/>
      <Entry value="8" text="7075-t651" key="7075-t651"/>
    </EnumerationDomain>
    <Documentation>
      A built-in material. The panel also takes typed values or an estimate from the ultimate strength, and the
      command line a material file.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaterialFile" value=""/>
    </Hints>
  </IntVectorProperty>
  <StringVectorProperty name="MaterialFile" label="Material File" command="SetMaterialFile"
      number_of_elements="1" default_values="">
    <FileListDomain name="files"/>
    <Documentation>
      A material in JSON. If one is given, it is used in place of the choice of Material.
    </Documentation>
    <Hints>
      <FileChooser extensions="json" file_description="Material"/>
    </Hints>
  </StringVectorProperty>
  <IntVectorProperty name="KindOfMetal" label="Kind Of Metal" command="SetKindOfMetal"
      number_of_elements="1" default_values="0">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Steel" key="steel"/>
      <Entry value="1" text="Stainless Steel" key="stainless-steel"/>
      <Entry value="2" text="Cast Steel" key="cast-steel"/>
      <Entry value="3" text="Nodular Iron" key="nodular-iron"/>
      <Entry value="4" text="Malleable Iron" key="malleable-iron"/>
      <Entry value="5" text="Grey Iron" key="grey-iron"/>
      <Entry value="6" text="Wrought Aluminium" key="wrought-aluminium"/>
      <Entry value="7" text="Cast Aluminium" key="cast-aluminium"/>
    </EnumerationDomain>
    <Documentation>
      With the ultimate strength, it gives an estimate of every fatigue curve.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaterialFile" value=""/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" value="100"/>
    </Hints>
  </IntVectorProperty>
  <DoubleVectorProperty name="AxialAmplitude" label="Axial Amplitude" command="SetAxialAmplitude"
      number_of_elements="1" default_values="0" material="axial.amplitude">
    <Documentation>
      The fully reversed axial strength at the reference life, as an amplitude (half the range), in the stress unit.
      0 leaves the curve out.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaterialFile" value=""/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" value="0"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion" criteria="stress"
          values="0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 33"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="AxialSlope" label="Axial Slope" command="SetAxialSlope"
      number_of_elements="1" default_values="0" material="axial.slope">
    <Documentation>
      The slope k of the axial curve, on which life is proportional to the amplitude to the power -k. 0 makes the
      strength a limit only.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaterialFile" value=""/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" value="0"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion" criteria="stress"
          values="0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 33"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="TorsionAmplitude" label="Torsion Amplitude" command="SetTorsionAmplitude"
      number_of_elements="1" default_values="0" material="torsion.amplitude">
    <Documentation>
      The fully reversed torsion strength at the reference life, as an amplitude (half the range), in the stress
      unit. 0 leaves the curve out.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaterialFile" value=""/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" value="0"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion" criteria="torsion"
          values="0 1 2 3 4 5 6 7 8 9 10 11 15 16 17 18 19 20 33"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="TorsionSlope" label="Torsion Slope" command="SetTorsionSlope"
      number_of_elements="1" default_values="0" material="torsion.slope">
    <Documentation>
      The slope k of the torsion curve, on which life is proportional to the amplitude to the power -k. 0 makes the
      strength a limit only.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaterialFile" value=""/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" value="0"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion" criteria="torsion"
          values="0 1 2 3 4 5 6 7 8 9 10 11 15 16 17 18 19 20 33"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="PulsatingAmplitude" label="Pulsating Amplitude" command="SetPulsatingAmplitude"
      number_of_elements="1" default_values="0" material="pulsating.amplitude">
    <Documentation>
      The zero-to-maximum axial strength at the reference life, as an amplitude (half the range), in the stress
      unit. 0 leaves the curve out.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaterialFile" value=""/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" value="0"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion" criteria="pulsating"
          values="2 5 9 10 12 13 14 15 17 18 33"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="PulsatingSlope" label="Pulsating Slope" command="SetPulsatingSlope"
      number_of_elements="1" default_values="0" material="pulsating.slope">
    <Documentation>
      The slope k of the pulsating curve, on which life is proportional to the amplitude to the power -k. 0 makes the
      strength a limit only.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaterialFile" value=""/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" value="0"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion" criteria="pulsating"
          values="2 5 9 10 12 13 14 15 17 18 33"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="ReferenceLife" label="Reference Life" command="SetReferenceLife"
      number_of_elements="1" default_values="1000000">
    <Documentation>
      The cycles at which the typed amplitudes hold.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaterialFile" value=""/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" value="0"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion" criteria="stress"
          values="0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 33"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="Knee" label="Knee" command="SetKnee"
      number_of_elements="1" default_values="0">
    <Documentation>
      The cycles from which the typed curves are flat. 0: they never flatten.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaterialFile" value=""/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" value="0"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion" criteria="stress"
          values="0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 33"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="UltimateStrength" label="Ultimate Strength" command="SetUltimateStrength"
      number_of_elements="1" default_values="0" material="ultimate_strength">
    <Documentation>
      The ultimate tensile strength, in the stress unit. 0 leaves it out, and static failure is then not checked.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaterialFile" value=""/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" values="0 100"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="YieldStrength" label="Yield Strength" command="SetYieldStrength"
      number_of_elements="1" default_values="0" material="yield_strength">
    <Documentation>
      The yield strength, in the stress unit. 0 leaves it out, and yielding is then not checked.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaterialFile" value=""/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" values="0 100"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="YoungsModulus" label="Youngs Modulus" command="SetYoungsModulus"
      number_of_elements="1" default_values="0" material="youngs_modulus">
    <Documentation>The elastic modulus, in the stress unit.</Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaterialFile" value=""/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" value="0"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion" criteria="strain"
          values="21 22 23 24 25 26 27 28 29 30 31 32 33 34 35"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="PoissonRatio" label="Poisson Ratio" command="SetPoissonRatio"
      number_of_elements="1" default_values="0" material="poisson_ratio">
    <Documentation>Poisson's ratio of the elastic metal.</Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaterialFile" value=""/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" value="0"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion" criteria="strain"
          values="21 22 23 24 25 26 27 28 29 30 31 32 33 34 35"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="FatigueStrengthCoefficient" label="Fatigue Strength Coefficient" command="SetFatigueStrengthCoefficient"
      number_of_elements="1" default_values="0" material="strain_life.sigma_f">
    <Documentation>
      sigma_f of the strain amplitude sigma_f/E (2N)^b + epsilon_f (2N)^c, in the stress unit.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaterialFile" value=""/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" value="0"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion" criteria="strain"
          values="21 22 23 24 25 26 27 28 29 30 31 32 33 34 35"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="FatigueStrengthExponent" label="Fatigue Strength Exponent" command="SetFatigueStrengthExponent"
      number_of_elements="1" default_values="0" material="strain_life.b">
    <Documentation>The exponent b of the strain-life curve, which is negative.</Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaterialFile" value=""/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" value="0"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion" criteria="strain"
          values="21 22 23 24 25 26 27 28 29 30 31 32 33 34 35"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="FatigueDuctilityCoefficient" label="Fatigue Ductility Coefficient" command="SetFatigueDuctilityCoefficient"
      number_of_elements="1" default_values="0" material="strain_life.epsilon_f">
    <Documentation>The coefficient epsilon_f of the strain-life curve.</Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaterialFile" value=""/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" value="0"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion" criteria="strain"
          values="21 22 23 24 25 26 27 28 29 30 31 32 33 34 35"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="FatigueDuctilityExponent" label="Fatigue Ductility Exponent" command="SetFatigueDuctilityExponent"
      number_of_elements="1" default_values="0" material="strain_life.c">
    <Documentation>The exponent c of the strain-life curve, which is negative.</Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaterialFile" value=""/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" value="0"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion" criteria="strain"
          values="21 22 23 24 25 26 27 28 29 30 31 32 33 34 35"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="CyclicStrengthCoefficient" label="Cyclic Strength Coefficient" command="SetCyclicStrengthCoefficient"
      number_of_elements="1" default_values="0" material="cyclic.K">
    <Documentation>
      K of the cyclic curve, in the stress unit. 0 estimates it. Shear strain-life constants need a material file.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaterialFile" value=""/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" value="0"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion" criteria="strain"
          values="21 22 23 24 25 26 27 28 29 30 31 32 33 34 35"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="CyclicHardeningExponent" label="Cyclic Hardening Exponent" command="SetCyclicHardeningExponent"
      number_of_elements="1" default_values="0" material="cyclic.n">
    <Documentation>
      n of the cyclic curve. 0 estimates it.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaterialFile" value=""/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" value="0"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion" criteria="strain"
          values="21 22 23 24 25 26 27 28 29 30 31 32 33 34 35"/>
    </Hints>
  </DoubleVectorProperty>
  <StringVectorProperty name="AxialStrength" label="Axial at 1e6" information_only="1" panel_visibility="default"
      number_of_elements="1" default_values="">
    <Documentation>
      The chosen material's fully reversed axial strength at a million cycles, as an amplitude.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" value="0" inverse="1"/>
    </Hints>
  </StringVectorProperty>
  <StringVectorProperty name="TorsionStrength" label="Torsion at 1e6" information_only="1" panel_visibility="default"
      number_of_elements="1" default_values="">
    <Documentation>
      Its fully reversed torsion strength at a million cycles, as an amplitude.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" value="0" inverse="1"/>
    </Hints>
  </StringVectorProperty>
  <StringVectorProperty name="StaticStrengths" label="Yield, Ultimate" information_only="1" panel_visibility="default"
      number_of_elements="1" default_values="">
    <Documentation>
      Its yield and ultimate strengths. What it lacks is not checked.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Material" value="0" inverse="1"/>
    </Hints>
  </StringVectorProperty>
  <StringVectorProperty name="Materials" label="Materials" command="SetMaterials"
      number_of_elements="1" default_values="" setting="materials" panel_visibility="advanced"
      form="materials" metavar="PLACE=MATERIAL">
    <Documentation>
      Other materials by block name, or by value of the material array, as in shaft=ck45 or 2=iron.json. The rest
      of the part keeps the first material.
    </Documentation>
  </StringVectorProperty>
  <StringVectorProperty name="MaterialArray" label="Material Array" command="SetMaterialArray"
      number_of_elements="1" default_values="" setting="material_array" panel_visibility="advanced"
      metavar="ARRAY">
    <Documentation>
      An array of whole numbers, on points or cells, by which the other materials are assigned. If it is empty, they are
      assigned by block name.
    </Documentation>
  </StringVectorProperty>
  <DoubleVectorProperty name="Scatter" label="Scatter" command="SetScatter"
      number_of_elements="1" default_values="0" setting="scatter" panel_visibility="advanced">
    <Documentation>
      The strengths' standard deviation divided by their mean. Above 0 it adds LifeLow and LifeHigh, the 5 % and 95
      % lives of random draws.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Counting"
          values="0 1"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Loading"
          values="0 1 2 3"/>
    </Hints>
  </DoubleVectorProperty>
  <IntVectorProperty name="Seed" label="Seed" command="SetSeed"
      number_of_elements="1" default_values="0" setting="seed" panel_visibility="advanced">
    <Documentation>The seed of the random draws for the scatter.</Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Counting"
          values="0 1"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Loading"
          values="0 1 2 3"/>
    </Hints>
  </IntVectorProperty>
  <PropertyGroup label="Material">
    <Property name="Material"/>
    <Property name="MaterialFile"/>
    <Property name="KindOfMetal"/>
    <Property name="AxialAmplitude"/>
    <Property name="AxialSlope"/>
    <Property name="TorsionAmplitude"/>
    <Property name="TorsionSlope"/>
    <Property name="PulsatingAmplitude"/>
    <Property name="PulsatingSlope"/>
    <Property name="ReferenceLife"/>
    <Property name="Knee"/>
    <Property name="UltimateStrength"/>
    <Property name="YieldStrength"/>
    <Property name="YoungsModulus"/>
    <Property name="PoissonRatio"/>
    <Property name="FatigueStrengthCoefficient"/>
    <Property name="FatigueStrengthExponent"/>
    <Property name="FatigueDuctilityCoefficient"/>
    <Property name="FatigueDuctilityExponent"/>
    <Property name="CyclicStrengthCoefficient"/>
    <Property name="CyclicHardeningExponent"/>
    <Property name="AxialStrength"/>
    <Property name="TorsionStrength"/>
    <Property name="StaticStrengths"/>
    <Property name="Materials"/>
    <Property name="MaterialArray"/>
    <Property name="Scatter"/>
    <Property name="Seed"/>
  </PropertyGroup>
</Properties>
