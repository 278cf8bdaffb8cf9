"""The load curve as a picture of its own. matplotlib is imported on first use."""

from collections.abc import Mapping
from pathlib import Path

from springcad.compression.rules.report import Report
from springcad.compression.sheet.writing import needing_matplotlib
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.storage.atomic import check_writable, write_bytes
from springcad.core.storage.text import AnyPath
from springcad.report.sheet.layout import Layout
from springcad.report.sheet.numbers import plain_text

Curves = Mapping[str, list[tuple[float, float]]]
_FORMATS = ("png", "svg", "pdf")
_WIDTH, _HEIGHT, _TYPE = 150.0, 95.0, 3.4  # mm


def plot_format(path: AnyPath) -> str:
    """The format of a picture that can be written here."""
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in _FORMATS:
        raise SpringError(Message("sheet.not-a-plot", path=path))
    check_writable(path)
    return kind


def write_plot(report: Report, path: AnyPath, title: str = "", curves: Curves | None = None) -> None:
    write_bytes(path, plot_bytes(report, plot_format(path), title, curves))


def plot_bytes(report: Report, kind: str, title: str = "", curves: Curves | None = None) -> bytes:
    """`curves` are (length, load) by name, to draw in place of the report's own, which comes first."""
    with needing_matplotlib():
        from springcad.report.sheet import charts
        from springcad.report.sheet.canvas import Box, Canvas
        from springcad.report.sheet.fonts import Fonts
        from springcad.report.sheet.rendering import render
    canvas = Canvas(_WIDTH, _HEIGHT, Fonts(Layout.font), _TYPE, Layout.accent)
    title = plain_text(title).replace("\n", " ")
    if title:
        scale = min(1.0, (_WIDTH - 4) / canvas.measure(title, bold=True))
        canvas.text(_WIDTH / 2, canvas.line_height, title, scale, bold=True, anchor="middle")
    area = Box(0, 0, _WIDTH, _HEIGHT).inset(0, canvas.line_height if title else 0, 0, 0)
    charts.load_curve(canvas, area, report, curves)
    return render(canvas, title, kind)
