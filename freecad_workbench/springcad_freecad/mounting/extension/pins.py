"""Measuring the two pins or holes that an extension spring hangs on."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from FreeCAD import DocumentObject, Placement, Rotation, Vector

from springcad.checks.findings import Finding, Level
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad_freecad.mounting import doubts, duty
from springcad_freecad.mounting.anchors import Anchors, anchors_of, next_rest
from springcad_freecad.mounting.cylinders import Cylinder, required_cylinder
from springcad_freecad.mounting.extension.hanging import Hanging, Pin, Pins
from springcad_freecad.mounting.hinges import as_motion, as_triple
from springcad_freecad.mounting.measuring.cells import MARGIN
from springcad_freecad.mounting.measuring.scene import scene_of
from springcad_freecad.mounting.neighbours import Neighbours, Zone, round_up
from springcad_freecad.mounting.rest import read_rest
from springcad_freecad.mounting.seats import Reference, reference_in
from springcad_freecad.mounting.swing import JointTravel, angles_over, joint_travel
from springcad_freecad.objects import keys, load_formulas
from springcad_freecad.objects.definition import definition_of

_ALONG_PIN = 0.9  # the cosine at which a spring runs too nearly along a pin to hang on it


class _Hung(NamedTuple):
    """A pin whose centre is where the loop hangs, and how far that is from its nearer end."""

    cylinder: Cylinder
    spare: float


def measure_hanging(obj: DocumentObject) -> Hanging:
    """Return the installation of a fitted extension spring. What cannot be measured raises SpringError."""
    pair = (reference_in(obj.BottomPin), reference_in(obj.TopPin))
    anchors = anchors_of([pair[0]], [pair[1]], read_rest(obj))
    hinge = next(iter(anchors.hinges()), None)
    if hinge is None:
        anchors = anchors._replace(to_rest=_as_travel(required_cylinder(*pair[1]), anchors.to_rest))
    hung = _hanging_points(pair, anchors.to_rest, obj.Offset.Value)
    bottom, top = (one.cylinder for one in hung)
    frame = Placement(bottom.centre, Rotation(Vector(), bottom.axis, top.centre - bottom.centre, "ZYX"))
    pins = Pins(_pin(hung[0], frame), _pin(hung[1], frame), None, obj.Reversed)
    if hinge:
        pins = pins._replace(hinge=hinge.seen_from(frame), swing=hinge.swing(anchors.to_rest))
    spring = None
    with suppress(SpringError):  # bad keys must not hide the pins from the search
        spring = definition_of(obj).spring
    reaches = sum(pins.reaches(spring))
    length = round(pins.distance + reaches, 9)
    top_now = anchors.to_rest.inverse().multVec(top.centre)
    joint = _joint_travel(anchors, pins, top_now - bottom.centre)

    typed = keys.parsed_requirements(obj)
    neighbours = Neighbours(anchors, obj, [obj])
    outside = spring.outside_diameter if spring else 0.0
    travel = duty.stroke_end(typed, length, joint.stroke, duty.LONGER) - length
    zone = _zone(frame, pins, travel, spare=max(2 * outside, length / 2))
    surroundings = neighbours.surroundings(zone, Zone(frame, 0.0, length, outside / 2), [obj])
    rest = next_rest(anchors.rest, pair, length, duty.typed_lengths(typed), neighbours.origins)
    driven = [index for index, part in load_formulas.formulas_of(obj) if part == "distance"]
    typed = duty.following_rest(typed, rest.typed_at, length, driven, duty.LONGER)
    return Hanging(
        kind="extension",
        typed=typed,
        slider_stroke=joint.stroke,
        joint=joint,
        rest=rest,
        frame=tuple(frame.Matrix.A),
        surroundings=surroundings,
        findings=(*doubts.unmeasured(neighbours), *_below_rest(typed, length), *doubts.exclusions(obj)),
        findings_now=tuple(doubts.in_flexible_assemblies([obj])),
        pins=pins,
        length=length,
        gap=top_now.distanceToPoint(bottom.centre) + reaches,
        from_rest=as_motion(anchors.to_rest.inverse(), frame),
    )


def keys_for_pins(picked: Sequence[Reference]) -> Json:
    """Return the keys of a first spring for two pins: a little short, with room for them."""
    bottom, top = _hanging_points(picked, Placement(), 0.0)
    frame = Placement()
    pins = Pins(_pin(bottom, frame), _pin(top, frame), None, False)
    length = pins.distance + sum(pins.reaches(None))
    thickest = max(pin.length if pin.is_hole else 2 * pin.radius for pin in (pins.bottom, pins.top))
    outside = max(min(2 * thickest, length / 4), 1.5 * thickest, length / 8)
    wire = min(outside / 10, *(pin.radius for pin in (pins.bottom, pins.top)))
    return {
        "wire_diameter": float(f"{wire:.1g}"),
        "outside_diameter": float(f"{outside:.2g}"),
        "free_length": float(f"{0.85 * length:.2g}"),
    }


def _hanging_points(pair: Sequence[Reference], to_rest: Placement, offset: float) -> tuple[_Hung, _Hung]:
    """Return both at rest, each centred where the loop hangs: as near to the other as its face allows."""
    bottom = required_cylinder(*pair[0])
    top = required_cylinder(*pair[1]).moved(to_rest)
    if bottom.axis.dot(top.axis) < 0:
        top = top._replace(axis=-top.axis)
    line = top.centre - bottom.centre
    if bottom.axis.cross(top.axis).Length < 1e-6:
        apart = line.dot(bottom.axis)
        shared = (max(-_play(bottom), apart - _play(top)) + min(_play(bottom), apart + _play(top))) / 2
        shifts = [shared + offset, shared + offset - apart]
    else:
        axes = np.array([tuple(bottom.axis), tuple(-top.axis)]).T
        shifts = (np.linalg.lstsq(axes, np.array(tuple(line)), rcond=None)[0] + offset).tolist()
    hung = _hung_at(bottom, shifts[0]), _hung_at(top, shifts[1])
    bottom, top = (one.cylinder for one in hung)
    line = top.centre - bottom.centre
    if line.Length < bottom.radius + top.radius or any(
        abs(line.dot(pin.axis)) > _ALONG_PIN * line.Length for pin in (bottom, top)
    ):
        raise SpringError(Message("mounting.pins-in-line"), "seats")
    return hung


def _play(pin: Cylinder) -> float:
    """Return how far from the middle of a pin a loop may hang. In a hole it cannot choose."""
    return 0.0 if pin.is_hole else pin.length / 2


def _hung_at(pin: Cylinder, shift: float) -> _Hung:
    spare = math.inf if pin.is_hole else round(_play(pin) - abs(shift), 7)
    shift = min(max(shift, -_play(pin)), _play(pin))
    return _Hung(
        pin._replace(centre=pin.centre + pin.axis * shift, length=pin.length + 2 * abs(shift)), spare
    )


def _pin(hung: _Hung, frame: Placement) -> Pin:
    seen = hung.cylinder.moved(frame.inverse())
    return Pin(
        as_triple(seen.centre),
        as_triple(seen.axis),
        seen.radius,
        round(seen.length, 7),
        seen.is_hole,
        hung.spare,
    )


def _as_travel(top: Cylinder, to_rest: Placement) -> Placement:
    """Return the part of a motion that is travel. A pin that is turned or leant is judged as it is now."""
    resting = top.moved(to_rest)
    if resting.axis.cross(top.axis).Length < 1e-6:
        return to_rest
    return Placement(resting.centre - top.centre, Rotation())


def _joint_travel(anchors: Anchors, pins: Pins, line_now: Vector) -> JointTravel:
    if pins.hinge:
        return joint_travel(
            pins.travels_at(pins.hinge.path_of(pins.top.centre, angles_over(pins.swing))).tolist()
        )
    limits = scene_of(anchors.doc).listing.joints.sliding_limits(anchors.sides, line_now / line_now.Length)
    return joint_travel(line_now.Length - closing - pins.distance for closing in limits)


def _zone(frame: Placement, pins: Pins, travel: float, spare: float) -> Zone:
    """Return a zone that holds the spring over its stroke, as the still parts see it and as the moving do."""
    points = []
    for motion in pins.motions(travel, step=spare / 4):
        points += [motion.moved(np.array(pins.top.centre)), motion.undone(np.array(pins.bottom.centre))]
    x, y, z = np.array(points).T
    return Zone(
        frame, -round_up(spare - z.min()), round_up(z.max() + spare), round_up(np.hypot(x, y).max() + spare)
    )


def _below_rest(typed: Json, rest: float) -> list[Finding]:
    shortest = min(duty.typed_lengths(typed), default=rest)
    if shortest >= rest - MARGIN:
        return []
    statement = Message("mounting.below-rest", length=shortest, rest=rest)
    return [Finding.of("rest", Level.WARNING, statement, unchecked=True)]
