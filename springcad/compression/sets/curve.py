"""The load curve of a set. Nested springs add their loads, and springs in series their travels."""

from typing import NamedTuple

import numpy as np

from springcad.compression.mechanics.response import Response
from springcad.compression.sets.spring_set import SpringSet
from springcad.core.arrays import ROUNDING, Real


class Knee(NamedTuple):
    """Where the member of this index starts to bear, or goes solid before the set does."""

    length: float
    load: float
    member: int


class SetCurve:
    """`lengths` and `loads` run from free to solid, and are joined by straight lines."""

    def __init__(self, springs: SpringSet, members: list[Response]) -> None:
        self.springs = springs
        self.members = members
        self.free_length = springs.free_length
        self.solid_length = springs.solid_length
        if springs.is_nested:
            self._nest()
        else:
            self._stack()

    def _nest(self) -> None:
        corners = [
            height + member.curve.length_at(member.curve.loads)
            for member, height in zip(self.members, self.springs.seat_heights, strict=True)
        ]
        within = np.clip(np.concatenate(corners), self.solid_length, self.free_length)
        self.lengths = _distinct(within)[::-1]
        self.loads = np.array([sum(self.member_loads(length)) for length in self.lengths])

    def _stack(self) -> None:
        self.loads = _distinct(np.concatenate([member.curve.loads for member in self.members]))
        self.lengths = np.array([self.springs.length_of(self._lengths_under(load)) for load in self.loads])

    def _lengths_under(self, load: float) -> list[float]:
        return [float(member.curve.length_at(load)) for member in self.members]

    def member_lengths(self, length: float) -> list[float]:
        """Returns each member's own length when the set has this one. One that is not reached stays free."""
        if not self.springs.is_nested:
            return self._lengths_under(float(self.load_at(length)))
        return [
            min(length - height, spring.free_length)
            for spring, height in zip(self.springs.springs, self.springs.seat_heights, strict=True)
        ]

    def member_loads(self, length: float) -> list[float]:
        """Returns the load that twists each member's wire. A solid one passes on the rest by contact."""
        lengths = self.member_lengths(length)
        return [float(member.curve.load_at(at)) for member, at in zip(self.members, lengths, strict=True)]

    def load_at(self, length: Real) -> Real:
        return np.interp(length, self.lengths[::-1], self.loads[::-1])

    def length_at(self, load: Real) -> Real:
        return np.interp(load, self.loads, self.lengths)

    @property
    def solid_load(self) -> float:
        return float(self.loads[-1])

    @property
    def rate(self) -> float:
        """The initial rate: of the members that bear from the start, or of all in a stack."""
        rates = [float(member.rate) for member in self.members]
        if not self.springs.is_nested:
            return 1 / sum(1 / rate for rate in rates)
        late = {knee.member for knee in self.knees}
        return sum(rate for index, rate in enumerate(rates) if index not in late and self._ever_bears(index))

    @property
    def final_rate(self) -> float:
        return float((self.loads[-1] - self.loads[-2]) / (self.lengths[-2] - self.lengths[-1]))

    @property
    def knees(self) -> list[Knee]:
        """The knees, from the longest length to the shortest."""
        knees = []
        for index, member in enumerate(self.members):
            if self.springs.is_nested:
                length = self._bears_from(index)
            else:
                length = float(self.length_at(member.solid_load))
            if self.solid_length * ROUNDING < length < self.free_length / ROUNDING:
                knees.append(Knee(length, float(self.load_at(length)), index))
        return sorted(knees, reverse=True)

    @property
    def linear_limit_load(self) -> float:
        """The load at the first knee, or NaN without one."""
        return self.knees[0].load if self.knees else np.nan

    def energy_at(self, length: float) -> float:
        """Returns the work that it takes to press the set from free to this length, in J."""
        lengths = np.maximum(self.lengths, length)
        loads = np.minimum(self.loads, self.load_at(length))
        return float(-np.diff(lengths) @ (loads[1:] + loads[:-1]) / 2000)

    def _bears_from(self, index: int) -> float:
        return self.springs.springs[index].free_length + self.springs.seat_heights[index]

    def _ever_bears(self, index: int) -> bool:
        return self._bears_from(index) > self.solid_length


def _distinct(values: np.ndarray) -> np.ndarray:
    """Returns the values in rising order, without those that differ only by rounding."""
    rising = np.sort(values)
    is_new = np.diff(rising, prepend=-np.inf) > (ROUNDING - 1) * rising[-1]
    return rising[is_new]
