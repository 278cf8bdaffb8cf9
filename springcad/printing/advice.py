"""Whether a spring will print, standing on its bottom end. The limits are rules of thumb."""

from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np

from springcad.core.findings import Finding, Level
from springcad.core.keys import choice_key, quantity_key
from springcad.core.units import ANGLE, FORCE, LENGTH, STRESS, show, show_number
from springcad.mechanics.figures import Figures, analyze
from springcad.model.ends import Ends
from springcad.model.materials import Family, Material
from springcad.model.spring import Spring

DEFAULT_NOZZLE = 0.4
_SELF_SUPPORTING = 45.0  # degrees above the bed
_SLENDER = 4.0  # free length over the bottom coil's diameter


class Process(StrEnum):
    FDM = "fdm"
    SLS = "sls"
    RESIN = "resin"


PROCESS_KEY = choice_key(
    "process",
    "How it is printed; sls also stands for MJF. Default: by the material.",
    Process,
    {"fff": Process.FDM, "mjf": Process.SLS, "sls/mjf": Process.SLS}
    | dict.fromkeys(("sla", "msla", "dlp"), Process.RESIN),
)
NOZZLE_KEY = quantity_key("nozzle", "Diameter of the FDM nozzle. Default: 0.4 mm.", LENGTH, 0.05, 5)


class Limits(NamedTuple):
    """The thinnest wire that carries load and the narrowest gap that stays open, in mm."""

    process: Process
    wording: str
    wire: float
    gap: float


def process_limits(material: Material, process: Any = None, nozzle: Any = None) -> Limits:
    """Of `process`, or else of the one that the material is made for; FDM if it names none."""
    nozzle = DEFAULT_NOZZLE if nozzle is None else NOZZLE_KEY.parse(nozzle, "nozzle", "mm")
    if process is None:
        family = (material.base or "").split("-")[0]
        process = {"pa12": Process.SLS, "resin": Process.RESIN}.get(family, Process.FDM)
    process = PROCESS_KEY.parse(process, "process", "mm")
    if process is Process.FDM:
        return Limits(process, f"FDM with a {show_number(nozzle)} mm nozzle", 4 * nozzle, 1.5 * nozzle)
    return Limits(process, "SLS or MJF" if process is Process.SLS else "resin printing", 1.0, 0.5)


def printing_advice(spring: Spring, process: Any = None, nozzle: Any = None) -> list[Finding]:
    """What to know before printing the free spring, warnings first. `nozzle` is in mm, and only for FDM."""
    limits, figures = process_limits(spring.material, process, nozzle), analyze(spring)
    found = [
        _thin_wire(spring, limits),
        _gap(spring, limits),
        _support(spring, limits),
        _bed_contact(spring, limits),
        _stress(figures) if spring.material.family is Family.POLYMER else _metal(spring),
    ]
    return sorted(filter(None, found), key=lambda finding: finding.level is Level.INFO)


def coil_gap(spring: Spring) -> float:
    """The least air between open coils when free, square to the wire. Coils wound closed do not count."""
    coils, wire = spring.coils, spring.wire
    corners = np.linspace(0, spring.active_coils, len(spring.diameters))
    below, above = (np.interp(coils.position + half, corners, spring.diameters) for half in (-0.5, 0.5))
    rise = coils.free_pitch / np.hypot(1, coils.free_pitch / (np.pi * coils.diameter))
    rounded = 2 * wire.corner_radius
    radial = abs(above - below) / 2 - wire.width + rounded
    axial = rise - wire.inner_thickness(coils.diameter) + rounded
    gap = np.hypot(radial.clip(0), axial.clip(0)) - rounded
    return max(float(gap[coils.free_pitch > coils.solid_pitch * (1 + 1e-9)].min()), 0.0)


def _thin_wire(spring: Spring, limits: Limits) -> Finding | None:
    size = spring.wire.size
    if size >= limits.wire * (1 - 1e-9):
        return None
    message = (
        f"Wire of {show(size, LENGTH)} is too thin for {limits.wording}, which needs about "
        f"{show(limits.wire, LENGTH, rounding='up')} to carry load (an estimate). Use thicker wire"
        f"{' or a finer nozzle' if limits.process is Process.FDM else ''}."
    )
    return Finding("print-wire", Level.WARNING, message, {"size": size, "limit": limits.wire})


def _gap(spring: Spring, limits: Limits) -> Finding | None:
    gap = coil_gap(spring)
    figures = {"gap": gap, "limit": limits.gap}
    if gap < limits.gap * (1 - 1e-9):
        message = (
            f"Coils {show(gap, LENGTH, 3, 'down')} apart may fuse: {limits.wording} needs about "
            f"{show(limits.gap, LENGTH, rounding='up')} (an estimate). Use fewer coils, thinner wire or a "
            "longer free_length."
        )
        return Finding("print-gap", Level.WARNING, message, figures)
    # The gap opens from nothing over the turn beside a closed end.
    fused = (spring.ends.closed + spring.top_ends.closed) * limits.gap / gap
    if fused < 0.05 * spring.active_coils:
        return None
    message = (
        f"The gap narrows to nothing at a closed end, so up to {show_number(fused, 2)} of the "
        f"{show_number(spring.active_coils)} active coils may fuse and stiffen the spring (an estimate). "
        "Clear the gap there, or measure a print and use `springcad calibrate`."
    )
    return Finding("print-gap", Level.INFO, message, figures)


def _support(spring: Spring, limits: Limits) -> Finding | None:
    coils = spring.coils
    slope = float(np.degrees(np.arctan(coils.free_pitch / (np.pi * coils.diameter)).min()))
    if limits.process is Process.SLS or slope >= _SELF_SUPPORTING:
        return None
    advice = (
        "Turn on supports everywhere, not only on the bed, and print the wire solid."
        if limits.process is Process.FDM
        else "Support every coil from outside, and cure the spring without load."
    )
    message = (
        f"The coils overhang: they climb at {show(slope, ANGLE, 2)}, and {limits.wording} needs support "
        f"below about {show(_SELF_SUPPORTING, ANGLE)}. {advice}"
    )
    return Finding("print-support", Level.WARNING, message, {"lead_angle": slope, "limit": _SELF_SUPPORTING})


def _bed_contact(spring: Spring, limits: Limits) -> Finding | None:
    if limits.process is not Process.FDM:
        return None
    slenderness = spring.free_length / spring.diameters[0]
    if spring.ends is not Ends.CLOSED_GROUND:
        contact = (
            "only a short flat to stand on"
            if spring.ends.ground
            else "no flat, and touches the bed at a point"
        )
        way_out = "Turn it over" if spring.top_ends is Ends.CLOSED_GROUND else 'Use ends = "closed-ground"'
        message = (
            f"The {spring.ends} bottom end has {contact}. {way_out}, or print it on a raft with supports."
        )
    elif slenderness > _SLENDER:
        message = (
            f"The spring is {show_number(slenderness, 2)} times as tall as its bottom coil is wide, and may "
            "sway or come off the bed. Add a brim, and print slowly."
        )
    else:
        message = "The spring stands on its ground flat, which is narrow. Add a brim."
    steady = spring.ends is Ends.CLOSED_GROUND and slenderness <= _SLENDER
    return Finding(
        "print-bed", Level.INFO if steady else Level.WARNING, message, {"slenderness": slenderness}
    )


def _metal(spring: Spring) -> Finding:
    message = (
        f"The figures are for {spring.material.name}; a plastic print of this shape gives about a "
        "hundredth of the load. `springcad stand-in` finds a printed spring that comes closer."
    )
    return Finding("print-material", Level.WARNING, message)


def _stress(figures: Figures) -> Finding:
    allowable, stress = figures.allowable_stress, figures.solid_stress
    if allowable is None:
        message = "The polymer's stress is not checked: it has no tensile_strength. Give one."
        return Finding("print-stress", Level.WARNING, message, {"stress": stress})
    opening = f"Pressed solid, the polymer is at {show(stress, STRESS, 3)}"
    limit = f"the {show(allowable, STRESS, 3)} that it is estimated to bear"
    creep = "Polymers creep: do not leave it under load."
    numbers = {"stress": stress, "limit": allowable}
    if stress <= allowable:
        return Finding("print-stress", Level.INFO, f"{opening}, within {limit}. {creep}", numbers)
    safe, unsafe = 0.0, figures.solid_load
    for _ in range(40):
        load = (safe + unsafe) / 2
        safe, unsafe = (load, unsafe) if figures.stress_at(load) <= allowable else (safe, load)
    length = figures.length_at(safe)
    message = (
        f"{opening}, over {limit}. Compress it no further than to {show(length, LENGTH, rounding='up')} "
        f"({show(safe, FORCE, 3, 'down')}). {creep}"
    )
    return Finding("print-stress", Level.WARNING, message, numbers | {"length": length, "load": safe})
