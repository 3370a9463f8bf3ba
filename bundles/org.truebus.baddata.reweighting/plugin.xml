<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.badDataSchemes">
    <scheme
        id="reweighting"
        name="Reweighting"
        description="Lowers the weight of readings beyond their error bound, and names those that stay beyond it."
        class="org.truebus.baddata.reweighting.internal.Reweighting"/>
  </extension>
</plugin>
