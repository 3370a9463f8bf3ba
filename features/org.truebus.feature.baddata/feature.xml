<?xml version="1.0" encoding="UTF-8"?>
<feature id="org.truebus.feature.baddata" label="TrueBus Bad-Data Schemes" version="1.0.0" provider-name="TrueBus">
  <description>The schemes beyond the largest normalized residual.</description>
  <plugin id="org.truebus.baddata.hypothesistest" version="0.0.0"/>
  <plugin id="org.truebus.baddata.independentequations" version="0.0.0"/>
  <plugin id="org.truebus.baddata.injectioncorrection" version="0.0.0"/>
  <plugin id="org.truebus.baddata.iterativecorrection" version="0.0.0"/>
  <plugin id="org.truebus.baddata.nonquadratic" version="0.0.0"/>
  <plugin id="org.truebus.baddata.perturbation" version="0.0.0"/>
  <plugin id="org.truebus.baddata.reweighting" version="0.0.0"/>
  <plugin id="org.truebus.baddata.support" version="0.0.0"/>
  <plugin id="org.truebus.baddata.suspectcorrection" version="0.0.0"/>
</feature>
