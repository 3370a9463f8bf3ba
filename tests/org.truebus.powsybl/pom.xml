<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.truebus</groupId>
    <artifactId>truebus-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../..</relativePath>
  </parent>

  <!-- A module of its own keeps PowSyBl's hundred jars off the class paths of the other tests. -->
  <artifactId>org.truebus.powsybl</artifactId>
  <name>TrueBus tests against PowSyBl</name>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <dependencies>
    <dependency><groupId>org.truebus</groupId><artifactId>truebus</artifactId><version>${project.version}</version><type>pom</type><scope>test</scope></dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>powsybl</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <dependencies>
        <dependency><groupId>com.powsybl</groupId><artifactId>powsybl-cgmes-conversion</artifactId><version>${powsybl.version}</version><scope>test</scope></dependency>
        <dependency><groupId>com.powsybl</groupId><artifactId>powsybl-iidm-impl</artifactId><version>${powsybl.version}</version><scope>test</scope></dependency>
        <dependency><groupId>com.powsybl</groupId><artifactId>powsybl-triple-store-impl-rdf4j</artifactId><version>${powsybl.version}</version><scope>test</scope></dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
