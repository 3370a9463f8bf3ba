<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.badDataSchemes">
    <scheme
        id="independent-equations"
        name="Independent equations"
        description="Checks a load flow on the injections against the flows, and corrects one bus at a time. Names only injections."
        class="org.truebus.baddata.independentequations.internal.IndependentEquations"/>
  </extension>
</plugin>
