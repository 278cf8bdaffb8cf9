"""Load against length. Each stretch of wire gives in proportion to the load until it touches."""

from typing import Any

import numpy as np

from springcad.core.arrays import Array
from springcad.core.errors import SpringError
from springcad.core.quantities import parse_quantity
from springcad.core.units import FORCE, LENGTH, show
from springcad.model.section import round_wire
from springcad.model.section.torsion import lead_angle_factors, ring_torsion
from springcad.model.spring import Spring

_ROUNDING = 1e-9


class LoadCurve:
    """Arrays have one entry a stretch of `spring.coils`, except the corners `loads` and `deflections`."""

    def __init__(self, spring: Spring, shear_modulus: float | None = None) -> None:
        coils, wire = spring.coils, spring.wire
        self.free_length, self.solid_length = spring.free_length, coils.solid_length
        shear_modulus = shear_modulus or spring.shear_modulus
        if wire.is_round:
            self.compliance = 1 / round_wire.rate(shear_modulus, wire.width, coils.diameter, 1)
            self.straight_stress = round_wire.uncorrected_stress(1, wire.width, coils.diameter)
            self.peak_stress = self.straight_stress * round_wire.wahl_factor(coils.diameter / wire.width)
        else:
            twist, self.peak_stress, self.straight_stress = ring_torsion(wire, coils.diameter)
            moduli_ratio = spring.shear_modulus / spring.elastic_modulus
            giving, easing = lead_angle_factors(wire, coils.diameter, coils.free_pitch, moduli_ratio)
            self.compliance = twist * giving / shear_modulus
            # Pitch eases the stress with its square, so count only on what is left of it at solid.
            closed = easing ** ((coils.solid_pitch / coils.free_pitch) ** 2)
            self.peak_stress = self.peak_stress * np.maximum(easing, closed)

        # The half coils of open, ground ends close too; the handbook books that on the active coils.
        gap = coils.free_pitch - coils.solid_pitch
        travel = gap * ((self.free_length - self.solid_length) / (coils.turns @ gap))
        self.closing_load = np.where(gap > _ROUNDING * wire.thickness, travel / self.compliance, 0.0)

        order = np.argsort(self.closing_load)
        order = order[self.closing_load[order] > 0]
        still_open = np.cumsum((coils.turns * self.compliance)[order][::-1])[::-1]
        self.rate = float(1 / still_open[0])
        self.loads = np.concatenate([[0.0], self.closing_load[order]])
        self.deflections = np.concatenate([[0.0], np.cumsum((self.loads[1:] - self.loads[:-1]) * still_open)])
        self.solid_load = float(self.loads[-1])

    def reachable_length(self, length: Any) -> float:
        """A length as typed, in mm, if the spring can have it."""
        length = parse_quantity(length, LENGTH, "length")
        if length < self.solid_length * (1 - _ROUNDING):
            limit = f"below the solid length. Use at least {show(self.solid_length, LENGTH, rounding='up')}"
        elif length > self.free_length * (1 + _ROUNDING):
            limit = f"above the free length. Use at most {show(self.free_length, LENGTH, rounding='down')}"
        else:
            return min(max(length, self.solid_length), self.free_length)
        raise SpringError(f"length = {show(length, LENGTH)} is {limit}.", "length")

    def reachable_load(self, load: Any) -> float:
        """A load as typed, in N, if the spring can carry it before it is solid."""
        load = parse_quantity(load, FORCE, "load")
        if load < 0:
            limit = "negative, and a compression spring cannot pull. Use 0 or more"
        elif load > self.solid_load * (1 + _ROUNDING):
            limit = f"beyond solid. Use at most {show(self.solid_load, FORCE, rounding='down')}"
        else:
            return min(load, self.solid_load)
        raise SpringError(f"load = {show(load, FORCE)} is {limit}.", "load")

    def load_at(self, length: float) -> float:
        return float(np.interp(self.free_length - length, self.deflections, self.loads))

    def length_at(self, load: float) -> float:
        return self.free_length - float(np.interp(load, self.loads, self.deflections))

    def carried(self, load: float) -> Array:
        """The load that twists each stretch: a closed one passes the rest on by contact."""
        return np.minimum(load, self.closing_load)

    def open_share(self, load: float) -> Array:
        """What is left of each stretch's gap, from 1 to 0."""
        return np.maximum(self.closing_load - load, 0.0) / np.maximum(self.closing_load, 1e-300)


def load_curve(spring: Spring) -> LoadCurve:
    """The curve that the figures and the model follow, at room temperature."""
    return LoadCurve(spring)
