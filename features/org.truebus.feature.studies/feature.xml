<?xml version="1.0" encoding="UTF-8"?>
<feature id="org.truebus.feature.studies" label="TrueBus Studies" version="1.0.0" provider-name="TrueBus">
  <description>Audit, contingency analysis; simulation, comparison, sensitivity and Monte Carlo studies.</description>
  <plugin id="org.truebus.audit" version="0.0.0"/>
  <plugin id="org.truebus.contingency" version="0.0.0"/>
  <plugin id="org.truebus.studies" version="0.0.0"/>
</feature>
