"""The two ends of a swept wire, described alike, so that one routine serves both."""

from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array

UPWARDS = (0.0, 0.0, 1.0)


class Tip(NamedTuple):
    """One end of the wire. If it is `seated`, its seat is the plane at `level` mm along `normal`."""

    top: bool
    place: float  # along the wire
    seated: bool = False  # none of the wire reaches beyond the seat
    ground: bool = False
    wedge: bool = False  # round wire that is ground past its middle, and so ends in a single curved face
    level: float = 0.0
    normal: tuple[float, float, float] = UPWARDS

    @property
    def inwards(self) -> int:
        """1 or -1: the way in which the normal, the place and a patch's u lead into the spring."""
        return -1 if self.top else 1

    @property
    def u(self) -> float:
        """The tip's parameter on the patch that it ends."""
        return 1.0 if self.top else 0.0

    @property
    def row(self) -> int:
        """The tip's row among the poles of that patch."""
        return -1 if self.top else 0

    def clearance(self, points: Array) -> Array:
        """Returns how far points (..., 3) lie from the seat, on the spring's side of it."""
        if self.normal == UPWARDS:
            return self.inwards * (points[..., 2] - self.level)
        return self.inwards * (points @ self.normal - self.level)

    def onto_seat(self, points: Array) -> Array:
        """Returns the points of the seat that are nearest to these (..., 3)."""
        normal = np.array(self.normal)
        in_plane = points - (points @ normal)[..., None] * normal
        return in_plane + self.level * normal
