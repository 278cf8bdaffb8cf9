"""The result of a check, as plain data in mm, N and MPa."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from springcad.checks.findings import Finding, Judged, Level
from springcad.checks.loads import Load
from springcad.compression.keys.requirements import Requirements
from springcad.compression.mechanics.figures import Figures
from springcad.compression.mechanics.tolerances import Tolerances
from springcad.compression.rules.case import Case
from springcad.compression.rules.loads import load, load_in_reach
from springcad.compression.spring import Spring
from springcad.core.plain import Json, plain_value
from springcad.wire.fatigue.lines import Goodman


class WorkingPoint(NamedTuple):
    """The load that the spring really gives at a length where it works.

    `tolerance` is the one that the verdict used: that asked for, or else the makers'. `required` is the entry
    of `loads` behind the point, if any. A point out of reach is moved to the free or the solid length.
    With a shifted or tilted seat, `stress` includes the bend's, and the lateral figures are given if known.
    """

    length: float
    load: float
    tolerance: float | None
    stress: float
    required: Load | None = None
    lateral_load: float | None = None
    lateral_rate: float | None = None

    @property
    def load_range(self) -> tuple[float, float]:
        """The least and the greatest load of springs that are made within the tolerance."""
        tolerance = self.tolerance if self.tolerance and self.load else 0.0
        return max(self.load - tolerance, 0.0), self.load + tolerance

    @property
    def stress_range(self) -> tuple[float, float]:
        least, most = (self.stress * load / (self.load or 1.0) for load in self.load_range)
        return least, most


@dataclass(frozen=True)
class Report(Judged):
    """`working_points` run from the longest to the shortest, and `findings` from errors to notes.

    `tolerances` are those that makers hold; the ones asked for are in `requirements`. `goodman` is None
    without a duty cycle or without fatigue data.
    """

    spring: Spring
    requirements: Requirements
    figures: Figures
    findings: tuple[Finding, ...]
    working_points: tuple[WorkingPoint, ...]
    tolerances: Tolerances
    goodman: Goodman | None

    def __repr__(self) -> str:
        return self._summary_of(self.spring)

    @cached_property
    def case(self) -> Case:
        """The numbers that the rules compared, for the package's own use."""
        response = self.figures.response
        return response if isinstance(response, Case) else Case(self.spring, self.requirements)

    @property
    def stress_margin(self) -> float | None:
        """The stress limit over the stress at the largest working load, or at solid without one."""
        limit = self.figures.stress_limit
        return limit and limit / float(self.case.working_stress or self.figures.solid_stress)

    @property
    def life(self) -> float | None:
        """Estimated cycles with no reserve, up to the longest life in the data; None without data."""
        return self.case.life

    @property
    def life_is_lower_bound(self) -> bool:
        """Whether the spring outlasts the data."""
        return self.life is not None and self.life == self.case.fatigue_data().lives[-1]

    @property
    def energy(self) -> float:
        """The work between the working lengths, or else from free to solid, in J."""
        longer, shorter = (self.figures.curve.energy_at(float(length)) for length in self.case.cycle)
        return shorter - longer

    def meets(self, point: WorkingPoint) -> bool | None:
        """Whether the load that is required at a working point is met; None if none is."""
        found = [one for rule in (load_in_reach, load) for one in rule.compare(self.case)]
        levels = [one.level for one in found if one.point and one.point.required == point.required]
        return None if point.required is None else Level.ERROR not in levels

    def to_dict(self) -> Json:
        """What `springcad check --json` prints."""
        own = ("stress_margin", "energy", "life", "life_is_lower_bound")
        return {
            "kind": "compression",
            "ok": self.ok,
            "verdict": str(self.verdict),
            "unchecked": list(self.unchecked),
            "spring": self.spring.to_dict(),
            "requirements": self.requirements.to_dict(),
            **self.figures.to_dict(),
            **{name: plain_value(getattr(self, name)) for name in own},
            "working_points": [_with_nulls(p, "load_range", "stress_range") for p in self.working_points],
            "tolerances": _with_nulls(self.tolerances),
            "goodman": self.goodman and _with_nulls(self.goodman),
            "findings": [finding.to_dict() for finding in self.findings],
        }


def working_points(case: Case) -> tuple[WorkingPoint, ...]:
    points: list[WorkingPoint] = []
    for _, length, force, tolerance, required in case.points:
        if required or not any(math.isclose(point.length, length) for point in points):
            stress = float(case.stress_at(case.stressing_load_at(length, force)))
            point = WorkingPoint(float(length), float(force), float(tolerance) or None, stress, required)
            points.append(_with_lateral_figures(point, case))
    return tuple(sorted(points, key=lambda point: -point.length))


def _with_lateral_figures(point: WorkingPoint, case: Case) -> WorkingPoint:
    if not case.is_column:
        return point
    column = case.column_at(point.length, point.load)
    if not column.is_stable:
        return point
    return point._replace(lateral_load=float(column.lateral_load), lateral_rate=float(column.lateral_rate))


def _with_nulls(record: WorkingPoint | Tolerances | Goodman, *more: str) -> Json:
    return {name: plain_value(getattr(record, name)) for name in (*record._fields, *more)}
