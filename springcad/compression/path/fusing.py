"""Where the coils of a printed spring are one piece. The mesh bridges them, and the simulation welds them."""

import numpy as np

from springcad.compression.path.centreline import Centreline
from springcad.compression.path.ends import EndPair
from springcad.core.arrays import Array, Mask
from springcad.wire.section import Wire

_CLOSED_GAP = 0.005  # of the wire's size, beyond the clearance between closed coils
_TIP_TURNS = 0.15  # a closed end touches only at its tip, which needs some length to hold
_OFFSET = 0.2  # of the wire's width; coils further out of line are not joined


def is_fused(wire: Wire, ends: EndPair, line: Centreline, low: Array, high: Array) -> Mask:
    """Returns whether the wire at each turn of `low` is joined to that at `high`, one turn further on."""
    closed = line.opening(high) - line.opening(low) < _CLOSED_GAP * wire.size
    closed |= ends[0].closed & (low <= _TIP_TURNS)
    closed |= ends[1].closed & (high >= line.turns - _TIP_TURNS)
    offset = _OFFSET * wire.width
    if wire.is_round:  # beyond this, a bridge's wall would be flatter than the wire that it starts from
        offset = min(offset, 0.9 * np.sqrt(2 * line.clearance * wire.width))
    return closed & (abs(line.radius(high) - line.radius(low)) < offset)
