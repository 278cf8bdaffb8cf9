"""The centreline of a spring when free, at a length, under a load or solid."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from springcad.core.arrays import Array
from springcad.core.errors import SpringError, SpringWarning
from springcad.core.keys import quantity_key
from springcad.core.units import LENGTH, show
from springcad.geometry.section import Section
from springcad.geometry.sweep import Sweep
from springcad.mechanics.load_curve import LoadCurve, load_curve
from springcad.model.ends import Hand
from springcad.model.spring import Spring
from springcad.model.winding import GROUND_TIP, LEAST_AIR, Tips, Winding

DEFAULT_AIR = 0.01  # of the wire's size
_MOST_AIR = 0.25
_TIGHTEST_BEND = 0.9
PRINTABLE_TIP = 0.8  # mm: two lines of the usual nozzle, and the thinnest wall of sintered parts


def pose(
    spring: Spring,
    *,
    length: Any = None,
    load: Any = None,
    solid: bool = False,
    closed_gap: Any = None,
    for_print: bool = False,
) -> Sweep:
    """The spring's surface in one state. `for_print` leaves ground tips thick enough to print."""
    curve = load_curve(spring)
    load, length = _state(curve, length, load, solid)
    section = Section.of(spring.wire, spring.diameters, spring.hand is Hand.LEFT)
    winding = Winding(spring)
    tips = _printable_tips(spring) if for_print else (_clean_tip(section),) * 2
    pitcher = _Pitcher(winding, _air(spring, closed_gap), tips)
    shape = pitcher.fit(winding.radius, curve.open_share(0.0), spring.free_length)
    if load > 0:
        share, closed_radius = curve.open_share(load), spring.coils.closed_radius
        first = pitcher.fit(winding.radius if closed_radius is None else closed_radius, share, length)
        # The wire keeps its length, unless that widens coils which only just nest.
        second = pitcher.fit(winding.widened(shape.pitch, first.pitch), share, length)
        shape = second if second.length <= first.length + 1e-3 * spring.wire.size else first
    if shape.length > length + LEAST_AIR * spring.wire.size:
        warnings.warn(
            f"The model is {show(shape.length, LENGTH, 5)} long, not {show(length, LENGTH, 5)}: it is the "
            "shortest whose coils do not overlap. The handbook's solid length ignores the wire's slope.",
            SpringWarning,
            stacklevel=3,
        )
    sweep = Sweep(
        wire=spring.wire,
        section=section,
        radius=winding.spline(shape.radius),
        height=winding.spline(shape.pitch).integral(winding.seat_offsets(shape.radius, shape.pitch, tips)[0]),
        opening=winding.spline(shape.pitch - shape.tightest).integral(),
        free_radius=winding.spline(winding.radius),
        left_hand=spring.hand is Hand.LEFT,
        ends=(spring.ends, spring.top_ends),
        length=shape.length,
        air=shape.air,
    )
    if sweep.tightest_bend > _TIGHTEST_BEND:
        raise SpringError(
            "The wire would have to bend more sharply than its own section allows, where the pitch or the "
            "diameter changes. Use more active coils, a shorter free_length or a gentler taper.",
            "active_coils",
        )
    return sweep


def _state(curve: LoadCurve, length: Any, load: Any, solid: bool) -> tuple[float, float]:
    """The load and the length."""
    chosen = {"length": length is not None, "load": load is not None, "solid": bool(solid)}
    if len(given := [name for name in chosen if chosen[name]]) > 1:
        raise SpringError(
            f"{' and '.join(given)} each say how far the spring is compressed. Give one.", given[1]
        )
    if solid:
        return curve.solid_load, curve.solid_length
    if load is not None:
        load = curve.reachable_load(load)
        return load, curve.length_at(load)
    length = curve.free_length if length is None else curve.reachable_length(length)
    return curve.load_at(length), length


def _air(spring: Spring, closed_gap: Any) -> float:
    size = spring.wire.size
    if closed_gap is None:
        return DEFAULT_AIR * size
    key = quantity_key("closed_gap", "", LENGTH, LEAST_AIR * size, _MOST_AIR * size)
    return float(key.parse(closed_gap, key.name, "mm"))


def _clean_tip(section: Section) -> float:
    """About a quarter of the wire, but clear of where a corner radius starts: that would leave a sliver."""
    joints = np.array([piece[0, :, 1] for piece in section.pieces])
    shares = (1 - joints / section.polygon(0.05)[:, :, 1].max(axis=0)) / 2
    tips = GROUND_TIP - 0.004 * np.arange(12)
    return float(tips[(abs(shares.reshape(-1, 1) - tips).min(axis=0) > 0.003).argmax()])


def _printable_tips(spring: Spring) -> Tips:
    """A closed end's tip is fused to the next coil, and must leave over half a turn of flat to stand on."""
    wanted = max(PRINTABLE_TIP / spring.wire.thickness, GROUND_TIP)
    bottom, top = (min(wanted, 0.4 if ends.closed else 0.8) for ends in (spring.ends, spring.top_ends))
    return bottom, top


@dataclass(frozen=True)
class _Shape:
    radius: Array
    pitch: Array
    tightest: Array
    length: float
    air: float


@dataclass(frozen=True)
class _Pitcher:
    winding: Winding
    air: float
    tips: Tips

    def fit(self, radius: Array, open_share: Array, length: float) -> _Shape:
        """The pitch that gives this length, with the stretches open that the load curve has open."""
        winding = self.winding
        tightest = winding.tightest_pitch(radius, self.air)
        if winding.length(radius, tightest, self.tips) > length:
            return self._squeezed(radius, tightest, length)
        coils = winding.spring.coils
        gap = open_share * (coils.free_pitch - coils.solid_pitch)
        opening = winding.spread(coils.edges, gap)
        beyond_tightest = winding.spread(coils.edges, coils.solid_pitch) + opening - tightest
        opening = np.clip(beyond_tightest, 0.0, np.maximum(opening, 0.0)) * ~winding.in_closed_end
        rest = opening * winding.spread(coils.edges, 1.0 * np.isnan(coils.fixed_pitch))

        def stretched(slack: float) -> Array:
            # Ground tips and easing leave length over. It goes to coils without a pitch of their own,
            # then to other open ones, and only near solid to those that are closed.
            pitch = tightest + opening
            for pool in (rest, opening - rest):
                if (room := float(winding.weights @ pool)) > 0:
                    taken = min(max(slack, -room), room)
                    pitch, slack = pitch + pool * taken / room, slack - taken
            active = ~winding.in_closed_end
            return pitch + active * max(slack, 0.0) / (winding.weights @ active)

        slack, pitch = 0.0, tightest + opening
        for _ in range(40):  # a tip's height depends a little on its slope
            if abs(missing := length - winding.length(radius, pitch, self.tips)) < 1e-12 * length:
                break
            slack += missing
            pitch = stretched(slack)
        return _Shape(radius, pitch, tightest, length, self.air)

    def _squeezed(self, radius: Array, airy: Array, length: float) -> _Shape:
        """With less air between the coils, or else as short as the spring gets."""
        least_air = LEAST_AIR * self.winding.wire.size
        tightest = self.winding.tightest_pitch(radius, least_air)
        shortest, longest = (self.winding.length(radius, pitch, self.tips) for pitch in (tightest, airy))
        if shortest >= length:
            return _Shape(radius, tightest, tightest, shortest, least_air)
        share = (length - shortest) / (longest - shortest)
        pitch = tightest + share * (airy - tightest)
        air = least_air + share * (self.air - least_air)
        return _Shape(radius, pitch, pitch, self.winding.length(radius, pitch, self.tips), air)
