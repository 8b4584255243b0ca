<!-- How the input's steps become a load history, and how its cycles are counted. -->
<Properties>
  <IntVectorProperty name="Loading" label="Loading" command="SetLoading"
      number_of_elements="1" default_values="0" setting="loading"
      flag="none">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Automatic" key="auto"/>
      <Entry value="1" text="All Steps" key="all"/>
      <Entry value="2" text="Chosen Steps" key="steps"/>
      <Entry value="3" text="Static Step" key="static"/>
      <Entry value="4" text="Superposition" key="superposition"/>
      <Entry value="5" text="Phased Loads" key="phased"/>
      <Entry value="6" text="Block Programme" key="block-programme"/>
    </EnumerationDomain>
    <Documentation>
      Automatic: all steps, or the load ratio if only one holds stress. Static Step: one step cycled with the load
      ratio. Superposition: unit load cases times the channels of a load file. Phased Loads: unit load cases times
      sine loads, as on a rotating shaft. Block Programme: one step at several levels, each for its cycles.
    </Documentation>
  </IntVectorProperty>
  <StringVectorProperty name="Steps" label="Steps" command="SetSteps"
      number_of_elements="1" default_values="" setting="steps"
      form="steps" metavar="LIST">
    <Documentation>
      Steps counted from 0, as in 0, 4-7. Under a load file or phased loads these are the unit load cases, and empty
      means all.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Loading"
          values="2 4 5"/>
    </Hints>
  </StringVectorProperty>
  <IntVectorProperty name="AddUnloadedState" label="Add Unloaded State" command="SetAddUnloadedState"
      number_of_elements="1" default_values="0" setting="add_unloaded">
    <BooleanDomain name="bool"/>
    <Documentation>
      Adds zero stress to the steps, for a load that returns to zero.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Loading"
          values="0 1 2"/>
    </Hints>
  </IntVectorProperty>
  <IntVectorProperty name="StaticStep" label="Static Step" command="SetStaticStep"
      number_of_elements="1" default_values="-1" setting="static_step"
      metavar="STEP">
    <Documentation>
      The step to cycle, counted from 0; -1 is the last.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Loading" values="3 6"/>
    </Hints>
  </IntVectorProperty>
  <DoubleVectorProperty name="LoadRatio" label="Load Ratio" command="SetLoadRatio"
      number_of_elements="1" default_values="-1" setting="load_ratio"
      unset="-1" metavar="R">
    <Documentation>
      R, the other end of the cycle divided by the static step: -1 is fully reversed, 0 is zero to maximum.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Loading"
          values="0 3"/>
    </Hints>
  </DoubleVectorProperty>
  <StringVectorProperty name="LoadFile" label="Load File" command="SetLoadFile"
      number_of_elements="1" default_values="" setting="loads">
    <FileListDomain name="files"/>
    <Documentation>
      A table or RPC III file of load channels, or a duty cycle in JSON.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Loading" value="4"/>
    </Hints>
  </StringVectorProperty>
  <StringVectorProperty name="CaseArrays" label="Case Arrays" command="SetCaseArrays"
      number_of_elements="1" default_values="" setting="case_arrays"
      form="list" metavar="ARRAY">
    <Documentation>
      A list of arrays of the last step, as the unit load cases in place of steps.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Loading" values="4 5"/>
    </Hints>
  </StringVectorProperty>
  <StringVectorProperty name="StaticCase" label="Static Case" command="SetStaticCase"
      number_of_elements="1" default_values="" setting="static_case"
      metavar="STEP_OR_ARRAY">
    <Documentation>
      The step, or the array, whose stress is always there. Empty for none.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Loading" value="4"/>
    </Hints>
  </StringVectorProperty>
  <StringVectorProperty name="Channels" label="Channels" command="SetChannels"
      number_of_elements="1" default_values="" setting="channels"
      form="list" metavar="CHANNEL">
    <Documentation>
      A list of each case's channel, by name or by number from 1. Without it they are paired by the arrays' names,
      or in order.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Loading" value="4"/>
    </Hints>
  </StringVectorProperty>
  <StringVectorProperty name="ChannelScales" label="Channel Scales" command="SetChannelScales"
      number_of_elements="1" default_values="" setting="channel_scales"
      form="numbers">
    <Documentation>
      A list of factors, one on each case's channel.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Loading" value="4"/>
    </Hints>
  </StringVectorProperty>
  <StringVectorProperty name="ChannelOffsets" label="Channel Offsets" command="SetChannelOffsets"
      number_of_elements="1" default_values="" setting="channel_offsets"
      form="numbers">
    <Documentation>
      A list of values, one added to each case's channel after scaling.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Loading" value="4"/>
    </Hints>
  </StringVectorProperty>
  <StringVectorProperty name="Amplitudes" label="Amplitudes" command="SetAmplitudes"
      number_of_elements="1" default_values="" setting="amplitudes"
      form="numbers" metavar="FACTOR">
    <Documentation>
      Phased loads: a list with the amplitude of each unit load case, 0 for a steady one. Two bending cases and a
      torque make a rotating shaft with amplitudes 1, 1, 0, means 0, 0, 1 and phases 0, 90, 0.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Loading" value="5"/>
    </Hints>
  </StringVectorProperty>
  <StringVectorProperty name="Means" label="Means" command="SetMeans"
      number_of_elements="1" default_values="" setting="means"
      form="numbers" metavar="FACTOR">
    <Documentation>
      A list with the mean of each case's load. Without it they are 0.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Loading" value="5"/>
    </Hints>
  </StringVectorProperty>
  <StringVectorProperty name="Phases" label="Phases" command="SetPhases"
      number_of_elements="1" default_values="" setting="phases"
      form="numbers" metavar="DEGREES">
    <Documentation>
      A list with the lag of each case's load, in degrees of its own period. Without it they are 0.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Loading" value="5"/>
    </Hints>
  </StringVectorProperty>
  <StringVectorProperty name="FrequencyRatios" label="Frequency Ratios" command="SetFrequencyRatios"
      number_of_elements="1" default_values="" setting="frequency_ratios"
      form="numbers" metavar="COUNT">
    <Documentation>
      A list with the whole number of periods that each case's load makes in one repetition. Without it they are 1.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Loading" value="5"/>
    </Hints>
  </StringVectorProperty>
  <StringVectorProperty name="BlockProgramme" label="Block Programme" command="SetBlockProgramme"
      number_of_elements="1" default_values="" setting="block_programme">
    <FileListDomain name="files"/>
    <Documentation>
      A table of levels with the columns cycles, amplitude and mean, or cycles, max and min. They are factors on the
      static step, or on the amplitudes and means of phased loads.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Loading" values="5 6"/>
    </Hints>
  </StringVectorProperty>
  <DoubleVectorProperty name="Levels" label="Levels" command="AddLevels" clean_command="ClearLevels"
      repeat_command="1" number_of_elements_per_command="3" number_of_elements="0" setting="levels"
      metavar="NUMBER">
    <Documentation>
      A block programme without a file: the amplitude, mean and cycles of each level in turn.
    </Documentation>
    <Hints>
      <ShowComponentLabels>
        <ComponentLabel component="0" label="Amplitude"/>
        <ComponentLabel component="1" label="Mean"/>
        <ComponentLabel component="2" label="Cycles"/>
      </ShowComponentLabels>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Loading" values="5 6"/>
    </Hints>
  </DoubleVectorProperty>
  <IntVectorProperty name="PreloadStep" label="Preload Step" command="SetPreloadStep"
      number_of_elements="1" default_values="-1" setting="preload_step" panel_visibility="advanced"
      unset="-1" minimum="0" metavar="STEP">
    <Documentation>
      The step, counted from 0, that holds the preload alone: tightened bolts, a press fit or dead weight. The load
      scale and the safety factor act on the service load, which is each other step less this one. The panel's -1 is
      none.
    </Documentation>
  </IntVectorProperty>
  <StringVectorProperty name="PreloadArray" label="Preload Array" command="SetPreloadArray"
      number_of_elements="1" default_values="" setting="preload_array"
      panel_visibility="advanced" metavar="ARRAY">
    <Documentation>The array that holds the preload, where the unit load cases are arrays too.</Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Loading" values="4 5"/>
    </Hints>
  </StringVectorProperty>
  <IntVectorProperty name="PreloadInCases" label="Preload In Cases" command="SetPreloadInCases"
      number_of_elements="1" default_values="0" setting="cases_include_preload" panel_visibility="advanced">
    <BooleanDomain name="bool"/>
    <Documentation>
      The unit load cases were solved on top of the preload, so it is taken out of each. Otherwise they are used as
      they are, and the preload is added.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Loading" values="4 5"/>
    </Hints>
  </IntVectorProperty>
  <DoubleVectorProperty name="LoadScale" label="Load Scale" command="SetLoadScale"
      number_of_elements="1" default_values="1" setting="scale">
    <Documentation>A factor on all the applied stress except a preload.</Documentation>
  </DoubleVectorProperty>
  <PropertyGroup label="Loading"
      flags_help="By default all steps are one cycle, and a lone step is fully reversed. Lists are parted by blanks.">
    <Property name="Loading"/>
    <Property name="Steps"/>
    <Property name="AddUnloadedState"/>
    <Property name="StaticStep"/>
    <Property name="LoadRatio"/>
    <Property name="LoadFile"/>
    <Property name="CaseArrays"/>
    <Property name="StaticCase"/>
    <Property name="Channels"/>
    <Property name="ChannelScales"/>
    <Property name="ChannelOffsets"/>
    <Property name="Amplitudes"/>
    <Property name="Means"/>
    <Property name="Phases"/>
    <Property name="FrequencyRatios"/>
    <Property name="BlockProgramme"/>
    <Property name="Levels"/>
    <Property name="LoadScale"/>
    <Property name="PreloadStep"/>
    <Property name="PreloadArray"/>
    <Property name="PreloadInCases"/>
  </PropertyGroup>
  <IntVectorProperty name="Counting" label="Counting" command="SetCounting"
      number_of_elements="1" default_values="0" setting="counting">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Automatic" key="auto"/>
      <Entry value="1" text="None" key="none"/>
      <Entry value="2" text="Rainflow" key="rainflow"/>
      <Entry value="3" text="Equivalent Stress" key="equivalent-stress"/>
      <Entry value="4" text="Projected" key="projected"/>
    </EnumerationDomain>
    <Documentation>
      None takes the history as one cycle. Automatic is Rainflow for a load file, a block programme and phased loads of
      several frequencies, else None. Equivalent Stress is Ganjidoust's method with Goodman's rule. Projected is
      Vidal's, for the criteria without a plane.
    </Documentation>
  </IntVectorProperty>
  <IntVectorProperty name="Search" label="Search" command="SetSearch"
      number_of_elements="1" default_values="0" setting="search" panel_visibility="advanced">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Fast" key="fast"/>
      <Entry value="1" text="Thorough" key="thorough"/>
    </EnumerationDomain>
    <Documentation>
      How the plane of most counted damage is sought. Fast is within a few percent of the damage, and searches the
      worst locations again thoroughly. Thorough does so everywhere, and takes up to a hundred times as long.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Counting"
          values="0 2 3"/>
    </Hints>
  </IntVectorProperty>
  <IntVectorProperty name="BelowKnee" label="Below Knee" command="SetBelowKnee"
      number_of_elements="1" default_values="0" setting="below_knee" panel_visibility="advanced">
    <EnumerationDomain name="choices">
      <Entry value="0" text="Haibach" key="haibach"/>
      <Entry value="1" text="Continued" key="continued"/>
      <Entry value="2" text="Flat" key="flat"/>
    </EnumerationDomain>
    <Documentation>
      For counted cycles, the S-N curves past their knee: Haibach's slope 2k - 1, their own slope, or flat.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Counting"
          values="0 2 3 4"/>
    </Hints>
  </IntVectorProperty>
  <DoubleVectorProperty name="CriticalDamage" label="Critical Damage" command="SetCriticalDamage"
      number_of_elements="1" default_values="1" setting="critical_damage" panel_visibility="advanced">
    <Documentation>
      For counted cycles, Miner's sum at which the crack starts.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Counting"
          values="0 2 3 4"/>
    </Hints>
  </DoubleVectorProperty>
  <DoubleVectorProperty name="Gate" label="Gate" command="SetGate"
      number_of_elements="1" default_values="0" setting="gate" panel_visibility="advanced">
    <Documentation>
      Counted ranges under this share of the largest are dropped.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Counting"
          values="0 2 3 4"/>
    </Hints>
  </DoubleVectorProperty>
  <IntVectorProperty name="HalfCycles" label="Half Cycles" command="SetHalfCycles"
      number_of_elements="1" default_values="0" setting="half_cycles" panel_visibility="advanced">
    <BooleanDomain name="bool"/>
    <Documentation>
      Counts open ranges as half cycles (ASTM E1049). Otherwise the history repeats.
    </Documentation>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Counting"
          values="0 2 3 4"/>
    </Hints>
  </IntVectorProperty>
  <DoubleVectorProperty name="BlockLength" label="Block Length" command="SetBlockLength"
      number_of_elements="1" default_values="0" setting="block_length" panel_visibility="advanced"
      minimum="0">
    <Documentation>
      What one repetition of the history stands for, in the length unit. Above 0 it adds the field ServiceLife.
    </Documentation>
  </DoubleVectorProperty>
  <StringVectorProperty name="LengthUnit" label="Length Unit" command="SetLengthUnit"
      number_of_elements="1" default_values="" setting="length_unit" panel_visibility="advanced"
      metavar="UNIT">
    <Documentation>The unit of the block length, such as h or km.</Documentation>
  </StringVectorProperty>
  <PropertyGroup label="Counting">
    <Property name="Counting"/>
    <Property name="Search"/>
    <Property name="BelowKnee"/>
    <Property name="CriticalDamage"/>
    <Property name="Gate"/>
    <Property name="HalfCycles"/>
    <Property name="BlockLength"/>
    <Property name="LengthUnit"/>
  </PropertyGroup>
</Properties>
