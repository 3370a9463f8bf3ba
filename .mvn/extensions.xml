<?xml version="1.0" encoding="UTF-8"?>
<extensions>
  <!-- Derives a module from each manifest, so that a bundle needs no POM. -->
  <extension>
    <groupId>org.eclipse.tycho</groupId>
    <artifactId>tycho-build</artifactId>
    <version>4.0.13</version>
  </extension>
</extensions>
