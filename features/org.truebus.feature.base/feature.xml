<?xml version="1.0" encoding="UTF-8"?>
<feature id="org.truebus.feature.base" label="TrueBus Base" version="1.0.0" provider-name="TrueBus">
  <description>The command line, least squares, the largest-residual test, and the native, MATPOWER and meter formats.</description>
  <plugin id="org.truebus.cli" version="0.0.0"/>
  <plugin id="org.truebus.core" version="0.0.0"/>
  <plugin id="org.truebus.launcher" version="0.0.0"/>
  <plugin id="org.truebus.io" version="0.0.0"/>
  <plugin id="org.truebus.model" version="0.0.0"/>
  <plugin id="org.truebus.format.matpower" version="0.0.0"/>
  <plugin id="org.truebus.format.meters" version="0.0.0"/>
  <plugin id="org.truebus.format.truebus" version="0.0.0"/>
  <plugin id="org.truebus.engine" version="0.0.0"/>
  <plugin id="org.truebus.report" version="0.0.0"/>
  <plugin id="org.truebus.study" version="0.0.0"/>
  <plugin id="org.truebus.baddata.largestresidual" version="0.0.0"/>
  <plugin id="org.truebus.diagnostics" version="0.0.0"/>
  <plugin id="org.truebus.estimator.wls" version="0.0.0"/>
  <plugin id="org.truebus.sparse" version="0.0.0"/>
  <plugin id="org.truebus.baddata.none" version="0.0.0"/>
</feature>
