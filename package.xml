<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>springcad</name>
  <description>Compression, extension and torsion springs: design them from requirements, check them, and place them as true parametric solids.</description>
  <version>0.1.0</version>
  <date>2026-12-20</date>
  <maintainer email="">The springcad developers</maintainer>
  <license file="LICENSE">MIT</license>
  <icon>freecad_workbench/icons/springcad.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <pythonmin>3.11</pythonmin>
  <tag>spring</tag>
  <tag>mechanical</tag>
  <content>
    <workbench>
      <name>Springs</name>
      <classname>SpringcadWorkbench</classname>
      <subdirectory>freecad_workbench</subdirectory>
      <icon>icons/springcad.svg</icon>
    </workbench>
  </content>
</package>
