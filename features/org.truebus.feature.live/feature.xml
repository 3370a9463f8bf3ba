<?xml version="1.0" encoding="UTF-8"?>
<feature id="org.truebus.feature.live" label="TrueBus Live" version="1.0.0" provider-name="TrueBus">
  <description>The service and its history; the IEC 104, C37.118 and MQTT sources, and their replay.</description>
  <plugin id="org.truebus.service" version="0.0.0"/>
  <plugin id="org.truebus.history" version="0.0.0"/>
  <plugin id="org.truebus.replay" version="0.0.0"/>
  <plugin id="org.truebus.source.iec104" version="0.0.0"/>
  <plugin id="org.truebus.source.c37118" version="0.0.0"/>
  <plugin id="org.truebus.source.mqtt" version="0.0.0"/>
  <plugin id="org.eclipse.paho.client.mqttv3" version="0.0.0"/>
  <plugin id="org.xerial.sqlite-jdbc" version="0.0.0"/>
  <plugin id="slf4j.api" version="0.0.0"/>
  <plugin id="slf4j.simple" version="0.0.0"/>
</feature>
