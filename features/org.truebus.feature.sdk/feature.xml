<?xml version="1.0" encoding="UTF-8"?>
<feature id="org.truebus.feature.sdk" label="TrueBus Plug-in Kit" version="1.0.0" provider-name="TrueBus">
  <description>The contract suites that test a plug-in.</description>
  <plugin id="org.truebus.testkit" version="0.0.0"/>
</feature>
