<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.formats">
    <format id="cdf" name="IEEE Common Data Format"
        description="The fixed-column load-flow files of the IEEE test cases."
        class="org.truebus.format.cdf.internal.CdfFormat"/>
  </extension>
</plugin>
