<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.formats">
    <format id="psse" name="PSS/E RAW"
        description="PSS/E power-flow data of versions 29 to 36, as RAW or RAWX. Written as RAW 33."
        class="org.truebus.format.psse.internal.PsseFormat"/>
    <format id="psse35" name="PSS/E RAW 35"
        description="PSS/E power-flow data, written as RAW 35."
        class="org.truebus.format.psse.internal.Psse35Format"/>
  </extension>
</plugin>
