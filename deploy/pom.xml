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

  <profiles>
    <!-- What deploy/package needs besides the jars. A dependency under an unknown licence fails here. -->
    <profile>
      <id>dist</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>license-maven-plugin</artifactId>
            <version>2.7.1</version>
            <configuration>
              <outputDirectory>${project.build.directory}</outputDirectory>
              <thirdPartyFilename>dependencies.txt</thirdPartyFilename>
              <excludedGroups>org\.cortiloop</excludedGroups>
              <excludedScopes>test,provided</excludedScopes>
              <failOnMissing>true</failOnMissing>
              <force>true</force>
              <acceptPomPackaging>true</acceptPomPackaging>
              <licenseMerges>
                <licenseMerge>Apache-2.0|Apache 2|Apache License, Version 2.0|Apache Software License, Version 2.0|The Apache License, Version 2.0|The Apache Software License, Version 2.0|The Apache Software License, version 2.0</licenseMerge>
                <licenseMerge>BSD-2-Clause|BSD 2-Clause</licenseMerge>
                <licenseMerge>BSD-3-Clause|The BSD License</licenseMerge>
                <licenseMerge>MIT|MIT License</licenseMerge>
              </licenseMerges>
              <includedLicenses>Apache-2.0|BSD-2-Clause|BSD-3-Clause|EPL-2.0|MIT</includedLicenses>
              <failOnBlacklist>true</failOnBlacklist>
            </configuration>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>add-third-party</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
