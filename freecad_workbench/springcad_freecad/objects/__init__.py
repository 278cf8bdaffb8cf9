"""A spring as a FreeCAD object: its properties, its shape and its results."""
