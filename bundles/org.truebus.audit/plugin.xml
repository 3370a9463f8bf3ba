<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.studies">
    <study
        id="audit"
        name="Audit of meters and parameters"
        description="Find the meters and parameters that are wrong over a series, and write the files that fix them."
        class="org.truebus.audit.internal.AuditStudy"/>
  </extension>
</plugin>
