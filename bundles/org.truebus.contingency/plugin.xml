<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.studies">
    <study
        id="contingency"
        name="Contingency analysis"
        description="Find the outages that would break a limit, and try a control action."
        class="org.truebus.contingency.internal.ContingencyStudy"/>
  </extension>
</plugin>
