"""A spring's figures: rate, lengths, loads, stresses and mass."""

from functools import cached_property
from typing import Any

import numpy as np

from springcad.core.arrays import Array
from springcad.core.plain import plain_value
from springcad.mechanics import formulas, limits, stability
from springcad.mechanics.load_curve import LoadCurve
from springcad.model.requirements import Method, Requirements, Seating
from springcad.model.section import round_wire
from springcad.model.spring import Spring

_FINAL_TRAVEL = 0.01
_REPORTED = """method seating temperature rate final_rate linear_limit_length linear_limit_load index pitch
lead_angle solid_length solid_load solid_stress wahl_factor allowable_stress min_working_length
buckling_length surge_frequency diameter_growth wire_length mass""".split()  # noqa: SIM905


class Figures:
    """What `analyze` returns, in mm, N, MPa, kg and Hz. A figure that has no data behind it is None."""

    def __init__(self, spring: Spring, requirements: Requirements) -> None:
        self.spring = spring
        self.method = requirements.method or Method.SMI
        self.seating = requirements.seating or Seating.FIXED_FIXED
        self.temperature = requirements.temperature
        self.shear_modulus = spring.shear_modulus * limits.modulus_factor(spring.material, self.temperature)
        self.curve = LoadCurve(spring, self.shear_modulus)
        self._is_dynamic = limits.is_dynamic(requirements)

    @property
    def index(self) -> float:
        """Mean diameter over the wire's radial size; of the smallest coil if they differ."""
        return min(self.spring.diameters) / self.spring.wire.width

    @property
    def rate(self) -> float:
        """The initial rate."""
        return self.curve.rate

    @property
    def final_rate(self) -> float:
        """The rate over the last 1 % of the travel; a cone's very last rate is unbounded."""
        if self.linear_limit_load is None:
            return self.rate
        last = _FINAL_TRAVEL * (self.spring.free_length - self.solid_length)
        return (self.solid_load - self.curve.load_at(self.solid_length + last)) / last

    @property
    def linear_limit_load(self) -> float | None:
        """The load at which the first coil closes and the curve starts to bend; None if it is straight."""
        first = float(self.curve.loads[1])
        return first if first < self.solid_load * (1 - 1e-9) else None

    @property
    def linear_limit_length(self) -> float | None:
        return None if self.linear_limit_load is None else self.curve.length_at(self.linear_limit_load)

    @property
    def pitch(self) -> float:
        """The free pitch of the active coils; with pitch zones, of the run that takes up the rest."""
        coils = self.spring.coils
        return float(coils.free_pitch[np.isnan(coils.fixed_pitch)].min())

    @property
    def lead_angle(self) -> float:
        """The steepest lead angle when free, in degrees."""
        coils = self.spring.coils
        return float(np.degrees(np.arctan(coils.free_pitch / (np.pi * coils.diameter)).max()))

    @property
    def solid_length(self) -> float:
        return self.curve.solid_length

    @property
    def solid_load(self) -> float:
        return self.curve.solid_load

    @cached_property
    def solid_stress(self) -> float:
        return self.stress_at(self.solid_load)

    @property
    def wahl_factor(self) -> float | None:
        """At `index`. None for rectangular wire, to which it does not apply."""
        return round_wire.wahl_factor(self.index) if self.spring.wire.is_round else None

    @property
    def allowable_stress(self) -> float | None:
        """The method's static limit. With SMI, the stress up to which the spring takes no set."""
        strength = self.spring.tensile_strength
        fraction = limits.allowable_fraction(self.spring.material, self.method)
        return None if strength is None or fraction is None else strength * fraction

    @cached_property
    def min_working_length(self) -> float:
        """The solid length and the gaps of EN 13906-1, which has unground ends a little longer."""
        spring, coils = self.spring, self.spring.coils
        gaps = formulas.least_gap(spring.wire.equivalent_diameter, coils.diameter, self._is_dynamic)
        can_touch = (coils.solid_pitch > 0) & (self.curve.closing_load > 0)
        ends = limits.en_end_allowance(spring.ends, spring.top_ends) * spring.wire.thickness
        return self.solid_length + ends + float(coils.turns @ (gaps * can_touch))

    @cached_property
    def buckling_length(self) -> float | None:
        """The length at which the unguided spring buckles, which may be below solid; None if it is stable.

        A shaped spring is taken as a cylinder of its smallest coil, which errs on the safe side.
        """
        spring = self.spring
        ratios = stability.rigidity_ratios(spring.wire, spring.shear_modulus / spring.elastic_modulus)
        deflection = formulas.buckling_deflection(
            spring.free_length, min(spring.diameters), self.seating.coefficient, *ratios
        )
        return spring.free_length - float(deflection) if deflection < spring.free_length else None

    @cached_property
    def surge_frequency(self) -> float | None:
        """The lowest natural frequency before any coil closes; half as much with a free end."""
        spring, coils = self.spring, self.spring.coils
        if spring.material.density is None:
            return None
        turns = coils.turns * (self.curve.closing_load > 0)
        masses = spring.material.density * 1e-9 * spring.wire.area * np.pi * coils.diameter * turns
        free_end = self.seating is Seating.FIXED_FREE
        if len(spring.diameters) > 1:
            return stability.lowest_frequency(turns * self.curve.compliance, masses, free_end)
        return formulas.surge_frequency(self.rate, float(masses.sum())) / (2 if free_end else 1)

    @cached_property
    def wire_length(self) -> float:
        spring, coils = self.spring, self.spring.coils
        spiral = np.abs(np.diff(coils.diameter)).sum() / (2 * spring.active_coils)
        length = coils.turns @ np.sqrt((np.pi * coils.diameter) ** 2 + coils.free_pitch**2 + spiral**2)
        for ends, end in ((spring.ends, 0), (spring.top_ends, -1)):
            pitch = spring.wire.thickness if ends.closed else coils.free_pitch[end]
            length += ends.inactive_coils * np.hypot(np.pi * coils.diameter[end], pitch)
        return float(length)

    @property
    def mass(self) -> float | None:
        """Of the wire as coiled, as makers list it. Grinding takes off up to a third of a coil an end."""
        density = self.spring.material.density
        return None if density is None else density * 1e-9 * self.spring.wire.area * self.wire_length

    @cached_property
    def diameter_growth(self) -> float:
        """How much the greatest outside diameter grows from free to solid."""
        spring, coils = self.spring, self.spring.coils
        if self.method is Method.EN and spring.wire.is_round:
            wire = spring.wire.width
            ends = 2 * limits.en_end_allowance(spring.ends, spring.top_ends) * wire / spring.active_coils
            growth = np.maximum(formulas.en_diameter_growth(coils.diameter, wire, coils.free_pitch + ends), 0)
        else:
            growth = formulas.diameter_growth(coils.diameter, coils.free_pitch, coils.solid_pitch)
        return float((coils.diameter + growth).max() - coils.diameter.max())

    def load_at(self, length: float | str) -> float:
        return self.curve.load_at(self.curve.reachable_length(length))

    def length_at(self, load: float | str) -> float:
        return self.curve.length_at(self.curve.reachable_load(load))

    def stress_at(self, load: float | str) -> float:
        """The static shear stress under a load: with SMI the peak, with EN 13906-1 uncorrected."""
        return float(self._stresses(load).max())

    def peak_stress_at(self, load: float | str) -> tuple[float, float]:
        """Where the stress peaks: turns from the bottom tip, and the mean diameter there."""
        coils, stretch = self.spring.coils, self._stresses(load).argmax()
        return float(self.spring.ends.inactive_coils + coils.position[stretch]), float(
            coils.diameter[stretch]
        )

    def load_curve(self) -> list[tuple[float, float]]:
        """(length, load) from free to solid, to be joined by straight lines."""
        loads = np.unique(self.curve.loads)
        return [(self.curve.length_at(load), float(load)) for load in loads]

    def to_dict(self) -> dict[str, Any]:
        """The figures that take no argument, in JSON's types."""
        return {name: plain_value(getattr(self, name)) for name in _REPORTED}

    def _stresses(self, load: Any) -> Array:
        per_newton = self.curve.straight_stress if self.method is Method.EN else self.curve.peak_stress
        return per_newton * self.curve.carried(self.curve.reachable_load(load))

    def _fatigue_stresses(self, load: float) -> Array:
        """Of every stretch, with the method's own correction for curvature."""
        curve, wire = self.curve, self.spring.wire
        if self.method is Method.EN and wire.is_round:
            factor = round_wire.bergstraesser_factor(self.spring.coils.diameter / wire.width)
            return curve.straight_stress * factor * curve.carried(load)
        return curve.peak_stress * curve.carried(load)


def analyze(
    spring: Spring,
    *,
    method: str | None = None,
    seating: str | None = None,
    temperature: float | str | None = None,
) -> Figures:
    """The figures of a spring. The options are the keys of `[requirements]` of the same names.

    >>> figures = analyze(Spring(wire_diameter=2, mean_diameter=20, active_coils=8, free_length=50))
    >>> round(figures.rate, 2), figures.solid_length
    (2.48, 20.0)
    """
    return Figures(spring, Requirements(method=method, seating=seating, temperature=temperature))
