"""What the page of a compression spring is made of. Importing this file imports matplotlib."""

from springcad.compression.rules.report import Report
from springcad.compression.sheet import charts, views
from springcad.compression.sheet.fields import BUILT_IN, FIELDS
from springcad.report.sheet.kind import Drawing, SheetKind
from springcad.report.sheet.views import wire_section

SHEET: SheetKind[Report] = SheetKind(
    built_in_layout=BUILT_IN,
    fields=FIELDS,
    drawings={
        "side-view": Drawing(views.side_view, 30, 21, growth=3),
        "wire-section": Drawing(wire_section, 16, 8),
        "load-curve": Drawing(charts.load_curve, 27, 14),
        "goodman": Drawing(charts.goodman, 27, 14, is_shown=lambda report: report.goodman),
    },
    grids={"working-points": charts.working_points},
)
