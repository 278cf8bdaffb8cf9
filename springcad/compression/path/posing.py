"""The centreline of a spring when free, at a length, under a load or solid."""

import warnings
from functools import partial
from typing import Protocol, overload

import numpy as np

from springcad.compression.keys.off_axis import LATERAL_SHIFT, SEAT_TILT
from springcad.compression.mechanics.figures import Figures
from springcad.compression.mechanics.load_curve import LoadCurve, load_curve
from springcad.compression.path.bending import bent
from springcad.compression.path.centreline import Centreline, PitchFitter, printable_tips
from springcad.compression.path.coils import MODEL_EXCESS
from springcad.compression.path.fusing import is_fused
from springcad.compression.path.winding import GROUND_TIP
from springcad.compression.spring import Spring, as_spring
from springcad.core.errors import SpringError, SpringWarning
from springcad.core.messages import Message
from springcad.geometry.bent_sweep import BentSweep
from springcad.geometry.coil_sweep import CoilSweep
from springcad.geometry.section import Section
from springcad.geometry.stacking import LEAST_CLEARANCE, parse_closed_gap
from springcad.geometry.sweep import TIGHTEST_BEND
from springcad.wire.hand import Hand


class _HasFigures(Protocol):
    @property
    def figures(self) -> Figures: ...


Posable = Spring | Figures | _HasFigures  # the last is a report


@overload
def pose(
    subject: Spring | Figures,
    *,
    length: object = None,
    load: object = None,
    solid: bool = False,
    closed_gap: object = None,
    for_print: bool = False,
) -> CoilSweep: ...
@overload
def pose(
    subject: Posable,
    *,
    length: object = None,
    load: object = None,
    solid: bool = False,
    closed_gap: object = None,
    for_print: bool = False,
    lateral_shift: object = None,
    seat_tilt: object = None,
) -> CoilSweep | BentSweep: ...
def pose(
    subject: Posable,
    *,
    length: object = None,
    load: object = None,
    solid: bool = False,
    closed_gap: object = None,
    for_print: bool = False,
    lateral_shift: object = None,
    seat_tilt: object = None,
) -> CoilSweep | BentSweep:
    """Returns the spring's surface in one state. `for_print` leaves ground tips thick enough to print.

    A report's spring is bent as its requirements have it at that length, unless a shift or a tilt is given.
    """
    spring = as_spring(subject)
    is_left = spring.hand is Hand.LEFT
    section = Section.of(spring.wire, spring.diameters, is_left)
    if for_print:
        tips = printable_tips(spring)
    else:
        tips = (_clean_tip(section),) * 2
    fitter = PitchFitter(spring, tips, parse_closed_gap(spring.wire, closed_gap))
    line, wanted = _centreline(subject, fitter, length, load, solid)
    if line.length > wanted * (1 + MODEL_EXCESS):
        raise _too_short(spring, line.length, wanted, for_print)
    if line.length > wanted + LEAST_CLEARANCE * spring.wire.size:
        longer = Message("posing.longer", length=line.length, wanted=wanted)
        warnings.warn(SpringWarning(longer), stacklevel=3)
    sweep = CoilSweep(
        wire=spring.wire,
        section=section,
        left_hand=is_left,
        clearance=line.clearance,
        fusing=partial(is_fused, spring.wire, spring.end_pair, line),
        radius=line.radius,
        height=line.height,
        free_radius=line.free_radius,
        length=line.length,
        ends=spring.end_pair,
    )
    if sweep.tightest_bend > TIGHTEST_BEND:
        if spring.layout.is_cylinder:
            code = "posing.sharp-pitch"
        else:
            code = "posing.sharp-taper"
        raise SpringError(Message(code), "active_coils")
    if lateral_shift is None and seat_tilt is None:
        is_placed = length is not None or load is not None
        shift, tilt = _required_offsets(subject, wanted, is_placed)
    else:
        shift = LATERAL_SHIFT.parse(lateral_shift or 0, LATERAL_SHIFT.name, "mm")
        tilt = SEAT_TILT.parse(seat_tilt or 0, SEAT_TILT.name, "mm")
    if shift or tilt:
        return bent(spring, line, sweep, shift, tilt)
    return sweep


def _required_offsets(subject: Posable, length: float, is_placed: bool) -> tuple[float, float]:
    """Returns the top seat's shift and tilt by a report's requirements.

    They belong to the working lengths, if it has any. The part as it is made is then straight.
    """
    case = getattr(subject, "case", None)
    if case is None or not case.required.is_off_axis:
        return 0.0, 0.0
    if case.points and not is_placed:
        warnings.warn(SpringWarning(Message("lateral.model-is-straight")), stacklevel=4)
        return 0.0, 0.0
    shift, tilt = case.seat_offsets(length)
    return float(shift), float(tilt)


def _too_short(spring: Spring, shortest: float, wanted: float, for_print: bool) -> SpringError:
    key = "free_length" if wanted == spring.free_length else "length"
    if for_print:
        code = "posing.too-short-to-print"
    else:
        code = "posing.too-short"
    return SpringError(Message(code, key=key, wanted=wanted, limit=shortest), key)


def _centreline(
    subject: Posable, fitter: PitchFitter, length: object, load: object, solid: bool
) -> tuple[Centreline, float]:
    """Returns the centreline, and the length that was asked for."""
    spring = as_spring(subject)
    is_asked = {"length": length is not None, "load": load is not None, "solid": bool(solid)}
    states = [name for name in is_asked if is_asked[name]]
    if len(states) > 1:
        raise SpringError(Message("posing.several-states", keys=states), states[1])
    # Free and solid need no load curve, which may take a simulation.
    if not states:
        return fitter.free(), spring.free_length
    if solid:
        no_gaps = np.zeros(len(spring.coils.turns))
        return fitter.compressed(no_gaps, spring.solid_length), spring.solid_length
    curve = _load_curve_of(subject)
    if load is not None:
        force = curve.reachable_load(load)
        wanted = float(curve.length_at(force))
    else:
        wanted = curve.reachable_length(length)
        force = float(curve.load_at(wanted))
    if force > 0:
        return fitter.compressed(curve.open_share(force), wanted), wanted
    return fitter.free(), wanted


def _load_curve_of(subject: Posable) -> LoadCurve:
    """Returns the curve at the temperature of a report or of figures, or else at room temperature."""
    figures = getattr(subject, "figures", subject)
    if isinstance(figures, Figures):
        return figures.curve
    return load_curve(as_spring(subject))


def _clean_tip(section: Section) -> float:
    """Returns about a quarter of the wire. Where a corner radius starts, it would leave a sliver."""
    joints = np.array([piece[0, :, 1] for piece in section.pieces])
    shares = (1 - joints / section.polygon(0.05)[:, :, 1].max(axis=0)) / 2
    # Candidates from a quarter down to a fifth; the first that misses every joint by 0.3 % of the wire.
    tips = GROUND_TIP - 0.004 * np.arange(12)
    return float(tips[(abs(shares.reshape(-1, 1) - tips).min(axis=0) > 0.003).argmax()])
