"""What a rule is. `check` words it, the design search and `match` screen and rank with it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple, TypeVar

import numpy as np

from springcad.core.arrays import Real, Truth
from springcad.core.findings import Finding, Level
from springcad.core.messages import Message
from springcad.mechanics.limits import ROUNDING
from springcad.model.spring import Spring
from springcad.rules.case import Case, Point


class Way(IntEnum):
    UP = 1
    DOWN = -1


class Comparison(NamedTuple):
    """A value against a `limit`, past which it is an error, and an `advised` one, past which it is a warning.

    Each is a number for one spring, or an array for a grid. Either limit may be None.
    """

    value: Real
    worse: Way
    limit: Real | None = None
    advised: Real | None = None
    scale: Real | None = None  # that margins are shares of; by default the limit
    point: Point | None = None
    aim: float = 0.0  # the figure that the value is a miss of

    def margin(self, level: Level = Level.ERROR) -> Real:
        """The share by which the value stays clear of a level: negative if past it, NaN without data."""
        bound = self.advised if level is Level.WARNING and self.advised is not None else self.limit
        if bound is None:
            return np.inf
        clear = bound - self.value if self.worse is Way.UP else self.value - bound
        return clear / (np.abs(bound) + 1e-300 if self.scale is None else self.scale)

    def miss(self, level: Level = Level.ERROR) -> Real:
        """The share by which it is past that level, or else 0."""
        return np.fmax(1 - ROUNDING - self.margin(level), 0)

    def reaches(self, level: Level) -> Truth:
        return self.margin(level) < 1 - ROUNDING

    @property
    def level(self) -> Level:
        if self.reaches(Level.ERROR):
            return Level.ERROR
        return Level.WARNING if self.reaches(Level.WARNING) else Level.INFO


def at_most(value: Real, limit: Real | None = None, advised: Real | None = None) -> Comparison:
    return Comparison(value, Way.UP, limit, advised)


def at_least(value: Real, limit: Real | None = None, advised: Real | None = None) -> Comparison:
    return Comparison(value, Way.DOWN, limit, advised)


class Wording(NamedTuple):
    """The advice is left out where all is well. `figures` add to the value and the limit."""

    statement: Message
    advice: Message | None = None
    figures: Mapping[str, object] = {}
    level: Level | None = None  # in place of the comparison's


Compare = Callable[[Case], Iterable[Comparison]]
Word = Callable[[Case, Comparison], Wording | None]
Note = Callable[[Spring, Case], Iterable[Finding]]
_N = TypeVar("_N", bound=Note)


@dataclass(eq=False)
class Rule:
    """`eased_by` has the way in which each of its requirements must move to make it easier to meet."""

    code: str
    compare: Compare
    can_fail: bool  # whether it ever has a `limit`
    eased_by: Mapping[str, Way]
    word: Word = lambda case, found: None

    def wording(self, word: Word) -> None:
        """Decorates the function that words a comparison of one spring. It may have nothing to say."""
        self.word = word

    def finding(self, case: Case, found: Comparison) -> Finding | None:
        if (words := self.word(case, found)) is None:
            return None
        level = words.level or found.level
        figures = {"actual": found.value, "limit": found.advised if found.limit is None else found.limit}
        advice = None if level is Level.INFO else words.advice
        return Finding.of(self.code, level, words.statement, advice, _floats(figures | dict(words.figures)))

    def findings(self, spring: Spring, case: Case) -> Iterator[Finding]:
        yield from filter(None, (self.finding(case, found) for found in self.compare(case)))


RULES: list[Rule] = []
CHECKS: list[Note] = []  # the findings of rules and notes, in the order in which they are written


def rule(code: str, can_fail: bool = True, **eased_by: Way) -> Callable[[Compare], Rule]:
    """Decorates the function that makes a rule's comparisons, for one spring or a grid alike."""

    def register(compare: Compare) -> Rule:
        RULES.append(Rule(code, compare, can_fail, eased_by))
        CHECKS.append(RULES[-1].findings)
        return RULES[-1]

    return register


def note(findings: _N) -> _N:
    """Decorates a function that has findings on one spring which compare nothing, and are never errors."""
    CHECKS.append(findings)
    return findings


def info(code: str, statement: Message, **figures: object) -> Finding:
    return Finding.of(code, Level.INFO, statement, None, _floats(figures))


def warning(code: str, statement: Message, advice: Message | None = None, **figures: object) -> Finding:
    return Finding.of(code, Level.WARNING, statement, advice, _floats(figures))


def _floats(figures: Mapping[str, object]) -> dict[str, object]:
    return {name: v.item() if isinstance(v, np.generic | np.ndarray) else v for name, v in figures.items()}
