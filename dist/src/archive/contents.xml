<?xml version="1.0" encoding="UTF-8"?>
<!-- The layout that dev.asyncbench.placement.Installation expects. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <files>
    <file>
      <source>src/archive/asyncbench</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>../target/app</directory>
      <outputDirectory>lib</outputDirectory>
      <includes>
        <include>*/*.jar</include>
        <include>*/THIRD-PARTY.txt</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>../loadtests</directory>
      <outputDirectory/>
      <includes>
        <include>claims/**</include>
        <include>experiments/**</include>
      </includes>
      <excludes>
        <exclude>**/target/**</exclude>
        <exclude>**/results/**</exclude>
      </excludes>
    </fileSet>
    <fileSet>
      <directory>..</directory>
      <outputDirectory/>
      <includes>
        <include>LICENSE</include>
        <include>README.md</include>
        <include>docs/**</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
