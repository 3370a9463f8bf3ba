<?xml version="1.0" encoding="UTF-8"?>
<feature id="org.truebus.feature.baddata" label="TrueBus Bad-Data Schemes" version="1.0.0" provider-name="TrueBus">
  <description>The schemes beyond the largest normalized residual.</description>
  <plugin id="org.truebus.baddata.none" version="0.0.0"/>
</feature>
