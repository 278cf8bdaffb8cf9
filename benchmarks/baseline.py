"""Springs as a CadQuery user would write them: a section that is swept along a spline."""

import cadquery as cq
import numpy as np

import springcad

POINTS_A_TURN = 24


def swept_wire(centreline: np.ndarray, wire_diameter: float, leg_length: float = 0.0) -> cq.Solid:
    """Returns a circle swept along a spline through points (n, 3), and along a straight leg at each end."""
    points = [cq.Vector(*point) for point in centreline]
    spline = cq.Edge.makeSpline(points)
    first = points[0] - spline.tangentAt(0) * leg_length
    edges = [spline]
    if leg_length:
        last = points[-1] + spline.tangentAt(1) * leg_length
        edges = [cq.Edge.makeLine(first, points[0]), spline, cq.Edge.makeLine(points[-1], last)]
    section = cq.Wire.makeCircle(wire_diameter / 2, first, spline.tangentAt(0))
    return cq.Solid.sweep(section, [], cq.Wire.assembleEdges(edges), isFrenet=True)


def baseline_solid(spring: springcad.Spring) -> cq.Shape:
    """Returns a closed compression spring, ground by a cut with a box."""
    width = spring.wire_width or spring.wire_diameter
    thickness = spring.wire_thickness or spring.wire_diameter
    assert width and thickness
    turns, length = spring.total_coils, spring.free_length
    diameters = np.atleast_1d(spring.mean_diameter)
    turn = np.linspace(0, turns, round(POINTS_A_TURN * turns) + 1)
    radius = np.interp(turn, np.linspace(1, turns - 1, len(diameters)), diameters) / 2
    heights = np.array([-0.25, 0.77]) * thickness
    z = np.interp(turn, [0, 1, turns - 1, turns], [*heights, *(length - heights[::-1])])
    xy = radius * np.exp(2j * np.pi * turn)
    points = [cq.Vector(*point) for point in zip(xy.real, xy.imag, z, strict=True)]
    path = cq.Edge.makeSpline(points)
    start = cq.Workplane(cq.Plane(points[0], (1, 0, 0), path.tangentAt(0)))
    section = start.circle(width / 2) if spring.wire_diameter else start.rect(width, thickness)
    wire = cq.Solid.sweep(section.val(), [], cq.Wire.assembleEdges([path]), isFrenet=True)
    reach = float(diameters.max())
    return wire.intersect(cq.Solid.makeBox(2 * reach, 2 * reach, length, (-reach, -reach, 0)))
