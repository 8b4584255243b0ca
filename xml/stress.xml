<!-- Where the stress is, and its unit. -->
<Properties>
  <StringVectorProperty name="StressArray" label="Stress Array" command="SetStressArray"
      number_of_elements="1" default_values="Automatic" setting="stress_array"
      flag="--stress">
    <ArrayListDomain name="arrays" input_domain_name="tensors" none_string="Automatic">
      <RequiredProperties><Property name="Input" function="Input"/></RequiredProperties>
    </ArrayListDomain>
    <Documentation>
      The stress tensor, on points or cells. Automatic finds it by its name, also where each component is an array
      of its own.
    </Documentation>
  </StringVectorProperty>
  <IntVectorProperty name="StressUnit" label="Stress Unit" command="SetStressUnit"
      number_of_elements="1" default_values="2" setting="stress_unit"
      metavar="UNIT">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Pa" key="Pa"/>
      <Entry value="1" text="kPa" key="kPa"/>
      <Entry value="2" text="MPa" key="MPa"/>
      <Entry value="3" text="GPa" key="GPa"/>
      <Entry value="4" text="psi" key="psi"/>
      <Entry value="5" text="ksi" key="ksi"/>
    </EnumerationDomain>
    <Documentation>
      The unit of the stress in the file. If you leave it at the default and the file states a unit, the stress is
      converted from that.
    </Documentation>
  </IntVectorProperty>
  <IntVectorProperty name="InsistOnUnit" label="Insist On Unit" command="SetInsistOnUnit"
      number_of_elements="1" default_values="0" setting="insist_on_unit" flag="none" panel_visibility="advanced">
    <BooleanDomain name="bool"/>
    <Documentation>
      Says that MPa is your choice and not merely the default, so that nothing is converted. It overrules Ansys's
      /UNITS, and a table whose header has another unit is refused. Any other stress unit always does so.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="StressUnit" value="2"/>
    </Hints>
  </IntVectorProperty>
  <IntVectorProperty name="ComponentOrder" label="Component Order" command="SetComponentOrder"
      number_of_elements="1" default_values="0" setting="component_order" panel_visibility="advanced">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Automatic" key="auto"/>
      <Entry value="1" text="VTK" key="vtk"/>
      <Entry value="2" text="Abaqus" key="abaqus"/>
      <Entry value="3" text="Voigt" key="voigt"/>
      <Entry value="4" text="Upper Triangle" key="upper-triangle"/>
    </EnumerationDomain>
    <Documentation>
      For components without names. VTK (also Automatic): XX YY ZZ XY YZ XZ. Abaqus: XX YY ZZ XY XZ YZ. Voigt: XX YY
      ZZ YZ XZ XY. Upper Triangle: XX XY XZ YY YZ ZZ.
    </Documentation>
  </IntVectorProperty>
  <PropertyGroup label="Stress">
    <Property name="StressArray"/>
    <Property name="StressUnit"/>
    <Property name="InsistOnUnit"/>
    <Property name="ComponentOrder"/>
  </PropertyGroup>
</Properties>
