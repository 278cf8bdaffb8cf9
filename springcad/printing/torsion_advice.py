"""Whether a torsion spring will print, lying on its bottom leg. The limits are rules of thumb."""

from collections.abc import Iterator

from springcad.checks.findings import Finding
from springcad.checks.rule import info, warning
from springcad.core.arrays import ROUNDING
from springcad.core.messages import Message
from springcad.printing.printer import Printer, Process, metal_figures, thin_wire
from springcad.torsion.mechanics.figures import analyze
from springcad.torsion.path.posing import as_printed
from springcad.torsion.spring import TorsionSpring


def torsion_advice(spring: TorsionSpring, printer: Printer) -> Iterator[Finding | None]:
    yield thin_wire(spring, printer)
    gap = as_printed(spring).coil_gap
    if gap * ROUNDING < printer.gap:
        figures = {"gap": gap, "limit": printer.gap}
        statement = Message("printing.narrow-gap", printer=printer.title, **figures)
        yield warning("print-gap", statement, Message("torsion-printing.print-gap"), **figures)
    if printer.process is not Process.SLS:
        yield warning("print-support", Message(f"torsion-printing.support-{printer.process}"))
    if not spring.material.is_polymer:
        yield metal_figures(spring, Message("torsion-printing.choose-polymer"))
        return
    limits = analyze(spring)
    if limits.max_torque is None:
        yield warning("print-stress", Message("printing.no-strength"))
    else:
        reach = {"torque": limits.max_torque, "angle": limits.max_angle}
        yield info("print-stress", Message("torsion-printing.print-reach", **reach), **reach)
