"""What `springcad check` shows of a compression spring, with its options --length, --load and --simulate."""

from springcad.compression.mechanics.figures import Figures
from springcad.compression.rules.report import Report
from springcad.compression.sheet.summary import both_curves, curves_table, report_tables
from springcad.core.keys import Given
from springcad.core.messages import Message
from springcad.kind import Details


def details(report: Report, name: str | None, options: Given) -> Details:
    figures = report.figures
    asked = asked_points(figures, options)
    tables = report_tables(report, name, asked)
    curves = {}
    if options.get("simulate"):
        curves = both_curves(figures)
        tables.append(curves_table(figures))
    extras = {"at": [_state(report, length, load) for length, load in asked], "curves": curves}
    legends = {str(Message(f"compression-summary.{theory}")): curve for theory, curve in curves.items()}
    return Details(tables, extras, legends)


def asked_points(figures: Figures, options: Given) -> list[tuple[float, float]]:
    """Returns the (length, load) at each length and under each load of the options."""
    at_lengths = [(length, figures.load_at(length)) for length in options.get("length", ())]
    under_loads = [(figures.length_at(load), load) for load in options.get("load", ())]
    return at_lengths + under_loads


def _state(report: Report, length: float, load: float) -> dict[str, float]:
    figures = report.figures
    stress = figures.stress_at(float(report.case.stressing_load_at(length, load)))
    state = {"length": length, "load": load, "stress": stress}
    if figures.linear_limit_load is not None and load:
        state["peak_stress_turns"], state["peak_stress_diameter"] = figures.peak_stress_at(load)
    return state
