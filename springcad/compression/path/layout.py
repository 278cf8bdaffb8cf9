"""The dimensions from which the coils are laid out, whichever keys gave them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from springcad.compression.keys.spring_keys import PitchZone
from springcad.compression.path.ends import EndPair
from springcad.core.arrays import Array
from springcad.wire.section import Wire

_TRANSITION_TURNS = 1.0  # of active wire, from an end coil of its own diameter to the body
_MOST_TRANSITION = 0.25  # of the active coils


@dataclass(frozen=True)
class Layout:
    """Lengths in mm. `body` holds mean diameters, evenly spaced from the bottom up, without the ends' own."""

    wire: Wire
    body: tuple[float, ...]
    active_coils: float
    end_pair: EndPair
    free_length: float
    zones: tuple[PitchZone, ...] = ()
    constant_rate: bool = False

    @property
    def total_coils(self) -> float:
        return self.active_coils + sum(end.inactive_coils for end in self.end_pair)

    @property
    def is_cylinder(self) -> bool:
        """Whether all coils, also those of the ends, have one diameter."""
        return len(self.diameters) == 1

    @cached_property
    def diameters(self) -> tuple[float, ...]:
        """Mean diameters from the bottom up, with the ends' own. Between them the diameter is linear."""
        bottom, top = self.end_pair
        diameters = list(self.body)
        if len(diameters) == 1 and (bottom.diameter or top.diameter):
            diameters *= 2  # where the body starts, and where it ends
        if bottom.diameter:
            diameters.insert(0, bottom.diameter)
        if top.diameter:
            diameters.append(top.diameter)
        return tuple(diameters)

    @cached_property
    def corners(self) -> Array:
        """The active turns below each of the diameters."""
        active = self.active_coils
        transition = min(_TRANSITION_TURNS, _MOST_TRANSITION * active)
        bottom, top = self.end_pair
        below = []
        above = []
        body_from = 0.0
        body_to = active
        if bottom.diameter:
            below = [0.0]
            body_from = transition
        if top.diameter:
            above = [active]
            body_to = active - transition
        body = np.linspace(body_from, body_to, len(self.diameters) - len(below) - len(above))
        return np.concatenate([below, body, above])

    @cached_property
    def nests(self) -> bool:
        """Whether any active coil can pass inside its neighbour."""
        if self.is_cylinder:
            return False
        return bool((abs(np.diff(self.diameters)) / (2 * np.diff(self.corners)) > self.wire.width).any())

    @cached_property
    def telescopes(self) -> bool:
        """Whether this is a stock cone, whose small end coil sinks into the large one at solid.

        Its coils must all clear each other. Ground ends are as low without sinking.
        """
        if not (self.constant_rate and len(self.diameters) == 2):
            return False
        # Too tall to step onto its tip in half a turn.
        if max(self.end_thicknesses) > min(self.diameters) / 2:
            return False
        return self.nests and all(end.closed_coils == 1 and not end.ground for end in self.end_pair)

    @cached_property
    def end_thicknesses(self) -> tuple[float, float]:
        """Of the wire in the bottom and the top end coil, with its keystone."""
        bottom, top = (float(self.wire.inner_thickness(self.diameters[index])) for index in (0, -1))
        return bottom, top

    @property
    def flat_height(self) -> float:
        """Two wires: the height of a spring whose active coils all lie on the seat."""
        return 2 * max(self.end_thicknesses)
