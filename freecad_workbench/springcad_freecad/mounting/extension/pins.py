"""Measuring the two pins or holes that an extension spring hangs on."""

from collections.abc import Sequence
from contextlib import suppress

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
from springcad_freecad.mounting.hinges import ModelHinge, as_motion, as_triple
from springcad_freecad.mounting.measuring.cells import MARGIN
from springcad_freecad.mounting.measuring.scene import scene_of
from springcad_freecad.mounting.neighbours import Neighbours, Zone, round_up
from springcad_freecad.mounting.rest import read_rest
from springcad_freecad.mounting.seats import Reference, reference_in
from springcad_freecad.objects import keys, load_formulas
from springcad_freecad.objects.definition import definition_of

_ALONG_PIN = 0.9  # the cosine at which a spring runs too nearly along a pin to hang on it


def measure_hanging(obj: DocumentObject) -> Hanging:
    """Return the installation of a fitted extension spring. What cannot be measured raises SpringError."""
    pair = (reference_in(obj.BottomPin), reference_in(obj.TopPin))
    anchors = anchors_of([pair[0]], [pair[1]], read_rest(obj))
    bottom, top = _hanging_points(pair, anchors.to_rest, obj.Offset.Value)
    frame = Placement(bottom.centre, Rotation(Vector(), bottom.axis, top.centre - bottom.centre, "ZYX"))
    hinge = next(iter(anchors.hinges()), None)
    pins = Pins(_pin(bottom, frame), _pin(top, frame), hinge and hinge.seen_from(frame), obj.Reversed)
    spring = None
    with suppress(SpringError):  # bad keys must not hide the pins from the search
        spring = definition_of(obj).spring
    reaches = sum(pins.reaches(spring))
    length = round(pins.distance + reaches, 9)
    top_now = anchors.to_rest.inverse().multVec(top.centre)
    joint_stroke = _joint_stroke(anchors, hinge, bottom.centre, top_now, pins.distance)

    typed = keys.parsed_requirements(obj)
    neighbours = Neighbours(anchors, obj, [obj])
    outside = spring.outside_diameter if spring else 0.0
    travel = max(typed.get("stroke", 0.0), joint_stroke or 0.0, length / 2)
    reach = round_up(max(2 * outside, length / 2, 1.5 * travel if hinge else 0.0))
    zone = Zone(frame, -round_up(travel + reach), round_up(length + travel + reach), reach)
    surroundings = neighbours.surroundings(zone, Zone(frame, 0.0, length, outside / 2), [obj])
    rest = next_rest(anchors.rest, pair, length, duty.typed_lengths(typed), neighbours.origins)
    driven = [index for index, part in load_formulas.formulas_of(obj) if part == "distance"]
    typed = duty.following_rest(typed, rest.typed_at, length, driven, duty.LONGER)
    return Hanging(
        kind="extension",
        typed=typed,
        slider_stroke=joint_stroke,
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
    thickest = max(pin.length if pin.is_hole else 2 * pin.radius for pin in (bottom, top))
    outside = max(min(2 * thickest, length / 4), 1.5 * thickest, length / 8)
    wire = min(outside / 10, *(pin.radius for pin in (bottom, top)))
    return {
        "wire_diameter": float(f"{wire:.1g}"),
        "outside_diameter": float(f"{outside:.2g}"),
        "free_length": float(f"{0.85 * length:.2g}"),
    }


def _hanging_points(
    pair: Sequence[Reference], to_rest: Placement, offset: float
) -> tuple[Cylinder, Cylinder]:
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
    bottom, top = (_hung_at(pin, shift) for pin, shift in zip((bottom, top), shifts, strict=True))
    line = top.centre - bottom.centre
    if line.Length < bottom.radius + top.radius or any(
        abs(line.dot(pin.axis)) > _ALONG_PIN * line.Length for pin in (bottom, top)
    ):
        raise SpringError(Message("mounting.pins-in-line"), "seats")
    return bottom, top


def _play(pin: Cylinder) -> float:
    """Return how far from the middle of a pin a loop may hang. In a hole it cannot choose."""
    return 0.0 if pin.is_hole else pin.length / 2


def _hung_at(pin: Cylinder, shift: float) -> Cylinder:
    shift = min(max(shift, -_play(pin)), _play(pin))
    return pin._replace(centre=pin.centre + pin.axis * shift, length=pin.length + 2 * abs(shift))


def _pin(cylinder: Cylinder, frame: Placement) -> Pin:
    seen = cylinder.moved(frame.inverse())
    return Pin(as_triple(seen.centre), as_triple(seen.axis), seen.radius, round(seen.length, 7), seen.is_hole)


def _joint_stroke(
    anchors: Anchors, hinge: ModelHinge | None, bottom: Vector, top_now: Vector, at_rest: float
) -> float | None:
    if hinge:
        farthest = max(
            (hinge.turn(limit).multVec(top_now).distanceToPoint(bottom) for limit in hinge.limits),
            default=0.0,
        )
    else:
        line = top_now - bottom
        travel = scene_of(anchors.doc).listing.joints.closing_travel(anchors.sides, -line / line.Length)
        farthest = 0.0 if travel is None else line.Length + travel
    return round(farthest - at_rest, 6) if farthest > at_rest + MARGIN else None


def _below_rest(typed: Json, rest: float) -> list[Finding]:
    shortest = min(duty.typed_lengths(typed), default=rest)
    if shortest >= rest - MARGIN:
        return []
    statement = Message("mounting.below-rest", length=shortest, rest=rest)
    return [Finding.of("rest", Level.WARNING, statement, unchecked=True)]
