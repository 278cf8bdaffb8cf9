"""What `springcad check` shows of a torsion spring, with its options --angle and --torque."""

from springcad.core.keys import Given
from springcad.kind import Details
from springcad.torsion.rules.case import Point
from springcad.torsion.rules.checking import warn_of_overreach
from springcad.torsion.rules.report import TorsionPoint, TorsionReport, working_point
from springcad.torsion.sheet.summary import report_tables


def details(report: TorsionReport, name: str | None, options: Given) -> Details:
    asked = asked_points(report, options)
    for point in asked:
        warn_of_overreach(report, point.angle)
    return Details(report_tables(report, name, asked), {"at": asked}, {})


def asked_points(report: TorsionReport, options: Given) -> list[TorsionPoint]:
    """Returns the spring's state at each angle and under each torque of the options."""
    rate = report.figures.rate
    angles = [*options.get("angle", ()), *(torque / rate for torque in options.get("torque", ()))]
    return [working_point(report.case, Point(angle, rate * angle, 0.0)) for angle in angles]
