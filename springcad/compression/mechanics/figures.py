"""A spring's figures: rate, lengths, loads, stresses and mass."""

from functools import cached_property
from typing import overload

import numpy as np

from springcad.compression.keys.requirements import Requirements, Seating
from springcad.compression.mechanics import tolerances
from springcad.compression.mechanics.load_curve import HandbookCurve, LoadCurve, SimulatedCurve
from springcad.compression.mechanics.response import Response
from springcad.compression.spring import Spring, as_spring
from springcad.core.arrays import Array, Real
from springcad.core.figures import Figure, Several, Typed, each, known
from springcad.core.plain import Json, plain_value
from springcad.wire.coil import round_wire

_FINAL_TRAVEL = 0.01
_REPORTED = (
    "method",
    "seating",
    "judged_seating",
    "temperature",
    "rate",
    "final_rate",
    "linear_limit_length",
    "linear_limit_load",
    "index",
    "pitch",
    "lead_angle",
    "solid_length",
    "solid_load",
    "solid_stress",
    "wahl_factor",
    "allowable_stress",
    "stress_limit",
    "min_working_length",
    "buckling_length",
    "judged_buckling_length",
    "surge_frequency",
    "diameter_growth",
    "wire_length",
    "mass",
)


class Figures:
    """What `analyze` returns, in mm, N, MPa, kg and Hz. A figure that has no data behind it is None."""

    index = Figure[float]("Mean diameter over the wire's radial size; of the smallest coil if they differ.")
    rate = Figure[float]("The initial rate.")
    shear_modulus = Figure[float]("At the working temperature.")
    lead_angle = Figure[float]("The steepest lead angle when free, in degrees.")
    solid_length = Figure[float]("With all coils closed, and nominal wire.")
    solid_load = Figure[float]("The load at the solid length.")
    solid_stress = Figure[float]("The stress at the solid length.")
    allowable_stress = Figure[float | None]("The method's static limit, without presetting.")
    stress_limit = Figure[float | None]("The static limit that applies: higher if the spring is preset.")
    length_at_allowable_stress = Figure[float | None]("None if the spring is solid first.")
    min_working_length = Figure[float]("The solid length and the gaps that EN 13906-1 wants between coils.")
    surge_frequency = Figure[float | None]("The lowest natural frequency; half as much with a free end.")
    wire_length = Figure[float]("As coiled, before grinding.")
    mass = Figure[float | None](
        "As coiled, as makers list it. Grinding takes off up to a third of a coil an end."
    )
    diameter_growth = Figure[float]("How much the greatest outside diameter grows from free to solid.")

    def __init__(self, spring: Spring, requirements: Requirements, response: Response | None = None) -> None:
        self.spring = spring
        self.response = response or Response(spring, requirements)
        self.method = self.response.method
        self.curve = self.response.curve
        self.seating = requirements.seating or Seating.FIXED_FIXED  # as makers and textbooks quote buckling
        self.judged_seating = self.response.seating
        self.temperature = requirements.temperature

    def __repr__(self) -> str:
        shown = (
            f"{name}={getattr(self, name):.4g}"
            for name in ("rate", "solid_length", "solid_load", "solid_stress")
        )
        return f"<Figures {', '.join(shown)}>"

    @property
    def final_rate(self) -> float:
        """The rate over the last 1 % of the travel."""
        if self.linear_limit_load is None:
            return self.rate
        last = _FINAL_TRAVEL * float(self.response.travel)
        return float(self.response.rate_between(self.solid_length + last, self.solid_length))

    @cached_property
    def linear_limit_load(self) -> float | None:
        """The load at which the first coil closes and the curve starts to bend; None if it is straight."""
        return known(self.curve.linear_limit_load)

    @property
    def linear_limit_length(self) -> float | None:
        if self.linear_limit_load is None:
            return None
        return self.length_at(self.linear_limit_load)

    @property
    def pitch(self) -> float:
        """The free pitch of the active coils; with pitch zones, of the run that takes up the rest."""
        coils = self.spring.coils
        return float(coils.free_pitch[np.isnan(coils.fixed_pitch)].min())

    @property
    def wahl_factor(self) -> float | None:
        """Wahl's factor at `index`. It is None for rectangular wire, to which it does not apply."""
        if not self.spring.wire.is_round:
            return None
        return float(round_wire.wahl_factor(self.index))

    @property
    def buckling_length(self) -> float | None:
        """Where it buckles unguided with `seating`, which may be below solid; None if it is stable."""
        return self._buckling_length_with(self.seating)

    @property
    def judged_buckling_length(self) -> float | None:
        """The length at which it buckles with `judged_seating`, as the verdict has it."""
        return self._buckling_length_with(self.judged_seating)

    def _buckling_length_with(self, seating: Seating) -> float | None:
        length = self.spring.free_length - float(self.response.buckling_deflection(seating))
        return length if length > 0 else None

    @overload
    def load_at(self, length: Typed) -> float: ...
    @overload
    def load_at(self, length: Several) -> Array: ...
    def load_at(self, length: Typed | Several) -> Real:
        """Return the load at a length, or at each of several."""
        return each(lambda one: self.curve.load_at(self.curve.reachable_length(one)), length)

    @overload
    def length_at(self, load: Typed) -> float: ...
    @overload
    def length_at(self, load: Several) -> Array: ...
    def length_at(self, load: Typed | Several) -> Real:
        """Return the length under a load, or under each of several."""
        return each(lambda one: self.curve.length_at(self.curve.reachable_load(one)), load)

    @overload
    def stress_at(self, load: Typed) -> float: ...
    @overload
    def stress_at(self, load: Several) -> Array: ...
    def stress_at(self, load: Typed | Several) -> Real:
        """Return the static shear stress at each load: with SMI the peak, with EN 13906-1 uncorrected."""
        return each(lambda one: self.response.stress_at(self.curve.reachable_load(one)), load)

    def peak_stress_at(self, load: Typed) -> tuple[float, float]:
        """Return where the stress peaks: turns from the bottom tip, and the mean diameter there."""
        segment = int(self.response.stresses(self.curve.reachable_load(load)).argmax())
        return self.curve.turn_of(segment), float(self.curve.diameter[segment])

    def load_tolerance(self, load: float) -> float | None:
        """Return the tolerance that makers hold on a load, if their grade has one for this spring."""
        return float(tolerances.load_tolerance(self.spring, load, self.response.grade, self.curve)) or None

    def load_curve(self) -> list[tuple[float, float]]:
        """Return (length, load) from free to solid, to be joined by straight lines."""
        return _corners(self.curve)

    def handbook_curve(self) -> list[tuple[float, float]]:
        """Return (length, load) by the handbook's theory, which only a plain metal cylinder follows."""
        return _corners(HandbookCurve(self.spring, self.shear_modulus))

    def simulated_curve(self) -> list[tuple[float, float]]:
        """Return (length, load) from the simulation with contact, which every other spring follows."""
        return _corners(SimulatedCurve(self.spring, self.shear_modulus))

    @property
    def is_simulated(self) -> bool:
        """Whether the loads and stresses are those of the simulation."""
        return self.response.is_simulated

    def to_dict(self) -> Json:
        """Return the figures that take no argument, in JSON's types."""
        return {name: plain_value(getattr(self, name)) for name in _REPORTED}


def _corners(curve: LoadCurve) -> list[tuple[float, float]]:
    loads = np.unique(curve.loads)
    return list(zip(np.asarray(curve.length_at(loads)).tolist(), loads.tolist(), strict=True))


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
    return Figures(as_spring(spring), Requirements(method=method, seating=seating, temperature=temperature))
