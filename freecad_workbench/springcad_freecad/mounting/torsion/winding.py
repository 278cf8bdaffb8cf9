"""How a torsion spring lies on its arbor, which is the Z axis."""

import cmath
import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from springcad.checks.findings import Finding, Level
from springcad.core.errors import SpringError
from springcad.core.keys import Given
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.core.units import ANGLE
from springcad.kinds import kind_named
from springcad.torsion.keys.requirements import WINDS_UP, TorsionRequirements
from springcad.torsion.mechanics import formulas
from springcad.torsion.path.legs import TURN, Legs
from springcad.torsion.rules.case import Case
from springcad.torsion.rules.report import TorsionReport
from springcad.torsion.spring import TorsionSpring
from springcad.wire.hand import Hand
from springcad.wire.keys import DIAMETER_KEYS
from springcad_freecad.mounting.keyed import Fitted, Pose, Showing
from springcad_freecad.mounting.measuring.obstacles import Chain, chain_of
from springcad_freecad.mounting.surroundings import Stage, Surroundings
from springcad_freecad.mounting.swing import Motion
from springcad_freecad.mounting.torsion.legs import Leg, Stop, Touch, touch_of_first, touch_of_second
from springcad_freecad.mounting.verdicts import of_joint, outside_range
from springcad_freecad.objects.definition import posed

SAME_ANGLE = 0.05  # degrees
_STAGES = 3  # from the rest to the end of the stroke
_ROUNDS = 4  # the coil shrinks as it is wound, which moves the legs, which changes the angle a little
_MODEL_AIR = 1.03  # the model's body is up to this much longer than the figures'
_USUAL_RADIUS = 1.35  # of the coil's wire over the arbor's, for a spring that is yet to be found


class Lay(NamedTuple):
    """A spring that is wound up by `angle` degrees, with its legs on the stops."""

    angle: float
    first: Touch
    second: Touch

    @property
    def leg_position(self) -> float:
        return round((self.second.angle - self.first.angle) % TURN, 5)


class Arbor(NamedTuple):
    """The arbor and both stops at rest. The coils have room from `low` to `high`; `offset` moves them.

    `way` is 1 if the second stop winds the spring up by turning about +Z, and -1 if about -Z. The stops are
    mirrored in the latter case, as `legs` takes them.
    """

    radius: float
    is_hole: bool
    low: float
    high: float
    offset: float
    way: int
    first: Stop
    second: Stop

    def heights(self, hand: Hand, body_length: float, thickness: float) -> tuple[float, float]:
        """Return the range of heights of the body's lower face in which both legs are on their stops.

        The hand decides which stop has the lower leg. The range runs backwards if there is no such height.
        """
        lower, upper = (self.first, self.second) if self.is_upright(hand) else (self.second, self.first)
        least = max(self.low, lower.low - thickness / 2, upper.low - body_length + thickness / 2)
        most = min(
            self.high - body_length, lower.high - thickness / 2, upper.high - body_length + thickness / 2
        )
        return least, most

    def is_upright(self, hand: Hand) -> bool:
        """Return whether a spring of this hand must have its top leg on the second stop at the greater Z."""
        return (hand is Hand.RIGHT) == (self.way > 0)

    def hand_for(self, preferred: Hand, body_length: float, thickness: float) -> Hand:
        """Return the hand whose legs reach their stops. Long stops take either."""

        def spare(hand: Hand) -> float:
            least, most = self.heights(hand, body_length, thickness)
            return min(most - least, 0.0)

        return max([preferred, *Hand], key=spare)

    def lay(self, spring: TorsionSpring, near: float, second: Stop | None = None) -> Lay:
        """Return how a spring lies that is wound up by about `near` degrees."""
        angle = near
        for _ in range(_ROUNDS):
            radius = float(formulas.wound_diameter(spring.mean_diameter, spring.body_coils, angle)) / 2
            first_leg, second_leg = _legs(spring, radius)
            first = touch_of_first(first_leg, self.first)
            other = touch_of_second(second_leg, second or self.second)
            if first is None or other is None:
                key = "top_leg_length" if first else "leg_length"
                raise SpringError(Message("mounting.leg-misses-stop", key=key), key)
            angle += (other.angle - first.angle - spring.leg_position - angle + 180) % TURN - 180
            lay = Lay(round(angle, 7), first, other)
        return lay

    def pose(self, spring: TorsionSpring, lay: Lay, body_length: float) -> Pose:
        """Return the pose of a spring whose body grows to this length."""
        lower_face = sum(self.heights(spring.hand, body_length, spring.wire.thickness)) / 2 + self.offset
        spin = math.radians(self.way * lay.first.angle)
        up = 1.0 if self.is_upright(spring.hand) else -1.0
        cos, sin = math.cos(spin), math.sin(spin)
        rotation = np.array([[cos, -up * sin, 0], [sin, up * cos, 0], [0, 0, up]])
        return Pose(rotation, np.array([0.0, 0.0, lower_face if up > 0 else lower_face + body_length]))


@dataclass(frozen=True, kw_only=True)
class Winding(Fitted):
    """`turn` is how far the second stop has turned from its rest, and `second_now` where it is now.

    `present` is the spring that is in the model, if it can be made. `clear` is the diameter of the room about
    the coils.
    """

    on: Arbor
    turn: float
    second_now: Stop
    from_rest: Motion
    present: TorsionSpring | None
    clear: float | None

    @property
    def arbor(self) -> float | None:
        return None if self.on.is_hole else round(2 * self.on.radius, 5)

    @property
    def stroke(self) -> float:
        return self.travel

    @property
    def hand(self) -> Hand:
        """The hand that winds up here. Where either does, it is that of the present spring."""
        if self.present is None:
            return self.on.hand_for(Hand.RIGHT, (self.on.high - self.on.low) / 2, 0.0)
        return self._hand_for(self.present)

    @property
    def leg_angle(self) -> float:
        """The angle from one leg to the other at rest, for a spring of the usual size."""
        return self._usual_lay().leg_position

    @property
    def is_outside_range(self) -> bool:
        return not -SAME_ANGLE <= self.turn <= self.stroke + SAME_ANGLE

    def required(self, spring: TorsionSpring | None = None) -> Json:
        required = dict(self.typed)
        stops = (self.on.first, self.on.second)
        over_stops = max(stop.high for stop in stops) - min(stop.low for stop in stops)
        room = round(
            min(self.on.high - self.on.low, over_stops + (spring.wire.thickness if spring else 0.0)), 5
        )
        required["max_body_length"] = min(room, required.get("max_body_length", math.inf))
        required["hole_diameter" if self.on.is_hole else "arbor_diameter"] = round(2 * self.on.radius, 5)
        if self.stroke:
            required["stroke"] = self.stroke
        if spring is None:
            return required | _as_keys(self._usual_lay()) | {"load_direction": str(WINDS_UP[self.hand])}
        required["load_direction"] = str(WINDS_UP[self._hand_for(spring)])
        angle = 0.0
        for _ in range(2):  # only the core knows how many whole turns the torques ask for
            laid = required | _as_keys(self.on.lay(spring, angle))
            angle = float(Case(spring, TorsionRequirements(**laid)).installed_angle or 0.0)
        return required | _as_keys(self.on.lay(spring, angle))

    def design_requirements(self, overhang: bool = False) -> TorsionRequirements:
        required = self.required()
        if self.clear and not overhang:
            required["max_outside_diameter"] = min(self.clear, required.get("max_outside_diameter", math.inf))
        return TorsionRequirements(**required)

    def held(self, by_user: Given) -> Given:
        lengths = (leg.length for leg in self._usual_legs())
        return dict(zip(("leg_length", "top_leg_length"), lengths, strict=True)) | dict(by_user)

    def refined(self, spring: TorsionSpring, held: Given) -> TorsionSpring:
        kept = {key: value for key, value in held.items() if key not in DIAMETER_KEYS}
        kept |= {"mean_diameter": spring.mean_diameter, "material": spring.material}
        if spring.wire_diameter:
            kept["wire_diameter"] = spring.wire_diameter
        return kind_named(self.kind).design(TorsionRequirements(**self.required(spring)), **kept)[0].spring

    def findings_on(self, report: TorsionReport) -> list[Finding]:
        if report.spring.hand is not self._hand_for(report.spring):
            return list(self.findings)  # the check says so, and its legs lie nowhere
        angle = round(float(report.case.installed_angle or 0.0), 5)
        clashes = _over_stroke(self.surroundings, self.on, report.spring, angle, self.stroke)
        return [*clashes, *of_joint(self.joint, "stroke" in self.typed, angle, ANGLE), *self.findings]

    def showing(self, report: TorsionReport) -> Showing:
        spring = report.spring
        at_rest = float(report.case.installed_angle or 0.0)
        lay = self.on.lay(spring, at_rest + self.turn, self.second_now)
        if lay.angle < 0:  # the stop has left the leg
            lay = Lay(0.0, self.on.lay(spring, at_rest).first, lay.second)
        pose = self.on.pose(spring, lay, _body_length(spring, at_rest + self.stroke))
        if self.is_outside_range:
            statement = Message("mounting.stop-outside-range", turn=self.turn, stroke=self.stroke)
            return Showing(lay.angle, pose, [outside_range(statement)])
        if self.from_rest == Motion() or not report.ok:
            return Showing(lay.angle, pose, [])
        stage = (pose.placed(chain_of(posed(spring, angle=lay.angle)[0])), self.from_rest, None)
        return Showing(lay.angle, pose, self.surroundings.findings([stage]))

    def _hand_for(self, spring: TorsionSpring) -> Hand:
        return self.on.hand_for(spring.hand, _body_length(spring, 0.0), spring.wire.thickness)

    def _usual_legs(self) -> list[Leg]:
        radius = self.on.radius * (0.8 if self.on.is_hole else _USUAL_RADIUS)
        return [
            Leg(radius, radius / 10, usual_leg_length(stop, radius), False)
            for stop in (self.on.first, self.on.second)
        ]

    def _usual_lay(self) -> Lay:
        first_leg, second_leg = self._usual_legs()
        first, second = touch_of_first(first_leg, self.on.first), touch_of_second(second_leg, self.on.second)
        if first is None or second is None:
            raise SpringError(Message("mounting.stop-too-near"), "seats")
        return Lay(0.0, first, second)


def usual_leg_length(stop: Stop, coil_radius: float) -> float:
    """Return a round length for a tangential leg that lies well on a stop."""
    length = math.sqrt(max(stop.reach**2 - coil_radius**2, coil_radius**2))
    step = 10.0 ** math.floor(math.log10(length / 5))
    return math.ceil(length / step) * step


def _legs(spring: TorsionSpring, coil_radius: float) -> list[Leg]:
    if spring.double or any(leg.kind not in (Legs.TANGENTIAL, Legs.RADIAL_OUT) for leg in spring.leg_pair):
        raise SpringError(Message("mounting.legs-not-laid"), "legs")
    half_width = spring.wire.width / 2
    return [
        Leg(coil_radius, half_width, float(leg.length), leg.kind is Legs.RADIAL_OUT)
        for leg in spring.leg_pair
    ]


def _as_keys(lay: Lay) -> Json:
    return {
        "installed_leg_position": lay.leg_position,
        "load_arm": math.floor(1e3 * lay.first.arm) / 1e3,
        "top_load_arm": math.floor(1e3 * lay.second.arm) / 1e3,
    }


def _body_length(spring: TorsionSpring, angle: float) -> float:
    thickness = spring.wire.inner_thickness(spring.mean_diameter)
    return _MODEL_AIR * float(formulas.body_length(thickness, spring.body_coils, spring.coil_gap, angle))


@lru_cache(maxsize=256)
def _over_stroke(
    surroundings: Surroundings, arbor: Arbor, spring: TorsionSpring, at_rest: float, stroke: float
) -> list[Finding]:
    body_length = _body_length(spring, at_rest + stroke)
    stages: list[Stage] = []
    found = {}
    for turn in dict.fromkeys(np.linspace(0, stroke, _STAGES).tolist()):
        lay = arbor.lay(spring, at_rest + turn, arbor.second.turned(turn))
        pose = arbor.pose(spring, lay, body_length)
        chain = pose.placed(chain_of(posed(spring, angle=lay.angle)[0]))
        when = Message("mounting.in-swing", turn=turn) if turn else None
        stages.append((chain, Motion(angle=math.radians(arbor.way * turn)), when))
        for key, stop, tip in (
            ("first", arbor.first, chain.centres[0]),
            ("second", arbor.second, chain.centres[-1]),
        ):
            if not stop.low <= tip[2] <= stop.high:
                beside = max(stop.low - tip[2], tip[2] - stop.high)
                statement = Message(
                    "mounting.leg-beside-stop", stop=Message(f"mounting.{key}-stop"), beside=beside
                )
                found[key] = Finding.of("stop", Level.ERROR, statement)
    clashes = surroundings.findings(stages)
    if stroke and not clashes:
        clashes = surroundings.swept(
            _legs_over_stroke(arbor, spring, at_rest, stages), Message("mounting.in-sweep")
        )
    return [*clashes, *found.values()]


def _legs_over_stroke(
    arbor: Arbor, spring: TorsionSpring, at_rest: float, stages: list[Stage]
) -> list[tuple[Chain, Motion]]:
    """Return both legs at so many turns of the stop that no part fits between one and the next."""
    stroke = abs(math.degrees(stages[-1][1].angle))
    radius = float(stages[0][0].radii[0])
    tips = [[stage[0].centres[end, 2] for stage in (stages[0], stages[-1])] for end in (0, -1)]
    farthest = spring.outside_diameter + max(float(leg.length) for leg in spring.leg_pair)
    swept = []
    for share in np.linspace(0, 1, math.ceil(math.radians(stroke) * farthest / (2 * radius)) + 2).tolist():
        lay = arbor.lay(spring, at_rest + share * stroke, arbor.second.turned(share * stroke))
        coil_radius = float(formulas.wound_diameter(spring.mean_diameter, spring.body_coils, lay.angle)) / 2
        centres = []
        for leg, touch, side, heights in zip(_legs(spring, coil_radius), lay[1:], (-1, 1), tips, strict=True):
            along = np.arange(leg.length - radius, 0, -2 * radius)
            flat = leg.centres(along, side) * cmath.rect(1, math.radians(touch.angle))
            height = np.full(len(flat), np.interp(share, (0, 1), heights))
            centres.append(np.column_stack([flat.real, arbor.way * flat.imag, height]))
        points = np.concatenate(centres)
        swept.append(
            (
                Chain(points, np.full(len(points), radius)),
                Motion(angle=math.radians(arbor.way * share * stroke)),
            )
        )
    return swept
