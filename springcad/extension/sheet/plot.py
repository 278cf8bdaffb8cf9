"""The load curve as a picture of its own. matplotlib is imported on first use."""

from functools import partial

from springcad.core.storage.atomic import write_bytes
from springcad.core.storage.text import AnyPath
from springcad.extension.rules.report import ExtensionReport
from springcad.report.plot import picture_bytes, plot_format
from springcad.report.sheet.writing import needing_matplotlib


def write_plot(report: ExtensionReport, path: AnyPath, title: str = "") -> None:
    write_bytes(path, plot_bytes(report, plot_format(path), title))


def plot_bytes(report: ExtensionReport, file_format: str, title: str = "") -> bytes:
    with needing_matplotlib():
        from springcad.extension.sheet.charts import load_curve
    return picture_bytes(partial(load_curve, report=report), file_format, title)
