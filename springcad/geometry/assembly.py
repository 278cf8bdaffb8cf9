"""Several posed springs on one axis."""

from typing import NamedTuple

from springcad.geometry.sweep import Sweep


class Part(NamedTuple):
    """A spring whose own z = 0 lies at `height`, in mm. `role` tells it from the others."""

    role: str
    sweep: Sweep
    height: float


class Assembly(NamedTuple):
    parts: list[Part]


Model = Sweep | Assembly
