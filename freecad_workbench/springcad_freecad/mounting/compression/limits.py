"""A spring's rooms as requirements for the core.

The core trusts a hole or a rod to keep a spring from buckling. So only a wall that guides becomes one, and
any other becomes a limit on the diameter. Where the user has typed the same key, the tighter figure holds.
"""

from collections.abc import Sequence
from functools import lru_cache

from springcad.compression.keys.requirements import Requirements
from springcad.compression.mechanics.limits import MOST_GROWTH
from springcad.compression.rules.case import Case
from springcad.compression.rules.stability import is_guided
from springcad.compression.spring import Spring
from springcad.core.plain import Json
from springcad.geometry.coil_sweep import CoilSweep
from springcad_freecad.mounting.compression.room import Room

# The middle of the wire must be on its seat. At the usual index of 8 its side is this share further out.
_OVERHANG = 1 / 8
_SAME_GUIDE = 0.05  # the share by which the walls of a pattern may differ, and still be one hole or rod
_NEAR_LIMIT = 0.5  # of the diameter: no maker strays so far
_BOTH = (True, False)  # the outer side and the inner one
_GUIDE_KEYS = {True: "hole_diameter", False: "rod_diameter"}  # by whether the wall is the outer one
_LIMIT_KEYS = {True: "max_outside_diameter", False: "min_inside_diameter"}


def tightest(
    rooms: Sequence[Room], outer: bool, sweep: CoilSweep | None = None, with_corners: bool = False
) -> float | None:
    """Return the narrowest bore or the thickest rod, or None if no room has one."""
    return _tighter(outer, *(room.diameter(outer, sweep, with_corners) for room in rooms))


def for_check(
    duty: Json, rooms: Sequence[Room], spring: Spring, at_rest: CoilSweep, sides: Sequence[bool] = _BOTH
) -> Json:
    """Return the requirements for one spring."""
    required = dict(duty)
    for outer in sides:
        wall = tightest(rooms, outer, at_rest)
        if wall:
            key, diameter = _as_requirement(spring, outer, wall, _guides(rooms, outer))
            _tighten(required, key, outer, diameter)
        _tighten(required, _LIMIT_KEYS[outer], outer, _limit_at_seats(rooms, spring, outer))
    return required


def for_search(duty: Json, rooms: Sequence[Room], overhang: bool, sides: Sequence[bool] = _BOTH) -> Json:
    """Return requirements that keep any spring clear of the walls, and wholly on its seats.

    With `overhang` they let in springs that may or may not fit, which must then be held against the rooms.
    """
    required = dict(duty)
    for outer in sides:
        guide = tightest(rooms, outer) if _guides(rooms, outer) else None
        _tighten(required, _GUIDE_KEYS[outer], outer, guide)
        wall = tightest(rooms, outer, with_corners=not overhang)
        if wall and wall != guide:
            limit = wall / MOST_GROWTH if outer and not overhang else wall
            _tighten(required, _LIMIT_KEYS[outer], outer, limit)
        seat = _seat_edge(rooms, outer, _OVERHANG if overhang else 0.0)
        if seat != wall and _tighter(outer, seat, wall) == seat:
            _tighten(required, _LIMIT_KEYS[outer], outer, seat)
    return required


@lru_cache(maxsize=256)
def _as_requirement(spring: Spring, outer: bool, wall: float, may_guide: bool) -> tuple[str, float]:
    """Return the key and the diameter that a wall gives this spring. One that is far off is no guide."""
    case = Case(spring, Requirements(**{_GUIDE_KEYS[outer]: wall}))
    if may_guide and (is_guided(case) or not case.has_cylindrical_body):
        return _GUIDE_KEYS[outer], wall
    if outer:
        return _LIMIT_KEYS[outer], round(max(wall - float(case.diameter_growth), wall / 2), 3)
    return _LIMIT_KEYS[outer], wall


def _limit_at_seats(rooms: Sequence[Room], spring: Spring, outer: bool) -> float | None:
    """Return the diameter to which fillets and the seats' edges hold a maker, if it is near the spring's.

    A spring that is beyond it has a finding of its own, which knows its true shape.
    """
    corner = tightest(rooms, outer, with_corners=True)
    edge = _seat_edge(rooms, outer, 0.0)
    width = spring.wire.width if outer else -spring.wire.width
    limit = _tighter(outer, corner if corner != tightest(rooms, outer) else None, edge and edge + width)
    own = max(spring.diameters) + width if outer else min(spring.diameters) + width
    wall = tightest(rooms, outer)
    if not limit or _tighter(outer, limit, wall) != limit:
        return None
    spare = (limit - own) / own if outer else (own - limit) / own
    return round(limit, 3) if 0 < spare < _NEAR_LIMIT else None


def _seat_edge(rooms: Sequence[Room], outer: bool, overhang: float) -> float | None:
    """Return the least outer diameter of all seats, or their greatest inner one."""
    faces = [face for room in rooms for face in room.faces if face]
    if outer:
        return _tighter(outer, *(round(2 * face[1] * (1 + overhang), 5) for face in faces))
    return _tighter(outer, *(round(2 * face[0] * (1 - overhang), 5) for face in faces))


def _guides(rooms: Sequence[Room], outer: bool) -> bool:
    if not rooms or not all(room.guides(outer) for room in rooms):
        return False
    diameters = [room.diameter(outer) or 0.0 for room in rooms]
    return max(diameters) <= (1 + _SAME_GUIDE) * min(diameters)


def _tighter(outer: bool, *diameters: float | None) -> float | None:
    known = [diameter for diameter in diameters if diameter]
    return min(known, default=None) if outer else max(known, default=None)


def _tighten(required: Json, key: str, outer: bool, diameter: float | None) -> None:
    if diameter:
        required[key] = _tighter(outer, diameter, required.get(key))
