"""What a check has to say about a spring."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from springcad.core.messages import Message, sentences
from springcad.core.plain import Json, plain_value


class Level(StrEnum):
    """An error is a requirement that is not met. A warning is for what is possible but unwise."""

    INFO = "info"
    WARNING = "warning"
    ERROR = "error"


class Verdict(StrEnum):
    """A spring has passed when each of its duties was shown to be met. It is unproven if one is unchecked."""

    PASSED = "passed"
    UNPROVEN = "unproven"
    FAILED = "failed"


class _WordedWhenRead:
    def __get__(self, finding: "Finding | None", owner: type) -> str:
        if finding is None:
            raise AttributeError  # tells the dataclass that the field has no default
        return str(sentences(finding.statement, finding.advice))

    def __set__(self, finding: "Finding", value: Message | str) -> None:
        vars(finding).update(_statement=value, _advice=None)


@dataclass(frozen=True)
class Finding:
    """`code` is stable and names the subject. `figures` are the message's numbers, in mm, N and MPa.

    A warning that is `unchecked` is about a duty that was shown neither to be met nor to be missed.
    """

    code: str
    level: Level
    message: _WordedWhenRead = _WordedWhenRead()
    figures: Json = field(default_factory=dict)
    unchecked: bool = False

    @classmethod
    def of(
        cls,
        code: str,
        level: Level,
        statement: Message,
        advice: Message | None = None,
        figures: Mapping[str, object] | None = None,
        unchecked: bool = False,
    ) -> "Finding":
        """Returns a finding of what was found, and apart from it what to change, which is no use for a stock
        spring.
        """
        finding = cls(code, level, statement, dict(figures or {}), unchecked)
        vars(finding)["_advice"] = advice
        return finding

    @property
    def statement(self) -> Message | str:
        return vars(self)["_statement"]

    @property
    def advice(self) -> Message | None:
        return vars(self)["_advice"]

    def to_dict(self) -> Json:
        names = ("code", "level", "message", "figures", "unchecked")
        return plain_value({name: getattr(self, name) for name in names})


def unchecked_codes(findings: Iterable[Finding]) -> tuple[str, ...]:
    """Returns the codes of the duties that could not be judged, each once."""
    return tuple(dict.fromkeys(finding.code for finding in findings if finding.unchecked))


def verdict_on(findings: Iterable[Finding]) -> Verdict:
    """Returns the verdict that follows from all of a spring's findings."""
    verdict = Verdict.PASSED
    for finding in findings:
        if finding.level is Level.ERROR:
            return Verdict.FAILED
        if finding.unchecked:
            verdict = Verdict.UNPROVEN
    return verdict


class Judged:
    """What follows from the findings of a report, whatever its kind of spring."""

    findings: tuple[Finding, ...]

    @property
    def ok(self) -> bool:
        """Whether no requirement is missed. Some may be unchecked: `verdict` tells."""
        return self.verdict is not Verdict.FAILED

    @property
    def verdict(self) -> Verdict:
        """It is "passed" if every duty was shown to be met, "failed" if one is missed, or else "unproven"."""
        return verdict_on(self.findings)

    @property
    def unchecked(self) -> tuple[str, ...]:
        """The codes of the duties that could not be judged."""
        return unchecked_codes(self.findings)

    def _summary_of(self, spring: object) -> str:
        """Returns the report in one line: its verdict, its errors and warnings, and its spring."""
        grave = [f"{found.level}: {found.code}" for found in self.findings if found.level is not Level.INFO]
        outcome = ", ".join([self.verdict, *grave])
        return f"<{type(self).__name__} {outcome}; {spring!r}>"
