<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.formats">
    <format id="excel" name="Excel workbook"
        description="Meter files and historians' exports as .xlsx workbooks."
        class="org.truebus.format.excel.internal.ExcelFormat"/>
  </extension>
</plugin>
