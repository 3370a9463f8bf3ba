<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.sources">
    <source
        id="iec104"
        name="IEC 60870-5-104"
        description="Listens to an RTU or a SCADA gateway. A point is COMMON-ADDRESS/OBJECT-ADDRESS."
        class="org.truebus.source.iec104.internal.Iec104Source"/>
  </extension>
</plugin>
