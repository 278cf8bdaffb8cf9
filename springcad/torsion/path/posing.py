"""The surface of a torsion spring when it is free, wound up to an angle, or under a torque."""

import warnings
from dataclasses import replace

from springcad.core.errors import SpringError, SpringWarning
from springcad.core.messages import Message
from springcad.geometry.path import Path
from springcad.geometry.path_sweep import PathSweep, sweep_along
from springcad.geometry.stacking import LEAST_CLEARANCE, closed_pitch, parse_closed_gap
from springcad.geometry.sweep import TIGHTEST_BEND
from springcad.torsion.keys.angles import parse_angle
from springcad.torsion.keys.resolve import bridge_bend
from springcad.torsion.mechanics import formulas
from springcad.torsion.mechanics.figures import TorsionFigures, analyze, parse_torque
from springcad.torsion.mechanics.limits import PRINTED_GAP
from springcad.torsion.path.centreline import Winding, double_path, length_beyond_coils, single_path
from springcad.torsion.path.legs import TURN, Legs, longest_inward_leg
from springcad.torsion.rules.checking import warn_of_overreach
from springcad.torsion.rules.report import TorsionReport
from springcad.torsion.spring import TorsionSpring, as_spring
from springcad.wire.hand import Hand
from springcad.wire.resolving import MIN_INDEX

_FEWEST_COILS = 0.75  # that an unwound body keeps
# The least radius of a wound coil, in radii of a leg's bend: with less, the bend cannot be drawn.
_ROOM_FOR_BEND = {Legs.RADIAL_IN: 2.02, Legs.AXIAL: 1.0}
_AIR_BESIDE_LEG = 0.6  # of that between the coils
# A straight leg does not twist as the coil does, so flat wire needs more air. These are added in turn.
_MORE_AIR = (0.0, 0.01, 0.02, 0.04, 0.08, 0.16, 0.32)


def pose(
    subject: object,
    *,
    angle: object = None,
    torque: object = None,
    closed_gap: object = None,
    for_print: bool = False,
) -> PathSweep:
    """Returns the surface of a spring, or of that of figures or a report.

    The bottom leg stands still. The legs are drawn straight, so the body takes the whole angle.
    """
    spring = as_spring(subject)
    if for_print and not spring.coil_gap and closed_gap is None:
        spring = as_printed(spring)
        opened = Message("torsion-making.opened", gap=spring.coil_gap, length=analyze(spring).body_length)
        warnings.warn(SpringWarning(opened), stacklevel=3)
    wound = _angle_of(subject, angle, torque)
    _check_reach(spring, wound)
    if isinstance(subject, TorsionReport):
        warn_of_overreach(subject, wound)
    air = parse_closed_gap(spring.wire, closed_gap)
    enough = max(air / 2, LEAST_CLEARANCE * spring.wire.size)
    for more in _MORE_AIR:
        path = centreline(spring, wound, air + more * max(spring.wire.width, spring.wire.thickness))
        sweep = PathSweep(path, spring.wire)
        if sweep.tightest_bend <= TIGHTEST_BEND and sweep.closest.gap >= enough:
            return sweep
    return sweep_along(path, spring.wire, Message("torsion-keys.change-legs"), "legs")


def as_printed(spring: TorsionSpring) -> TorsionSpring:
    """Returns the spring with a gap, since close-wound coils would be printed as a tube. Its rate stays."""
    return spring.replace(coil_gap=spring.coil_gap or min(PRINTED_GAP, spring.mean_diameter))


def centreline(spring: TorsionSpring, angle: float, air: float) -> Path:
    """Returns the path of the wire at an angle, with at least so much air between its coils."""
    wire = spring.wire
    radius = float(formulas.wound_diameter(spring.mean_diameter, spring.body_coils, angle)) / 2
    coils = spring.body_coils + angle / TURN
    thickness = wire.inner_thickness(spring.mean_diameter)
    length = float(formulas.body_length(thickness, spring.body_coils, spring.coil_gap, angle))
    closest = closed_pitch(wire, radius, air)
    pitch = max((length - thickness) / coils, closest)
    winding = Winding(wire, radius, coils, pitch, _AIR_BESIDE_LEG * air, spring.hand is Hand.LEFT)
    for _ in range(2):  # an open body gives up the little that its legs take to level out
        if winding.pitch > closest:
            rise = length - length_beyond_coils(winding, spring.leg_pair)
            winding = replace(winding, pitch=max(rise / coils, closest))
    if spring.bridge_width is None:
        return single_path(winding, spring.leg_pair)
    return double_path(winding, spring.leg_pair, spring.bridge_width, bridge_bend(spring.given, wire))


def _angle_of(subject: object, angle: object, torque: object) -> float:
    if angle is not None and torque is not None:
        raise SpringError(Message("torsion-keys.two-states"), "torque")
    if torque is not None:
        figures = getattr(subject, "figures", subject)
        if not isinstance(figures, TorsionFigures):
            figures = analyze(as_spring(subject))
        return parse_torque(torque) / figures.rate
    if angle is None:
        return 0.0
    return parse_angle(angle)


def _check_reach(spring: TorsionSpring, angle: float) -> None:
    """Refuses an angle at which the coils would close on themselves or on a leg, or be unwound altogether."""
    least = TURN * (_FEWEST_COILS - spring.body_coils)
    if angle < least:
        raise SpringError(Message("torsion-keys.unwound-too-far", angle=angle, limit=least), "angle")
    most = TURN * spring.body_coils * (spring.mean_diameter / _smallest_diameter(spring) - 1)
    if angle > max(most, 0.0):
        raise SpringError(Message("torsion-keys.wound-too-far", angle=angle, limit=max(most, 0.0)), "angle")


def _smallest_diameter(spring: TorsionSpring) -> float:
    """Returns the mean diameter down to which the wire and its legs have room."""
    smallest = MIN_INDEX * spring.wire.width
    for leg in spring.leg_pair:
        smallest = max(
            smallest, 2 * _ROOM_FOR_BEND.get(leg.kind, 0.0) * float(leg.centreline_radius(spring.wire))
        )
        if leg.kind is Legs.RADIAL_IN:
            spare = longest_inward_leg(spring.wire, spring.mean_diameter) - leg.length
            smallest = max(smallest, spring.mean_diameter - float(spare))
    return smallest
