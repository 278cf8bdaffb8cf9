"""The loads and the rate that are required of a spring that works along its axis: pressed or pulled."""

from itertools import pairwise
from typing import NamedTuple, Protocol

from springcad.checks.loads import USUAL_TOLERANCE, LimitRate, Load, share_of_rate
from springcad.core.arrays import Real
from springcad.core.errors import SpringError
from springcad.core.messages import Message


class AxialDuty(Protocol):
    """The keys that the requirements of compression and extension springs have in common."""

    @property
    def loads(self) -> tuple[Load, ...]: ...
    @property
    def stroke(self) -> float | None: ...
    @property
    def rate(self) -> float | None: ...
    @property
    def rate_tolerance(self) -> float | None: ...
    @property
    def min_free_length(self) -> float | None: ...
    @property
    def max_free_length(self) -> float | None: ...


class Point(NamedTuple):
    """A length that is `asked` for, the nearest `length` that the spring can have, and its load there."""

    asked: Real
    length: Real
    load: Real
    tolerance: Real
    required: Load | None = None


def size_of(load: Load, required: AxialDuty) -> float:
    """Returns the force that a load's miss is measured against. A load of 0 borrows the least other one."""
    least = min((other.force for other in required.loads if other.force), default=1e-6)
    return load.force or least


def rate_tolerance(required: AxialDuty) -> float:
    return required.rate_tolerance or USUAL_TOLERANCE * (required.rate or 0.0)


def keys_of_one(required: AxialDuty, count: int) -> dict[str, object]:
    """Returns the keys that differ for one of so many springs side by side."""
    return {
        "quantity": None,
        "loads": [_share_of(load, count) for load in required.loads],
        "rate": required.rate and share_of_rate(required.rate, count),
        "rate_tolerance": required.rate_tolerance and required.rate_tolerance / count,
    }


def _share_of(load: Load, count: int) -> Load:
    return load._replace(force=load.force / count, tolerance=load.tolerance and load.tolerance / count)


def refuse_contradictions(required: AxialDuty) -> None:
    """Raises an error for keys that do not go together."""
    if isinstance(required.rate, LimitRate) and required.rate_tolerance:
        raise SpringError(Message("requirements.limit-and-tolerance"), "rate_tolerance")
    least = required.min_free_length
    most = required.max_free_length
    if least and most and least > most:
        raise SpringError(Message("requirements.swapped", least=least, most=most), "min_free_length")
    forces = [load.force for load in required.loads]
    if required.stroke and not len(forces) == len(set(forces)) == 2:
        raise SpringError(Message("requirements.stroke"), "stroke")


def falling_pair(loads: tuple[Load, ...], place: str, sign: int = 1) -> dict[str, float] | None:
    """Returns the figures of the first two loads that do not rise from one place to the next, if any.

    `place` is "length" or "deflection". `sign` is -1 where the load must rise as that gets less.
    """
    placed = [(getattr(load, place), load.force) for load in loads]
    ordered = sorted((sign * at, force) for at, force in placed if at is not None)
    for (at, force), (next_at, next_force) in pairwise(ordered):
        if next_force <= force or next_at == at:
            return {"force": force, "at": abs(at), "next_force": next_force, "next_at": abs(next_at)}
    return None
