<!-- The discs of Critical Planes. -->
<Properties>
  <IntVectorProperty name="Discs" label="Discs" command="SetDiscs"
      number_of_elements="1" default_values="24" setting="discs">
    <Documentation>The largest number of discs to draw, from the worst location on. No two overlap.</Documentation>
  </IntVectorProperty>
  <DoubleVectorProperty name="Radius" label="Radius" command="SetRadius"
      number_of_elements="1" default_values="0" setting="radius">
    <Documentation>The radius of the discs, in the mesh's unit. 0 is a fortieth of the model's diagonal.</Documentation>
  </DoubleVectorProperty>
</Properties>
