"""How compression springs, their figures and their reports show in a notebook."""

from springcad.compression.mechanics.figures import Figures
from springcad.compression.rules.checking import check
from springcad.compression.rules.report import Report
from springcad.compression.sheet import summary
from springcad.compression.sheet.plot import plot_bytes
from springcad.compression.spring import Spring
from springcad.report import notebook


def spring_html(spring: Spring) -> str:
    return notebook.side_by_side([summary.spring_table(spring)], plot_bytes(check(spring), "svg"))


def figures_html(figures: Figures) -> str:
    report = check(figures.spring, {"method": figures.method, "temperature": figures.temperature})
    return notebook.side_by_side([summary.figures_table(figures)], plot_bytes(report, "svg"))


def report_html(report: Report) -> str:
    return notebook.report_html(report, summary.report_tables(report), plot_bytes(report, "svg"))
