<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.eclipse.emf.ecore.generated_package">
    <package uri="urn:truebus:network:1" class="org.truebus.model.NetworkPackage" genModel="model/network.genmodel"/>
  </extension>
</plugin>
