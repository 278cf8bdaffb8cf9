"""The model of a spring whose top seat is shifted or tilted."""

import math

import numpy as np

from springcad.compression.mechanics import lateral, stability
from springcad.compression.path.centreline import Centreline
from springcad.compression.spring import Spring
from springcad.core.bspline import Spline
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.geometry.bent_sweep import Bend, BentSweep
from springcad.geometry.coil_sweep import CoilSweep
from springcad.geometry.stacking import LEAST_CLEARANCE, is_clear
from springcad.geometry.sweep import TIGHTEST_BEND

_RIGID_TIP = 0.1  # turns that move with the seat, beyond the ground face or from an unground tip
# Coils that close on the inside of the bend can bend no further, and shear instead.
_SWAYS_LEFT = (1.0, 0.6, 0.3, 0.0)


def bent(spring: Spring, line: Centreline, straight: CoilSweep, shift: float, tilt: float) -> BentSweep:
    """Returns the spring with its top seat shifted by so many mm and tilted by so many degrees.

    The axis has the shape of a column without an axial load. Coils bend in proportion to their gap.
    """
    key = "seat_tilt" if tilt else "lateral_shift"
    share = _share_of_bend(line, straight)
    if share is None:
        raise SpringError(Message("lateral.too-few-coils"), key)
    ratios = stability.rigidity_ratios(spring.wire, spring.shear_modulus / spring.elastic_modulus)
    sway = lateral.bending_share(line.length, float(np.mean(spring.diameters)), *ratios)
    for left in _SWAYS_LEFT:
        sweep = BentSweep(straight, Bend(shift, math.radians(tilt), share, left * float(sway)))
        if _is_sound(sweep):
            return sweep
    raise SpringError(Message("lateral.no-model", length=line.length, shift=shift, tilt=tilt), key)


def _is_sound(sweep: BentSweep) -> bool:
    return (
        is_clear(sweep.least_gap, sweep.wire)
        and sweep.tightest_bend <= TIGHTEST_BEND
        and sweep.beyond_seats < LEAST_CLEARANCE * sweep.wire.size / 2
    )


def _share_of_bend(line: Centreline, straight: CoilSweep) -> Spline | None:
    """Returns how much of the bend lies below each turn, or None if both ends take up all the wire."""
    gaps = line.opening.derivative()
    order = gaps.degree + 1
    bottom, top = (
        max(end.closed_coils, flat + _RIGID_TIP)
        for end, flat in zip(straight.ends, straight.flat_turns, strict=True)
    )
    is_free = (gaps.knots[:-order] > bottom - 1e-9) & (gaps.knots[order:] < line.turns - top + 1e-9)
    if not is_free.any():
        return None
    # The clearance lets even a solid spring take a very small tilt.
    rising = Spline(gaps.knots, is_free * (np.maximum(gaps.poles, 0) + line.clearance)).integral()
    return Spline(rising.knots, rising.poles / rising.poles[-1])
