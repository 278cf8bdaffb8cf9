"""The springs' rows in an Assembly's bill of materials.

FreeCAD 1.0 fills only the index, the name, the file and the quantity. It keeps the cells of any other column
by the row's name, as if a user had typed them.
"""

from string import ascii_uppercase

from FreeCAD import DocumentObject

from springcad_freecad.tree import is_spring

BILL = "Assembly::BomObject"
_PROPERTIES = {"description": "Description", "material": "MaterialText"}  # by the column's heading
_WRITTEN = "SpringCells"


def fill_bill(bill: DocumentObject) -> None:
    """Write each spring's description and material into those columns, but keep what a user has typed."""
    columns = dict(zip((name.lower() for name in bill.columnsNames), ascii_uppercase, strict=False))
    linked = (obj.getLinkedObject() for obj in bill.Document.Objects)
    springs = {spring.Label: spring for spring in linked if is_spring(spring)}
    if "name" not in columns or not springs or columns.keys().isdisjoint(_PROPERTIES):
        return
    if _WRITTEN not in bill.PropertiesList:
        bill.addProperty("App::PropertyStringList", _WRITTEN, "Spring", "", 4 | 8)  # hidden, and a result
    written = set()
    changed = False
    row = 2
    while _text(bill, columns["name"], row):
        spring = springs.get(_text(bill, columns["name"], row))
        for heading, name in _PROPERTIES.items():
            if not spring or heading not in columns:
                continue
            old, new = _text(bill, columns[heading], row), getattr(spring, name)
            written.add(new)
            if old != new and (not old or old in getattr(bill, _WRITTEN)):
                bill.set(f"{columns[heading]}{row}", f"'{new}")
                changed = True
        row += 1
    if set(getattr(bill, _WRITTEN)) != written:
        setattr(bill, _WRITTEN, sorted(written))
    if changed:
        bill.recompute()


def _text(bill: DocumentObject, column: str, row: int) -> str:
    return bill.getContents(f"{column}{row}").removeprefix("'")
