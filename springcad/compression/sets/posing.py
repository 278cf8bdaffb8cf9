"""The members of a set in their places: free, at a length, under a load or solid."""

import warnings
from collections.abc import Sequence
from typing import Any

from springcad.compression.path.posing import Posable, pose
from springcad.compression.sets.report import SetFigures, SetReport, analyze_set
from springcad.compression.sets.spring_set import SpringSet
from springcad.compression.spring import as_spring
from springcad.core.arrays import ROUNDING
from springcad.core.errors import SpringError, SpringWarning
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
    members: Sequence[Posable] = springs.springs
    if isinstance(subject, SetReport):
        members = subject.springs  # a report may bend one
    if isinstance(subject, SetReport) and not springs.is_nested and subject.requirements.is_off_axis:
        warnings.warn(SpringWarning(Message("sets.shown-straight")), stacklevel=2)
    parts = []
    floor = 0.0
    for member, role, seat, at in zip(members, springs.roles, springs.seat_heights, lengths, strict=True):
        if at <= as_spring(member).solid_length * ROUNDING:
            sweep = pose(member, solid=True, closed_gap=closed_gap)
        else:
            sweep = pose(member, length=at, closed_gap=closed_gap)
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
