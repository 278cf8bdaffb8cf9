"""The two ends of a swept wire, described alike, so that one routine serves both."""

from typing import NamedTuple

from springcad.geometry.sweep import Sweep


class Tip(NamedTuple):
    top: bool
    ground: bool
    wedge: bool  # round wire that is ground past its middle, and so ends in a single curved face
    turn: float
    level: float  # the z of its seat, mm
    inwards: float  # +1 or -1: the way in which z, the turn and a patch's u lead into the spring
    u: float  # on the patch that it ends
    row: int  # of that patch's poles


def tips(sweep: Sweep) -> tuple[Tip, Tip]:
    """Returns the bottom tip and the top one."""
    bottom, top = sweep.ends
    is_round = sweep.wire.is_round
    return (
        Tip(False, bottom.ground, is_round and bottom.ground, turn=0.0, level=0.0, inwards=1, u=0.0, row=0),
        Tip(True, top.ground, is_round and top.ground, sweep.turns, sweep.length, inwards=-1, u=1.0, row=-1),
    )
