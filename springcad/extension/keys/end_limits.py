"""Whether the wire can be bent into the ends that the keys describe."""

from springcad.core.arrays import ROUNDING
from springcad.core.errors import SpringError
from springcad.core.keys import Given
from springcad.core.messages import Message
from springcad.extension.keys.resolve import (
    Lengths,
    end_types,
    heights_unless_derived,
    key_of_side,
    stated_heights,
)
from springcad.extension.keys.spring_keys import BEND_KEYS, HEIGHT_KEYS, OPENING_KEYS
from springcad.extension.mechanics import formulas
from springcad.extension.path.ends import TIGHTEST_BEND, End, EndPair, least_index, lowest_height

_AS_DRAWN = 1.01  # a radius that was copied from a drawing may be rounded up


def require_makeable_ends(given: Given, lengths: Lengths, ends: EndPair) -> None:
    for side, end in enumerate(ends):
        if end.kind.has_loop:
            _require_room_to_bend(end)
            _require_height(given, lengths, end, key_of_side(given, HEIGHT_KEYS, side))
            _require_opening(end, key_of_side(given, OPENING_KEYS, side))
        if end.kind.has_bend:
            _require_bend(end, key_of_side(given, BEND_KEYS, side))
    bottom, top = ends
    body = lengths.free_length - bottom.height - top.height
    if bottom.reach_on_axis and top.reach_on_axis and bottom.reach_on_axis + top.reach_on_axis >= body:
        raise SpringError(Message("extension-spring.loops-meet", coils=lengths.body_coils), "body_coils")


def _require_room_to_bend(end: End) -> None:
    index = end.mean_diameter / end.wire
    least = least_index(end.kind)
    if index * ROUNDING < least:
        raise SpringError(
            Message("extension-spring.coil-too-tight", ends=end.kind, index=index, least=least), "ends"
        )


def _require_height(given: Given, lengths: Lengths, end: End, key: str) -> None:
    lowest = lowest_height(end.kind, end.wire, end.mean_diameter)
    if end.height * ROUNDING >= lowest:
        return
    if key in given:
        message = Message(
            "extension-spring.loop-too-low", key=key, height=end.height, ends=end.kind, limit=lowest
        )
        raise SpringError(message, key)
    usual = heights_unless_derived(given, end.wire, end.mean_diameter)
    shares = []
    for side, kind in enumerate(end_types(given)):
        if stated_heights(given)[side] is None:
            shares.append(lowest_height(kind, end.wire, end.mean_diameter) / usual[side])
    body = formulas.body_length(end.wire, lengths.body_coils, given.get("coil_gap", 0.0))
    shortest = body
    for side, height in enumerate(stated_heights(given)):
        shortest = shortest + max(shares) * usual[side] if height is None else height
    message = Message(
        "extension-spring.no-room-for-loops",
        length=lengths.free_length,
        coils=lengths.body_coils,
        limit=shortest,
        usual=body + sum(usual),
    )
    raise SpringError(message, "free_length")


def _require_opening(end: End, key: str) -> None:
    if end.opening > end.widest_opening * ROUNDING:
        figures = {"opening": end.opening, "limit": end.widest_opening}
        raise SpringError(Message("extension-spring.opening-too-wide", key=key, **figures), key)


def _require_bend(end: End, key: str) -> None:
    tightest = TIGHTEST_BEND * end.wire
    if end.bend_radius * ROUNDING < tightest:
        figures = {"radius": end.bend_radius, "limit": tightest}
        raise SpringError(Message("extension-spring.bend-too-tight", key=key, **figures), key)
    if end.bend_radius > _AS_DRAWN * end.widest_bend:
        figures = {"radius": end.bend_radius, "limit": end.widest_bend}
        raise SpringError(Message("extension-spring.bend-too-wide", key=key, ends=end.kind, **figures), key)
