"""Parts made as a designer makes them, from PartDesign features."""

import Part
from FreeCAD import Vector


def body_of_cylinder(doc, name, diameter, bottom, top):
    body = doc.addObject("PartDesign::Body", name)
    pad(body, diameter, bottom, top)
    return body


def pad(body, diameter, bottom, top, x=0):
    feature = body.newObject("PartDesign::Pad", "Pad")
    feature.Profile = _circle(body, diameter, bottom, x)
    feature.Length = top - bottom
    body.Document.recompute()
    return feature


def pocket(body, diameter, top, depth, x=0):
    feature = body.newObject("PartDesign::Pocket", "Pocket")
    feature.Profile = _circle(body, diameter, top, x)
    feature.Length = depth
    body.Document.recompute()
    return feature


def fillet(body, diameter, height, radius):
    tip = body.Tip
    feature = body.newObject("PartDesign::Fillet", "Fillet")
    feature.Base = (tip, [circle_at(tip, diameter, height)])
    feature.Radius = radius
    body.Document.recompute()
    return feature


def circle_at(obj, diameter, height):
    """Return the name of a circular edge."""
    for number, edge in enumerate(obj.Shape.Edges, start=1):
        if isinstance(edge.Curve, Part.Circle):
            miss = abs(2 * edge.Curve.Radius - diameter) + abs(edge.Curve.Location.z - height)
            if miss < 1e-6:
                return f"Edge{number}"
    raise LookupError(f"{obj.Name} has no circle of {diameter} at {height}")


def _circle(body, diameter, height, x):
    sketch = body.newObject("Sketcher::SketchObject", "Sketch")
    sketch.Placement.Base.z = height
    sketch.addGeometry(Part.Circle(Vector(x, 0, 0), Vector(0, 0, 1), diameter / 2))
    return sketch
