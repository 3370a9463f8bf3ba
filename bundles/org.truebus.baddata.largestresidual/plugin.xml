<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.badDataSchemes">
    <scheme
        id="largest-residual"
        name="Largest normalized residual"
        description="Sets aside the meters with the largest normalized residuals, then looks for a better explanation nearby."
        class="org.truebus.baddata.largestresidual.internal.LargestResidual"/>
  </extension>
</plugin>
