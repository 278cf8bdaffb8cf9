"""How extension springs, their figures and their reports show in a notebook."""

from springcad.extension.mechanics.figures import ExtensionFigures
from springcad.extension.rules.checking import check
from springcad.extension.rules.report import ExtensionReport
from springcad.extension.sheet import summary
from springcad.extension.sheet.plot import plot_bytes
from springcad.extension.spring import ExtensionSpring
from springcad.report import notebook


def spring_html(spring: ExtensionSpring) -> str:
    return notebook.side_by_side([summary.spring_table(spring)], plot_bytes(check(spring), "svg"))


def figures_html(figures: ExtensionFigures) -> str:
    report = check(figures.spring, figures.response.asked)
    return notebook.side_by_side([summary.figures_table(figures)], plot_bytes(report, "svg"))


def report_html(report: ExtensionReport) -> str:
    return notebook.report_html(report, summary.report_tables(report), plot_bytes(report, "svg"))
