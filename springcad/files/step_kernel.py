"""STEP text for a CadQuery solid, in millimetres and with the part's name."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Gravity
from OCP.STEPControl import STEPControl_StepModelType, STEPControl_Writer

from springcad._version import __version__
from springcad.core import messages
from springcad.core.errors import SpringError

# The outlines of ground faces need their curves in (u, v) to pass strict checks when read back.
_SETTINGS = {
    "write.step.unit": "MM",
    "xstep.cascade.unit": "MM",
    "write.step.schema": "AP214IS",
    "write.surfacecurve.mode": "On",
    "write.step.product.name": "NAME",
}
_SHAREABLE = re.compile(
    r"(CARTESIAN_POINT|DIRECTION|VECTOR|LINE|\( GEOMETRIC_REPRESENTATION_CONTEXT(?=\(2))\("
)
_REFERENCE = re.compile(r"(?<![a-z] )#\d+")  # but not the "Context #1" of a label


def step_bytes(solid: Any, name: str) -> bytes:
    stream = io.BytesIO()
    STEPControl_Writer()  # the first one registers the settings
    with _kernel_settings():
        writer = STEPControl_Writer()
        done = (
            writer.Transfer(solid.wrapped, STEPControl_StepModelType.STEPControl_AsIs),
            writer.WriteStream(stream),
        )
    if set(done) != {IFSelect_ReturnStatus.IFSelect_RetDone}:
        raise SpringError(messages.Message("solid.step-failed"))
    text = _compacted(stream.getvalue().decode("ascii"))
    text = text.replace("'Open CASCADE Model'", "'Compression spring'", 1)
    text = re.sub(r"\('Author'\),\(\s*'Open CASCADE'\)", "(''),('')", text, count=1)
    text = re.sub(r"'Open CASCADE [\d.]+'\s*,'Unknown'", f"'springcad {__version__}',''", text, count=1)
    # The name goes in last, so that nothing reads it as anything but text.
    return re.sub(r"'(NAME ?[\d.]*|Open CASCADE Shape Model)'", lambda _: _string(name), text).encode("ascii")


def _compacted(text: str) -> str:
    """Unwrapped, and with each repeated point or direction written once: two fifths smaller."""
    header, rest = re.sub(r"\n +", "", text).split("\nDATA;\n")
    data, footer = rest.split(";\nENDSEC;")
    kept: list[tuple[str, str]] = []
    first_with: dict[str, str] = {}
    same_as: dict[str, str] = {}
    # An entity's parts follow it, so from the end they are known first.
    for entity in reversed(data.split(";\n")):
        number, _, body = entity.replace("\n", "").partition("=")
        number, body = number.strip(), body.strip()
        if _SHAREABLE.match(body):
            body = _REFERENCE.sub(lambda part: same_as.get(part[0], part[0]), body)
            same_as[number] = first_with.setdefault(body, number)
        if same_as.get(number, number) == number:
            kept.append((number, body))
    numbers = {old: f"#{new}" for new, (old, _) in enumerate(reversed(kept), 1)}
    data = ";\n".join(f"{number}={body}" for number, body in reversed(kept))
    data = _REFERENCE.sub(lambda part: numbers[same_as.get(part[0], part[0])], data)
    return f"{header}\nDATA;\n{data};\nENDSEC;{footer}"


def _string(text: str) -> str:
    """An ISO 10303-21 string."""

    def escape(match: re.Match[str]) -> str:
        form, encoding = ("X4", "utf-32-be") if max(match[0]) > "\uffff" else ("X2", "utf-16-be")
        return f"\\{form}\\{match[0].encode(encoding).hex().upper()}\\X0\\"

    return "'" + re.sub(r"[^ -~]+", escape, text.replace("\\", "\\\\").replace("'", "''")) + "'"


@contextmanager
def _kernel_settings() -> Iterator[None]:
    """The settings are global, and so is the kernel's chatter on standard output: restore both."""
    before = {name: Interface_Static.CVal_s(name) for name in _SETTINGS}
    printers = [(printer, printer.GetTraceLevel()) for printer in Message.DefaultMessenger_s().Printers()]
    try:
        for printer, _ in printers:
            printer.SetTraceLevel(Message_Gravity.Message_Fail)
        for name, value in _SETTINGS.items():
            Interface_Static.SetCVal_s(name, value)
        yield
    finally:
        for printer, level in printers:
            printer.SetTraceLevel(level)
        for name, value in before.items():
            Interface_Static.SetCVal_s(name, value)
