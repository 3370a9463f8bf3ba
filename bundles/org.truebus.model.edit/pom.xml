<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.truebus</groupId>
    <artifactId>truebus-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../..</relativePath>
  </parent>

  <artifactId>org.truebus.model.edit</artifactId>
  <packaging>eclipse-plugin</packaging>

  <build>
    <!-- The labels and icons of the generated item providers. -->
    <resources>
      <resource>
        <directory>${project.build.directory}/emf</directory>
        <includes>
          <include>plugin.properties</include>
          <include>icons/**</include>
        </includes>
      </resource>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
