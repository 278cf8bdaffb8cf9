"""What the terminal and the sheet read of a report, whatever its kind of spring."""

from typing import Protocol, TypeVar

from springcad.checks.case import OneSpring
from springcad.checks.duty import Duty
from springcad.checks.findings import Finding, Verdict


class Checked(Protocol):
    """The report on one spring."""

    @property
    def spring(self) -> OneSpring: ...
    @property
    def requirements(self) -> Duty: ...
    @property
    def findings(self) -> tuple[Finding, ...]: ...
    @property
    def verdict(self) -> Verdict: ...
    @property
    def unchecked(self) -> tuple[str, ...]: ...


AnyReport = TypeVar("AnyReport", bound=Checked)
