"""A chart as a picture of its own. matplotlib is imported on first use."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.storage.atomic import check_writable
from springcad.core.storage.text import AnyPath
from springcad.report.sheet.layout import Layout
from springcad.report.sheet.numbers import plain_text
from springcad.report.sheet.writing import needing_matplotlib

if TYPE_CHECKING:
    from springcad.report.sheet.canvas import Box, Canvas

_FORMATS = ("png", "svg", "pdf")
# In mm.
_WIDTH = 150.0
_HEIGHT = 95.0
_TYPE = 3.4


def plot_format(path: AnyPath) -> str:
    """Return the format of a picture that can be written here."""
    suffix = Path(path).suffix.lower().removeprefix(".")
    if suffix not in _FORMATS:
        raise SpringError(Message("sheet.not-a-plot", path=path))
    check_writable(path)
    return suffix


def picture_bytes(draw: "Callable[[Canvas, Box], None]", file_format: str, title: str = "") -> bytes:
    """Return the file of a picture with this title, under which `draw` fills the rest."""
    with needing_matplotlib():
        from springcad.report.sheet.canvas import Box, Canvas
        from springcad.report.sheet.fonts import Fonts
        from springcad.report.sheet.rendering import render
    canvas = Canvas(_WIDTH, _HEIGHT, Fonts(Layout.font), _TYPE, Layout.accent)
    area = Box(0, 0, _WIDTH, _HEIGHT)
    title = plain_text(title).replace("\n", " ")
    if title:
        scale = min(1.0, (_WIDTH - 4) / canvas.measure(title, bold=True))
        canvas.text(_WIDTH / 2, canvas.line_height, title, scale, bold=True, anchor="middle")
        area = area.inset(0, canvas.line_height, 0, 0)
    draw(canvas, area)
    return render([canvas], title, file_format)
