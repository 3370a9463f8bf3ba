<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.truebus</groupId>
    <artifactId>truebus-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../..</relativePath>
  </parent>

  <artifactId>truebus</artifactId>
  <packaging>pom</packaging>
  <name>TrueBus library</name>
  <description>One dependency that brings the engine with every estimator, scheme and format</description>

  <dependencies>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.audit</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.baddata.hypothesistest</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.baddata.independentequations</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.baddata.injectioncorrection</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.baddata.iterativecorrection</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.baddata.largestresidual</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.baddata.none</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.baddata.nonquadratic</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.baddata.perturbation</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.baddata.reweighting</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.baddata.support</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.baddata.suspectcorrection</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.contingency</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.core</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.diagnostics</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.engine</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.estimator.kalman</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.estimator.lav</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.estimator.dc</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.estimator.fastdecoupled</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.estimator.linearphasor</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.estimator.lineflow</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.estimator.sequential</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.estimator.tracking</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.estimator.wls</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.format.cdf</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.format.cgmes</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.format.excel</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.format.matpower</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.format.meters</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.format.pandapower</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.format.pgm</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.format.psse</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.format.truebus</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.io</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.model</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.report</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.source.c37118</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.source.iec104</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.source.mqtt</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.sparse</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.studies</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.truebus</groupId><artifactId>org.truebus.study</artifactId><version>${project.version}</version></dependency>
  </dependencies>
</project>
