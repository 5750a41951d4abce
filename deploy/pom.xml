<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.cortiloop</groupId>
    <artifactId>cortiloop</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>cortiloop-deploy</artifactId>
  <packaging>pom</packaging>
  <description>Gathers the jars that the launcher runs</description>

  <dependencies>
    <dependency>
      <groupId>org.cortiloop</groupId>
      <artifactId>cortiloop-server</artifactId>
    </dependency>
    <dependency>
      <groupId>org.cortiloop</groupId>
      <artifactId>cortiloop-benchmarks</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-clean-plugin</artifactId>
        <executions>
          <!-- A jar of a dependency that has gone must not stay on the class path. -->
          <execution>
            <phase>prepare-package</phase>
            <goals>
              <goal>clean</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputDirectory>${project.build.directory}/lib</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
