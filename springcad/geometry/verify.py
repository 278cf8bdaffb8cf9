"""The cheap check that every solid passes before it is handed out, in either kernel."""

from springcad.core.errors import SpringError
from springcad.geometry.sweep import Sweep

_TOLERANCE = 0.002


def volume_agrees(sweep: Sweep, volume: float) -> bool:
    return abs(volume / sweep.volume - 1) <= _TOLERANCE


def verify_solid(sweep: Sweep, *, solids: int, volume: float, bottom: float, top: float) -> None:
    """Compare what the kernel measures with what was computed. The heights are those of the plane faces."""
    # In a flat cone of keystoned wire, a thicker coil than the tip may be the one on the seat.
    slack = _TOLERANCE * sweep.wire.size + sweep.section.rises[1] - sweep.section.rises[0]
    if solids != 1:
        fault = f"it has {solids} bodies"
    elif not (abs(bottom) <= slack and abs(top - sweep.length) <= slack):
        fault = f"it reaches from z = {bottom:.6g} to {top:.6g} mm, not from 0 to {sweep.length:.6g} mm"
    elif not volume_agrees(sweep, volume):
        fault = f"its volume is {volume:.6g} mm3, not {sweep.volume:.6g} mm3"
    else:
        return
    raise SpringError(
        f"The solid failed its own check: {fault}. This is a fault in springcad; please report it with the "
        "spring's dimensions. An STL or 3MF file is made another way, and may work."
    )
