"""The result of a check, as plain data in mm, N and MPa."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from springcad.core.findings import Finding, Level
from springcad.core.plain import plain_value
from springcad.mechanics.fatigue import Goodman
from springcad.mechanics.figures import Figures
from springcad.mechanics.tolerances import Tolerances
from springcad.model.requirements import Load, Requirements
from springcad.model.spring import Spring


class WorkingPoint(NamedTuple):
    """The load that the spring really gives at a length where it works.

    `tolerance` is the one asked for, or else the makers'. `required` is the entry of `loads` behind the
    point, if any. A point that the spring cannot reach is moved to the free or the solid length.
    """

    length: float
    load: float
    tolerance: float | None
    stress: float
    required: Load | None = None


@dataclass(frozen=True)
class Report:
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

    @property
    def ok(self) -> bool:
        """Whether every requirement is met."""
        return all(finding.level is not Level.ERROR for finding in self.findings)

    @property
    def stress_margin(self) -> float | None:
        """The allowable stress as coiled over that at the largest working load, or at solid without one."""
        allowable = self.figures.allowable_stress
        stress = max((point.stress for point in self.working_points), default=0) or self.figures.solid_stress
        return None if allowable is None else allowable / stress

    def to_dict(self) -> dict[str, Any]:
        """What `springcad check --json` prints."""
        return {
            "ok": self.ok,
            "spring": self.spring.to_dict(),
            "requirements": self.requirements.to_dict(),
            **self.figures.to_dict(),
            "stress_margin": plain_value(self.stress_margin),
            "working_points": [_with_nulls(point) for point in self.working_points],
            "tolerances": _with_nulls(self.tolerances),
            "goodman": self.goodman and _with_nulls(self.goodman),
            "findings": [finding.to_dict() for finding in self.findings],
        }


def _with_nulls(record: Any) -> dict[str, Any]:
    return {name: plain_value(value) for name, value in record._asdict().items()}
