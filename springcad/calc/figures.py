"""A spring's figures: rate, lengths, loads, stresses and mass."""

from functools import cached_property
from typing import Any

import numpy as np

from springcad.calc import formulas
from springcad.calc.load_curve import LoadCurve
from springcad.model.spring import Spring

_FINAL_TRAVEL = 0.01


class Figures:
    """What `analyze` returns, in mm, N, MPa and kg. A figure that has no data behind it is None."""

    def __init__(self, spring: Spring) -> None:
        self.spring = spring
        self._curve = LoadCurve(spring)

    @property
    def index(self) -> float:
        """Mean diameter over the wire's radial size; of the smallest coil if they differ."""
        return min(self.spring._diameters) / self.spring._wire.width

    @property
    def rate(self) -> float:
        """The initial rate."""
        return self._curve.rate

    @property
    def final_rate(self) -> float:
        """The rate over the last 1 % of the travel; a cone's very last rate is unbounded."""
        if self.linear_limit_load is None:
            return self.rate
        last = _FINAL_TRAVEL * (self.spring.free_length - self.solid_length)
        return (self.solid_load - self._curve.load_at(self.solid_length + last)) / last

    @property
    def linear_limit_load(self) -> float | None:
        """The load at which the first coil closes and the curve starts to bend; None if it is straight."""
        first = float(self._curve.loads[1])
        return first if first < self.solid_load * (1 - 1e-9) else None

    @property
    def linear_limit_length(self) -> float | None:
        return None if self.linear_limit_load is None else self._curve.length_at(self.linear_limit_load)

    @property
    def pitch(self) -> float:
        """The free pitch of the active coils; with pitch zones, of the run that takes up the rest."""
        coils = self.spring._coils
        return float(coils.free_pitch[np.isnan(coils.fixed_pitch)].min())

    @property
    def lead_angle(self) -> float:
        """The steepest lead angle when free, in degrees."""
        coils = self.spring._coils
        return float(np.degrees(np.arctan(coils.free_pitch / (np.pi * coils.diameter)).max()))

    @property
    def solid_length(self) -> float:
        return self._curve.solid_length

    @property
    def solid_load(self) -> float:
        return self._curve.solid_load

    @property
    def solid_stress(self) -> float:
        return self.stress_at(self.solid_load)

    @property
    def wahl_factor(self) -> float | None:
        """At `index`. None for rectangular wire, to which it does not apply."""
        return formulas.wahl_factor(self.index) if self.spring._wire.is_round else None

    @property
    def allowable_stress(self) -> float | None:
        """The stress up to which the spring takes no set."""
        strength = self.spring.tensile_strength
        return None if strength is None else strength * self.spring.material.allowable_fraction

    @cached_property
    def wire_length(self) -> float:
        spring, coils = self.spring, self.spring._coils
        spiral = np.abs(np.diff(coils.diameter)).sum() / (2 * spring.active_coils)
        length = coils.turns @ np.sqrt((np.pi * coils.diameter) ** 2 + coils.free_pitch**2 + spiral**2)
        for ends, end in ((spring.ends, 0), (spring.top_ends, -1)):
            pitch = spring._wire.thickness if ends.closed else coils.free_pitch[end]
            length += ends.inactive_coils * np.hypot(np.pi * coils.diameter[end], pitch)
        return float(length)

    @property
    def mass(self) -> float | None:
        """Of the wire as coiled, as makers list it. Grinding takes off up to a third of a coil an end."""
        density = self.spring.material.density
        return None if density is None else density * 1e-9 * self.spring._wire.area * self.wire_length

    @property
    def diameter_growth(self) -> float:
        """How much the greatest outside diameter grows from free to solid."""
        coils = self.spring._coils
        grown = coils.diameter + formulas.diameter_growth(coils.diameter, coils.free_pitch, coils.solid_pitch)
        return float(grown.max() - coils.diameter.max())

    def load_at(self, length: float | str) -> float:
        return self._curve.load_at(self._curve.reachable_length(length))

    def length_at(self, load: float | str) -> float:
        return self._curve.length_at(self._curve.reachable_load(load))

    def stress_at(self, load: float | str) -> float:
        """The peak shear stress under a load."""
        return float(self._stresses(load).max())

    def peak_stress_at(self, load: float | str) -> tuple[float, float]:
        """Where the stress peaks: turns from the bottom tip, and the mean diameter there."""
        coils, stretch = self.spring._coils, self._stresses(load).argmax()
        return float(self.spring.ends.inactive_coils + coils.position[stretch]), float(
            coils.diameter[stretch]
        )

    def load_curve(self) -> list[tuple[float, float]]:
        """(length, load) from free to solid, to be joined by straight lines."""
        loads = np.unique(self._curve.loads)
        return [(self._curve.length_at(load), float(load)) for load in loads]

    def to_dict(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("rate", "solid_length")}

    def _stresses(self, load: Any) -> Any:
        return self._curve.peak_stress * self._curve.carried(self._curve.reachable_load(load))


def analyze(spring: Spring) -> Figures:
    """The figures of a spring.

    >>> figures = analyze(Spring(wire_diameter=2, mean_diameter=20, active_coils=8, free_length=50))
    >>> round(figures.rate, 2), figures.solid_length
    (2.48, 20.0)
    """
    return Figures(spring)
