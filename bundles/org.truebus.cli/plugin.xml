<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <!-- Not for plug-ins, whose commands are studies: <command id="serve" class="a Subcommand"/>. -->
  <extension-point id="commands" name="Commands of optional features"/>
  <extension id="application" point="org.eclipse.core.runtime.applications">
    <application>
      <run class="org.truebus.cli.Application"/>
    </application>
  </extension>
</plugin>
