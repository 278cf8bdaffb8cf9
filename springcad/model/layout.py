"""The dimensions from which the coils are laid out, whichever keys gave them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from springcad.core.arrays import Array
from springcad.model.ends import EndPair
from springcad.model.spring_keys import PitchZone
from springcad.model.wire import Wire


@dataclass(frozen=True)
class Layout:
    """Lengths in mm. `diameters` are mean ones from the bottom up; between them the diameter is linear."""

    wire: Wire
    diameters: tuple[float, ...]
    active_coils: float
    end_pair: EndPair
    free_length: float
    zones: tuple[PitchZone, ...] = ()

    @property
    def total_coils(self) -> float:
        return self.active_coils + sum(end.inactive_coils for end in self.end_pair)

    @property
    def is_cylinder(self) -> bool:
        return len(self.diameters) == 1

    @cached_property
    def corners(self) -> Array:
        """The active turns below each of the diameters."""
        return np.linspace(0, self.active_coils, len(self.diameters))

    @cached_property
    def end_thicknesses(self) -> tuple[float, float]:
        """Of the wire in the bottom and the top end coil, with its keystone."""
        bottom, top = (float(self.wire.inner_thickness(self.diameters[index])) for index in (0, -1))
        return bottom, top
