<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.truebus</groupId>
    <artifactId>truebus-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../..</relativePath>
  </parent>

  <artifactId>truebus-benchmarks</artifactId>
  <name>TrueBus benchmarks</name>

  <properties>
    <failIfNoTests>false</failIfNoTests>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.truebus</groupId>
      <artifactId>org.truebus.replay</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.truebus</groupId>
      <artifactId>org.truebus.service</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.truebus</groupId>
      <artifactId>org.truebus.testkit</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.truebus</groupId>
      <artifactId>truebus</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <compilerArgs>
            <arg>-Xlint:rawtypes,unchecked,deprecation</arg>
            <arg>-Werror</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeTypes>jar,eclipse-plugin</includeTypes>
              <outputDirectory>${project.build.directory}/lib</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Only the benchmark of CGMES needs the peer's hundred jars. -->
    <profile>
      <id>powsybl</id>
      <activation>
        <property>
          <name>benchmark</name>
          <value>Cgmes</value>
        </property>
      </activation>
      <dependencies>
        <dependency><groupId>com.powsybl</groupId><artifactId>powsybl-cgmes-conversion</artifactId><version>${powsybl.version}</version><scope>runtime</scope></dependency>
        <dependency><groupId>com.powsybl</groupId><artifactId>powsybl-iidm-impl</artifactId><version>${powsybl.version}</version><scope>runtime</scope></dependency>
        <dependency><groupId>com.powsybl</groupId><artifactId>powsybl-triple-store-impl-rdf4j</artifactId><version>${powsybl.version}</version><scope>runtime</scope></dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
