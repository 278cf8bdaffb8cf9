"""Breakaway walls and a brim for filament printers, joined to the mesh of the wire in numpy alone."""
