"""Measuring a torsion spring's arbor, its two stops, and the room for its coils."""

import cmath
import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from FreeCAD import DocumentObject, Placement, Rotation, Vector

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad_freecad.mounting import doubts
from springcad_freecad.mounting.anchors import Anchors, anchors_of, next_rest
from springcad_freecad.mounting.cylinders import Cylinder, cylinder_at, face_at, required_cylinder
from springcad_freecad.mounting.hinges import as_motion
from springcad_freecad.mounting.measuring.cells import MARGIN, distance_to_lines
from springcad_freecad.mounting.measuring.forms import plane_of
from springcad_freecad.mounting.neighbours import Neighbours, Zone, round_up
from springcad_freecad.mounting.rest import read_rest
from springcad_freecad.mounting.seats import Reference, reference_in
from springcad_freecad.mounting.surroundings import Surroundings
from springcad_freecad.mounting.swing import JointTravel, joint_travel
from springcad_freecad.mounting.torsion.legs import Stop
from springcad_freecad.mounting.torsion.winding import Arbor, Winding
from springcad_freecad.objects import keys
from springcad_freecad.objects.definition import definition_of

_PARALLEL = math.sin(math.radians(0.5))
_KNUCKLE = 1.3  # a part that comes nearer than this many of the arbor's radii leaves no room for coils
_DIGITS = 5


def measure_winding(obj: DocumentObject) -> Winding:
    """Return the installation of a fitted torsion spring. What cannot be measured raises SpringError."""
    picked = [reference_in(getattr(obj, name)) for name in ("Arbor", "FirstStop", "SecondStop")]
    anchors = anchors_of([picked[1]], [picked[2]], read_rest(obj))
    cylinder = required_cylinder(*picked[0])
    frame = _frame_on(cylinder, picked[1])
    first, first_way = _stop(picked[1], frame)
    second_now, second_way = _stop(picked[2], frame)
    # Only a turn about the arbor is travel. A stop that is moved any other way is judged where it is.
    back = _turn(second_now, _stop(picked[2], anchors.to_rest.inverse() * frame)[0])
    anchors = anchors._replace(to_rest=Placement(Vector(), Rotation(cylinder.axis, back), cylinder.centre))
    second, _ = _stop(picked[2], anchors.to_rest.inverse() * frame)
    way = _way(first, first_way, second, second_way, obj.Reversed)
    if way < 0:
        first, second, second_now = first.mirrored(), second.mirrored(), second_now.mirrored()

    spring = None
    with suppress(SpringError):  # bad keys must not hide the arbor from the search
        spring = definition_of(obj).spring
    legs = [spring.outside_diameter + leg.length for leg in spring.leg_pair] if spring else []
    reach = round_up(max(1.25 * first.reach, 1.25 * second.reach, 4 * cylinder.radius, *legs))
    length = round_up(cylinder.length + (spring.body_coils * spring.wire.thickness if spring else 0.0))
    neighbours = Neighbours(anchors, obj, [obj])
    core = Zone(frame, -cylinder.length / 2, cylinder.length / 2, max(first.reach, second.reach))
    surroundings = neighbours.surroundings(Zone(frame, -length, length, reach), core, [obj])
    low, high, clear = _room_for_coils(cylinder, surroundings, first, second)

    typed = keys.parsed_requirements(obj)
    turn = _turn(second, second_now)
    joint = _joint_travel(anchors, frame, way)
    stroke = typed.get("stroke") or joint.stroke or 0.0
    return Winding(
        kind="torsion",
        typed=typed,
        slider_stroke=joint.stroke,
        joint=joint,
        rest=next_rest(anchors.rest, (picked[1], picked[2]), 0.0, [], neighbours.origins),
        frame=tuple(frame.Matrix.A),
        surroundings=surroundings,
        findings=(*doubts.unmeasured(neighbours), *doubts.exclusions(obj)),
        findings_now=tuple(doubts.in_flexible_assemblies([obj])),
        on=Arbor(cylinder.radius, cylinder.is_hole, low, high, obj.Offset.Value, way, first, second),
        turn=turn + 360 * round((stroke / 2 - turn) / 360),
        second_now=second_now,
        from_rest=as_motion(anchors.to_rest.inverse(), frame),
        present=spring,
        clear=clear,
    )


def keys_for_arbor(picked: Sequence[Reference]) -> Json:
    """Return the keys of a first spring for an arbor. Its coils and legs are set once it is fitted."""
    arbor = required_cylinder(*picked[0])
    for stop in picked[1:]:
        _stop(stop, _frame_on(arbor, picked[1]))
    wire = float(f"{arbor.radius / 4:.1g}")
    diameter = (
        {"outside_diameter": 1.8 * arbor.radius} if arbor.is_hole else {"inside_diameter": 2.4 * arbor.radius}
    )
    return {"wire_diameter": wire, **diameter, "body_coils": 4, "leg_length": 4 * arbor.radius}


def _frame_on(arbor: Cylinder, first_stop: Reference) -> Placement:
    """Return the frame with Z along the arbor and X towards the first stop, which moves with that stop."""
    face = face_at(*first_stop)
    towards = face.CenterOfMass - arbor.centre if face else Vector()
    if towards.cross(arbor.axis).Length < MARGIN:
        raise SpringError(Message("mounting.not-a-stop", label=first_stop[0].Label), "seats")
    return Placement(arbor.centre, Rotation(towards, Vector(), arbor.axis, "ZXY"))


def _stop(reference: Reference, frame: Placement) -> tuple[Stop, int]:
    """Return a stop, and the way about Z in which it turns a leg: 1 or -1 for a face, and 0 for a pin."""
    to_frame = frame.inverse()
    cylinder = cylinder_at(*reference)
    if cylinder and not cylinder.is_hole:
        pin = cylinder.moved(to_frame)
        if math.hypot(pin.axis.x, pin.axis.y) < _PARALLEL:
            centre = _flat(pin.centre)
            low, high = (round(pin.centre.z + side * pin.length / 2, _DIGITS) for side in (-1, 1))
            return Stop(centre, centre, pin.radius, low, high), 0
    face = face_at(*reference)
    if face and plane_of(face):
        normal = to_frame.Rotation.multVec(face.normalAt(0, 0))
        if abs(normal.z) < _PARALLEL:
            points = [
                to_frame.multVec(point) for edge in face.OuterWire.Edges for point in edge.discretize(9)
            ]
            across = sorted(points, key=lambda point: point.cross(normal).z)
            heights = [round(point.z, _DIGITS) for point in points]
            stop = Stop(_flat(across[0]), _flat(across[-1]), 0.0, min(heights), max(heights))
            return _pushing_side(stop, _flat(normal))
    raise SpringError(Message("mounting.not-a-stop", label=reference[0].Label), "seats")


def _pushing_side(stop: Stop, normal: complex) -> tuple[Stop, int]:
    """A face that passes the arbor could turn a leg either way. Its longer side is taken."""
    moments = [(point.conjugate() * normal).imag for point in (stop.start, stop.end)]
    way = 1 if sum(moments) > 0 else -1
    if moments[0] * moments[1] < 0:
        nearest = stop.start + (stop.end - stop.start) * moments[0] / (moments[0] - moments[1])
        stop = stop._replace(start=nearest) if moments[1] * way > 0 else stop._replace(end=nearest)
    return stop, way


def _flat(point: Vector) -> complex:
    return complex(round(point.x, _DIGITS), round(point.y, _DIGITS))


def _way(first: Stop, first_way: int, second: Stop, second_way: int, is_reversed: bool) -> int:
    """Return the way about Z in which the second stop winds the spring up.

    Between two pins the legs push them apart, across the smaller angle, unless that `is_reversed`.
    """
    if first_way and first_way == second_way:
        raise SpringError(Message("mounting.stops-one-way"), "seats")
    if first_way or second_way:
        return second_way or -first_way
    way = 1 if cmath.phase(first.start / second.start) > 0 else -1
    return -way if is_reversed else way


def _turn(at_rest: Stop, now: Stop) -> float:
    return round(math.degrees(cmath.phase((now.start + now.end) / (at_rest.start + at_rest.end))), 8)


def _joint_travel(anchors: Anchors, frame: Placement, way: int) -> JointTravel:
    turns = []
    for hinge in anchors.hinges():
        seen = hinge.seen_from(frame)
        if math.hypot(*seen.axis[:2]) < _PARALLEL and math.hypot(*seen.point[:2]) < MARGIN:
            turns += [way * seen.axis[2] * limit for limit in hinge.swing(anchors.to_rest)]
    return joint_travel(turns)


def _room_for_coils(
    arbor: Cylinder, surroundings: Surroundings, first: Stop, second: Stop
) -> tuple[float, float, float | None]:
    """Return the ends of the stretch of the arbor that suits the stops best, and the free diameter there."""
    if arbor.is_hole:
        return -arbor.length / 2, arbor.length / 2, None
    obstacles = (*surroundings.still, *surroundings.moving)
    triangles = np.concatenate([np.zeros((0, 3, 3)), *(obstacle.triangles for obstacle in obstacles)])
    points = triangles[..., 0] + 1j * triangles[..., 1]
    near = distance_to_lines(points, np.roll(points, 1, axis=1)).min(axis=1)
    far = abs(points).max(axis=1)
    low, high = triangles[..., 2].min(axis=1), triangles[..., 2].max(axis=1)
    # A knuckle's bore may be the arbor's own size. It differs from the arbor in that it faces the axis.
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    faces_axis = (normals[:, :2] * triangles[:, 0, :2]).sum(axis=1) < -1e-9
    is_other = (far > arbor.radius + MARGIN) | faces_axis
    is_tight = is_other & (near < _KNUCKLE * arbor.radius)
    order = low[is_tight].argsort()
    starts = np.maximum.accumulate(np.append(-arbor.length / 2, high[is_tight][order]))
    ends = np.append(low[is_tight][order], arbor.length / 2).clip(max=arbor.length / 2)
    shared = [np.minimum(ends, stop.high) - np.maximum(starts, stop.low) for stop in (first, second)]
    merit = (ends - starts) + 2 * (np.minimum(shared[0], 0) + np.minimum(shared[1], 0))
    best = merit.argmax()
    if ends[best] - starts[best] < MARGIN:
        raise SpringError(Message("mounting.arbor-covered"), "seats")
    is_beside = is_other & (high > starts[best] + MARGIN) & (low < ends[best] - MARGIN)
    clear = round(2 * float(near[is_beside].min()), 3) if is_beside.any() else None
    return round(float(starts[best]), 5), round(float(ends[best]), 5), clear
