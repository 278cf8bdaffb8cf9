"""An extension spring's figures: rate, lengths, loads, stresses and mass."""

from typing import overload

from springcad.core.arrays import ROUNDING, Array, Real
from springcad.core.errors import SpringError
from springcad.core.figures import Figure, Several, Typed, each, known
from springcad.core.messages import Message
from springcad.core.plain import Json, plain_value
from springcad.core.quantities import parse_quantity
from springcad.core.units import FORCE, LENGTH
from springcad.extension.keys.requirements import ExtensionRequirements
from springcad.extension.mechanics import tolerances
from springcad.extension.mechanics.places import Place
from springcad.extension.mechanics.response import Response
from springcad.extension.spring import ExtensionSpring, as_spring

_REPORTED = (
    "method",
    "temperature",
    "rate",
    "rate_with_ends",
    "initial_tension",
    "initial_stress",
    "index",
    "stress_factor",
    "body_length",
    "greatest_body_length",
    "overall_length",
    "width_over_ends",
    "loop_angle",
    "max_load",
    "max_length",
    "weakest_place",
    "allowable_stress",
    "stress_limit",
    "allowable_loop_stress",
    "allowable_bend_stress",
    "surge_frequency",
    "wire_length",
    "mass",
)


class ExtensionFigures:
    """What `analyze` returns, in mm, N, MPa, kg and Hz. Lengths are inside the loops.

    A figure that has no data behind it is None, and so is that of a loop or a bend that no end has.
    """

    index = Figure[float]("Mean diameter over the wire's.")
    rate = Figure[float]("By the method, which counts only the coils.")
    rate_with_ends = Figure[float]("A little lower, since the loops give too.")
    shear_modulus = Figure[float]("At the working temperature.")
    initial_tension = Figure[float]("At the working temperature.")
    initial_stress = Figure[float]("The uncorrected stress of the initial tension, as it is wound.")
    stress_factor = Figure[float]("For the coil's curvature: Wahl's with SMI, Bergstraesser's with EN.")
    body_length = Figure[float]("Over the free coils.")
    greatest_body_length = Figure[float]("The same with the thickest wire in tolerance, and its plating.")
    width_over_ends = Figure[float]("The outside diameter, or more if a side loop stands out.")
    max_load = Figure[float | None]("The greatest load that leaves no set, in the body, a loop or a bend.")
    max_length = Figure[float | None]("The length under that load. Nothing stops the spring there.")
    stress_limit = Figure[float | None]("The body's static limit. Presetting does not raise it.")
    surge_frequency = Figure[float | None]("The lowest natural frequency, with both ends held.")
    wire_length = Figure[float]("As makers reckon it, with a full turn for a loop.")
    mass = Figure[float | None]("Of that wire.")

    def __init__(
        self, spring: ExtensionSpring, requirements: ExtensionRequirements, response: Response | None = None
    ) -> None:
        self.spring = spring
        self.response = response or Response(spring, requirements)
        self.method = self.response.method
        self.temperature = requirements.temperature
        self.overall_length = spring.overall_length
        self.loop_angle = spring.loop_angle

    def __repr__(self) -> str:
        return f"<ExtensionFigures rate={self.rate:.4g}, initial_tension={self.initial_tension:.4g}>"

    @property
    def allowable_stress(self) -> float | None:
        """The static limit of the body's shear stress."""
        return self._allowable(Place.BODY)

    @property
    def allowable_loop_stress(self) -> float | None:
        """The static limit of the loop's bending stress. EN 13906-2 has none."""
        return self._allowable(Place.LOOP)

    @property
    def allowable_bend_stress(self) -> float | None:
        """The static limit of the bend's shear stress. EN 13906-2 has none."""
        return self._allowable(Place.BEND)

    def _allowable(self, place: Place) -> float | None:
        stressing = self.response.places.get(place)
        return known(stressing.allowable) if stressing and stressing.is_limited else None

    @property
    def weakest_place(self) -> Place | None:
        """The place that sets `max_load`: "body", "loop" or "bend"."""
        return None if self.max_load is None else self.response.weakest_place

    @overload
    def load_at(self, length: Typed) -> float: ...
    @overload
    def load_at(self, length: Several) -> Array: ...
    def load_at(self, length: Typed | Several) -> Real:
        """Returns the load at a length, or at each of several. When free it is the initial tension."""
        return each(lambda one: self.response.load_at(self.reachable_length(one)), length)

    @overload
    def length_at(self, load: Typed) -> float: ...
    @overload
    def length_at(self, load: Several) -> Array: ...
    def length_at(self, load: Typed | Several) -> Real:
        """Returns the length under a load, or under each of several."""
        return each(lambda one: self.response.length_at(parsed_load(one)), load)

    @overload
    def stress_at(self, load: Typed) -> float: ...
    @overload
    def stress_at(self, load: Several) -> Array: ...
    def stress_at(self, load: Typed | Several) -> Real:
        """Returns the body's peak shear stress under a load, or under each of several."""
        return each(lambda one: self.response.stress_at(parsed_load(one)), load)

    def loop_stress_at(self, load: Typed) -> float | None:
        """Returns the bending stress on the inside of the loop that has the most."""
        return known(self.response.stress_at(parsed_load(load), Place.LOOP))

    def bend_stress_at(self, load: Typed) -> float | None:
        """Returns the shear stress in the tighter bend from the coil into a loop."""
        return known(self.response.stress_at(parsed_load(load), Place.BEND))

    def load_tolerance(self, load: float) -> float | None:
        """Returns the tolerance that makers hold on a load. A print has none."""
        return float(tolerances.load_tolerance(self.response, load)) or None

    def load_curve(self) -> list[tuple[float, float]]:
        """Returns (length, load) from free to the greatest length without set, or to twice the free one."""
        free = self.spring.free_length
        longest = 2 * free if self.max_length is None else self.max_length
        return [(free, 0.0), (free, self.initial_tension), (longest, self.load_at(longest))]

    def reachable_length(self, typed: object) -> float:
        """Returns a length as typed, in mm, if the spring can have it."""
        length = parse_quantity(typed, LENGTH, "length")
        free = self.spring.free_length
        if length * ROUNDING < free:
            raise SpringError(Message("extension-loads.under-free", length=length, limit=free), "length")
        return max(length, free)

    def to_dict(self) -> Json:
        """Returns the figures that take no argument, in JSON's types."""
        return {name: plain_value(getattr(self, name)) for name in _REPORTED}


def takes_a_set_at(figures: ExtensionFigures, length: float) -> bool:
    """Returns whether the spring is known to be pulled beyond its greatest length without set."""
    if not figures.max_length:
        return False
    return length > max(figures.max_length, figures.spring.free_length) * (1 + 1e-6)


def parsed_load(typed: object) -> float:
    """Returns a load as typed, in N, if it pulls."""
    load = parse_quantity(typed, FORCE, "load")
    if load < 0:
        raise SpringError(Message("extension-loads.negative", load=load), "load")
    return load


def analyze(
    spring: ExtensionSpring, *, method: str | None = None, temperature: float | str | None = None
) -> ExtensionFigures:
    """Returns the figures of a spring. The options are the keys of `[requirements]` of the same names.

    >>> spring = ExtensionSpring(wire_diameter=2, mean_diameter=16, body_coils=20, initial_tension=15)
    >>> figures = analyze(spring)
    >>> round(figures.rate, 2), round(figures.load_at(spring.free_length + 10), 1)
    (1.94, 34.4)
    """
    return ExtensionFigures(as_spring(spring), ExtensionRequirements(method=method, temperature=temperature))
