<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.asyncbench</groupId>
    <artifactId>asyncbench</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>dist</artifactId>
  <description>Packs the programs in target/app into the archive that users install.</description>

  <properties>
    <!-- The launcher builds with this set, and has no use for the archive. -->
    <maven.test.skip>false</maven.test.skip>
    <archive.name>asyncbench-${project.version}</archive.name>
  </properties>

  <!-- The programs are named so that a parallel build finishes them first. -->
  <dependencies>
    <dependency>
      <groupId>dev.asyncbench</groupId>
      <artifactId>harness</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.asyncbench</groupId>
      <artifactId>generator</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.asyncbench</groupId>
      <artifactId>backend</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.asyncbench</groupId>
      <artifactId>service</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.asyncbench</groupId>
      <artifactId>micro</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <version>3.8.0</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>single</goal>
            </goals>
            <configuration>
              <skipAssembly>${maven.test.skip}</skipAssembly>
              <descriptors>
                <descriptor>src/archive/contents.xml</descriptor>
              </descriptors>
              <finalName>${archive.name}</finalName>
              <outputDirectory>${maven.multiModuleProjectDirectory}/target</outputDirectory>
              <appendAssemblyId>false</appendAssemblyId>
              <attach>false</attach>
              <tarLongFileMode>posix</tarLongFileMode>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
