"""What the model asks of a spring: its working length, its bore and its rod, as requirements."""

from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from FreeCAD import DocumentObject

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.geometry.sweep import Sweep
from springcad.model.requirements import Requirements
from springcad_freecad import keys, seats
from springcad_freecad.properties import BETWEEN_FACES
from springcad_freecad.room import Room, room_between

# A coil grows by (pitch / π diameter)² / 2 on its way to solid: under 2 % at pitches up to 0.6 diameters.
_GROWTH = 1.02


class Installation(NamedTuple):
    """In mm; None for what the model does not say. `length` is the gap, or the length that is shown."""

    length: float | None = None
    room: Room | None = None
    load: float | None = None  # in N, if it is shown under one

    @property
    def bore(self) -> float | None:
        return self.room.diameter(outer=True) if self.room else None

    @property
    def rod(self) -> float | None:
        return self.room.diameter(outer=False) if self.room else None


def installation_of(obj: DocumentObject) -> Installation:
    """As the model is now, recomputed or not. It is empty while the seats cannot be measured."""
    with suppress(SpringError):
        if obj.Compression == BETWEEN_FACES:
            room = room_of(obj)
            return Installation(room.gap, room)
        if obj.Compression == "load" and (load := keys.value_of(obj, "TargetLoad")):
            return Installation(keys.spring_and_figures(obj)[1].length_at(load), load=load)
    return Installation(obj.TargetLength.Value or None if obj.Compression == "length" else None)


def room_of(obj: DocumentObject, radius: float = 0.0) -> Room:
    placement, gap = seats.measure_seats(obj)
    pair = seats.references(obj)
    frame = seats.frame_of(seats.stand_in_tree(obj)) * placement
    return room_between(pair, seats.part_shapes(pair, obj), frame, gap, radius)


def room_for_new(pair: list[seats.Reference]) -> Room:
    placement, gap = seats.measure_gap(*pair)
    return room_between(pair, seats.part_shapes(pair, None), placement, gap)


def design_requirements(obj: DocumentObject) -> Requirements:
    """What a search must meet: all that the user has typed, and the model's figures for the rest."""
    length, room, load = installation_of(obj)
    measured: dict[str, float | None] = {}
    typed = keys.typed_requirements(obj)
    for outer, guide, limit in (
        (True, "hole_diameter", "max_outside_diameter"),
        (False, "rod_diameter", "min_inside_diameter"),
    ):
        if not room or guide in typed or not (tightest := room.diameter(outer, upright=False)):
            continue
        # As a hole or a rod, a short pocket or boss would be trusted to keep the spring from buckling.
        if room.guides(outer):
            measured[guide] = room.diameter(outer)
        if tightest != measured.get(guide):
            measured[limit] = tightest / _GROWTH if outer else tightest
    if load:  # its length belongs to the spring that is about to be replaced
        return _with(obj, None, {"loads": [{"force": load}]})
    return _with(obj, length, measured)


def checked_requirements(
    obj: DocumentObject, length: float | None, room: Room | None, sweep: Sweep, guides_only: bool = False
) -> Requirements:
    """The same for checking one spring. `guides_only` leaves out a wall that cannot stop it buckling."""
    walls = {"hole_diameter": True, "rod_diameter": False}
    measured = {
        key: room.diameter(outer, sweep)
        for key, outer in walls.items()
        if room and (room.guides(outer) or not guides_only)
    }
    return _with(obj, length, measured, sweep.length)


def _with(
    obj: DocumentObject, length: float | None, measured: Mapping[str, object], shown: float = 0.0
) -> Requirements:
    typed = keys.read_requirements(obj)
    added: Json = {**measured, "installed_length": length and round(length, 6)}
    stroke = keys.typed_requirements(obj).get("stroke")
    # From the longest length that is known, so that dragging a seat through the stroke does not move it.
    start = max(length or 0.0, typed.installed_length or 0.0, *(load.length or 0.0 for load in typed.loads))
    if stroke and not typed.stroke and (start := start or shown):
        if stroke >= start:
            raise SpringError(Message("workbench.stroke-too-long", stroke=stroke, start=start), "stroke")
        added["working_lengths"] = (round(start, 6), round(start - stroke, 6))
    return Requirements(**added | typed.to_store())
