"""What the model asks of a spring: its gap at rest, its stroke and the room in each of its places."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from FreeCAD import DocumentObject

from springcad.checks.findings import Finding, Level
from springcad.compression.keys.requirements import Requirements
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad_freecad.mounting import duty, limits
from springcad_freecad.mounting.measuring.cells import MARGIN
from springcad_freecad.mounting.measuring.scene import scene_of
from springcad_freecad.mounting.mount import Mount, mount_for_new, mount_of, own_pair, relative_placement
from springcad_freecad.mounting.neighbours import Neighbours
from springcad_freecad.mounting.rest import Rest, as_numbers
from springcad_freecad.mounting.room import PartName, Room
from springcad_freecad.mounting.seats import Reference, pair_up
from springcad_freecad.mounting.survey import Survey
from springcad_freecad.objects import keys, load_formulas
from springcad_freecad.objects.definition import definition_of
from springcad_freecad.objects.properties import BETWEEN_FACES
from springcad_freecad.objects.tree import SUB_ASSEMBLY, containers_of, is_link


@dataclass(frozen=True)
class Installation:
    """A snapshot in mm and N, which holds nothing of FreeCAD's. What the model does not say is None.

    `typed` are the user's requirements, with their lengths as they have followed the parts. `length` is the
    gap at rest, or the length at which a spring without seats is shown, and `load` the one that it is shown
    under. There is one of `rooms`, `rooms_now` and `labels` for each place. `findings` are about the model,
    whatever spring is in it.
    """

    typed: Json = field(default_factory=dict)
    length: float | None = None
    load: float | None = None
    gap: float | None = None
    slider_stroke: float | None = None
    rooms: tuple[Room, ...] = ()
    rooms_now: tuple[Room | None, ...] = ()
    labels: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()
    findings_now: tuple[Finding, ...] = ()
    rest: Rest | None = None

    @property
    def quantity(self) -> int:
        return len(self.rooms) or 1

    @property
    def bore(self) -> float | None:
        return limits.tightest(self.rooms, outer=True)

    @property
    def rod(self) -> float | None:
        return limits.tightest(self.rooms, outer=False)

    @property
    def end(self) -> float | None:
        """The length at the end of the stroke."""
        with suppress(SpringError):
            return self.length and duty.stroke_end(self.typed, self.length, self.slider_stroke)
        return None

    @property
    def is_outside_range(self) -> bool:
        """Whether the seats are further apart than at rest, or closer than at the end of the stroke."""
        if self.gap is None or self.length is None:
            return False
        return not (self.end or 0) - MARGIN <= self.gap <= self.length + MARGIN

    def duty(self) -> Json:
        """Return the requirements with the working lengths and the quantity, but without the room."""
        if self.length is None or not self.rooms:
            # Under a load, the length belongs to the spring that is about to be replaced.
            if self.load:
                return {"loads": [{"force": self.load}]} | duty.as_shown(self.typed, None)
            return duty.as_shown(self.typed, self.length)
        end = duty.stroke_end(self.typed, self.length, self.slider_stroke)
        placed = duty.between_seats(self.typed, self.length, end)
        if self.quantity > 1:
            placed["quantity"] = self.quantity
        return placed

    def design_requirements(self, overhang: bool = False) -> Requirements:
        """Return what a search must meet. With `overhang`, a coil may stand out a little over its seat."""
        return Requirements(**limits.for_search(self.duty(), self.rooms, overhang))


def installation_of(obj: DocumentObject) -> Installation:
    """Return the installation as the model is now. It has no room while the seats cannot be measured."""
    typed = keys.typed_requirements(obj)
    with suppress(SpringError):
        typed = keys.parsed_requirements(obj)
        if obj.Compression == BETWEEN_FACES:
            return measure_installation(obj)
        load = keys.value_of(obj, "TargetLoad")
        if obj.Compression == "load" and load:
            return Installation(typed, definition_of(obj).figures.length_at(load), load)
    if obj.Compression == "length":
        return Installation(typed, obj.TargetLength.Value or None)
    return Installation(typed)


def design_requirements(obj: DocumentObject) -> Requirements:
    """Return what a search must meet: all that the user has typed, and what the model adds."""
    return installation_of(obj).design_requirements()


def shown_requirements(obj: DocumentObject) -> Json:
    """Return the typed requirements, with their lengths as they have followed edits of the parts."""
    return installation_of(obj).typed


def room_for_new(picked: Sequence[Reference]) -> Room:
    """Return the room that a new spring would have between these seats: of a pattern, the tightest."""
    mount = mount_for_new(pair_up(picked))
    survey = Survey(mount, Neighbours(picked[0][0].Document, mount, None), radius=0.0, outside=0.0)
    rooms = [survey.at_rest(place) for place in mount.places]
    return min(rooms, key=lambda room: room.air[1] if room.air else 0.0)


def measure_installation(obj: DocumentObject) -> Installation:
    """Return the installation of a fitted spring. Seats that cannot be measured raise SpringError."""
    mount = mount_of(obj)
    own = mount.places[0]
    if own.at_rest.gap <= 0:
        raise SpringError(Message("workbench.shim-too-thick", shim=mount.shim), "seats")
    neighbours = Neighbours(obj.Document, mount, obj)
    survey = Survey(mount, neighbours, *_radii(obj))
    rooms = tuple(survey.at_rest(place) for place in mount.places)
    rooms_now = tuple(survey.now(place) for place in mount.places)
    rest = _rest(obj, mount, survey)
    typed = keys.parsed_requirements(obj)
    driven = [index for index, part in load_formulas.formulas_of(obj) if part == "distance"]
    typed = duty.following_rest(typed, rest.typed_at, rest.gap, driven)
    findings = [
        *_unmeasured(survey, rooms, neighbours),
        *_other_gaps(mount, [place.at_rest.gap for place in mount.places]),
        *_beyond_rest(typed, rest.gap),
        *_exclusions(obj),
    ]
    findings_now = list(_flexible(mount))
    if not any(finding.code == "pattern" for finding in findings):
        findings_now += _other_gaps(mount, [place.now.gap for place in mount.places])
    return Installation(
        typed=typed,
        length=own.at_rest.gap,
        gap=own.now.gap,
        slider_stroke=_slider_stroke(obj, mount, neighbours),
        rooms=rooms,
        rooms_now=rooms_now,
        labels=tuple(place.shown.Label for place in mount.places),
        findings=tuple(findings),
        findings_now=tuple(findings_now),
        rest=rest,
    )


def _radii(obj: DocumentObject) -> tuple[float, float]:
    """Return the radius of the bottom coil's wire, and the spring's greatest. They are 0 for a bad spring."""
    try:
        spring = definition_of(obj).spring
    except SpringError:
        return 0.0, 0.0
    return spring.diameters[0] / 2, (max(spring.diameters) + spring.wire.width) / 2


def _rest(obj: DocumentObject, mount: Mount, survey: Survey) -> Rest:
    """Return what the spring is to remember from now on."""
    gap = mount.places[0].at_rest.gap
    lengths = duty.typed_lengths(keys.parsed_requirements(obj))
    if mount.rest is None:
        return Rest(as_numbers(relative_placement(own_pair(obj))), gap, lengths, gap, survey.origins)
    origins = survey.origins or mount.rest.origins
    return Rest(mount.rest.top, gap, lengths, mount.rest.gap_when_typed(lengths), origins)


def _slider_stroke(obj: DocumentObject, mount: Mount, neighbours: Neighbours) -> float | None:
    own = mount.places[0]
    travel = scene_of(obj.Document).listing.joints.closing_travel(neighbours.sides, own.now.axis)
    if travel is None:
        return None
    stroke = round(own.at_rest.gap - own.now.gap + travel, 6)
    # A limit that lets the seats meet is no stop.
    return stroke if MARGIN < stroke < own.at_rest.gap else None


def _unmeasured(survey: Survey, rooms: Sequence[Room], neighbours: Neighbours) -> Iterator[Finding]:
    broken = [PartName(one.owner.Name, one.owner.Label) for one in neighbours.broken_links()]
    parts_by_cause = {
        "mounting.unmeasured-mesh": list(survey.meshes),
        "mounting.unmeasured-failed": list(survey.failed),
        "mounting.unmeasured-face": [part for room in rooms for part in room.unmeasured],
        "mounting.unmeasured-link": broken,
    }
    for cause, parts in parts_by_cause.items():
        for part in dict.fromkeys(parts):
            statement = Message(cause, label=part.label)
            yield Finding.of(
                "unmeasured", Level.WARNING, statement, None, {"part": part.name}, unchecked=True
            )


def _flexible(mount: Mount) -> Iterator[Finding]:
    """A flexible sub-assembly moves its own copies of the parts, and shows the spring as it is here."""
    links = [user for place in mount.places for user in place.shown.InList if is_link(user)]
    holders = {holder for link in links for holder in containers_of(link) if holder.TypeId == SUB_ASSEMBLY}
    for label in sorted(holder.Label for holder in holders if not holder.Rigid):
        statement = Message("mounting.unmeasured-flexible", label=label)
        yield Finding.of("unmeasured", Level.WARNING, statement, unchecked=True)


def _other_gaps(mount: Mount, gaps: list[float]) -> Iterator[Finding]:
    for number, (place, gap) in enumerate(zip(mount.places, gaps, strict=True), start=1):
        if abs(gap - gaps[0]) > MARGIN:
            statement = Message(
                "mounting.other-gap", number=number, label=place.shown.Label, gap=gap, first=gaps[0]
            )
            yield Finding.of("pattern", Level.ERROR, statement, figures={"actual": gap, "required": gaps[0]})
            return


def _beyond_rest(typed: Json, rest: float) -> Iterator[Finding]:
    longest = max(duty.typed_lengths(typed), default=rest)
    if longest > rest + MARGIN:
        statement = Message("mounting.beyond-rest", length=longest, rest=rest)
        yield Finding.of("rest", Level.WARNING, statement, None, {"actual": rest, "required": longest}, True)


def _exclusions(obj: DocumentObject) -> Iterator[Finding]:
    labels = [part.Label for part in obj.ExcludedParts]
    if labels:
        yield Finding.of("excluded", Level.INFO, Message("mounting.excluded", labels=labels))
