<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.eclipse.emf.ecore.generated_package">
    <package uri="urn:truebus:network:2" class="org.truebus.model.NetworkPackage" genModel="model/network.genmodel"/>
    <!-- Version 2 only adds, so EMF's own loader reads files of version 1 with the same package. -->
    <package uri="urn:truebus:network:1" class="org.truebus.model.NetworkPackage"/>
  </extension>
</plugin>
