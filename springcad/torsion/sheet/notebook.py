"""How torsion springs, their figures and their reports show in a notebook."""

from springcad.report import notebook
from springcad.torsion.mechanics.figures import TorsionFigures
from springcad.torsion.rules.checking import check
from springcad.torsion.rules.report import TorsionReport
from springcad.torsion.sheet import summary
from springcad.torsion.sheet.plot import plot_bytes
from springcad.torsion.spring import TorsionSpring


def spring_html(spring: TorsionSpring) -> str:
    return notebook.side_by_side([summary.spring_table(spring)], plot_bytes(check(spring), "svg"))


def figures_html(figures: TorsionFigures) -> str:
    report = check(figures.spring, figures.response.asked)
    return notebook.side_by_side([summary.figures_table(figures)], plot_bytes(report, "svg"))


def report_html(report: TorsionReport) -> str:
    return notebook.report_html(report, summary.report_tables(report), plot_bytes(report, "svg"))
