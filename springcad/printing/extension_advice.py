"""Whether an extension spring will print. The limits are rules of thumb."""

from collections.abc import Iterator

from springcad.checks.findings import Finding
from springcad.checks.rule import info, warning
from springcad.core.arrays import ROUNDING
from springcad.core.messages import Message
from springcad.extension.mechanics.figures import analyze
from springcad.extension.path.ends import PRINTED_GAP
from springcad.extension.spring import ExtensionSpring
from springcad.printing.printer import Printer, Process, metal_figures, thin_wire


def extension_advice(spring: ExtensionSpring, printer: Printer) -> Iterator[Finding | None]:
    yield thin_wire(spring, printer)
    gap = max(spring.coil_gap, PRINTED_GAP)
    if gap * ROUNDING < printer.gap:
        figures = {"gap": gap, "limit": printer.gap}
        statement = Message("printing.narrow-gap", printer=printer.title, **figures)
        yield warning("print-gap", statement, Message("extension-printing.wider-gap"), **figures)
    tension = spring.initial_tension
    if tension:
        yield warning(
            "print-tension", Message("extension-printing.loses-tension", tension=tension), actual=tension
        )
    else:
        yield info("print-tension", Message("extension-printing.print-has-none"))
    if printer.process is not Process.SLS:
        yield warning("print-support", Message(f"extension-printing.support-{printer.process}"))
    yield _reach(spring)


def _reach(spring: ExtensionSpring) -> Finding:
    if not spring.material.is_polymer:
        return metal_figures(spring, Message("extension-printing.choose-polymer"))
    figures = analyze(spring)
    if figures.max_load is None:
        return warning("print-stress", Message("printing.no-strength"))
    reach = {"load": figures.max_load, "length": figures.max_length}
    return info("print-stress", Message("extension-printing.reach", **reach), **reach)
