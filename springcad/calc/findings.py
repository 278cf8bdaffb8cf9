"""What a check has to say about a spring."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from springcad.model.spring import plain_value


class Level(StrEnum):
    """An error is a requirement that is not met. A warning is for what is possible but unwise."""

    INFO = "info"
    WARNING = "warning"
    ERROR = "error"


@dataclass(frozen=True)
class Finding:
    """`code` is stable and names the subject. `figures` are the message's numbers, in mm, N and MPa."""

    code: str
    level: Level
    message: str
    figures: Mapping[str, Any] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        return plain_value(vars(self))
