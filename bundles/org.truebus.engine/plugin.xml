<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension-point id="estimators" name="Estimators" schema="schema/estimators.exsd"/>
  <extension-point id="badDataSchemes" name="Bad-data schemes" schema="schema/badDataSchemes.exsd"/>
  <extension-point id="diagnostics" name="Diagnostics" schema="schema/diagnostics.exsd"/>
  <extension-point id="formats" name="File formats" schema="schema/formats.exsd"/>
  <extension-point id="studies" name="Studies" schema="schema/studies.exsd"/>
  <extension-point id="sources" name="Live sources" schema="schema/sources.exsd"/>
</plugin>
