<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.truebus</groupId>
    <artifactId>truebus-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../..</relativePath>
  </parent>

  <artifactId>org.truebus.engine</artifactId>
  <packaging>eclipse-plugin</packaging>

  <properties>
    <!-- Most test classes use one core. -->
    <forkCount>2</forkCount>
    <argLine>-XX:+UseSerialGC</argLine>
  </properties>

  <profiles>
    <!-- The tests run the engine with real plug-ins, which depend on core alone. -->
    <profile>
      <id>shared-tests</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <dependencies>
        <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.core</artifactId><version>${project.version}</version><type>test-jar</type><scope>test</scope></dependency>
        <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.baddata.independentequations</artifactId><version>${project.version}</version><scope>test</scope></dependency>
        <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.baddata.injectioncorrection</artifactId><version>${project.version}</version><scope>test</scope></dependency>
        <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.baddata.largestresidual</artifactId><version>${project.version}</version><scope>test</scope></dependency>
        <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.baddata.none</artifactId><version>${project.version}</version><scope>test</scope></dependency>
        <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.estimator.kalman</artifactId><version>${project.version}</version><scope>test</scope></dependency>
        <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.estimator.lav</artifactId><version>${project.version}</version><scope>test</scope></dependency>
        <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.estimator.dc</artifactId><version>${project.version}</version><scope>test</scope></dependency>
        <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.estimator.fastdecoupled</artifactId><version>${project.version}</version><scope>test</scope></dependency>
        <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.estimator.lineflow</artifactId><version>${project.version}</version><scope>test</scope></dependency>
        <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.estimator.sequential</artifactId><version>${project.version}</version><scope>test</scope></dependency>
        <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.estimator.tracking</artifactId><version>${project.version}</version><scope>test</scope></dependency>
        <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.estimator.wls</artifactId><version>${project.version}</version><scope>test</scope></dependency>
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
          <plugin>
            <artifactId>maven-jar-plugin</artifactId>
            <executions>
              <execution>
                <goals>
                  <goal>test-jar</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <configuration>
              <!-- For plugin.xml, which declares the extension points. -->
              <additionalClasspathElements>
                <additionalClasspathElement>${project.basedir}</additionalClasspathElement>
              </additionalClasspathElements>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
