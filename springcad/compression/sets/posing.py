"""The members of a set in their places: free, at a length, under a load or solid."""

from typing import Any

from springcad.compression.path.posing import pose
from springcad.compression.sets.report import SetFigures, analyze_set
from springcad.compression.sets.spring_set import SpringSet
from springcad.core.arrays import ROUNDING
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.geometry.assembly import Assembly, Part


def pose_set(
    subject: Any,
    *,
    length: float | str | None = None,
    load: float | str | None = None,
    solid: bool = False,
    closed_gap: object = None,
    for_print: bool = False,
) -> Assembly:
    """Returns each member on its seat. The subject is a set, or its figures or report."""
    if for_print:
        raise SpringError(Message("sets.not-for-print"), "for_print")
    figures = analyze_set(subject) if isinstance(subject, SpringSet) else getattr(subject, "figures", subject)
    springs = figures.spring
    lengths = figures.curve.member_lengths(_length_of(figures, length, load, solid))
    parts = []
    floor = 0.0
    for spring, role, seat, at in zip(
        springs.springs, springs.roles, springs.seat_heights, lengths, strict=True
    ):
        if at <= spring.solid_length * ROUNDING:
            sweep = pose(spring, solid=True, closed_gap=closed_gap)
        else:
            sweep = pose(spring, length=at, closed_gap=closed_gap)
        parts.append(Part(str(role), sweep, floor + seat))
        if not springs.is_nested:
            floor += seat + sweep.length
    return Assembly(parts)


def _length_of(
    figures: SetFigures, length: float | str | None, load: float | str | None, solid: bool
) -> float:
    if (length is not None) + (load is not None) + solid > 1:
        raise SpringError(Message("sets.one-state"), "length")
    if length is not None:
        return figures.reachable_length(length)
    if load is not None:
        return figures.length_at(load)
    return figures.solid_length if solid else figures.free_length
