"""A torsion spring's figures: rate, torques, stresses, sizes under load and mass."""

from typing import Any

from springcad.core.figures import each, known
from springcad.core.plain import Json, plain_value
from springcad.core.quantities import parse_quantity
from springcad.core.units import TORQUE
from springcad.torsion.keys.angles import parse_angle
from springcad.torsion.keys.requirements import WINDS_UP, TorsionRequirements
from springcad.torsion.mechanics.response import Response
from springcad.torsion.path.legs import TURN
from springcad.torsion.spring import TorsionSpring, as_spring
from springcad.wire.standards import Method

_REPORTED = (
    "method",
    "temperature",
    "rate",
    "rate_per_turn",
    "smi_rate",
    "en_rate",
    "index",
    "active_coils",
    "load_arms",
    "free_angle",
    "leg_position",
    "winds_up",
    "body_length",
    "stress_factor",
    "allowable_stress",
    "stress_limit",
    "max_torque",
    "max_angle",
    "surge_frequency",
    "wire_length",
    "mass",
)


class TorsionFigures:
    """What `analyze` returns, in mm, N, N mm, MPa, degrees, kg and Hz. A figure without data is None.

    `rate` is by `method`; `smi_rate` and `en_rate` are by each. `active_coils` include the legs' share, for
    legs that are pressed at `load_arms`. `winds_up` is the way in which the nearer leg must be turned.
    `max_torque` and `max_angle` are where the body or a bend reaches `allowable_stress`.

    Each method takes one angle or torque, as a number or as text, or a list of them.
    """

    def __init__(
        self, spring: TorsionSpring, requirements: TorsionRequirements, response: Response | None = None
    ) -> None:
        response = response or Response(spring, requirements)
        self.spring = spring
        self.response = response
        self.method = response.method
        self.temperature = requirements.temperature
        self.elastic_modulus = float(response.elastic_modulus)
        self.rate = float(response.rate)
        self.rate_per_turn = TURN * self.rate
        self.smi_rate = float(response.rate_by(Method.SMI))
        self.en_rate = float(response.rate_by(Method.EN))
        self.index = float(response.index)
        self.active_coils = float(response.active_coils)
        self.load_arms = (float(response.arms[0]), float(response.arms[1]))
        self.free_angle = spring.free_angle
        self.leg_position = spring.leg_position
        self.winds_up = WINDS_UP[spring.hand]
        self.body_length = float(response.body_length)
        self.stress_factor = float(response.body.factor)
        self.allowable_stress = known(response.allowable_stress)
        self.stress_limit = known(response.stress_limit)
        self.max_torque = known(response.max_torque)
        self.max_angle = known(response.max_angle)
        self.surge_frequency = known(response.surge_frequency)
        self.wire_length = float(response.wire_length)
        self.mass = known(response.mass)

    def __repr__(self) -> str:
        return f"<TorsionFigures rate={self.rate:.4g} by {self.method}, body_length={self.body_length:.4g}>"

    def torque_at(self, angle: object) -> Any:
        """Returns the torque when it is wound up so far from free."""
        return each(lambda one: self.rate * parse_angle(one), angle)

    def angle_at(self, torque: object) -> Any:
        """Returns how far a torque winds it up."""
        return each(lambda one: parse_torque(one) / self.rate, torque)

    def stress_at(self, torque: object) -> Any:
        """Returns the bending stress in the body: with SMI the peak, with EN 13906-3 uncorrected."""
        return each(lambda one: self.response.stress_under(parse_torque(one)), torque)

    def bend_stress_at(self, torque: object) -> Any:
        """Returns the peak stress in the legs' bends, or 0 if they have none."""
        return each(lambda one: self.response.bend_stress_at(parse_torque(one)), torque)

    def mean_diameter_at(self, angle: object) -> Any:
        """Returns the mean diameter when it is wound up so far."""
        return each(lambda one: self.response.mean_diameter_at(parse_angle(one)), angle)

    def inside_diameter_at(self, angle: object) -> Any:
        """Returns the bore when it is wound up so far, without tolerance."""
        return each(lambda one: self.response.inside_diameter_at(parse_angle(one)), angle)

    def body_length_at(self, angle: object) -> Any:
        """Returns the length over all coils when it is wound up so far."""
        return each(lambda one: self.response.body_length_at(parse_angle(one)), angle)

    def leg_forces_at(self, torque: float | str) -> tuple[float | None, float | None]:
        """Returns the forces on the bottom and the top leg under one torque; None if it is clamped."""
        parsed = parse_torque(torque)
        return known(self.response.leg_force_at(parsed, 0)), known(self.response.leg_force_at(parsed, 1))

    def to_dict(self) -> Json:
        """Returns the figures that take no argument, in JSON's types."""
        return {name: plain_value(getattr(self, name)) for name in _REPORTED}


def parse_torque(value: object) -> float:
    """Returns a torque in N mm."""
    return parse_quantity(value, TORQUE, "torque")


def analyze(
    spring: TorsionSpring,
    *,
    method: str | None = None,
    temperature: float | str | None = None,
    load_arm: float | str | None = None,
    top_load_arm: float | str | None = None,
) -> TorsionFigures:
    """Returns the figures of a spring. The options are the keys of `[requirements]` of the same names.

    >>> spring = TorsionSpring(wire_diameter=1, mean_diameter=10, body_coils=5.25, leg_length=25)
    >>> round(analyze(spring).rate, 2), round(analyze(spring, method="en13906").rate, 2)
    (0.92, 0.98)
    """
    keys = {"method": method, "temperature": temperature, "load_arm": load_arm, "top_load_arm": top_load_arm}
    return TorsionFigures(as_spring(spring), TorsionRequirements(**keys))
