"""Measuring the room in one place of a spring. What keeps its place by the axis is not measured again."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from FreeCAD import Placement, Vector

from springcad_freecad.mounting.measuring.bearing import RAYS, Bearing, together
from springcad_freecad.mounting.measuring.cells import MARGIN, Cells, joined
from springcad_freecad.mounting.measuring.forms import Profile, profile_of
from springcad_freecad.mounting.measuring.scene import Solid
from springcad_freecad.mounting.mount import Mount, Place, Span
from springcad_freecad.mounting.neighbours import Neighbours
from springcad_freecad.mounting.room import PartName, Room
from springcad_freecad.objects.tree import is_spring, same_place

_X, _Z = Vector(1, 0, 0), Vector(0, 0, 1)
_SAME_POINT = 1e-4  # mm


class _Sighting(NamedTuple):
    """A part as the spring meets it. `base` is the height of the spring's bottom end in the profile."""

    part: PartName
    profile: Profile
    base: float
    turn: int  # in rays
    is_with_top: bool
    is_excluded: bool


class Survey:
    """The rooms of one spring. `outside` is its greatest radius, and `radius` that of its bottom coil."""

    def __init__(self, mount: Mount, neighbours: Neighbours, radius: float, outside: float) -> None:
        self._mount, self._neighbours = mount, neighbours
        self._radius, self._outside = radius, outside
        self._is_at_rest = same_place(mount.to_rest, Placement())
        self._to_top_part = mount.top_part.inverse()
        self._has_stray_part = False
        self.origins: dict[str, list[float]] = {}  # as `Rest` keeps them
        self.meshes: dict[PartName, None] = {}
        self.failed: dict[PartName, None] = {}

    def at_rest(self, place: Place) -> Room:
        """Return the room with the top seat, and all that moves with it, taken back to rest."""
        room = self._room(place, place.at_rest, self._mount.to_rest)
        if self._is_at_rest:
            self._note_origins(place.at_rest, room.reach)
        return room

    def now(self, place: Place) -> Room | None:
        """Return the room as it is now. It is None where that is only a stage of the stroke."""
        if not self._has_stray_part or place.now.gap <= 0:
            return None
        return self._room(place, place.now, Placement())

    def _room(self, place: Place, span: Span, motion: Placement) -> Room:
        """The reach grows until it meets a wall, so that what lies behind a wall is never measured."""
        farthest = 2 * max(span.gap, self._outside)
        reach = 2.0 ** math.ceil(math.log2(max(1.1 * self._outside, span.gap / 4, 0.1)))
        while True:
            sightings = tuple(self._sightings(place, span, motion, reach))
            room = _room_among(sightings, span.gap, self._mount.shim, reach, self._radius)
            if reach >= farthest or room.diameter(outer=True):
                return room
            reach *= 2

    def _sightings(self, place: Place, span: Span, motion: Placement, reach: float) -> Iterator[_Sighting]:
        below = max(self._mount.shim, 0) + MARGIN
        frames = {False: span.frame, True: motion.inverse() * span.frame}
        found = []
        for is_moved, frame in frames.items():
            for solid in self._neighbours.near(Span(frame, span.gap + MARGIN), below, reach):
                if solid.shown.owner != place.shown and self._goes_back(solid) == is_moved:
                    found.append((solid, frame))
        for solid, frame in sorted(found, key=lambda pair: pair[0].shown.name):
            owner = solid.shown.owner
            part = PartName(owner.Name, owner.Label)
            is_excluded = self._neighbours.is_excluded(solid.shown)
            if not is_excluded:
                self._note_doubts(solid, part, Span(frame, span.gap))
            if solid.form:
                seen = _profile_about(solid, frame)
                yield _Sighting(part, *seen, self._neighbours.is_with_top(solid.shown), is_excluded)

    def _goes_back(self, solid: Solid) -> bool:
        """Return whether a part has left its rest with the top seat: by its joints, or as it is seen to."""
        if self._neighbours.is_with_top(solid.shown):
            return True
        if self._is_at_rest or self._mount.rest is None:
            return False
        at_rest = self._mount.rest.origins.get(solid.shown.name)
        if not at_rest or not self._origin_of(solid).isEqual(Vector(*at_rest), _SAME_POINT):
            return False
        self._has_stray_part = True
        return True

    def _note_origins(self, span: Span, reach: float) -> None:
        """Note where the parts lie that could come between the seats with the top one."""
        for solid in self._neighbours.near(span._replace(gap=2 * span.gap), span.gap, reach):
            if not is_spring(solid.shown.feature):
                self.origins[solid.shown.name] = [round(value, 6) + 0.0 for value in self._origin_of(solid)]

    def _origin_of(self, solid: Solid) -> Vector:
        return self._to_top_part.multVec(solid.placement.Base)

    def _note_doubts(self, solid: Solid, part: PartName, span: Span) -> None:
        feature = solid.shown.feature
        steps = feature.Group if feature.isDerivedFrom("PartDesign::Body") else []
        has_failed = not is_spring(feature) and not all(obj.isValid() for obj in (feature, *steps))
        if solid.form and not has_failed:
            return
        if any(other is solid for other in self._neighbours.near(span, MARGIN, self._outside)):
            (self.failed if has_failed else self.meshes)[part] = None


def _profile_about(solid: Solid, frame: Placement) -> tuple[Profile, float, int]:
    """Return a part's profile about the Z axis of `frame`, with that frame's height and turn in it."""
    local = solid.placement.inverse() * frame
    direction = local.Rotation.multVec(_Z)
    base = local.Base.dot(direction)
    foot = local.Base - direction * base
    profile = profile_of(
        solid.form,
        (round(foot.x, 7), round(foot.y, 7), round(foot.z, 7)),
        (round(direction.x, 9), round(direction.y, 9), round(direction.z, 9)),
    )
    first_ray = (local.Rotation.inverted() * profile.frame.Rotation).multVec(_X)
    turn = round(math.atan2(first_ray.y, first_ray.x) / math.tau * RAYS) % RAYS
    return profile, round(base, 7), turn


@lru_cache(maxsize=1000)
def _room_among(
    sightings: tuple[_Sighting, ...], gap: float, shim: float, reach: float, radius: float
) -> Room:
    groups: list[Cells] = []
    bottom: list[Bearing] = []
    top: list[Bearing] = []
    unmeasured = []
    for part, profile, base, turn, _, is_excluded in sightings:
        faces = profile.faces_within(base - max(shim, 0) - MARGIN, base + gap + MARGIN, reach)
        for face in faces:
            if face.cells is None or face.bearing is None:
                continue
            height = face.cells.low[0] - base
            if min(abs(height), abs(height + shim)) <= MARGIN:  # a shim may be in the model or not
                bottom.append(face.bearing.turned(turn))
            elif abs(height - gap) <= MARGIN:
                top.append(face.bearing.turned(turn))
        if is_excluded:
            groups.append(joined([]))
            continue
        if any(face.cells is None for face in faces):
            unmeasured.append(part)
        cells = joined([face.cells for face in faces if face.cells is not None])
        cells = cells.where(cells.raised(-base).within(gap) & (cells.near <= reach))
        material = profile.material_between(cells, base, base + gap, reach)
        groups.append(joined([cells, material]).raised(-base))
    owners = np.repeat(np.arange(len(groups)), [len(group.low) for group in groups])
    return Room(
        gap=gap,
        reach=reach,
        radius=radius,
        cells=joined(groups),
        owners=owners,
        parts=tuple(sighting.part for sighting in sightings),
        is_with_top=np.array([sighting.is_with_top for sighting in sightings], bool)[owners],
        bearings=(together(bottom), together(top)),
        unmeasured=tuple(unmeasured),
    )
