<?xml version="1.0" encoding="UTF-8"?>
<feature id="org.truebus.feature.estimators" label="TrueBus Estimators" version="1.0.0" provider-name="TrueBus">
  <description>The estimators beyond least squares.</description>
  <plugin id="org.truebus.estimator.kalman" version="0.0.0"/>
  <plugin id="org.truebus.estimator.lav" version="0.0.0"/>
  <plugin id="org.truebus.estimator.dc" version="0.0.0"/>
  <plugin id="org.truebus.estimator.fastdecoupled" version="0.0.0"/>
  <plugin id="org.truebus.estimator.lineflow" version="0.0.0"/>
  <plugin id="org.truebus.estimator.linearphasor" version="0.0.0"/>
  <plugin id="org.truebus.estimator.sequential" version="0.0.0"/>
  <plugin id="org.truebus.estimator.tracking" version="0.0.0"/>
</feature>
