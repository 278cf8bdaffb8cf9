"""Where a fitted spring and the Links of its pattern stand: now, and at rest."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from FreeCAD import DocumentObject, Placement, Rotation, Vector

from springcad.compression.spring import Spring
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad_freecad.mounting.anchors import Anchors, anchors_of
from springcad_freecad.mounting.curved_seats import Curved
from springcad_freecad.mounting.hinges import ModelHinge, as_triple, hinge_of
from springcad_freecad.mounting.measuring.scene import scene_of
from springcad_freecad.mounting.rest import Rest, read_rest
from springcad_freecad.mounting.seats import Pair, Seat, ends_on, facing, reference_in, seat_at, tilt_between
from springcad_freecad.mounting.swing import Bend, JointTravel, Swing, angles_over, bend_of, joint_travel
from springcad_freecad.objects.definition import definition_of
from springcad_freecad.objects.properties import END_ANCHORS, PATTERN_SEATS
from springcad_freecad.objects.tree import frame_of, is_link, kind_name, stand_in_tree

_ACROSS = 1e-3  # the sine by which a hinge must be off the axis of a spring, to tilt its seat
_DIGITS = 9  # of a mm, so that equal gaps are equal


class Span(NamedTuple):
    """The global placement of a spring's bottom end, and the length that the seats leave it."""

    frame: Placement
    gap: float

    @property
    def axis(self) -> Vector:
        return self.frame.Rotation.multVec(Vector(0, 0, 1))


class Place(NamedTuple):
    """`shown` is the spring or the Link that stands here, and None for one that is yet to be made.

    The frames are those of the rest. `swing` is None if the top seat is parallel there and has no hinge.
    `swing_now` is the one on which the top seat was seen to move, if that is no joint's.
    """

    shown: DocumentObject
    pair: Pair
    now: Span
    at_rest: Span
    bend_now: Bend
    swing: Swing | None
    swing_now: Swing | None

    @property
    def placement(self) -> Placement:
        """The Placement that puts `shown` here."""
        return frame_of(self.shown).inverse() * self.now.frame


class Mount(NamedTuple):
    """The spring's own place comes first."""

    places: list[Place]
    anchors: Anchors
    shim: float
    curved: tuple[Curved | None, Curved | None]
    joint: JointTravel


def mount_of(spring: DocumentObject) -> Mount:
    """Return a fitted spring's mount as the model is now, recomputed or not."""
    return scene_of(spring.Document).remember(("mount", spring), lambda: _measure(spring))


def mount_for_new(pairs: Sequence[Pair], spring: Spring | None = None) -> Mount:
    """Return the mount that a spring would have between these seats."""
    return _mount([(None, pair) for pair in pairs], Vector(), None, spring)


def pattern_links(spring: DocumentObject) -> list[DocumentObject]:
    """Return the Links that show a spring in the further places of its pattern."""
    links = {user for user in spring.InList if is_link(user) and PATTERN_SEATS[0] in user.PropertiesList}
    return sorted((link for link in links if link.LinkedObject == spring), key=lambda link: link.ID)


def own_pair(spring: DocumentObject) -> Pair:
    """Return the seats of the spring itself, or its pins or stops."""
    bottom, top = END_ANCHORS[kind_name(spring)]
    return reference_in(getattr(spring, bottom)), reference_in(getattr(spring, top))


def _measure(spring: DocumentObject) -> Mount:
    seated = [(stand_in_tree(spring), own_pair(spring))]
    if spring.MapMode != "Deactivated":
        raise SpringError(Message("workbench.seated-and-attached"), "seats")
    for link in pattern_links(spring):
        bottom, top = (getattr(link, name) for name in PATTERN_SEATS)
        if not (bottom and top):
            raise SpringError(Message("workbench.pattern-seat-missing", label=link.Label), "seats")
        seated.append((link, (reference_in(bottom), reference_in(top))))
    shape = None
    with suppress(SpringError):  # bad keys must not hide the gap from the search
        shape = definition_of(spring).spring
    return _mount(seated, spring.SeatOffset, read_rest(spring), shape)


def _mount(
    seated: Sequence[tuple[DocumentObject | None, Pair]],
    offset: Vector,
    rest: Rest | None,
    spring: Spring | None,
) -> Mount:
    pairs = [pair for _, pair in seated]
    anchors = anchors_of([bottom for bottom, _ in pairs], [top for _, top in pairs], rest)
    seats = {reference: seat_at(*reference) for reference in {one for pair in pairs for one in pair}}
    lower, upper = (seats[reference] for reference in pairs[0])
    resting = upper.moved(anchors.to_rest)
    lower, faced = facing(lower, resting)
    hinge = None
    if not lower.is_ball and not upper.is_ball:
        hinges = [one for one in anchors.hinges() if one.axis.cross(lower.normal).Length > _ACROSS]
        hinge = next(iter(hinges), None)
    seen_hinge = None
    if hinge is None and tilt_between(upper, resting) and not lower.is_ball:
        seen_hinge = hinge_of(anchors.to_rest)
    elif hinge is None:
        # Only motion along the spring is travel. A part that is moved sideways is judged where it is.
        travel = lower.normal * (resting.centre - upper.centre).dot(lower.normal)
        anchors = anchors._replace(to_rest=Placement(travel, Rotation()))
    places = []
    for shown, (bottom, top) in seated:
        ends = _touched(facing(seats[bottom], seats[top].moved(anchors.to_rest)), spring)
        places.append(_place(shown, (bottom, top), ends, offset, anchors.to_rest, hinge, seen_hinge))
    travel = _joint_travel(anchors, places[0], hinge)
    return Mount(places, anchors, offset.z, (lower.curved, faced.curved), travel)


def _touched(seats: tuple[Seat, Seat], spring: Spring | None) -> tuple[Seat, Seat]:
    """Return the seats with the centre of a curved one moved to the plane of the spring's end."""
    lower, upper = seats
    if lower.curved:
        lower = lower._replace(centre=lower.centre + lower.normal * lower.curved.contact(spring, 0).inset)
    if upper.curved:
        upper = upper._replace(centre=upper.centre - upper.normal * upper.curved.contact(spring, 1).inset)
    return lower, upper


def _place(
    shown: DocumentObject | None,
    pair: Pair,
    seats: tuple[Seat, Seat],
    offset: Vector,
    to_rest: Placement,
    hinge: ModelHinge | None,
    seen_hinge: ModelHinge | None,
) -> Place:
    lower, upper = seats
    is_lever = bool(hinge or tilt_between(lower, upper))
    base, top = ends_on(lower, upper, is_lever)
    upright = Rotation(Vector(0, 0, 1), lower.normal)
    aside = upright.multVec(Vector(offset.x, offset.y, 0))
    frame = Placement(base + aside + lower.normal * offset.z, upright)
    top = top + aside - lower.normal * aside.dot(upper.normal) / lower.normal.dot(upper.normal)
    if not is_lever and not seen_hinge:
        gap = (top - frame.Base).dot(lower.normal)
        now = Span(frame, round(gap - to_rest.Base.dot(lower.normal), _DIGITS))
        return Place(shown, pair, now, Span(frame, round(gap, _DIGITS)), Bend(), None, None)

    frame.Rotation = _bending_frame(frame, upper.normal, hinge or seen_hinge)
    resting = upper._replace(centre=top)
    at_rest = resting.moved(frame.inverse())
    moved = resting.moved(frame.inverse() * to_rest.inverse())
    swing = Swing(as_triple(at_rest.centre), as_triple(at_rest.normal), hinge and hinge.seen_from(frame))
    return Place(
        shown,
        pair,
        now=Span(frame, round(moved.centre.z, _DIGITS)),
        at_rest=Span(frame, swing.centre[2]),
        bend_now=bend_of(np.array(as_triple(moved.centre)), np.array(as_triple(moved.normal))),
        swing=swing if is_lever else None,
        swing_now=seen_hinge and swing._replace(hinge=seen_hinge.seen_from(frame)),
    )


def _bending_frame(frame: Placement, top_normal: Vector, hinge: ModelHinge | None) -> Rotation:
    """Return the frame's rotation with X turned into the plane in which the spring bends."""
    axis = frame.Rotation.multVec(Vector(0, 0, 1))
    across = top_normal - axis * top_normal.dot(axis)
    if hinge:
        across = hinge.axis.cross(axis)
        if across.dot(frame.Base - hinge.point) < 0:
            across = -across
    if across.Length < 1e-9:
        return frame.Rotation
    return Rotation(across, Vector(), axis, "ZXY")


def _joint_travel(anchors: Anchors, place: Place, hinge: ModelHinge | None) -> JointTravel:
    rest = place.at_rest
    if hinge and place.swing and place.swing.hinge:
        path = place.swing.hinge.path_of(place.swing.centre, angles_over(hinge.swing(anchors.to_rest)))
        gaps = path[:, 2].tolist()
    else:
        limits = scene_of(anchors.doc).listing.joints.sliding_limits(anchors.sides, rest.axis)
        gaps = [place.now.gap - closing for closing in limits]
    travel = joint_travel(rest.gap - gap for gap in gaps)
    if travel.stroke and travel.stroke >= rest.gap:  # a limit that lets the seats meet is no stop
        return travel._replace(stroke=None)
    return travel
