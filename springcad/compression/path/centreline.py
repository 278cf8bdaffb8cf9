"""The wire's centreline, free or compressed: the one that the solid sweeps and the simulation presses."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from springcad.compression.path.winding import GROUND_TIP, Tips, Winding
from springcad.compression.spring import Spring
from springcad.core.arrays import Array
from springcad.core.bspline import Spline
from springcad.core.roots import find_root
from springcad.geometry.stacking import DEFAULT_CLEARANCE, LEAST_CLEARANCE

PRINTABLE_TIP = 0.8  # mm: two lines of the usual nozzle, and the thinnest wall of sintered parts


@dataclass(frozen=True, eq=False)
class Centreline:
    """Splines of the turn from the bottom tip, in mm. The seats are at the heights 0 and `length`."""

    radius: Spline
    height: Spline
    tightest: Spline  # the pitch at which the coils would lie closed
    opening: Spline  # the part of the height that is gap, and would go if the coils closed
    free_radius: Spline
    length: float
    clearance: float  # the least gap between coils

    @property
    def turns(self) -> float:
        return float(self.radius.knots[-1])


def free_centreline(spring: Spring, for_print: bool = False) -> Centreline:
    if for_print:
        tips = printable_tips(spring)
    else:
        tips = (GROUND_TIP, GROUND_TIP)
    return PitchFitter(spring, tips).free()


def printable_tips(spring: Spring) -> Tips:
    """Returns the tips' thickness for printing.

    A closed end's tip is fused to the next coil, and must leave over half a turn of flat to stand on.
    """
    wanted = max(PRINTABLE_TIP / spring.wire.thickness, GROUND_TIP)
    bottom, top = (min(wanted, 0.4 if end.closed else 0.8) for end in spring.end_pair)
    return bottom, top


class _Fit(NamedTuple):
    """Coefficients of a `Winding`, with the length and the clearance that they give."""

    radius: Array
    pitch: Array
    tightest: Array
    length: float
    clearance: float


class PitchFitter:
    """Finds the pitch that gives a length. Where no pitch does, the result is as short as the spring gets."""

    def __init__(self, spring: Spring, tips: Tips, clearance: float | None = None) -> None:
        self.winding = Winding(spring.layout)
        self.coils = spring.coils
        self.tips = tips
        self.clearance = clearance or DEFAULT_CLEARANCE * spring.wire.size

    def free(self) -> Centreline:
        return self._centreline(self._free)

    def compressed(self, open_share: Array, length: float) -> Centreline:
        """Returns the centreline at this length.

        `open_share` is what is left of each segment's gap, from 1 to 0.
        """
        winding = self.winding
        closed_radius = self.coils.closed_radius
        first = self._fit(winding.radius if closed_radius is None else closed_radius, open_share, length)
        # The wire keeps its length, unless that widens coils which only just nest.
        second = self._fit(winding.widened(self._free.pitch, first.pitch), open_share, length)
        if second.length <= first.length + 1e-3 * winding.wire.size:
            return self._centreline(second)
        return self._centreline(first)

    @cached_property
    def _free(self) -> _Fit:
        return self._fit(self.winding.radius, np.ones(len(self.coils.turns)), self.winding.layout.free_length)

    def _centreline(self, fit: _Fit) -> Centreline:
        spline = self.winding.spline
        return Centreline(
            radius=spline(fit.radius),
            height=spline(fit.pitch).integral(self.winding.seat_offsets(fit.radius, fit.pitch, self.tips)[0]),
            tightest=spline(fit.tightest),
            opening=spline(fit.pitch - fit.tightest).integral(),
            free_radius=spline(self.winding.radius),
            length=fit.length,
            clearance=fit.clearance,
        )

    def _fit(self, radius: Array, open_share: Array, length: float) -> _Fit:
        """Returns the pitch that gives this length, with the segments open that the load curve has open."""
        winding = self.winding
        tightest = winding.tightest_pitch(radius, self.clearance)
        if winding.length(radius, tightest, self.tips) > length:
            return self._squeezed(radius, tightest, length)
        coils = self.coils
        gap = open_share * (coils.free_pitch - coils.solid_pitch)
        opening = winding.spread(coils.edges, gap)
        beyond_tightest = winding.spread(coils.edges, coils.solid_pitch) + opening - tightest
        opening = np.where(
            winding.in_closed_end, 0.0, np.clip(beyond_tightest, 0.0, np.maximum(opening, 0.0))
        )
        rest = opening * winding.spread(coils.edges, np.isnan(coils.fixed_pitch).astype(float))

        def with_slack(slack: float) -> Array:
            # Ground tips and easing leave length over. It goes to coils without a pitch of their own,
            # then to other open ones, and only near solid to those that are closed.
            pitch = tightest + opening
            for pool in (rest, opening - rest):
                room = float(winding.weights @ pool)
                if room > 0:
                    taken = min(max(slack, -room), room)
                    pitch = pitch + pool * taken / room
                    slack = slack - taken
            active = np.where(winding.in_closed_end, 0.0, 1.0)
            return pitch + active * max(slack, 0.0) / (winding.weights @ active)

        def excess(slack: float) -> float:
            return winding.length(radius, with_slack(slack), self.tips) - length

        # The length follows the slack nearly one to one, but a tip's height depends a little on its slope.
        slack = -excess(0.0)
        miss = excess(slack)
        if abs(miss) > 1e-12 * length:
            further = slack - 4 * miss
            widest = (-length, 2 * length + winding.wire.thickness)
            if excess(further) * miss <= 0:
                bracket = (slack, further)
            else:
                bracket = widest
            slack = find_root(excess, *bracket, 1e-9)
        return _Fit(radius, with_slack(slack), tightest, length, self.clearance)

    def _squeezed(self, radius: Array, loose: Array, length: float) -> _Fit:
        """Returns a fit with less clearance between the coils, or else as short as the spring gets."""
        least = LEAST_CLEARANCE * self.winding.wire.size
        tightest = self.winding.tightest_pitch(radius, least)
        shortest, longest = (self.winding.length(radius, pitch, self.tips) for pitch in (tightest, loose))
        if shortest >= length:
            return _Fit(radius, tightest, tightest, shortest, least)
        share = (length - shortest) / (longest - shortest)
        pitch = tightest + share * (loose - tightest)
        clearance = least + share * (self.clearance - least)
        return _Fit(radius, pitch, pitch, self.winding.length(radius, pitch, self.tips), clearance)
