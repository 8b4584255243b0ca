<!-- The hot spots, and the files that each execution writes. -->
<Properties>
  <IntVectorProperty name="KeepQuadraticCells" label="Keep Quadratic Cells" command="SetKeepQuadraticCells"
      number_of_elements="1" default_values="0" setting="keep_quadratic_cells" panel_visibility="advanced">
    <BooleanDomain name="bool"/>
    <Documentation>
      Gives the maps the input's own cells, in place of linear ones on the same points. Slices and clips of
      quadratic cells then show lives and safety factors far below the true ones.
    </Documentation>
  </IntVectorProperty>
  <IntVectorProperty name="HotSpots" label="Hot Spots" command="SetHotSpots"
      number_of_elements="1" default_values="10" setting="hot_spots" panel_visibility="advanced"
      minimum="1" maximum="1000" flag="--hot-spot-count" metavar="COUNT">
    <Documentation>The largest number of hot spots to list.</Documentation>
  </IntVectorProperty>
  <DoubleVectorProperty name="HotSpotDistance" label="Hot Spot Distance" command="SetHotSpotDistance"
      number_of_elements="1" default_values="0" setting="hot_spot_distance" panel_visibility="advanced"
      unit="mesh" minimum="0">
    <Documentation>
      The least distance between two hot spots, in the mesh's unit. 0 is a twentieth of the model's diagonal.
    </Documentation>
  </DoubleVectorProperty>
  <StringVectorProperty name="HotSpotDistanceWithUnit" label="Hot Spot Distance With Unit"
      command="SetHotSpotDistanceWithUnit" number_of_elements="1" default_values=""
      stands_for="HotSpotDistance" panel_visibility="advanced">
    <Documentation>
      In place of Hot Spot Distance, with a unit: 5 mm.
    </Documentation>
  </StringVectorProperty>
  <StringVectorProperty name="HotSpotFile" label="Hot Spot File" command="SetHotSpotFile"
      number_of_elements="1" default_values="" setting="hot_spot_file" panel_visibility="advanced"
      flag="--hot-spots" metavar="FILE.csv">
    <FileListDomain name="files"/>
    <Documentation>
      Writes the hot spots as CSV. It replaces only an earlier such table.
    </Documentation>
    <Hints>
      <AcceptAnyFile/><FileChooser extensions="csv" file_description="Table"/>
    </Hints>
  </StringVectorProperty>
  <StringVectorProperty name="Report" label="Report" command="SetReport"
      number_of_elements="1" default_values="" setting="report"
      metavar="FILE.html">
    <FileListDomain name="files"/>
    <Documentation>
      Writes one HTML page with the inputs, maps, hot spots and diagrams. It replaces only an earlier report.
    </Documentation>
    <Hints>
      <AcceptAnyFile/><FileChooser extensions="html" file_description="Report"/>
    </Hints>
  </StringVectorProperty>
  <PropertyGroup label="Hot Spots and Report">
    <Property name="KeepQuadraticCells"/>
    <Property name="HotSpots"/>
    <Property name="HotSpotDistance"/>
    <Property name="HotSpotDistanceWithUnit"/>
    <Property name="HotSpotFile"/>
    <Property name="Report"/>
  </PropertyGroup>
</Properties>
