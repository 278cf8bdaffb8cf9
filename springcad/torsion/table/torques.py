"""The keys of single torques, and how a row's columns make up its torques."""

from dataclasses import replace

from springcad.core.errors import SpringError
from springcad.core.keys import Given, Key, by_name
from springcad.core.messages import Message
from springcad.core.units import TORQUE, Units
from springcad.files.table.values import agree
from springcad.torsion.keys.torques import TORQUE_KEYS, Torque, parse_torques

TORQUE_NUMBERS = (1, 2, 3)
TORQUES = [f"torque_{number}" for number in TORQUE_NUMBERS]
ANGLES = [f"angle_{number}" for number in TORQUE_NUMBERS]


def torque_key(name: str, help: str) -> Key:
    """Return the key of one torque, whose cell may also give its tolerance and its angle."""

    def parse(value: object, key: str, units: Units) -> Torque:
        torques = parse_torques(value, key, units)
        if len(torques) != 1:
            raise SpringError(Message("torsion-table.several", key=key, value=value), key)
        return torques[0]

    return Key(name, help, parse, TORQUE)


TORQUE_COLUMN_KEYS = by_name(
    *(torque_key(name, "A required torque.") for name in TORQUES),
    *(replace(TORQUE_KEYS["angle"], name=name) for name in ANGLES),
)


def torques_of(values: Given) -> list[Torque]:
    """Return a row's torques, from its cell `torques` and from the columns of single ones."""
    torques = list(values.get("torques", ()))
    for key, angle_key in zip(TORQUES, ANGLES, strict=True):
        if key in values:
            torques.append(at_angle(values[key], values.get(angle_key), key))
        elif angle_key in values:
            raise SpringError(Message("table.without-load", given=angle_key, load=key), "torques")
    return torques


def at_angle(torque: Torque, angle: float | None, key: str) -> Torque:
    """Return a torque with the angle of the column beside it. One that its own cell gave must agree."""
    if angle is None:
        return torque
    if torque.angle is not None and not agree(torque.angle, angle):
        raise SpringError(Message("table.load-given-twice", key=key, what="angle"), key)
    return torque._replace(angle=angle)
