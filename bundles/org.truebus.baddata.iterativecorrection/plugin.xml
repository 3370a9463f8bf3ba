<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.badDataSchemes">
    <scheme
        id="iterative-correction"
        name="Iterative correction"
        description="Keeps every meter, and moves the suspects to their estimates until they settle."
        class="org.truebus.baddata.iterativecorrection.internal.IterativeCorrection"/>
  </extension>
</plugin>
