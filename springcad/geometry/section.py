"""The wire's section along the spring. Its keystone follows the local coil diameter."""

import math
from dataclasses import dataclass

import numpy as np

from springcad.core.arrays import Array
from springcad.core.bspline import bezier
from springcad.wire.section import Wire


@dataclass(frozen=True, eq=False)
class Section:
    """Bézier pieces, each (poles, 2, 2): a pole, the largest and the smallest coil, (outward, up).

    They run so that the wire's direction, crossed with theirs, points out of the metal.
    """

    pieces: list[Array]
    rises: tuple[float, float]  # the keystone rise of those two coils

    @classmethod
    def of(cls, wire: Wire, diameters: tuple[float, ...], left_hand: bool) -> "Section":
        extremes = max(diameters), min(diameters)
        pieces = [np.stack(pair, axis=1) for pair in zip(*map(wire.outline, extremes), strict=True)]
        if left_hand:
            pieces = [piece[::-1] for piece in pieces[::-1]]
        least, most = (float(wire.keystone_rise(diameter)) for diameter in extremes)
        return cls(pieces, (least, most))

    @property
    def poles(self) -> Array:
        """All poles once round; each piece's last is the next one's first."""
        return np.concatenate([piece[:-1] for piece in self.pieces])

    def polygon(self, arc_step: float, line_parts: int = 1) -> Array:
        """Returns points once round, with arcs in steps of at most `arc_step` radians."""
        points = []
        for piece in self.pieces:
            parts = line_parts
            if len(piece) > 2:
                start = piece[1, 0] - piece[0, 0]
                end = piece[-1, 0] - piece[-2, 0]
                sweep = abs(math.atan2(start[0] * end[1] - start[1] * end[0], start @ end))
                # An even count puts a point on the widest place; a half circle's ends run 11 % fast.
                parts = 2 * math.ceil(1.12 * sweep / arc_step / 2)
            points.append(bezier(piece, np.arange(parts) / parts))
        return np.concatenate(points)

    def at_rise(self, points: Array, rise: Array) -> Array:
        """Returns points (m, 2, 2) at each keystone rise (n,): (n, m, 2), or (1, m, 2) if all are alike."""
        return self._blend(points[None], rise[:, None, None])

    def each_at_rise(self, points: Array, rise: Array) -> Array:
        """Returns each point (m, 2, 2) at its own keystone rise (m,): (m, 2)."""
        return self._blend(points, rise[:, None])

    def _blend(self, points: Array, rise: Array) -> Array:
        at_largest = points[..., 0, :]
        least, most = self.rises
        if most - least < 1e-12:
            return at_largest
        return at_largest + (rise - least) / (most - least) * (points[..., 1, :] - at_largest)
