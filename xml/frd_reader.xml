<!-- The CalculiX reader. -->
<Properties>
  <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1" panel_visibility="never">
    <FileListDomain name="files"/>
    <Documentation>A CalculiX result, text or binary.</Documentation>
  </StringVectorProperty>
  <DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
    <TimeStepsInformationHelper/>
    <Documentation>The steps' times, or their numbers where the times do not rise.</Documentation>
  </DoubleVectorProperty>
</Properties>
