<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.badDataSchemes">
    <scheme
        id="suspect-correction"
        name="Suspect correction"
        description="Corrects all suspects from the other meters, and names those that change too much."
        class="org.truebus.baddata.suspectcorrection.internal.SuspectCorrection"/>
  </extension>
</plugin>
