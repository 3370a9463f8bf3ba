<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.formats">
    <format id="truebus" name="TrueBus network"
        description="The native format: a network with its meters and its diagram, as XMI."
        class="org.truebus.format.truebus.internal.TrueBusFormat"/>
  </extension>
</plugin>
