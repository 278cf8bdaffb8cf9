"""The rates that the requirements allow, and the one to aim at."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from springcad.checks.loads import USUAL_TOLERANCE
from springcad.core.ranges import Side
from springcad.torsion.keys.requirements import TorsionRequirements
from springcad.torsion.keys.torques import Torque

_INSIDE_EDGE = 0.15  # of the way from the edge of the tolerance to the aim


class RateAim(NamedTuple):
    """A rate, and the least and the greatest that meet the same requirement."""

    rate: float
    least: float
    most: float

    @property
    def edges(self) -> list[float]:
        """Rates that use up nearly all of the tolerance, on the sides that have a limit."""
        limits = [limit for limit in (self.least, self.most) if 0 < limit < math.inf]
        return [limit + _INSIDE_EDGE * (self.rate - limit) for limit in limits]

    @property
    def is_open(self) -> bool:
        return self.least <= 0 or self.most == math.inf


def rate_aim(required: TorsionRequirements) -> RateAim | None:
    """Returns what suits all requirements, or None if they leave the rate open.

    Where they conflict, its `least` is over its `most`.
    """
    aims = list(_aims(required)) or list(_implied_aims(required))
    if not aims:
        return None
    least = max(aim.least for aim in aims)
    most = min(aim.most for aim in aims)
    weights = [1 / min(aim.rate - aim.least, aim.most - aim.rate) ** 2 for aim in aims]
    rate = float(np.average([aim.rate for aim in aims], weights=weights))
    if least < most and not least < rate < most:
        rate = (least + min(most, least / (1 - 2 * USUAL_TOLERANCE))) / 2
    return RateAim(rate, least, most)


def _aims(required: TorsionRequirements) -> Iterator[RateAim]:
    for torque in required.torques:
        if torque.angle:
            yield _aim_at(torque, torque.angle)
    if required.rate:
        leeway = required.rate_tolerance or USUAL_TOLERANCE * required.rate
        yield RateAim(required.rate, required.rate - leeway, required.rate + leeway)
    if required.stroke and len({torque.torque for torque in required.torques}) > 1:
        torques = [torque.torque for torque in required.torques]
        rate = (max(torques) - min(torques)) / required.stroke
        yield RateAim(rate, rate / (1 + USUAL_TOLERANCE), rate / (1 - USUAL_TOLERANCE))


def _implied_aims(required: TorsionRequirements) -> Iterator[RateAim]:
    """Yields the aim of the largest torque at the largest working angle. The rules do not hold it to that."""
    if required.torques and required.working_angles and required.installed_leg_position is None:
        torque = max(required.torques, key=lambda one: abs(one.torque))
        angle = max(required.working_angles, key=abs)
        if torque.torque and angle:
            yield _aim_at(torque, angle)


def _aim_at(torque: Torque, angle: float) -> RateAim:
    rate = abs(torque.torque / angle)
    leeway = (torque.tolerance or USUAL_TOLERANCE * abs(torque.torque)) / abs(angle)
    least = 0.0 if torque.side is Side.MOST else rate - leeway
    most = math.inf if torque.side is Side.LEAST else rate + leeway
    return RateAim(rate, least, most)
