<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.formats">
    <format id="pandapower" name="pandapower JSON"
        description="Networks saved by pandapower's to_json, with their measurements."
        class="org.truebus.format.pandapower.internal.PandapowerFormat"/>
  </extension>
</plugin>
