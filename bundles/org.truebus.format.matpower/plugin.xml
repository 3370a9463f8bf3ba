<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.formats">
    <format id="matpower" name="MATPOWER case"
        description="MATPOWER's .m case files, closing conversion statements included, and .mat cases."
        class="org.truebus.format.matpower.internal.MatpowerFormat"/>
  </extension>
</plugin>
