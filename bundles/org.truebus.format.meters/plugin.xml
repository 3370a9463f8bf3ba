<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.formats">
    <format id="csv" name="Meter file (CSV)"
        description="Meter files, series of scans and historians' exports, as delimited text."
        class="org.truebus.format.meters.internal.csv.CsvFormat"/>
  </extension>
</plugin>
