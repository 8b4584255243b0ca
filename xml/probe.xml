<!-- The location that Fatigue Probe explains. -->
<Properties>
  <IntVectorProperty name="Location" label="Location" command="SetLocation"
      number_of_elements="1" default_values="0" setting="location">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Hot Spot" key="hot-spot"/>
      <Entry value="1" text="Node" key="node"/>
      <Entry value="2" text="Position" key="position"/>
    </EnumerationDomain>
    <Documentation>
      A hot spot, a node by the solver's id, or the assessed location nearest to a position.
    </Documentation>
  </IntVectorProperty>
  <IntVectorProperty name="HotSpot" label="Hot Spot" command="SetHotSpot"
      number_of_elements="1" default_values="1" setting="hot_spot">
    <Documentation>The hot spot's number in the table; 1 is the worst.</Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Location" value="0"/>
    </Hints>
  </IntVectorProperty>
  <IntVectorProperty name="NodeId" label="Node Id" command="SetNodeId"
      number_of_elements="1" default_values="0" setting="node_id">
    <Documentation>
      The solver's number of the node.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Location" value="1"/>
    </Hints>
  </IntVectorProperty>
  <DoubleVectorProperty name="Position" label="Position" command="SetPosition"
      number_of_elements="3" default_values="0 0 0" setting="position">
    <Documentation>
      Press P over the part to pick it.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Location" value="2"/>
    </Hints>
  </DoubleVectorProperty>
  <PropertyGroup label="Position" panel_widget="InteractiveHandle">
    <Property function="WorldPosition" name="Position"/>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Location" value="2"/>
    </Hints>
  </PropertyGroup>
</Properties>
