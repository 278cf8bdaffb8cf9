"""A catalogue's row, and the torsion spring that it stands for."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import NamedTuple, Self

from springcad.checks.findings import Finding, Level
from springcad.checks.loads import USUAL_TOLERANCE
from springcad.core.errors import SpringError
from springcad.core.keys import Given, by_name, length_key
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.core.ranges import Side
from springcad.core.units import show_number
from springcad.files.table.kind import LABEL_KEYS
from springcad.files.table.listed import ListedStock
from springcad.torsion.keys.angles import angle_key
from springcad.torsion.keys.requirements import TorsionRequirements
from springcad.torsion.keys.resolve import asked_position, missing_keys
from springcad.torsion.keys.spring_keys import ANGLE_KEYS, MIN_BODY_COILS
from springcad.torsion.mechanics.response import Response, coils_of_legs
from springcad.torsion.path.legs import TURN
from springcad.torsion.rules.case import Case, Listed
from springcad.torsion.rules.checking import report_on
from springcad.torsion.rules.report import TorsionReport
from springcad.torsion.spring import TorsionSpring
from springcad.torsion.table.springs import TABLE_SPRING_KEYS, spring_keys
from springcad.torsion.table.torques import at_angle, torque_key
from springcad.wire.keys import DEFAULT_MATERIAL, DIAMETER_KEYS, FIGURE_KEYS

CATALOG_KEYS = (
    LABEL_KEYS
    | TABLE_SPRING_KEYS
    | by_name(
        replace(TorsionRequirements.KEYS["rate"], help="The maker's rate."),
        torque_key("max_torque", "The greatest torque that the maker allows."),
        angle_key("max_angle", "The greatest wind-up that the maker allows.", 0.01),
        length_key("arbor_diameter", "The arbor that the maker lists it for.", side=Side.MOST),
    )
)

# Each key that has a default, and the keys that it follows if it is not listed itself.
_DEFAULTS_FOLLOW = {
    **dict.fromkeys(("hand", "bend_radius", "bridge_width", "corner_radius", "keystone"), ()),
    **dict.fromkeys(("material", *FIGURE_KEYS), ("material",)),
    **dict.fromkeys(("legs", "top_legs"), ("legs",)),
    **dict.fromkeys(("leg_length", "top_leg_length"), ("leg_length",)),
    **dict.fromkeys(ANGLE_KEYS, (*ANGLE_KEYS, "body_coils")),
}
_USUAL_LEG = 3  # coil diameters
_SAME_RATE = 0.005
_LIKELY_RATE = 0.15  # by which a maker's rate may differ from ours without a warning
_POSSIBLE_RATE = 0.3  # and before the row is taken for wrong
_SAME_LIMIT = 0.1  # a greatest torque this near the one at the greatest angle is that torque
_NO_DUTY = TorsionRequirements()


class _Fitted(NamedTuple):
    """A spring that gives the maker's rate with its legs pressed at `arm`. Its dimensions give `computed`."""

    spring: TorsionSpring
    arm: float | None = None
    computed: float | None = None


@dataclass(frozen=True)
class StockTorsionSpring(ListedStock):
    """`keys` may lack the coils and the legs. The other figures are the maker's."""

    ASSUMED = MappingProxyType({"material": DEFAULT_MATERIAL})
    RESTS_ON = MappingProxyType(
        {
            "load_direction": ("hand",),
            "installed_leg_position": ("leg_position",),
            **dict.fromkeys(("load_arm", "top_load_arm"), ("leg_length",)),
        }
    )

    rate: float | None = None
    max_torque: float | None = None
    max_angle: float | None = None
    arbor_diameter: float | None = None

    def with_values(self, values: Given) -> Self:
        row = spring_keys(values)
        torque = None
        angle = values.get("max_angle")
        if "max_torque" in values:
            rating = at_angle(values["max_torque"], angle, "max_torque")
            torque = abs(rating.limit or rating.torque) or None
            angle = rating.angle and abs(rating.angle)
        rate = values.get("rate")
        if torque and angle and not rate:
            rate = torque / angle
        return replace(
            self,
            keys=row.keys,
            assumptions=(*self.assumptions, *row.notes),
            doubts=(*self.doubts, *row.doubts),
            rate=rate,
            max_torque=torque,
            max_angle=angle,
            arbor_diameter=values.get("arbor_diameter"),
        )

    def only_assumes(self, key: str) -> bool:
        return key in _DEFAULTS_FOLLOW and not self.lists(key, *_DEFAULTS_FOLLOW[key])

    def spring(self) -> TorsionSpring:
        return self._fitted(_NO_DUTY).spring

    def has(self, key: str, spring: TorsionSpring, fixed: Given) -> object:
        if key == "side_ratio":
            return None if spring.wire.is_round else spring.wire.width / spring.wire.thickness
        if key in ANGLE_KEYS:  # the nearest way to say it, since 0 and 360 degrees are one angle
            angle = getattr(spring, key)
            return angle + TURN * round((fixed[key] - angle) / TURN)
        return getattr(spring, key)

    def case(self, required: TorsionRequirements) -> Case:
        return self._case(self._fitted(required), required)

    def judged(self, required: TorsionRequirements) -> tuple[TorsionReport, list[Finding]]:
        fitted = self._fitted(required)
        report = report_on(self._case(fitted, required))
        return report, [*self._on_rate(fitted, required, report.case), *self.notes(required)]

    def _case(self, fitted: _Fitted, required: TorsionRequirements) -> Case:
        """Return the case. The maker's figures become requirements, to stay with a spring that is saved."""
        changes: Json = {}
        if required.load_arm is None and fitted.arm is not None:
            changes["load_arm"] = fitted.arm
        rated = self._rated_torque(fitted.spring, required)
        if rated:
            changes["rated_torque"] = rated if rated == self.max_torque else show_number(rated)
        return Case(fitted.spring, required.replace(**changes), Listed(arbor=self.arbor_diameter or math.nan))

    def _rated_torque(self, spring: TorsionSpring, required: TorsionRequirements) -> float | None:
        """Return the greatest torque that the maker allows: the stricter limit, unless the two are one."""
        if not self.max_angle:
            return self.max_torque
        at_angle = self.max_angle * (self.rate or float(Response(spring, required).cold_rate))
        if not self.max_torque or math.isclose(at_angle, self.max_torque):
            return self.max_torque or at_angle
        if math.isclose(at_angle, self.max_torque, rel_tol=_SAME_LIMIT):
            return max(at_angle, self.max_torque)
        return min(at_angle, self.max_torque)

    def _fitted(self, required: TorsionRequirements) -> _Fitted:
        """Return the spring with the maker's rate, by the method that the requirements ask for."""
        keys = self._completed_keys(required)
        spring = TorsionSpring(**keys)
        if not self.rate:
            return _Fitted(spring)
        response = Response(spring, required)
        of_one_coil = float(response.cold_rate * response.active_coils)
        if "body_coils" not in self.keys:
            spring = TorsionSpring(**keys | {"body_coils": _coils_near(of_one_coil / self.rate, keys)})
        # US makers press each leg at half its length, and others leave the legs out.
        rates = {0.0: of_one_coil / spring.body_coils}
        if "leg_length" in self.keys and all(leg.kind.is_pressed for leg in spring.leg_pair):
            arm = min(spring.leg_length, spring.top_leg_length) / 2
            of_legs = coils_of_legs(spring.leg_pair, (arm, arm), spring.mean_diameter, response.method)
            rates[arm] = of_one_coil / (spring.body_coils + float(of_legs))
        listed = self.rate
        arm = min(rates, key=lambda arm: abs(math.log(listed / rates[arm])))
        scale = listed / rates[arm]
        if abs(scale - 1) > _POSSIBLE_RATE:
            raise SpringError(
                Message("torsion-table.rate-contradicts", rate=listed, computed=rates[arm]), "rate"
            )
        if abs(scale - 1) > _SAME_RATE:
            moduli = {key: getattr(spring, key) * scale for key in ("shear_modulus", "elastic_modulus")}
            spring = spring.replace(**moduli)
        return _Fitted(spring, arm, rates[arm])

    def _completed_keys(self, required: TorsionRequirements) -> Json:
        """Return the keys with stand-ins for the coils, the legs and the hand, where these are not listed."""
        if self.error:
            raise SpringError(self.error)
        keys = dict(self.keys)
        if self.rate:
            keys.setdefault("body_coils", MIN_BODY_COILS)
        if missing_keys(keys) == ["leg_length"]:
            keys["leg_length"] = _USUAL_LEG * next(keys[name] for name in DIAMETER_KEYS if name in keys)
        if required.load_direction:
            keys.setdefault("hand", required.needed_hand)
        return keys

    def _on_rate(self, fitted: _Fitted, required: TorsionRequirements, case: Case) -> Iterator[Finding]:
        """Yield what was assumed in giving the spring its maker's rate, and what that rate holds for."""
        if "leg_length" not in self.keys:
            statement = Message("torsion-table.legs-assumed", length=fitted.spring.leg_length)
            yield Finding("stock-assumed", Level.WARNING, statement)
        if not self.rate or not fitted.computed:
            return
        off = abs(self.rate / fitted.computed - 1)
        if "body_coils" not in self.keys:
            yield Finding("stock-coils", Level.INFO, Message("catalog.coils-from-rate"))
        if off > _SAME_RATE:
            statement = Message("torsion-table.rate-used", rate=self.rate, computed=fitted.computed)
            yield Finding("stock-rate", Level.WARNING if off > _LIKELY_RATE else Level.INFO, statement)
        if self.max_torque and self.max_angle:
            torque = self.rate * self.max_angle
            if not math.isclose(torque, self.max_torque, rel_tol=_SAME_LIMIT):
                figures = {"rated": self.max_torque, "angle": self.max_angle, "torque": torque}
                yield Finding("stock-figures", Level.WARNING, Message("torsion-table.two-limits", **figures))
        if required.load_arm is None and (required.torques or required.rate):
            softer = 1 - float(Response(fitted.spring, required).rate / case.rate)
            code = "torsion-table.pressed-at" if fitted.arm else "torsion-table.held"
            statement = Message(code, arm=fitted.arm, softer=softer)
            yield Finding(
                "stock-load-arm", Level.WARNING if softer > USUAL_TOLERANCE else Level.INFO, statement
            )


def _coils_near(coils: float, keys: Given) -> float:
    """Return the count that is nearest to this one and gives the legs their listed angle, if there is one."""
    position = asked_position(keys)
    if position is None:
        return round(coils, 4)
    fraction = position / TURN
    return max(round(coils - fraction), MIN_BODY_COILS) + fraction
