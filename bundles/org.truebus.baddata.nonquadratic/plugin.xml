<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.badDataSchemes">
    <scheme
        id="non-quadratic"
        name="Non-quadratic criterion"
        description="Fits a cost that grows slowly for large residuals, and names the meters that it lets go."
        class="org.truebus.baddata.nonquadratic.internal.NonQuadratic"/>
  </extension>
</plugin>
