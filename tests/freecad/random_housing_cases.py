"""Random housings, edited and moved. The verdict is held against OCCT's own measurement of the shapes.

That measurement uses nothing of the workbench. It cuts a plain tube of the spring's size with each part, and
looks for material at points under each end. Sizes that are within a spring's tolerances of touching, and
seats that carry only some of an end, are not judged.
"""

import math
import os
import random
from collections import Counter

import Part
from FreeCAD import Placement, Rotation, Vector
from housings import body_of_cylinder, circle_at, fillet, pad, pocket
from springcad_freecad import fit_between_faces, make_spring
from support import emptied, face_at

# 17.6 mm wide outside and 14.4 inside. It passes every check of its own from 40 mm down to 24.
SPRING = {"wire_diameter": 1.6, "mean_diameter": 16, "active_coils": 8, "free_length": 48}
INSIDE, MIDDLE, OUTSIDE = 7.2, 8.0, 8.8
STROKE = 5
CLEAR, CUT = 0.4, 0.1  # mm on the radius: more than the tolerances, and more than a graze
HOUSINGS = int(os.environ.get("HOUSINGS", 12))


class Mechanism:
    """It keeps its own account of the floor's height and the plunger's travel."""

    def __init__(self, doc, chance):
        self.doc, self.chance = doc, chance
        self.floor, self.travel, self.underside = 0.0, 0.0, chance.uniform(32, 36)
        self.housing = body_of_cylinder(doc, "Housing", 44, -15, 26)
        bore = chance.uniform(20, 26)
        self.bore = pocket(self.housing, bore, top=26, depth=26)
        self.plunger = body_of_cylinder(doc, "Plunger", chance.uniform(18.5, 19.5), 0, 8)
        floor = face_at(self.bore, 0) if chance.random() < 0.6 else circle_at(self.bore, bore, 0)
        seats = [
            (self.housing, f"{self.bore.Name}.{floor}"),
            (self.plunger.Tip, face_at(self.plunger.Tip, 0)),
        ]
        if chance.random() < 0.5:
            fillet(self.housing, bore, 0, chance.choice([0.5, 0.5, 3]))
        self.plunger.Placement.Base.z = self.underside
        self.parts = [self.housing, self.plunger]
        self.frame = doc.addObject("App::Part", "Frame")
        self.frame.addObjects(self.parts)
        axis = Vector(*(chance.uniform(-1, 1) for _ in range(3)))
        self.frame.Placement = Placement(axis * 100, Rotation(axis, chance.uniform(0, 180)))
        doc.recompute()
        self.spring = make_spring(doc, **SPRING, requirements={"stroke": STROKE})
        self.spring.Representation = "envelope"
        fit_between_faces(self.spring, *seats)

    def change(self):
        changes = [self.drag, self.drag, self.deepen, self.counterbore, self.drill, self.boss, self.spigot]
        change = self.chance.choice([*changes, self.sleeve, self.pin, self.move_third_part])
        change()
        self.doc.recompute()
        return change.__name__

    def drag(self):
        self.travel = self.chance.choice([0, self.chance.uniform(0, STROKE), self.chance.uniform(-2, 8)])
        self.plunger.Placement.Base.z = self.underside - self.travel
        self.plunger.purgeTouched()

    def deepen(self):
        if self.housing.Tip == self.bore:  # with later features, FreeCAD may lose their edges
            self.floor = self.chance.uniform(-2, 2)
            self.bore.Length = 26 - self.floor

    def counterbore(self):
        pocket(self.housing, self.chance.uniform(26.5, 34), top=26, depth=self.chance.choice([5, 12, 30]))

    def drill(self):
        x = self.chance.choice([0, 0, 3])
        pocket(self.housing, self.chance.choice([5, 9, 19]), top=self.floor, depth=4, x=x)

    def boss(self):
        height = self.floor + self.chance.uniform(2, 20)
        pad(self.housing, self.chance.uniform(6, 16), -15, height, x=self.chance.choice([0, 0, 1.5]))

    def spigot(self):
        pad(self.plunger, self.chance.uniform(6, 16), -self.chance.uniform(1, 4), 1)

    def sleeve(self):
        top = self.chance.uniform(8, 24)
        sleeve = body_of_cylinder(self.doc, "Sleeve", 23, 3, top)
        pocket(sleeve, self.chance.uniform(16, 22), top, depth=30)
        self._add(sleeve)

    def pin(self):
        pin = body_of_cylinder(self.doc, "Pin", 3, -10, 10)
        place = Vector(self.chance.uniform(4, 20), 0, self.chance.uniform(5, 45))
        pin.Placement = Placement(place, Rotation(Vector(1, 0, 0), self.chance.uniform(0, 90)))
        self._add(pin)

    def move_third_part(self):
        if len(self.parts) > 2:
            self.parts[-1].Placement.Base.x += self.chance.uniform(-3, 3)

    def _add(self, body):
        self.parts.append(body)
        self.frame.addObject(body)

    def truth(self):
        """Return "bad", "good", or None if it is too close to say."""
        if not all(obj.isValid() for body in self.parts for obj in body.Group):
            return None
        if not -0.1 < self.travel < STROKE + 0.1:
            return "bad"
        stages = [self._stage(travel) for travel in (0, STROKE)]
        if "bad" in stages:
            return "bad"
        return "good" if stages == ["good"] * 2 and 0 <= self.travel <= STROKE else None

    def _stage(self, travel):
        top = self.underside - travel
        shapes = [body.Shape for body in self.parts]
        shapes[1] = shapes[1].translated(Vector(0, 0, self.travel - travel))
        carried = [_points_in(shapes, height) for height in (self.floor - 0.05, top + 0.05)]
        if min(carried) == 0 or _cuts(shapes, -CUT, self.floor + CUT, top - CUT):
            return "bad"
        if min(carried) == 12 and not _cuts(shapes, CLEAR, self.floor + 0.01, top - 0.01):
            return "good"
        return None


def _cuts(shapes, spare, bottom, top):
    outer, inner = (
        Part.makeCylinder(r, top - bottom, Vector(0, 0, bottom)) for r in (OUTSIDE + spare, INSIDE - spare)
    )
    tube = outer.cut(inner)
    return any(shape.common(tube).Volume > 1e-6 for shape in shapes)


def _points_in(shapes, height):
    angles = [math.tau * (step + 0.1) / 12 for step in range(12)]
    points = [Vector(MIDDLE * math.cos(angle), MIDDLE * math.sin(angle), height) for angle in angles]
    return sum(any(shape.isInside(point, 1e-6, True) for shape in shapes) for point in points)


def test_the_verdict_is_what_the_shapes_show(doc, files):
    doc.UndoMode = 0
    seen = Counter()
    for seed in range(HOUSINGS):
        mechanism = Mechanism(doc, random.Random(seed))
        steps = []
        for _ in range(5):
            steps.append(mechanism.change())
            truth, status = mechanism.truth(), mechanism.spring.Status
            seen[truth] += 1
            assert truth is None or (status == "OK") == (truth == "good"), (seed, steps, truth, status)
        emptied(doc)
    os.write(1, f"{dict(seen)}\n".encode())
    assert min(seen["good"], seen["bad"]) >= HOUSINGS, seen
