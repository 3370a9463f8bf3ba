<?xml version="1.0" encoding="UTF-8"?>
<site>
  <category-def name="org.truebus.headless" label="TrueBus">
    <description>The engine, the command line, and the estimators, formats and studies.</description>
  </category-def>
  <category-def name="org.truebus.desktop" label="TrueBus Workbench">
    <description>The one-line editor and its views.</description>
  </category-def>
  <category-def name="org.truebus.development" label="TrueBus Plug-in Development">
    <description>The contract suites that test a plug-in.</description>
  </category-def>
  <feature id="org.truebus.feature.base"><category name="org.truebus.headless"/></feature>
  <feature id="org.truebus.feature.estimators"><category name="org.truebus.headless"/></feature>
  <feature id="org.truebus.feature.baddata"><category name="org.truebus.headless"/></feature>
  <feature id="org.truebus.feature.formats"><category name="org.truebus.headless"/></feature>
  <feature id="org.truebus.feature.studies"><category name="org.truebus.headless"/></feature>
  <feature id="org.truebus.feature.live"><category name="org.truebus.headless"/></feature>
  <feature id="org.truebus.feature.workbench"><category name="org.truebus.desktop"/></feature>
  <feature id="org.truebus.feature.sdk"><category name="org.truebus.development"/></feature>
</site>
