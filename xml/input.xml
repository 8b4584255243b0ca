<!-- The finite element result. -->
<Properties>
  <InputProperty name="Input" command="SetInputConnection">
    <DataTypeDomain name="input_type" composite_data_supported="1">
      <DataType value="vtkDataSet"/>
    </DataTypeDomain>
    <InputArrayDomain name="tensors" attribute_type="any" number_of_components="4,6,9,10" optional="1"/>
    <Documentation>A mesh with a stress tensor on its points or cells.</Documentation>
  </InputProperty>
</Properties>
