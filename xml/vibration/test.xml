<!-- The vibration test: its load, where that acts, and for how long. -->
<Properties>
  <IntVectorProperty name="Load" label="Load" command="SetLoad"
      number_of_elements="1" default_values="0">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Spectrum" key="spectrum"/>
      <Entry value="1" text="Spectrum File" key="spectrum-file"/>
      <Entry value="2" text="Measured Signal" key="signal"/>
      <Entry value="3" text="Sine Dwell" key="dwell"/>
      <Entry value="4" text="Sine Sweep" key="sweep"/>
      <Entry value="5" text="Test File" key="test-file"/>
    </EnumerationDomain>
    <Documentation>
      What shakes the part. A test file holds several stages.
    </Documentation>
  </IntVectorProperty>
  <DoubleVectorProperty name="Spectrum" label="Spectrum" command="AddSpectrum" clean_command="ClearSpectrum"
      repeat_command="1" number_of_elements_per_command="2" number_of_elements="0" setting="spectrum"
      metavar="NUMBER">
    <Documentation>
      Breakpoints, as pairs of frequency in Hz and PSD in the load unit squared per Hz. They are joined log-log.
    </Documentation>
    <Hints>
      <ShowComponentLabels>
        <ComponentLabel component="0" label="Hz"/>
        <ComponentLabel component="1" label="PSD"/>
      </ShowComponentLabels>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Load" value="0"/>
    </Hints>
  </DoubleVectorProperty>
  <StringVectorProperty name="SpectrumFile" label="Spectrum File" command="SetSpectrumFile"
      number_of_elements="1" default_values="" setting="spectrum_file">
    <FileListDomain name="files"/>
    <Documentation>
      A table of frequency in Hz, and PSD: one column for all directions, or one for each.
    </Documentation>
    <Hints>
      <FileChooser extensions="csv tsv txt" file_description="Table"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Load" value="1"/>
    </Hints>
  </StringVectorProperty>
  <StringVectorProperty name="SignalFile" label="Signal File" command="SetSignalFile"
      number_of_elements="1" default_values="" setting="signal">
    <FileListDomain name="files"/>
    <Documentation>
      A measured load, as a table or an RPC III file. Its spectrum is estimated by Welch's method. Several channels act
      together, one in each direction.
    </Documentation>
    <Hints>
      <FileChooser extensions="csv tsv txt dat rsp rpc drv tim" file_description="Signal"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Load" value="2"/>
    </Hints>
  </StringVectorProperty>
  <StringVectorProperty name="Channels" label="Channels" command="SetChannels"
      number_of_elements="1" default_values="" setting="channels"
      form="list" metavar="CHANNEL">
    <Documentation>
      The signal's channel for each direction, by name or by number from 1. By default all.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Load" value="2"/>
    </Hints>
  </StringVectorProperty>
  <DoubleVectorProperty name="SampleRate" label="Sample Rate" command="SetSampleRate"
      number_of_elements="1" default_values="0" setting="sample_rate"
      unit="Hz" minimum="0" metavar="HZ">
    <Documentation>The signal's sample rate, in Hz. 0 takes it from the time column.</Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Load" value="2"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="Dwell" label="Dwell" command="AddDwell" clean_command="ClearDwell"
      repeat_command="1" number_of_elements_per_command="2" number_of_elements="0" setting="dwell"
      metavar="NUMBER">
    <Documentation>
      A sine at one frequency in Hz, with its amplitude from zero to peak. Further pairs are further dwells, each for
      the whole duration.
    </Documentation>
    <Hints>
      <ShowComponentLabels>
        <ComponentLabel component="0" label="Hz"/>
        <ComponentLabel component="1" label="Amplitude"/>
      </ShowComponentLabels>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Load" value="3"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="Sweep" label="Sweep" command="AddSweep" clean_command="ClearSweep"
      repeat_command="1" number_of_elements_per_command="2" number_of_elements="0" setting="sweep"
      metavar="NUMBER">
    <Documentation>
      Breakpoints of a sine sweep, as pairs of frequency in Hz and amplitude from zero to peak. They are joined log-log.
    </Documentation>
    <Hints>
      <ShowComponentLabels>
        <ComponentLabel component="0" label="Hz"/>
        <ComponentLabel component="1" label="Amplitude"/>
      </ShowComponentLabels>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Load" value="4"/>
    </Hints>
  </DoubleVectorProperty>
  <IntVectorProperty name="SweepSpacing" label="Sweep Spacing" command="SetSweepSpacing"
      number_of_elements="1" default_values="0" setting="sweep_spacing">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Logarithmic" key="logarithmic"/>
      <Entry value="1" text="Linear" key="linear"/>
    </EnumerationDomain>
    <Documentation>
      A sweep spends the same time in each octave, or in each Hz.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Load" value="4"/>
    </Hints>
  </IntVectorProperty>
  <StringVectorProperty name="TestFile" label="Test File" command="SetTestFile"
      number_of_elements="1" default_values="" setting="test_file">
    <FileListDomain name="files"/>
    <Documentation>
      The stages of a test in JSON, each with its load, direction and duration. Their damage adds up.
    </Documentation>
    <Hints>
      <FileChooser extensions="json" file_description="Test"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Load" value="5"/>
    </Hints>
  </StringVectorProperty>
  <IntVectorProperty name="LoadUnit" label="Load Unit" command="SetLoadUnit"
      number_of_elements="1" default_values="0" setting="load_unit"
      metavar="UNIT">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Automatic" key="auto"/>
      <Entry value="1" text="g" key="g"/>
      <Entry value="2" text="m/s2" key="m/s2"/>
      <Entry value="3" text="mm/s2" key="mm/s2"/>
      <Entry value="4" text="in/s2" key="in/s2"/>
      <Entry value="5" text="N" key="N"/>
      <Entry value="6" text="kN" key="kN"/>
      <Entry value="7" text="lbf" key="lbf"/>
    </EnumerationDomain>
    <Documentation>
      The unit of an amplitude; a PSD is in its square per Hz. Automatic is the one in the file's header, or else g for
      an acceleration and the model's own for a force.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Load" values="0 1 2 3 4"/>
    </Hints>
  </IntVectorProperty>
  <StringVectorProperty name="Direction" label="Direction" command="SetDirection"
      number_of_elements="1" default_values="z" setting="direction"
      metavar="DIRECTION">
    <Documentation>
      Where the load acts. For an acceleration of the base: z, or a vector such as 1 1 0. For a force: node 812 z, or
      column NAME of the table of modes. A list such as x, y, z is run in turn. With a frequency response it is not
      needed.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Load" values="0 1 2 3 4"/>
    </Hints>
  </StringVectorProperty>
  <StringVectorProperty name="Duration" label="Duration" command="SetDuration"
      number_of_elements="1" default_values="1 h" setting="duration"
      metavar="TIME">
    <Documentation>
      How long each direction is run, with its unit: s, min, h or d. The damage and the safety factor refer to the whole
      test.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Load" values="0 1 2 3 4"/>
    </Hints>
  </StringVectorProperty>
  <IntVectorProperty name="Together" label="Together" command="SetTogether"
      number_of_elements="1" default_values="0" setting="together" panel_visibility="advanced">
    <BooleanDomain name="bool"/>
    <Documentation>
      The spectra of the listed directions act at the same time, not in turn.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Load" values="0 1"/>
    </Hints>
  </IntVectorProperty>
  <DoubleVectorProperty name="Coherence" label="Coherence" command="SetCoherence"
      number_of_elements="1" default_values="0" setting="coherence" panel_visibility="advanced">
    <Documentation>
      The coherence between spectra that act together: 0 if they are independent, 1 if they have one source.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Load" values="0 1"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Together" value="1"/>
    </Hints>
  </DoubleVectorProperty>
  <StringVectorProperty name="Phases" label="Phases" command="SetPhases"
      number_of_elements="1" default_values="" setting="phases" panel_visibility="advanced"
      form="numbers" metavar="DEGREES">
    <Documentation>
      For coherent spectra, the angle in degrees by which each leads. By default they are in phase.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Load" values="0 1"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Together" value="1"/>
    </Hints>
  </StringVectorProperty>
  <PropertyGroup label="Vibration Test"
      flags_help="Give one of the spectrum, its file, a signal, a dwell, a sweep or a test file.">
    <Property name="Load"/>
    <Property name="Spectrum"/>
    <Property name="SpectrumFile"/>
    <Property name="SignalFile"/>
    <Property name="Channels"/>
    <Property name="SampleRate"/>
    <Property name="Dwell"/>
    <Property name="Sweep"/>
    <Property name="SweepSpacing"/>
    <Property name="TestFile"/>
    <Property name="LoadUnit"/>
    <Property name="Direction"/>
    <Property name="Duration"/>
    <Property name="Together"/>
    <Property name="Coherence"/>
    <Property name="Phases"/>
  </PropertyGroup>
</Properties>
