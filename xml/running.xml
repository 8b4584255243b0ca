<!-- How the work is done, and what scripts can ask about it afterwards. -->
<Properties>
  <IntVectorProperty name="Backend" label="Backend" command="SetBackend"
      number_of_elements="1" default_values="0" setting="backend" panel_visibility="advanced">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Automatic" key="auto"/>
      <Entry value="1" text="numpy" key="numpy"/>
      <Entry value="2" text="numba" key="numba"/>
    </EnumerationDomain>
    <Documentation>
      Automatic uses numba, if it can be imported, for all but small jobs. Both give the same results.
    </Documentation>
  </IntVectorProperty>
  <IntVectorProperty name="Threads" label="Threads" command="SetThreads"
      number_of_elements="1" default_values="0" setting="threads" panel_visibility="advanced">
    <Documentation>
      0 uses all cores.
    </Documentation>
  </IntVectorProperty>
  <PropertyGroup label="Computing">
    <Property name="Backend"/>
    <Property name="Threads"/>
  </PropertyGroup>
  <StringVectorProperty name="LastError" command="GetLastError" information_only="1" panel_visibility="never"
      number_of_elements="1" default_values="">
    <SimpleStringInformationHelper/>
    <Documentation>Why the last execution failed; empty if it did not.</Documentation>
  </StringVectorProperty>
  <StringVectorProperty name="Summary" command="GetSummary" information_only="1" panel_visibility="never"
      number_of_elements="1" default_values="">
    <SimpleStringInformationHelper/>
    <Documentation>The summary of the last execution, in JSON.</Documentation>
  </StringVectorProperty>
</Properties>
