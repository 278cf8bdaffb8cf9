"""The torque curve as a picture of its own. matplotlib is imported on first use."""

from functools import partial

from springcad.core.storage.atomic import write_bytes
from springcad.core.storage.text import AnyPath
from springcad.report.plot import picture_bytes, plot_format
from springcad.report.sheet.writing import needing_matplotlib
from springcad.torsion.rules.report import TorsionReport


def write_plot(report: TorsionReport, path: AnyPath, title: str = "") -> None:
    write_bytes(path, plot_bytes(report, plot_format(path), title))


def plot_bytes(report: TorsionReport, file_format: str, title: str = "") -> bytes:
    with needing_matplotlib():
        from springcad.torsion.sheet.charts import torque_curve
    return picture_bytes(partial(torque_curve, report=report), file_format, title)
