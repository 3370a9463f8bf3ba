<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.truebus</groupId>
    <artifactId>truebus-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../..</relativePath>
  </parent>

  <artifactId>org.truebus.history</artifactId>
  <packaging>eclipse-plugin</packaging>

  <profiles>
    <!-- The tests use real plug-ins. -->
    <profile>
      <id>shared-tests</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <dependencies>
        <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.baddata.largestresidual</artifactId><version>${project.version}</version><scope>test</scope></dependency>
        <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.estimator.wls</artifactId><version>${project.version}</version><scope>test</scope></dependency>
        <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.format.matpower</artifactId><version>${project.version}</version><scope>test</scope></dependency>
        <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.format.meters</artifactId><version>${project.version}</version><scope>test</scope></dependency>
      </dependencies>
      <build>
        <plugins>
          <!-- Tycho's compiler does not see another module's tests; Maven's does. -->
          <plugin>
            <groupId>org.eclipse.tycho</groupId>
            <artifactId>tycho-compiler-plugin</artifactId>
            <executions>
              <execution>
                <id>default-testCompile</id>
                <phase>none</phase>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <executions>
              <execution>
                <goals>
                  <goal>testCompile</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
