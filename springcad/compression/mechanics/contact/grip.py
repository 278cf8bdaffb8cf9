"""How the seats keep the end coils from sliding sideways.

Real seats do it by friction, which holds or slips. Here it is elastic, and about halfway between those:
each end is tied to its seat at two opposite points, in both directions, by the spring's own rate.
That stiffness is taken from the project's CalculiX model, which holds the ends in the same way. So the
agreement between the two does not test it.
It matters where an end rocks before it has settled, as open and unground ends do.
"""

import numpy as np

from springcad.compression.mechanics.contact.rod import Forces, Rod
from springcad.compression.path.centreline import Centreline
from springcad.core.arrays import Array

_FROM_TIP = np.array([1 / 8, 5 / 8])  # turns


def grip(line: Centreline, rod: Rod) -> tuple[Forces, Array]:
    """Return eight level unit forces, and their moments (8, 3, elements).

    Their arms are heights, which change as the spring closes. They are taken at half the travel.
    """

    def halfway(turn: Array) -> Array:
        points = rod.points(turn, line.radius(turn))
        points[:, 2] = (points[:, 2] + line.height(turn)) / 2
        return points

    turn = np.repeat(np.clip(np.concatenate([_FROM_TIP, line.turns - _FROM_TIP]), 0, line.turns), 2)
    force = np.tile(np.eye(3)[:2], (4, 1))
    forces = Forces(turn, turn + np.inf, np.concatenate([force, np.cross(halfway(turn), force)], axis=1))
    return forces, rod.moments(forces, halfway(rod.turn))
