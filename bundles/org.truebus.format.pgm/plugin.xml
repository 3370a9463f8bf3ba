<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.formats">
    <format id="power-grid-model" name="power-grid-model JSON"
        description="Balanced input data of power-grid-model, with its sensors."
        class="org.truebus.format.pgm.internal.PgmFormat"/>
  </extension>
</plugin>
