"""Goodman diagrams: the highest stress that a wire endures, against the lowest stress of the cycle."""

import csv
import math
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array, Real
from springcad.core.messages import Message
from springcad.mechanics.limits import ROUNDING
from springcad.model.materials import Material
from springcad.model.requirements import Method

_TABLE_LIVES = (1e5, 1e6, 1e7)  # of a material's `fatigue_percent`
_STATIC_LIFE = 10.0  # at which ODOP joins that table to the static limit
_SHEAR_ULTIMATE = 0.67  # of the tensile strength (Shigley)
# Amplitude and mean that steel wire endures without limit, in MPa, by peening (Zimmerli, in Shigley).
_ZIMMERLI = {False: (241.0, 379.0), True: (398.0, 534.0)}
_THICKEST_ZIMMERLI = 10.0


class Goodman(NamedTuple):
    """`limit_line` has corners (lower stress, allowed upper stress). The other stresses are the duty's.

    `safety_factor` is how many times both stresses may grow. `cycles` is None for an unlimited life.
    """

    limit_line: tuple[tuple[float, float], ...]
    lower_stress: float
    upper_stress: float
    allowed_upper_stress: float
    safety_factor: float
    cycles: float | None
    source: str


class GoodmanLine(NamedTuple):
    """The allowed upper stress rises from `at_zero` by `slope` up to `cap`, in MPa. NaN beyond the data."""

    at_zero: Real
    slope: Real
    cap: Real
    source: Message

    def allowed(self, lower: Real) -> Real:
        return np.minimum(self.at_zero + self.slope * lower, self.cap)

    def usage(self, lower: Real, upper: Real) -> Array:
        """The inverse of the safety factor."""
        return np.maximum((upper - self.slope * lower) / self.at_zero, upper / self.cap)

    def diagram(self, lower: float, upper: float, cycles: float | None) -> Goodman:
        at_zero, cap = float(self.at_zero), float(self.cap)
        knee = (cap - at_zero) / float(self.slope)
        line = ((0.0, at_zero), *([] if math.isclose(knee, cap) else [(knee, cap)]), (cap, cap))
        allowed, factor = float(self.allowed(lower)), 1 / float(self.usage(lower, upper))
        return Goodman(line, lower, upper, allowed, factor, cycles, str(self.source))


@dataclass(frozen=True)
class FatigueData:
    """What a method knows of wire of a `diameter` (mm) and a tensile `strength` (MPa)."""

    material: Material
    method: Method
    peened: bool
    diameter: Real
    strength: Real

    @cached_property
    def lives(self) -> list[float]:
        """For which there are lines, rising."""
        if self.method is Method.SMI:
            return list(_TABLE_LIVES) if self.material.traits.fatigue_percent else []
        return sorted({life for _, life in self._diagrams})

    @property
    def is_unconfirmed(self) -> bool:
        trait = "fatigue_percent" if self.method is Method.SMI else "fatigue_diagram"
        return trait in self.material.traits.unconfirmed

    def ends_before(self, cycles: float | None) -> bool:
        """Whether a life is longer than the data reach. Only steel is known to have an endurance limit."""
        thin = self.method is Method.EN or bool(np.all(self.diameter < _THICKEST_ZIMMERLI))
        return (cycles or math.inf) > self.lives[-1] and not (
            self.material.traits.has_endurance_limit and thin
        )

    def line(self, cycles: float | None) -> GoodmanLine:
        """For a life, or an unlimited one. There must be `lives`."""
        return self._table_line(cycles or math.inf) if self.method is Method.SMI else self._en_line(cycles)

    def life(self, lower: float, upper: float) -> float | None:
        """Cycles between two stresses, with no reserve, and at most the longest life that the data cover.

        Its logarithm is linear in the stress between the lines (ODOP). None above the shortest life's line.
        """
        lines = {life: self.line(life) for life in self.lives}
        if self.method is Method.SMI:
            static = self._line_from(self.material.allowable_fraction * self.strength, lines[1e5].source)
            if static.at_zero > lines[1e5].at_zero:
                lines = {_STATIC_LIFE: static} | lines
        allowed = [float(line.allowed(lower)) for line in lines.values()]
        if not upper <= allowed[0]:
            return None
        if upper <= allowed[-1]:
            return self.lives[-1]
        return float(10 ** np.interp(upper, allowed[::-1], np.log10(list(lines))[::-1]))

    def _table_line(self, cycles: float) -> GoodmanLine:
        traits = self.material.traits
        unpeened, peened = traits.fatigue_percent
        percent = np.interp(math.log10(cycles), np.log10(_TABLE_LIVES), peened if self.peened else unpeened)
        at_zero, thin = self.strength * percent / 100, self.diameter < _THICKEST_ZIMMERLI
        if cycles <= _TABLE_LIVES[-1] or not (traits.has_endurance_limit and np.any(thin)):
            return self._line_from(at_zero, Message("fatigue.source-odop"))
        (amplitude, mean), ultimate = _ZIMMERLI[self.peened], _SHEAR_ULTIMATE * self.strength
        # Where his point lies on the line through it and the ultimate, a cycle from zero peaks here.
        endless = 2 * amplitude * ultimate / np.maximum(ultimate - mean + amplitude, 1e-9)
        at_zero = np.where(thin, np.minimum(at_zero, endless), at_zero)
        return self._line_from(at_zero, Message("fatigue.source-zimmerli"))

    def _line_from(self, at_zero: Real, source: Message) -> GoodmanLine:
        ultimate = _SHEAR_ULTIMATE * self.strength
        return GoodmanLine(at_zero, 1 - at_zero / ultimate, ultimate, source)

    @cached_property
    def _diagrams(self) -> list[tuple[bool, float]]:
        """Peening and life of those that may serve, the nearest first. Unpeened errs on the safe side."""
        found = _en_diagrams().get(self.material.traits.fatigue_diagram or "", {})
        return [key for peened in (self.peened, False) for key in sorted(found) if key[0] == peened]

    def _en_line(self, cycles: float | None) -> GoodmanLine:
        wanted = min(cycles or math.inf, self.lives[-1])
        peened, life = next(key for key in self._diagrams if key[1] >= wanted)
        sizes, *columns = _en_diagrams()[self.material.traits.fatigue_diagram or ""][peened, life].T
        at_zero, cap, knee = (np.interp(self.diameter / ROUNDING, sizes, c, right=np.nan) for c in columns)
        if self.is_unconfirmed:
            source = Message("fatigue.source-catalogue")
        elif peened == self.peened:
            source = Message("fatigue.source-en", cycles=life)
        else:
            source = Message("fatigue.source-en-unpeened", cycles=life)
        return GoodmanLine(at_zero, (cap - at_zero) / knee, cap, source)


@cache
def _en_diagrams() -> dict[str, dict[tuple[bool, float], Array]]:
    """By name, peening and life: rows of wire diameter, upper stress at zero, cap, and lower stress there."""
    diagrams: dict[str, dict[tuple[bool, float], Array]] = {}
    with (Path(__file__).parent / "data" / "en13906_goodman.csv").open(encoding="utf-8", newline="") as file:
        for name, peened, cycles, *figures in list(csv.reader(file))[1:]:
            lines, key = diagrams.setdefault(name, {}), (peened == "yes", float(cycles))
            lines[key] = np.vstack([lines.get(key, np.empty((0, 4))), np.array(figures, dtype=float)])
    return diagrams
