"""The cheap check that every solid passes before it is handed out, in either kernel."""

from springcad.core.errors import SpringError
from springcad.core.messages import Message, sentences
from springcad.geometry.sweep import Sweep

_TOLERANCE = 0.002  # the accuracy that the manual promises


def volume_agrees(sweep: Sweep, volume: float) -> bool:
    return abs(volume / sweep.volume - 1) <= _TOLERANCE


def verify_solid(sweep: Sweep, *, solids: int, volume: float, bottom: float, top: float) -> None:
    """Compares what the kernel measures with what was computed. The heights are those of the plane faces."""
    # In a flat cone of keystoned wire, a thicker coil than the tip may be the one on the seat.
    slack = _TOLERANCE * sweep.wire.size + sweep.section.rises[1] - sweep.section.rises[0]
    lowest, highest = sweep.tip_heights
    if solids != 1:
        fault = Message("solid.wrong-bodies", bodies=solids)
    elif not (abs(bottom - lowest) <= slack and abs(top - highest) <= slack):
        fault = Message("solid.wrong-length", bottom=bottom, top=top, lowest=lowest, highest=highest)
    elif not volume_agrees(sweep, volume):
        fault = Message("solid.wrong-volume", volume=volume, expected=sweep.volume)
    else:
        return
    raise SpringError(sentences(fault, Message("solid.report-fault")))
