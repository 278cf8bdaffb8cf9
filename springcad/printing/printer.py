"""The ways of printing, their limits, and the advice that holds for any kind of spring."""

import warnings
from enum import StrEnum
from typing import NamedTuple

from springcad.checks.case import OneSpring
from springcad.checks.findings import Finding, Level
from springcad.core.errors import SpringWarning
from springcad.core.keys import choice_key
from springcad.core.messages import Message
from springcad.geometry.supports.sizes import CUTTER_GAP, Sizes
from springcad.geometry.supports.sizes import NOZZLE_KEY as NOZZLE_KEY
from springcad.wire.materials import Material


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


class Printer(NamedTuple):
    """The nozzle, the thinnest wire that carries load and the narrowest gap that stays open are in mm."""

    process: Process
    nozzle: float
    wire: float
    gap: float

    @property
    def cutter_gap(self) -> float:
        """The gap between coils that it takes to cut built-in walls out, in mm; 0 if none are needed."""
        return CUTTER_GAP if self.process is Process.FDM else 0.0

    @property
    def title(self) -> Message:
        return Message(f"printing.{self.process}", nozzle=self.nozzle)


def process_limits(
    material: Material, process: str | None = None, nozzle: float | str | None = None
) -> Printer:
    """Returns the limits of `process`, or else of the one that the material is made for; FDM if it names
    none.
    """
    size = Sizes.of(nozzle).nozzle
    chosen = PROCESS_KEY.parse(material.traits.process if process is None else process, "process", "mm")
    if chosen is Process.FDM:
        return Printer(chosen, size, wire=4 * size, gap=1.5 * size)
    printer = Printer(chosen, size, wire=1.0, gap=0.5)
    if nozzle is not None:
        warnings.warn(SpringWarning(Message("export.nozzle-unused", printer=printer.title)), stacklevel=2)
    return printer


def thin_wire(spring: OneSpring, printer: Printer) -> Finding | None:
    if spring.wire.size >= printer.wire * (1 - 1e-9):
        return None
    figures = {"size": spring.wire.size, "limit": printer.wire}
    statement = Message("printing.thin-wire", printer=printer.title, **figures)
    if printer.process is Process.FDM:
        way_out = "printing.thicker-wire-or-finer-nozzle"
    else:
        way_out = "printing.thicker-wire"
    return Finding.of("print-wire", Level.WARNING, statement, Message(way_out), figures)


def metal_figures(spring: OneSpring, advice: Message) -> Finding:
    statement = Message("printing.metal", material=spring.material.name)
    return Finding.of("print-material", Level.WARNING, statement, advice)
