<?xml version="1.0" encoding="UTF-8"?>
<fragment>
  <extension point="org.truebus.engine.studies">
    <study id="census" name="Census" description="Count the scans, and make a long table."
        class="org.truebus.workbench.tests.Census"/>
  </extension>
  <extension point="org.truebus.engine.sources">
    <source id="substation" name="Substation" description="Readings that a test sets."
        class="org.truebus.workbench.tests.Substation"/>
  </extension>
</fragment>
