<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.formats">
    <format id="history" name="TrueBus history"
        description="The folder in which the service stores its scans, for --readings. As a network, it is that of its last scan."
        class="org.truebus.history.HistoryFormat"/>
  </extension>
  <extension point="org.truebus.cli.commands">
    <command id="rerun" class="org.truebus.history.internal.command.RerunCommand"/>
  </extension>
</plugin>
