<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.cortiloop</groupId>
    <artifactId>cortiloop</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../../pom.xml</relativePath>
  </parent>

  <artifactId>cortiloop-cyton</artifactId>
  <description>An example plug-in: the OpenBCI Cyton. It is no part of Cortiloop's own jars</description>

  <dependencies>
    <dependency>
      <groupId>org.cortiloop</groupId>
      <artifactId>cortiloop-drivers</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.cortiloop</groupId>
      <artifactId>cortiloop-drivers</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.cortiloop</groupId>
      <artifactId>cortiloop-dsp</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.cortiloop</groupId>
      <artifactId>cortiloop-server</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
