<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.badDataSchemes">
    <scheme
        id="perturbation"
        name="Perturbation"
        description="Perturbs all readings a few times, and ranks the meters by one of twelve indicators."
        class="org.truebus.baddata.perturbation.internal.Perturbation"/>
  </extension>
</plugin>
