"""The result of checking a torsion spring, as plain data in mm, N, N mm, MPa and degrees."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from springcad.checks.findings import Finding, Judged, Level
from springcad.core.figures import known
from springcad.core.plain import Json, plain_value
from springcad.torsion.keys.requirements import TorsionRequirements
from springcad.torsion.keys.torques import Torque
from springcad.torsion.mechanics.fatigue import LIVES
from springcad.torsion.mechanics.figures import TorsionFigures
from springcad.torsion.mechanics.tolerances import TorsionTolerances
from springcad.torsion.path.legs import TURN
from springcad.torsion.rules import fit, loads
from springcad.torsion.rules.case import Case, Point
from springcad.torsion.spring import TorsionSpring, as_spring
from springcad.wire.fatigue.goodman import Goodman


class TorsionPoint(NamedTuple):
    """What the spring really gives and measures at an angle where it works.

    `tolerance` is the one that the verdict used: that asked for, or else the makers'. `leg_angle` is what is
    left of the free angle. `required` is the entry of `torques` behind the point, if any.
    """

    angle: float
    torque: float
    tolerance: float | None
    stress: float
    bend_stress: float | None
    inside_diameter: float
    body_length: float
    leg_angle: float
    leg_force: float | None
    top_leg_force: float | None
    required: Torque | None = None

    @property
    def torque_range(self) -> tuple[float, float]:
        """The least and the greatest torque of springs that are made within the tolerance."""
        tolerance = self.tolerance if self.tolerance and self.torque else 0.0
        return self.torque - tolerance, self.torque + tolerance


@dataclass(frozen=True)
class TorsionReport(Judged):
    """`working_points` run from the least angle to the greatest, and `findings` from errors to notes.

    `tolerances` are those that makers hold; the ones asked for are in `requirements`. `goodman` is None
    without a duty cycle or without fatigue data.
    """

    spring: TorsionSpring
    requirements: TorsionRequirements
    figures: TorsionFigures
    findings: tuple[Finding, ...]
    working_points: tuple[TorsionPoint, ...]
    tolerances: TorsionTolerances
    goodman: Goodman | None
    case: Case = field(compare=False)  # the numbers that the rules compared, for the package's own use

    def __repr__(self) -> str:
        return self._summary_of(self.spring)

    @property
    def stress_margin(self) -> float | None:
        """The limit over the stress, in the body or in a bend, whichever is less. None without a torque."""
        if not self.case.is_loaded:
            return None
        return known(self.case.stress_margin)

    @property
    def suggested_arbor(self) -> float | None:
        """The thickest arbor to advise for the greatest working angle. None without a torque."""
        diameter = float(fit.suggested_arbor(self.case))
        return diameter if self.case.is_loaded and diameter > 0 else None

    @property
    def life(self) -> float | None:
        """Estimated cycles with no reserve, up to the longest life in the data; None without data."""
        return self.case.life

    @property
    def life_is_lower_bound(self) -> bool:
        """Whether the spring outlasts the data."""
        return self.life == LIVES[-1]

    @property
    def energy(self) -> float:
        """The work between the working angles, in J."""
        least, most = (float(angle) for angle in self.case.cycle)
        return abs(most**2 - least**2) / 2 * self.figures.rate * math.pi / 180 / 1000

    def meets(self, point: TorsionPoint) -> bool | None:
        """Returns whether the torque that is required at a working point is met; None if none is."""
        if point.required is None:
            return None
        levels = [
            one.level for one in loads.torque.compare(self.case) if one.point.required == point.required
        ]
        return Level.ERROR not in levels

    def to_dict(self) -> Json:
        """Returns what `springcad check --json` prints."""
        own = ("stress_margin", "suggested_arbor", "energy", "life", "life_is_lower_bound")
        return {
            "kind": "torsion",
            "ok": self.ok,
            "verdict": str(self.verdict),
            "unchecked": list(self.unchecked),
            "spring": self.spring.to_dict(),
            "requirements": self.requirements.to_dict(),
            **self.figures.to_dict(),
            **{name: plain_value(getattr(self, name)) for name in own},
            "working_points": [_with_nulls(point, "torque_range") for point in self.working_points],
            "tolerances": _with_nulls(self.tolerances),
            "goodman": self.goodman and _with_nulls(self.goodman),
            "findings": [finding.to_dict() for finding in self.findings],
        }


def working_points(case: Case) -> tuple[TorsionPoint, ...]:
    points: list[TorsionPoint] = []
    for point in case.points:
        if point.required or not any(math.isclose(other.angle, point.angle) for other in points):
            points.append(working_point(case, point))
    return tuple(sorted(points, key=lambda point: point.angle))


def working_point(case: Case, point: Point) -> TorsionPoint:
    return TorsionPoint(
        angle=float(point.angle),
        torque=float(point.torque),
        tolerance=float(point.tolerance) or None,
        stress=float(case.stress_under(float(point.torque))),
        bend_stress=float(case.bend_stress_at(point.torque)) if case.bends else None,
        inside_diameter=float(case.inside_diameter_at(point.angle)),
        body_length=float(case.body_length_at(point.angle)),
        leg_angle=round(as_spring(case.springs).free_angle - float(point.angle), 9) % TURN,
        leg_force=known(case.leg_force_at(point.torque, 0)),
        top_leg_force=known(case.leg_force_at(point.torque, 1)),
        required=point.required,
    )


def _with_nulls(record: TorsionPoint | TorsionTolerances | Goodman, *more: str) -> Json:
    return {name: plain_value(getattr(record, name)) for name in (*record._fields, *more)}
