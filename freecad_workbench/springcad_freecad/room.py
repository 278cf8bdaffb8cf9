"""The room that the seats' parts leave a spring, and whether a spring keeps within it."""

import math
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import Part
from FreeCAD import Placement

from springcad.core.arrays import Array
from springcad.core.findings import Finding, Level
from springcad.core.messages import Message
from springcad.geometry.sweep import Sweep
from springcad_freecad import seats
from springcad_freecad.walls import MARGIN, Cuts, Ring, cut_parts, ring_of

_DIGITS = 6  # of a mm, so that a bore of 22 is not one of 21.9999999


class Room(NamedTuple):
    """Between the seats, in the terms of `walls`. `air` is None if no ring of it joins the seats."""

    gap: float
    cuts: Cuts
    air: Ring | None
    faces: tuple[Ring | None, ...]  # of the bottom and the top seat; None for a circle or a plane

    def wall(self, outer: bool) -> Cuts:
        """The cuts around the spring, or those inside it."""
        inside, outside = self.air or (-math.inf, math.inf)
        return self.cuts.where(self.cuts.near >= outside if outer else self.cuts.far <= inside)

    def diameter(self, outer: bool, sweep: Sweep | None = None, upright: bool = True) -> float | None:
        """Of the bore or the rod. For a given spring, only beside its widest or its narrowest coil."""
        cuts = self.wall(outer)
        chosen = cuts.upright | (not upright)
        if sweep:
            height, radius = _profile(sweep)
            extreme = radius.max() if outer else radius.min()
            chosen &= abs(np.interp(cuts.height, height, radius) - extreme) < sweep.wire.width / 2
        if not chosen.any():
            return None
        return round(2 * float(cuts.near[chosen].min() if outer else cuts.far[chosen].max()), _DIGITS)

    def guides(self, outer: bool) -> bool:
        """Whether a round wall leaves no more than half the gap bare. A short pocket only locates an end."""
        cuts, diameter = self.wall(outer), self.diameter(outer)
        if diameter is None:
            return False
        close = cuts.turned & cuts.upright & np.isclose(2 * cuts.near, diameter, rtol=0.05)
        return bool(np.diff([0, *np.sort(cuts.height[close]), self.gap]).max() <= self.gap / 2 + MARGIN)

    def findings(self, sweep: Sweep) -> Iterator[Finding]:
        """Where the model of the spring cuts into a part, or misses its seat."""
        if self.air is None:
            inside, outside = _band(sweep, self.cuts.height)
            if ((outside > self.cuts.near) & (inside < self.cuts.far)).any():
                yield Finding.of("interference", Level.ERROR, Message("workbench.no-room"))
                return
        for outer, code in ((True, "hole"), (False, "rod")):
            cuts = self.wall(outer)
            inside, outside = _band(sweep, cuts.height)
            depths = outside - cuts.near if outer else cuts.far - inside
            if (depth := float(depths.max(initial=0))) > MARGIN:
                worst = depths.argmax()
                figures = {"depth": depth, "limit": 2 * float((cuts.near if outer else cuts.far)[worst])}
                entry = "workbench.cuts-into-bore" if outer else "workbench.cuts-into-rod"
                yield Finding.of(code, Level.ERROR, Message(entry, **figures), figures=figures)
                return
        entries = ("workbench.misses-bottom-seat", "workbench.misses-top-seat")
        for entry, face, radius in zip(entries, self.faces, _profile(sweep)[1][[0, -1]], strict=True):
            if face and not face[0] - MARGIN <= radius <= face[1] + MARGIN:
                figures = {"actual": 2 * float(radius), "inner": 2 * face[0], "outer": 2 * face[1]}
                yield Finding.of("seat", Level.WARNING, Message(entry, **figures), figures=figures)


class _Survey(NamedTuple):
    shapes: list[Part.Shape]
    gap: float
    cuts: Cuts
    air: list[Ring]


_recent: deque[_Survey] = deque(maxlen=16)  # the dialog asks again at every key


def room_between(
    pair: list[seats.Reference], parts: list[Part.Shape], frame: Placement, gap: float, radius: float = 0.0
) -> Room:
    """`frame` is the spring's global placement, and `radius` that of its wire's centre, if it is known."""
    for shape in parts:
        shape.Placement = frame.inverse() * shape.Placement
    survey = next((known for known in _recent if _is_of(known, parts, gap)), None)
    if survey is None:
        _recent.append(survey := _Survey(parts, gap, *cut_parts(parts, gap)))
    found = [seats.seat_at(*reference) for reference in pair]
    for face in filter(None, (seat.face for seat in found)):
        face.Placement = frame.inverse() * face.Placement
    faces = tuple(seat.face and ring_of(seat.face) for seat in found)
    circles = [math.sqrt(seat.area / math.pi) for seat in found if not seat.is_face]

    def support(ring: Ring) -> float:
        """How much of both seats lies in a ring."""
        return min((min(ring[1], face[1]) - max(ring[0], face[0]) for face in faces if face), default=1.0)

    def merit(ring: Ring) -> tuple[bool, bool, float]:
        beside_circles = all(ring[0] - MARGIN <= circle <= ring[1] + MARGIN for circle in circles)
        return beside_circles, any(faces) and ring[0] < radius < ring[1], support(ring)

    air = max((ring for ring in survey.air if support(ring) > MARGIN), key=merit, default=None)
    return Room(gap, survey.cuts, air, faces)


def _is_of(survey: _Survey, shapes: list[Part.Shape], gap: float) -> bool:
    return (
        abs(survey.gap - gap) < 1e-9
        and len(survey.shapes) == len(shapes)
        and all(
            known.isPartner(shape) and seats.same_place(known.Placement, shape.Placement)
            for known, shape in zip(survey.shapes, shapes, strict=True)
        )
    )


def _profile(sweep: Sweep) -> tuple[Array, Array]:
    """The height and the radius of the wire's centre, from tip to tip."""
    turn = np.linspace(0, sweep.turns, round(8 * sweep.turns) + 2)
    return sweep.height(turn), sweep.radius(turn)


def _band(sweep: Sweep, heights: Array) -> tuple[Array, Array]:
    """The least and the greatest radius of metal at each height; inf and -inf where there is none."""
    height, radius = _profile(sweep)
    offsets = np.linspace(-1, 1, 9)[:, None]  # from the wire's centre, in halves of its thickness
    half_width = sweep.wire.width / 2 * (np.sqrt(1 - offsets**2) if sweep.wire.is_round else 1.0)
    centres = np.interp(heights + offsets * sweep.wire.thickness / 2, height, radius, np.nan, np.nan)
    inside = np.fmin.reduce(centres - half_width, initial=np.inf)
    return inside, np.fmax.reduce(centres + half_width, initial=-np.inf)
