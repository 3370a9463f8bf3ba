<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.formats">
    <format id="cgmes" name="CGMES"
        description="CGMES 2.4.15 and 3.0 as a zip, a zip of zips or a folder. Solved cases are written against the source's EQ."
        class="org.truebus.format.cgmes.internal.CgmesFormat"/>
  </extension>
</plugin>
