"""What the page of a torsion spring is made of. Importing this file imports matplotlib."""

from springcad.report.sheet.kind import Drawing, SheetKind
from springcad.report.sheet.views import wire_section
from springcad.torsion.rules.report import TorsionReport
from springcad.torsion.sheet import charts
from springcad.torsion.sheet.end_view import end_view
from springcad.torsion.sheet.fields import FIELDS
from springcad.torsion.sheet.views import side_view

SHEET: SheetKind[TorsionReport] = SheetKind(
    built_in_layout="torsion-sheet-layout.toml",
    fields=FIELDS,
    drawings={
        "end-view": Drawing(end_view, 26, 27, growth=3),
        "side-view": Drawing(side_view, 20, 15),
        "wire-section": Drawing(wire_section, 16, 8),
        "load-curve": Drawing(charts.torque_curve, 27, 14),
        "goodman": Drawing(charts.fatigue_diagram, 27, 14, is_shown=charts.has_fatigue_diagram),
    },
    grids={"working-points": charts.working_points},
)
