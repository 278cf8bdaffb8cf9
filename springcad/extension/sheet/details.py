"""What `springcad check` shows of an extension spring, with its options --length and --load."""

import warnings

from springcad.core.errors import SpringWarning
from springcad.core.keys import Given
from springcad.core.messages import Message
from springcad.extension.mechanics.figures import parsed_load, takes_a_set_at
from springcad.extension.rules.report import ExtensionReport, WorkingPoint
from springcad.extension.sheet.summary import report_tables
from springcad.kind import Details

_STATE = ("length", "load", "stress", "loop_stress", "bend_stress")


def details(report: ExtensionReport, name: str | None, options: Given) -> Details:
    asked = asked_points(report, options)
    for point in asked:
        if takes_a_set_at(report.figures, point.length):
            limit = report.figures.max_length
            beyond = Message("extension-summary.asked-beyond", length=point.length, limit=limit)
            warnings.warn(SpringWarning(beyond), stacklevel=2)
    states = [{field: getattr(point, field) for field in _STATE} for point in asked]
    return Details(report_tables(report, name, asked), {"at": states}, {})


def asked_points(report: ExtensionReport, options: Given) -> list[WorkingPoint]:
    """Returns the spring's state at each length and under each load of the options."""
    figures = report.figures
    states = [(length, figures.load_at(length)) for length in options.get("length", ())]
    states += [(figures.length_at(load), parsed_load(load)) for load in options.get("load", ())]
    return [WorkingPoint.of(report.case, length, load) for length, load in states]
