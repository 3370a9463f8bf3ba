<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.sources">
    <source id="mqtt" name="MQTT"
        description="Subscribes to an MQTT broker. A point is a topic, whose payload is a number, a status word or JSON."
        class="org.truebus.source.mqtt.internal.MqttSource"/>
    <source id="mqtts" name="MQTT over TLS"
        description="As mqtt, with a broker whose certificate is checked."
        class="org.truebus.source.mqtt.internal.MqttSource"/>
  </extension>
</plugin>
