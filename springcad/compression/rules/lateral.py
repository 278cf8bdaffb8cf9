"""A spring between shifted or tilted seats: whether the theory holds, it stays seated and its coils apart."""

import math
from collections.abc import Iterable, Iterator
from functools import reduce

import numpy as np

from springcad.checks.findings import Finding
from springcad.checks.rule import Comparison, Way, Wording, at_most, rule, unchecked
from springcad.compression.keys.off_axis import OFF_AXIS_KEYS
from springcad.compression.mechanics.lateral import GREATEST_PHASE, Column
from springcad.compression.rules.case import Case
from springcad.compression.rules.end_coils import has_flat_ends
from springcad.compression.rules.stability import guide_clearance
from springcad.compression.spring import Spring
from springcad.core.arrays import Real
from springcad.core.messages import Message, sentences

GREATEST_SLANT = 20.0  # degrees: as far as the theory was held against finite elements
FEWEST_COILS = 3.0  # the same
_SLIPPING_SLANT = 45.0  # degrees: it would take a friction coefficient of 1 to hold the ends
_UNNOTICED_SLANT = 0.1  # degrees: a thirtieth of the squareness that makers hold


def outside_theory(spring: Spring, case: Case) -> Iterator[Finding]:
    """Says why a shift or a tilt was not judged at all."""
    if not case.required.is_off_axis or case.columns:
        return
    keys = [key for key in OFF_AXIS_KEYS if getattr(case.required, key)]
    if not case.points:
        yield unchecked("off-axis", Message("lateral.no-length", keys=keys), Message("lateral.give-length"))
    elif not case.is_evenly_wound:
        yield unchecked("off-axis", Message("lateral.shaped", keys=keys), Message("lateral.test-it"))
    else:
        statement = Message("lateral.pivoted", keys=keys, seating=case.seating)
        yield unchecked("off-axis", statement, Message("lateral.leave-out", keys=keys))


def _bent_columns(case: Case) -> list[Column]:
    """Returns the spring at each working point, if its seats are out of line at all."""
    return case.columns if case.required.is_off_axis else []


@rule(
    "off-axis",
    rests_on_assumption=True,
    lateral_shift=Way.DOWN,
    seat_tilt=Way.DOWN,
    final_lateral_shift=Way.DOWN,
    final_seat_tilt=Way.DOWN,
)
def within_theory(case: Case) -> Iterator[Comparison]:
    """The share that is used of the theory's range, by whichever of its limits is nearest."""
    shares = [share for column in _bent_columns(case) for share in _shares_of_range(case, column)]
    if shares:
        # No share is small enough for ends that have no flat to pass a moment on.
        most = 1.0 if has_flat_ends(case.springs) else 0.0
        yield Comparison(reduce(np.maximum, shares), Way.UP, scale=1.0, shown=most)


def _shares_of_range(case: Case, column: Column) -> tuple[Real, Real, Real]:
    """Returns the shares that are used of the limits on buckling, on the angles and on the coils."""
    return (
        column.phase / GREATEST_PHASE,
        column.slant / GREATEST_SLANT,
        FEWEST_COILS / case.springs.active_coils,
    )


@within_theory.wording
def word_within_theory(case: Case, found: Comparison) -> Wording:
    no_figures = {"actual": None, "limit": None}
    if not found.is_shown:
        return Wording(*_word_beyond_theory(case), no_figures)
    pushing = max(case.columns, key=lambda column: np.abs(column.lateral_load))
    stressed = max(case.columns, key=lambda column: column.load + column.added_load)
    added = case.stress_at(stressed.load + stressed.added_load) - case.stress_at(stressed.load)
    parts = [
        Message("lateral.side-force", force=np.abs(pushing.lateral_load), length=pushing.length),
        Message("lateral.added-stress", added=added, length=stressed.length),
    ]
    unstable = [column.length for column in case.columns if column.lateral_rate < 0]
    if unstable:
        parts.append(Message("lateral.pushes-on", length=max(unstable)))
    figures = {**no_figures, "lateral_load": pushing.lateral_load, "added_stress": added}
    return Wording(sentences(*parts), None, figures)


def _word_beyond_theory(case: Case) -> tuple[Message, Message]:
    """Returns the statement and the advice."""
    shortest = max(case.columns, key=lambda column: column.phase)
    if not shortest.is_stable:
        return Message("lateral.near-buckling", length=shortest.length), Message("lateral.stouter")
    if not has_flat_ends(case.springs):
        return Message("lateral.no-flats"), Message("lateral.grind")
    slant = max(column.slant for column in case.columns)
    if slant > GREATEST_SLANT:
        return Message("lateral.too-slanted", slant=slant, most=GREATEST_SLANT), Message("lateral.line-up")
    return Message("lateral.few-coils", least=FEWEST_COILS), Message("lateral.test-it")


@rule("seated")
def between_seats(case: Case) -> Iterator[Comparison]:
    """No theory is needed to tell that a spring does not stay between seats that are far out of line."""
    slants = [column.slant for column in _bent_columns(case)]
    if slants:
        yield at_most(reduce(np.maximum, slants), _SLIPPING_SLANT)


@between_seats.wording
def word_between_seats(case: Case, found: Comparison) -> Wording | None:
    if found.is_shown:
        return None
    return Wording(Message("lateral.slips-out", slant=found.value), Message("lateral.bring-in-line"))


@rule("seated", rests_on_assumption=True)
def seated(case: Case) -> Iterator[Comparison]:
    """An end that lifts still works, but it rocks, and the figures no longer hold."""
    if not has_flat_ends(case.springs):
        return  # `within_theory` says so
    for column in _bent_columns(case):
        needed = np.where(column.slant > _UNNOTICED_SLANT, column.seating_load, 0.0)[()]
        yield Comparison(column.load, Way.DOWN, scale=case.solid_load, point=column, shown=needed)


@seated.wording
def word_seated(case: Case, found: Comparison) -> Wording | None:
    if found.point is not _worst(seated.compare(case)).point:
        return None
    column = found.point
    figures = {"length": column.length, "load": column.load, "needed": column.seating_load}
    if found.is_shown:
        return Wording(Message("lateral.seated"), None, figures)
    if not column.load:
        return Wording(Message("lateral.unloaded", **figures), Message("lateral.preload-it"), figures)
    return Wording(Message("lateral.lifts", **figures), Message("lateral.more-preload"), figures)


@rule("inner-gap")
def inner_gap(case: Case) -> Iterator[Comparison]:
    """The travel that the bend takes up on its inside, against what the thickest wire leaves to solid.

    Where some coils touch, the theory ends. Where all of them would have to overlap, the seat jams.
    """
    for column in _bent_columns(case):
        left = np.maximum(column.length - case.greatest_solid_length, 0)
        # A coil is as good as closed once it is twisted as it would be at solid.
        closing = np.maximum(column.closing, column.added_load / case.rate)
        by_tilt = np.abs(column.tilt) * column.diameter / 2
        # This bound is passed when the tilt alone, spread over all coils, takes more than there is.
        jams = column.length - case.solid_length + closing - by_tilt
        yield Comparison(closing, Way.UP, jams, scale=case.travel, point=column, shown=left)


@inner_gap.wording
def word_inner_gap(case: Case, found: Comparison) -> Wording | None:
    if found.point is not _worst(inner_gap.compare(case)).point:
        return None
    column = found.point
    figures = {"length": column.length, "closing": found.value, "limit": found.shown}
    if found.is_shown:
        return Wording(Message("lateral.coils-apart", **figures), None, figures)
    advice = Message("lateral.more-travel")
    if found.margin() < 0:
        tilt = abs(math.degrees(column.tilt))
        return Wording(Message("lateral.jams", length=column.length, tilt=tilt), advice, figures)
    return Wording(Message("lateral.coils-touch", **figures), advice, figures)


@rule("off-axis", rests_on_assumption=True)
def bow_in_guide(case: Case) -> Iterator[Comparison]:
    """The theory is for a spring that touches nothing between its seats."""
    bows = [column.bow for column in _bent_columns(case)]
    if bows and (case.required.hole_diameter or case.required.rod_diameter):
        room = np.maximum(guide_clearance(case), 0) / 2
        yield Comparison(reduce(np.maximum, bows), Way.UP, scale=case.body_diameter, shown=room)


@bow_in_guide.wording
def word_bow_in_guide(case: Case, found: Comparison) -> Wording | None:
    if found.is_shown:
        return None
    keys = [key for key in ("hole_diameter", "rod_diameter") if getattr(case.required, key)]
    statement = Message("lateral.in-guide", bow=found.value, room=found.shown)
    return Wording(statement, Message("lateral.short-guide", keys=keys))


def _worst(found: Iterable[Comparison]) -> Comparison:
    """Returns the one comparison of a rule that is worded: the gravest error, or else the nearest miss."""
    return min(found, key=lambda one: (min(one.margin(), 0.0), one.proof_margin))
