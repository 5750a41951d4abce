<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.cortiloop</groupId>
    <artifactId>cortiloop</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>cortiloop-benchmarks</artifactId>
  <description>Benchmarks and the latency gate</description>

  <dependencies>
    <dependency>
      <groupId>org.cortiloop</groupId>
      <artifactId>cortiloop-server</artifactId>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>tests</id>
      <activation>
        <property>
          <name>!maven.test.skip</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.cortiloop</groupId>
          <artifactId>cortiloop-dsp</artifactId>
          <version>${project.version}</version>
          <type>test-jar</type>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
