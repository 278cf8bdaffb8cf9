"""A spring on a TechDraw page."""

from springcad_freecad.drawing.page import add_drawing

__all__ = ["add_drawing"]
