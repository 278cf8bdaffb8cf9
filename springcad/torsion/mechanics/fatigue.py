"""The bending stresses that a wire endures for a life: Gerber's curve through a cycle from zero."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import ROUNDING, Real, Truth
from springcad.core.messages import Message, sentences
from springcad.wire.fatigue import life
from springcad.wire.fatigue.goodman import Goodman
from springcad.wire.limits import STATIC_CYCLES
from springcad.wire.materials import Family, Material
from springcad.wire.standards import Method

LIVES = (1e5, 1e6, 1e7)
THICKEST_WIRE = 10.0  # mm; the figures know no size effect, and fatigue tests of thick wire show one
# The peak of a cycle from zero for each life, with its curvature factor, in % of the tensile strength.
# Shigley's table 10-10 has music wire and type 302 up to a million cycles. The rest is ODOP's.
_STEEL = (51.0, 47.0, 45.0)
_OTHER_METALS = (50.0, 45.0, 40.0)
_TABLED = {"music-wire": (53.0, 50.0, 45.0), "stainless-302": (53.0, 50.0, 40.0)}
_PEENED = (62.0, 60.0)
_LAST_TABLED_LIFE = 1e6
_CURVE_POINTS = 21


class GerberCurve(NamedTuple):
    """The limit through the peak `from_zero` of a cycle that starts without stress, in MPa."""

    from_zero: Real
    strength: Real

    @property
    def endurance(self) -> Real:
        """The amplitude that is endured about a mean of zero."""
        half = self.from_zero / 2
        return half / (1 - (half / self.strength) ** 2)

    def usage(self, lower: Real, upper: Real) -> Real:
        """Returns the inverse of the factor by which both stresses may grow."""
        of_amplitude = (upper - lower) / 2 / self.endurance
        of_mean = (upper + lower) / 2 / self.strength
        return (of_amplitude + np.sqrt(of_amplitude**2 + 4 * of_mean**2)) / 2

    def allowed(self, lower: float) -> float:
        """Returns the highest upper stress that goes with a lower one."""
        strength = float(self.strength)
        reach = strength**2 / (2 * float(self.endurance))
        mean = math.sqrt(max(reach**2 + 2 * reach * lower + strength**2, 0.0)) - reach
        return 2 * mean - lower

    def diagram(self, lower: float, upper: float, cycles: float | None, source: Message) -> Goodman:
        along = np.linspace(min(lower, 0.0), float(self.strength), _CURVE_POINTS).tolist()
        corners = tuple((stress, self.allowed(stress)) for stress in along)
        factor = 1 / float(self.usage(lower, upper))
        return Goodman(corners, lower, upper, self.allowed(lower), factor, cycles, str(source))


@dataclass(frozen=True)
class BendingFatigue:
    """What is known of wire of a `diameter` (mm) and a tensile `strength` (MPa)."""

    material: Material
    peened: Truth
    diameter: Real
    strength: Real

    @property
    def percents(self) -> tuple[float, ...]:
        """For each of `LIVES`, not peened. A wire that has no fatigue data in torsion has none here."""
        traits = self.material.traits
        is_tested = traits.fatigue_percent or traits.fatigue_diagram or traits.fatigue_like
        if not is_tested or traits.hot_coiled:
            return ()
        if self.is_tabled:
            return _TABLED[self.material.base or ""]
        if self.material.family in (Family.CARBON_STEEL, Family.ALLOY_STEEL):
            return _STEEL
        return _OTHER_METALS

    @property
    def is_tabled(self) -> bool:
        """Whether the handbook has figures for this very wire. Only those say what peening gains."""
        return self.material.base in _TABLED

    def curve(self, cycles: float | None, static_limit: Real) -> GerberCurve:
        """Returns the curve for a life, which is NaN without data. A short life nears `static_limit`."""
        if not self.percents:
            return GerberCurve(np.nan, self.strength)
        decades = math.log10(cycles or LIVES[-1])
        percent: Real = float(np.interp(decades, np.log10(LIVES), self.percents))
        if self.is_tabled:
            peened = np.interp(decades, np.log10(LIVES), (*_PEENED, self.percents[-1]))
            percent = np.where(self.peened, peened, percent)[()]
        peak = np.where(self.diameter <= THICKEST_WIRE * ROUNDING, self.strength * percent / 100, np.nan)[()]
        start = np.maximum(static_limit, peak)  # a shorter life never allows less
        return GerberCurve(start * (peak / start) ** life.share_of_bridge(cycles), self.strength)

    def source(self, cycles: float | None, method: Method) -> Message:
        """Returns the sentences that say where the curve for a life comes from."""
        is_published = self.is_tabled and cycles is not None and cycles <= _LAST_TABLED_LIFE
        if is_published and not self.peened:
            parts = [Message("torsion-strength.from-shigley")]
        elif is_published:
            parts = [Message("torsion-strength.from-shigley-peened")]
        else:
            parts = [Message("torsion-strength.from-odop")]
        if method is Method.EN:
            parts.append(Message("torsion-strength.borrowed"))
        if life.share_of_bridge(cycles) < 1:
            parts.append(Message("fatigue.source-bridge", static=STATIC_CYCLES, first=LIVES[0]))
        return sentences(*parts)
