"""Where a fitted spring and the Links of its pattern stand: now, and at rest."""

from collections.abc import Sequence
from typing import NamedTuple

from FreeCAD import DocumentObject, Placement, Rotation, Vector

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad_freecad.mounting.measuring.scene import scene_of
from springcad_freecad.mounting.rest import Rest, read_rest
from springcad_freecad.mounting.seats import Pair, between, carriers_of, part_placement, reference_in, seat_at
from springcad_freecad.objects.properties import PATTERN_SEATS
from springcad_freecad.objects.tree import frame_of, is_link, stand_in_tree

_DIGITS = 9  # of a mm, so that equal gaps are equal


class Span(NamedTuple):
    """The global placement of a spring's bottom end, and the length that the seats leave it."""

    frame: Placement
    gap: float

    @property
    def axis(self) -> Vector:
        return self.frame.Rotation.multVec(Vector(0, 0, 1))


class Place(NamedTuple):
    """`shown` is the spring or the Link that stands here, and None for one that is yet to be made."""

    shown: DocumentObject
    pair: Pair
    now: Span
    at_rest: Span

    @property
    def placement(self) -> Placement:
        """The Placement that puts `shown` here."""
        return frame_of(self.shown).inverse() * self.now.frame


class Mount(NamedTuple):
    """The spring's own place comes first. `to_rest` is the motion that takes the top seats back to rest."""

    places: list[Place]
    shim: float
    rest: Rest | None
    top_part: Placement
    to_rest: Placement

    def carriers(self, end: int) -> set[DocumentObject]:
        """Return the objects whose placements move the bottom seats (0) or the top ones (1)."""
        return {obj for place in self.places for obj in carriers_of(*place.pair[end])}


def mount_of(spring: DocumentObject) -> Mount:
    """Return a fitted spring's mount as the model is now, recomputed or not."""
    return scene_of(spring.Document).remember(("mount", spring), lambda: _measure(spring))


def mount_for_new(pairs: Sequence[Pair]) -> Mount:
    """Return the mount that a spring would have between these seats."""
    return _mount([(None, pair) for pair in pairs], Vector(), None)


def pattern_links(spring: DocumentObject) -> list[DocumentObject]:
    """Return the Links that show a spring in the further places of its pattern."""
    links = {user for user in spring.InList if is_link(user) and PATTERN_SEATS[0] in user.PropertiesList}
    return sorted((link for link in links if link.LinkedObject == spring), key=lambda link: link.ID)


def own_pair(spring: DocumentObject) -> Pair:
    """Return the seats of the spring itself."""
    return reference_in(spring.BottomSeat), reference_in(spring.TopSeat)


def relative_placement(pair: Pair) -> Placement:
    """Return where the top seat's part is now, in the system of the bottom seat's."""
    return part_placement(*pair[0]).inverse() * part_placement(*pair[1])


def _measure(spring: DocumentObject) -> Mount:
    seated = [(stand_in_tree(spring), own_pair(spring))]
    if spring.MapMode != "Deactivated":
        raise SpringError(Message("workbench.seated-and-attached"), "seats")
    for link in pattern_links(spring):
        bottom, top = (getattr(link, name) for name in PATTERN_SEATS)
        if not (bottom and top):
            raise SpringError(Message("workbench.pattern-seat-missing", label=link.Label), "seats")
        seated.append((link, (reference_in(bottom), reference_in(top))))
    return _mount(seated, spring.SeatOffset, read_rest(spring))


def _mount(seated: Sequence[tuple[DocumentObject | None, Pair]], offset: Vector, rest: Rest | None) -> Mount:
    bottom, top = seated[0][1]
    top_part = part_placement(*top)
    seats = {reference: seat_at(*reference) for reference in {one for _, pair in seated for one in pair}}
    to_rest = Placement()
    if rest:
        # Only motion along the spring is travel. A part that is moved sideways is judged where it is.
        upper = seats[top]
        resting = upper.moved(part_placement(*bottom) * rest.placement * top_part.inverse())
        normal = seats[bottom].normal
        to_rest.Base = normal * (resting.centre - upper.centre).dot(normal)
    places = []
    for shown, pair in seated:
        frame, gap = between(seats[pair[0]], seats[pair[1]].moved(to_rest))
        at_rest = Span(frame * Placement(offset, Rotation()), round(gap - offset.z, _DIGITS))
        now = Span(at_rest.frame, round(gap - offset.z - to_rest.Base.dot(at_rest.axis), _DIGITS))
        places.append(Place(shown, pair, now, at_rest))
    return Mount(places, offset.z, rest, top_part, to_rest)
