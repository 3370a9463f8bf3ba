<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.sources">
    <source
        id="c37118"
        name="IEEE C37.118.2"
        description="Listens to a PMU or a phasor data concentrator. A point is IDCODE/CHANNEL-NAME."
        class="org.truebus.source.c37118.internal.C37118Source"/>
  </extension>
</plugin>
