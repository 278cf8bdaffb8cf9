"""Excel and OpenDocument workbooks. They need only the standard library, which FreeCAD has."""
