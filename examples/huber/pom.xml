<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.example.huber</groupId>
  <artifactId>huber</artifactId>
  <version>1.0.0</version>

  <properties>
    <!-- The unpacked TrueBus to build against; -Dtruebus.home=DIR chooses another. -->
    <truebus.home>${project.basedir}/../..</truebus.home>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency>
      <groupId>truebus.installation</groupId>
      <artifactId>org.truebus.core</artifactId>
      <version>1</version>
      <scope>system</scope>
      <systemPath>${truebus.home}/sdk/org.truebus.core.jar</systemPath>
    </dependency>
    <dependency>
      <groupId>truebus.installation</groupId>
      <artifactId>org.truebus.sparse</artifactId>
      <version>1</version>
      <scope>system</scope>
      <systemPath>${truebus.home}/sdk/org.truebus.sparse.jar</systemPath>
    </dependency>
    <dependency>
      <groupId>truebus.installation</groupId>
      <artifactId>org.apache.commons.math3</artifactId>
      <version>1</version>
      <scope>system</scope>
      <systemPath>${truebus.home}/sdk/org.apache.commons.math3.jar</systemPath>
    </dependency>
    <dependency>
      <groupId>truebus.installation</groupId>
      <artifactId>org.truebus.testkit</artifactId>
      <version>1</version>
      <scope>system</scope>
      <systemPath>${truebus.home}/sdk/org.truebus.testkit.jar</systemPath>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>5.14.4</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>huber</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.3.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.5.4</version>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.4.2</version>
        <configuration>
          <archive>
            <manifestFile>src/main/resources/META-INF/MANIFEST.MF</manifestFile>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- In a checkout, build against the product that ./truebus has made. -->
    <profile>
      <id>checkout</id>
      <activation>
        <file>
          <exists>${basedir}/../../.cache/cli</exists>
        </file>
      </activation>
      <properties>
        <truebus.home>${project.basedir}/../../.cache/cli</truebus.home>
      </properties>
    </profile>
  </profiles>
</project>
