<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.badDataSchemes">
    <scheme
        id="none"
        name="No bad-data test"
        description="Uses every reading that lies within its limits."
        class="org.truebus.baddata.none.internal.TrustEveryReading"/>
  </extension>
</plugin>
