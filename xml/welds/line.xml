<!-- The line of Linearize Stress. -->
<Properties>
  <DoubleVectorProperty name="Point1" label="Point1" command="SetPoint1"
      number_of_elements="3" default_values="0 0 0" setting="start"
      metavar="XYZ">
    <BoundsDomain name="range" mode="normal" default_mode="min">
      <RequiredProperties>
        <Property name="Input" function="Input"/>
      </RequiredProperties>
    </BoundsDomain>
    <Documentation>
      X, Y and Z of the line's start, on or outside one face of the wall. Bending is given on this face.
    </Documentation>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="Point2" label="Point2" command="SetPoint2"
      number_of_elements="3" default_values="0 0 0" setting="end"
      metavar="XYZ">
    <BoundsDomain name="range" mode="normal" default_mode="max">
      <RequiredProperties>
        <Property name="Input" function="Input"/>
      </RequiredProperties>
    </BoundsDomain>
    <Documentation>X, Y and Z of the line's end, on or outside the other face.</Documentation>
  </DoubleVectorProperty>
  <IntVectorProperty name="Step" label="Step" command="SetStep"
      number_of_elements="1" default_values="-1" setting="step">
    <Documentation>
      The step to read, counted from 0. The last is -1.
    </Documentation>
  </IntVectorProperty>
  <PropertyGroup label="Line" panel_widget="InteractiveLine">
    <Property name="Point1" function="Point1WorldPosition"/>
    <Property name="Point2" function="Point2WorldPosition"/>
    <Property name="Input" function="Input"/>
  </PropertyGroup>
</Properties>
