"""Whether a spring will print, standing on its bottom end. The limits are rules of thumb."""

from collections.abc import Iterable, Iterator

import numpy as np

from springcad.checks.findings import Finding, Level
from springcad.compression.mechanics.figures import Figures, analyze
from springcad.compression.mechanics.springs import Springs
from springcad.compression.spring import Spring
from springcad.core.arrays import ROUNDING, Real
from springcad.core.messages import Message
from springcad.extension.spring import ExtensionSpring
from springcad.geometry.supports.sizes import NOZZLE_KEY as NOZZLE_KEY
from springcad.geometry.supports.sizes import SELF_SUPPORTING
from springcad.printing.extension_advice import extension_advice
from springcad.printing.printer import PROCESS_KEY, Printer, Process, metal_figures, process_limits, thin_wire
from springcad.printing.torsion_advice import torsion_advice
from springcad.torsion.spring import TorsionSpring

_SLENDER = 4.0  # free length over the bottom coil's diameter


SUPPORTS_HELP = "With --for-print: build supports and a brim into a compression spring, for FDM."


def builds_supports(supports: bool, process: str | None) -> bool:
    """Returns whether walls are built.

    Asking for supports means FDM, whatever the material, unless another process is named.
    """
    return supports and (process is None or PROCESS_KEY.parse(process, "process", "mm") is Process.FDM)


def printing_advice(
    spring: Spring | ExtensionSpring | TorsionSpring,
    process: str | None = None,
    nozzle: float | str | None = None,
    supports: bool = False,
) -> list[Finding]:
    """Returns what to know before printing the free spring, warnings first.

    `nozzle` is in mm, and only for FDM.
    """
    built = builds_supports(supports, process)
    printer = process_limits(spring.material, Process.FDM if built else process, nozzle)
    if isinstance(spring, ExtensionSpring):
        return _warnings_first(extension_advice(spring, printer))
    if isinstance(spring, TorsionSpring):
        return _warnings_first(torsion_advice(spring, printer))
    found = [thin_wire(spring, printer), _gap(spring, printer)]
    if built:
        found += _walls(spring, printer, process)
    else:
        found += [_overhang(spring, printer), _hard_to_free(spring, printer)]
        if supports:
            found.append(_no_walls(printer))
    found.append(_bed_contact(spring, printer, built))
    if spring.material.is_polymer:
        found.append(_stress(analyze(spring)))
    else:
        found.append(metal_figures(spring, Message("printing.find-stand-in")))
    return _warnings_first(found)


def _warnings_first(found: Iterable[Finding | None]) -> list[Finding]:
    return sorted(filter(None, found), key=lambda finding: finding.level is Level.INFO)


def coil_gap(springs: Springs) -> Real:
    """Returns the least free gap between open coils, in mm, square to the wire.

    Coils wound closed do not count.
    """
    coils = springs.coils
    wire = springs.wire
    if isinstance(springs, Spring):
        at = springs.coils.position
        step = np.interp(at + 0.5, at, coils.diameter) - np.interp(at - 0.5, at, coils.diameter)
    else:
        step = abs(np.diff(coils.diameter, axis=0)).sum(axis=0) / springs.active_coils
    rise = coils.free_pitch / np.hypot(1, coils.free_pitch / (np.pi * coils.diameter))
    rounded = 2 * wire.corner_radius
    radial = abs(step) / 2 - wire.width + rounded
    axial = rise - wire.inner_thickness(coils.diameter) + rounded
    gap = np.hypot(radial.clip(0), axial.clip(0)) - rounded
    return np.where(coils.free_pitch > coils.solid_pitch * ROUNDING, gap, np.inf).min(axis=0).clip(0)


def _gap(spring: Spring, printer: Printer) -> Finding | None:
    gap = float(coil_gap(spring))
    figures = {"gap": gap, "limit": printer.gap}
    if gap < printer.gap * (1 - 1e-9):
        statement = Message("printing.narrow-gap", printer=printer.title, **figures)
        return Finding.of("print-gap", Level.WARNING, statement, Message("printing.widen-gap"), figures)
    # The gap opens from nothing over the turn beside a closed end.
    fused = sum(printer.gap / gap for end in spring.end_pair if end.closed)
    if fused < 0.05 * spring.active_coils:
        return None
    statement = Message("printing.fusing-coils", fused=fused, coils=spring.active_coils)
    return Finding.of("print-gap", Level.INFO, statement, Message("printing.clear-gap"), figures)


def _overhang(spring: Spring, printer: Printer) -> Finding | None:
    coils = spring.coils
    slope = float(np.degrees(np.arctan(coils.free_pitch / (np.pi * coils.diameter)).min()))
    if printer.process is Process.SLS or slope >= SELF_SUPPORTING:
        return None
    figures = {"lead_angle": slope, "limit": SELF_SUPPORTING}
    statement = Message("printing.overhang", printer=printer.title, **figures)
    advice = Message(f"printing.support-{printer.process}")
    return Finding.of("print-support", Level.WARNING, statement, advice, figures)


def _walls(spring: Spring, printer: Printer, named_process: str | None) -> Iterator[Finding]:
    usual = process_limits(spring.material)
    if named_process is None and usual.process is not Process.FDM:
        statement = Message("printing.other-process", material=spring.material.name, printer=usual.title)
        yield Finding.of("print-process", Level.INFO, statement, Message("printing.name-filament"))
    figures = {"layer": printer.nozzle / 2}
    walls = Message("printing.walls")
    settings = Message("printing.slicer-settings", **figures)
    yield Finding.of("print-support", Level.INFO, walls, settings, figures)
    removal = Finding.of("print-removal", Level.INFO, Message("printing.removal"))
    yield _hard_to_free(spring, printer) or removal


def _hard_to_free(spring: Spring, printer: Printer) -> Finding | None:
    """Returns a warning if the spring needs walls, and no cutters reach between its coils."""
    gap = float(coil_gap(spring))
    if gap * ROUNDING >= printer.cutter_gap:
        return None
    figures = {"gap": gap, "limit": printer.cutter_gap}
    statement = Message("printing.hard-to-free", **figures)
    return Finding.of("print-removal", Level.WARNING, statement, Message("printing.free-it"), figures)


def _no_walls(printer: Printer) -> Finding:
    return Finding.of("print-process", Level.INFO, Message(f"printing.no-walls-{printer.process}"))


def _bed_contact(spring: Spring, printer: Printer, has_brim: bool) -> Finding | None:
    if printer.process is not Process.FDM:
        return None
    bottom, top = spring.end_pair
    figures = {"slenderness": spring.free_length / spring.diameters[0]}
    if not (has_brim or (bottom.closed and bottom.ground)):
        if bottom.ground:
            fault = "printing.short-flat"
        else:
            fault = "printing.no-flat"
        if top.closed and top.ground:
            way_out = "printing.turn-over"
        else:
            way_out = "printing.grind-ends"
        return Finding.of(
            "print-bed", Level.WARNING, Message(fault, ends=spring.ends), Message(way_out), figures
        )
    if figures["slenderness"] > _SLENDER:
        statement = Message("printing.slender", **figures)
        if has_brim:
            way_out = "printing.slowly"
        else:
            way_out = "printing.brim-and-slow"
        return Finding.of("print-bed", Level.WARNING, statement, Message(way_out), figures)
    if has_brim:
        return Finding.of("print-bed", Level.INFO, Message("printing.brim-built"), None, figures)
    return Finding.of(
        "print-bed", Level.INFO, Message("printing.narrow-flat"), Message("printing.brim"), figures
    )


def _stress(figures: Figures) -> Finding:
    allowable = figures.allowable_stress
    stress = figures.solid_stress
    if allowable is None:
        return Finding.of(
            "print-stress", Level.WARNING, Message("printing.no-strength"), None, {"stress": stress}
        )
    numbers = {"stress": stress, "limit": allowable}
    creep = Message("printing.creep")
    length = figures.length_at_allowable_stress
    if length is None:
        return Finding.of(
            "print-stress", Level.INFO, Message("printing.stress-within", **numbers), creep, numbers
        )
    numbers |= {"length": length, "load": figures.load_at(length)}
    return Finding.of(
        "print-stress", Level.WARNING, Message("printing.stress-over", **numbers), creep, numbers
    )
