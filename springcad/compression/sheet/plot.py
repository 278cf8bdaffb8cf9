"""The load curve as a picture of its own. matplotlib is imported on first use."""

from collections.abc import Mapping
from functools import partial

from springcad.compression.rules.report import Report
from springcad.core.storage.atomic import write_bytes
from springcad.core.storage.text import AnyPath
from springcad.report.plot import picture_bytes, plot_format
from springcad.report.sheet.writing import needing_matplotlib

Curves = Mapping[str, list[tuple[float, float]]]


def write_plot(report: Report, path: AnyPath, title: str = "", curves: Curves | None = None) -> None:
    write_bytes(path, plot_bytes(report, plot_format(path), title, curves))


def plot_bytes(report: Report, file_format: str, title: str = "", curves: Curves | None = None) -> bytes:
    """Return the picture. `curves` are (length, load) by name, to draw in place of the report's own."""
    with needing_matplotlib():
        from springcad.compression.sheet.charts import load_curve
    return picture_bytes(partial(load_curve, report=report, curves=curves), file_format, title)
