"""A set of compression springs, as the rest of springcad looks it up. To users it is no kind of its own."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from springcad.compression.keys.requirements import Requirements
from springcad.compression.kind import KIND as COMPRESSION
from springcad.compression.sets import keys as set_keys
from springcad.compression.sets.spring_set import MEMBER_KEYS, SpringSet
from springcad.core.keys import Given, by_name
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.core.storage.text import AnyPath
from springcad.kind import Curves, Details, Kind

if TYPE_CHECKING:
    from springcad.compression.sets.report import SetFigures, SetReport
    from springcad.geometry.assembly import Assembly


class Sets(Kind):
    name = "set"
    spring_class = COMPRESSION.spring_class
    requirements_class = Requirements
    spring_keys = set_keys.SET_KEYS
    nested_keys = COMPRESSION.nested_keys
    member_keys = MEMBER_KEYS
    common_keys = COMPRESSION.common_keys
    check_keys = by_name(*(COMPRESSION.check_keys[name] for name in ("length", "load")))
    state_keys = by_name(
        *(COMPRESSION.state_keys[name] for name in ("length", "load", "solid", "closed_gap"))
    )

    def is_complete(self, keys: Given, requirements: Requirements) -> bool:
        return set_keys.is_complete(keys)

    def given_spring(self, keys: Given, requirements: Requirements) -> SpringSet:
        return set_keys.given_set(keys)

    def describing_requirements(self, spring: SpringSet) -> set[str]:
        return set()

    def override(self, keys: Given, changes: Given) -> Json:
        return set_keys.override_all(keys, changes)

    def analyze(self, spring: SpringSet, **conditions: Any) -> "SetFigures":
        from springcad.compression.sets.report import analyze_set

        return analyze_set(getattr(spring, "spring", spring), **conditions)

    def check(self, spring: SpringSet, requirements: Requirements) -> "SetReport":
        from springcad.compression.sets.report import check_set

        return check_set(getattr(spring, "spring", spring), requirements)

    def design(self, requirements: Requirements, **typed_keys: Any) -> "list[SetReport]":
        from springcad.compression.sets.designing import design_set

        return design_set(requirements, **typed_keys)

    def pose(self, subject: Any, *, for_print: bool = False, **state: Any) -> "Assembly":
        from springcad.compression.sets.posing import pose_set

        return pose_set(subject, for_print=for_print, **state)

    def details(self, report: "SetReport", name: str | None, options: Given) -> Details:
        from springcad.compression.sets.summary import details

        return details(report, name, options)

    def explain(self, report: "SetReport", options: Given) -> Sequence[Any]:
        from springcad.compression.sets.summary import explain_set

        return explain_set(report)

    def main_figures(self, report: "SetReport") -> Message:
        return COMPRESSION.main_figures(report)  # type: ignore[arg-type]

    def design_cells(self, report: "SetReport") -> list[dict[str, str]]:
        from springcad.compression.sets.summary import design_cells

        return design_cells(report)

    def design_heading(self, report: "SetReport", number: int) -> Message:
        return Message("sets.chosen", number=number, roles=report.spring.roles)

    def write_plot(self, report: "SetReport", path: AnyPath, title: str, curves: Curves) -> None:
        from springcad.compression.sets.sheet import write_plot

        write_plot(report, path, title)

    def write_report(
        self,
        report: "SetReport",
        path: AnyPath,
        name: str | None,
        units: str,
        paper: str | None = None,
        template: AnyPath | None = None,
    ) -> None:
        from springcad.compression.sets.sheet import write_report

        write_report(report, path, name, units, paper, template)


KIND = Sets()
