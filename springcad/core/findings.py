"""What a check has to say about a spring."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from springcad.core.messages import Message, sentences
from springcad.core.plain import Json, plain_value


class Level(StrEnum):
    """An error is a requirement that is not met. A warning is for what is possible but unwise."""

    INFO = "info"
    WARNING = "warning"
    ERROR = "error"


class _WordedWhenRead:
    def __get__(self, finding: "Finding | None", owner: type) -> str:
        if finding is None:
            raise AttributeError  # tells the dataclass that the field has no default
        return str(sentences(finding.statement, finding.advice))

    def __set__(self, finding: "Finding", value: Message | str) -> None:
        vars(finding).update(_statement=value, _advice=None)


@dataclass(frozen=True)
class Finding:
    """`code` is stable and names the subject. `figures` are the message's numbers, in mm, N and MPa."""

    code: str
    level: Level
    message: _WordedWhenRead = _WordedWhenRead()
    figures: Json = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        code: str,
        level: Level,
        statement: Message,
        advice: Message | None = None,
        figures: Mapping[str, object] | None = None,
    ) -> "Finding":
        """What was found, and apart from it what to change, which is no use for a stock spring."""
        finding = cls(code, level, statement, dict(figures or {}))
        vars(finding)["_advice"] = advice
        return finding

    @property
    def statement(self) -> Message | str:
        return vars(self)["_statement"]

    @property
    def advice(self) -> Message | None:
        return vars(self)["_advice"]

    def to_dict(self) -> Json:
        return plain_value({name: getattr(self, name) for name in ("code", "level", "message", "figures")})
