<?xml version="1.0" encoding="UTF-8"?>
<feature id="org.truebus.feature.formats" label="TrueBus File Formats" version="1.0.0" provider-name="TrueBus">
  <description>The files of other tools, and Excel workbooks.</description>
  <plugin id="org.truebus.format.pgm" version="0.0.0"/>
  <plugin id="org.truebus.format.cgmes" version="0.0.0"/>
  <plugin id="org.truebus.format.cdf" version="0.0.0"/>
  <plugin id="org.truebus.format.pandapower" version="0.0.0"/>
  <plugin id="org.truebus.format.psse" version="0.0.0"/>
  <plugin id="org.truebus.format.excel" version="0.0.0"/>
</feature>
