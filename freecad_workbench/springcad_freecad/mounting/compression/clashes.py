"""Whether a spring keeps within its room, and stands on both seats."""

from functools import lru_cache

import numpy as np

from springcad.checks.findings import Finding, Level
from springcad.core.arrays import Array
from springcad.core.messages import Message, sentences
from springcad.geometry.coil_sweep import CoilSweep
from springcad_freecad.mounting.compression.room import Room, centreline_of
from springcad_freecad.mounting.measuring.bearing import Bearing, overlap
from springcad_freecad.mounting.measuring.cells import MARGIN, Cells

_HEIGHTS_A_CELL = 33
_ACROSS_WIRE = np.linspace(-1, 1, 17)  # heights from the wire's centre, in halves of its thickness
_ENDS = ("mounting.bottom-end", "mounting.top-end")


@lru_cache(maxsize=1000)
def findings_in(room: Room, at_rest: CoilSweep, at_end: CoilSweep | None = None) -> list[Finding]:
    """Return where a spring cuts into parts, or else which seats it misses. A clash names its `part`."""
    found = [] if room.is_bent else _clashes(room, at_rest, room.gap, None)
    if at_end and not found and not room.is_bent:
        found = _clashes(room, at_end, at_end.length, Message("mounting.at-stroke-end", length=at_end.length))
    if found:
        return found
    radii = centreline_of(at_rest)[1][[0, -1]].tolist()
    for end, bearing, radius in zip(_ENDS, room.bearings, radii, strict=True):
        if not bearing.carries(radius):
            found.append(_missed_seat(Message(end), bearing, radius, at_rest.wire.width))
    if room.is_shim_assumed:
        found.append(Finding.of("seat", Level.WARNING, Message("mounting.shim-assumed"), unchecked=True))
    if at_end and room.stop and room.stop.travel < room.gap - at_end.length - MARGIN:
        travel, moving, still = room.stop
        figures = {"travel": travel, "stroke": room.gap - at_end.length}
        statement = Message("mounting.parts-meet", moving=moving.label, still=still.label, **figures)
        found.append(Finding.of("stop", Level.WARNING, statement, figures=figures))
    return found


def _clashes(room: Room, sweep: CoilSweep, gap: float, when: Message | None) -> list[Finding]:
    """Return the deepest clash with each part."""
    cells = room.cells_at(gap)
    radius = centreline_of(sweep)[1]
    half_width = sweep.wire.width / 2
    is_close = (cells.near < radius.max() + half_width) & (cells.far > radius.min() - half_width)
    close = np.flatnonzero(is_close & cells.within(gap))
    if not len(close):
        return []
    cells = cells.where(close)
    inside, outside = _band(sweep, cells, gap)
    beyond_near = outside - cells.near[:, None]
    within_far = cells.far[:, None] - inside
    cuts = np.minimum(beyond_near, within_far) > MARGIN
    outer_depth = np.where(cuts, beyond_near, 0).max(axis=1) * room.wall(outer=True)[close]
    inner_depth = np.where(cuts, within_far, 0).max(axis=1) * room.wall(outer=False)[close]
    owners = room.owners[close]
    found = []
    for owner in np.unique(owners[cuts.any(axis=1)]):
        part = room.parts[owner]
        of_part = owners == owner
        figures = {}
        if outer_depth[of_part].any():
            worst = (outer_depth * of_part).argmax()
            figures = {"depth": float(outer_depth[worst]), "limit": 2 * float(cells.near[worst])}
            code, statement = "hole", Message("mounting.cuts-into-bore", label=part.label, **figures)
        elif inner_depth[of_part].any():
            worst = (inner_depth * of_part).argmax()
            figures = {"depth": float(inner_depth[worst]), "limit": 2 * float(cells.far[worst])}
            code, statement = "rod", Message("mounting.cuts-into-rod", label=part.label, **figures)
        else:
            code, statement = "interference", Message("mounting.no-room", label=part.label)
        advice = Message(f"mounting.avoid-{code}")
        if _is_washer(room, owner, float(radius[0])):
            advice = Message("mounting.avoid-washer", label=part.label)
        found.append(
            Finding.of(code, Level.ERROR, sentences(when, statement), advice, {**figures, "part": part.name})
        )
    return found


def _is_washer(room: Room, owner: int, radius: float) -> bool:
    """Return whether a part is low, and has a level top under the middle of the bottom coil."""
    cells = room.cells.where(room.owners == owner)
    is_under = (cells.low == cells.high) & (cells.near < radius) & (radius < cells.far)
    return bool(is_under.any() and cells.high.max() < room.gap / 4)


def _band(sweep: CoilSweep, cells: Cells, gap: float) -> tuple[Array, Array]:
    """Return the least and the greatest radius of metal at heights (cells, heights) through each cell.

    They are inf and -inf where there is none. A loose spring may lie against either seat, so it is stretched.
    """
    heights = np.linspace(cells.low.clip(MARGIN), cells.high.clip(max=gap - MARGIN), _HEIGHTS_A_CELL, axis=1)
    heights *= min(sweep.length / gap, 1.0)
    height, radius = centreline_of(sweep)
    offsets = _ACROSS_WIRE[:, None, None]
    half_width = np.full(offsets.shape, sweep.wire.width / 2)
    if sweep.wire.is_round:
        half_width *= np.sqrt(1 - offsets**2)
    centres = np.interp(heights + offsets * sweep.wire.thickness / 2, height, radius, np.nan, np.nan)
    inside = np.fmin.reduce(centres - half_width, initial=np.inf)
    outside = np.fmax.reduce(centres + half_width, initial=-np.inf)
    return inside, outside


def _missed_seat(end: Message, bearing: Bearing, radius: float, width: float) -> Finding:
    wire = (radius - width / 2, radius + width / 2)
    ring = max(bearing.rings, key=lambda one: overlap(one, wire), default=None)
    figures = {"actual": 2 * radius}
    if ring is None and not bearing.touches(*wire):
        statement = Message("mounting.nothing-under", end=end)
        return Finding.of("seat", Level.ERROR, statement, Message("mounting.pick-again"), figures)
    advice = Message("mounting.avoid-miss")
    if ring is None:
        return Finding.of("seat", Level.ERROR, Message("mounting.one-sided-seat", end=end), advice, figures)
    figures |= {"inner": 2 * ring[0], "outer": 2 * ring[1]}
    statement = Message("mounting.misses-seat", end=end, **figures)
    if overlap(ring, wire) > MARGIN:  # it hangs on by its edge, and may slip off
        return Finding.of("seat", Level.WARNING, statement, advice, figures, unchecked=True)
    return Finding.of("seat", Level.ERROR, statement, advice, figures)
