<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.cli.commands">
    <command id="serve" class="org.truebus.service.internal.ServeCommand"/>
  </extension>
</plugin>
