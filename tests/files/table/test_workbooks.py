"""Excel and OpenDocument workbooks are read as their authors saw them."""

import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font
from support.tables import KGF, family, ods, ods_cell, ods_row, rewritten, xlsx

from springcad import SpringError, SpringWarning, match
from springcad.files.table.workbooks.number_formats import as_shown
from springcad.stock.catalog import preview_catalog, sheet_titles

HEADER = ["name", "Wire (mm)", "OD (mm)", "Free length (mm)", "Total coils"]
A = ["a", 1.2, 12, 30, 8]
B = ["b", 2, 20, 50, 9]


def sizes(rows):
    return [[row.name, *row.sizes] for row in rows]


@pytest.mark.parametrize(
    ("number", "code", "shown"),
    [
        (12, '0.0" cm"', "12 cm"),
        (1.2345, r"0.0\ \i\n", "1.2345 in"),
        (0.5, r"# ?/?\"", '0.5"'),
        (5, 'General" kgf"', "5 kgf"),
        (5, '[$-407]#,##0.0_ "N";[Red]-#,##0.0_ "N"', "5N"),
        (2500, '0.0," kN"', "2.5 kN"),
        (0.5, '[<1]0.00" in";0" mm"', "0.5 in"),
        (12, '[<1]0.00" in";0" mm"', "12 mm"),
        (12, '"Ø"0.0', "Ø12"),
        (6.5, '"≤ "0.0', "≤ 6.5"),
        (7, '"EX-"000', "EX-007"),
        (12, "0.0 mm", "12 mm"),
        (1250.5, "#,##0.00_-", 1250.5),
        (12, "0.00E+00", 12),
        (12, "@", 12),
    ],
)
def test_number_formats(number, code, shown):
    assert as_shown(number, code) == shown


@pytest.mark.parametrize("code", ["d-mmm", "yyyy-mm-dd", "[h]:mm", "mm:ss.0", "[$-409]m/d/yy"])
def test_a_date_is_no_number(code):
    assert as_shown(45000, code).code == "table.date"


def formatted(rows, **codes):
    def change(book):
        for cell, code in codes.items():
            book.active[cell].number_format = code

    return xlsx({"Springs": rows}, change)


def test_a_unit_in_the_format_is_compared_with_the_headers(tmp_path):
    rows, _ = family(tmp_path, formatted([HEADER, A, A], D2='0.0" cm"', D3='0.0" mm"'))
    assert [(row.spring.free_length, row.warned) for row in rows] == [(300, True), (30, False)]
    assert "shows '30 cm', in another unit than its header 'Free length (mm)'" in rows[0].said


def test_a_figure_typed_as_text_has_the_unit_of_its_format(tmp_path):
    (row,), _ = family(tmp_path, formatted([HEADER, ["a", 1.2, 12, "2.9-3.1", 8]], D2='0.0" cm"'))
    assert (row.spring.free_length, row.warned) == (30, True)


def test_a_unit_in_the_format_outranks_the_stated_units(tmp_path):
    table = formatted([[*HEADER, "load_1", "length_1"], [*A, 2.125, 20]], F2='0.0" kgf"', G2='0" mm"')
    (row,), said = family(tmp_path, table, units="mm")
    assert (row.report.requirements.loads[0].force, row.warned, said) == (2.125 * KGF, False, "")


def test_a_strict_workbook(tmp_path):
    def strict(xml):
        xml = xml.replace(
            b"schemas.openxmlformats.org/spreadsheetml/2006/", b"purl.oclc.org/ooxml/spreadsheetml/"
        )
        return xml.replace(
            b"schemas.openxmlformats.org/officeDocument/2006/", b"purl.oclc.org/ooxml/officeDocument/"
        )

    assert sizes(family(tmp_path, rewritten(xlsx({"S": [HEADER, A, B]}), strict))[0]) == [A, B]


def test_escapes_runs_and_readings_in_text(tmp_path):
    def change(xml):
        xml = xml.replace(b"Free length (mm)", b"Free_x000D_\nlength_x000D_\n(mm)")
        runs = b"<r><t>L</t></r><r><rPr/><t>_x005F_x0041_</t></r><rPh><t>no</t></rPh>"
        return xml.replace(b"<t>a</t>", runs)

    assert sizes(family(tmp_path, rewritten(xlsx({"S": [HEADER, A]}), change))[0]) == [["L_x0041_", *A[1:]]]


def test_hidden_rows_are_passed_over_and_hidden_columns_named(tmp_path):
    def hide(book):
        book.active.row_dimensions[2].hidden = True
        book.active.column_dimensions["C"].hidden = True

    rows, said = family(tmp_path, xlsx({"S": [HEADER, A, B]}, hide))
    assert sizes(rows) == [B]
    assert "passed over as hidden: row 2 ('a')" in said
    assert "'OD (mm)' is hidden, and is read all the same" in said
    with pytest.raises(SpringError, match="only in hidden rows"):
        family(tmp_path, xlsx({"S": [HEADER, A]}, hide))
    rows, said = family(tmp_path, xlsx({"S": list(zip(HEADER, A, B, strict=True))}, hide))
    assert sizes(rows) == [A]
    assert "passed over as hidden: column 3 ('b')" in said


def test_comments_and_cells_that_are_struck_through_are_named(tmp_path):
    def mark(book):
        book.active["B2"].comment = Comment("now 1.4", "author")
        book.active["A3"].font = Font(strike=True)

    rows, said = family(tmp_path, xlsx({"S": [HEADER, A, B]}, mark))
    assert sizes(rows) == [A, B]
    assert "comments on cells are not used: row 2 ('now 1.4')" in said
    assert "struck through are read all the same: row 3." in said


def hide_old(book):
    book["Old"].sheet_state = "hidden"


SHEETS = {"Cover": [["Springs"]], "Extension": [HEADER, B], "Light": [HEADER, A], "Heavy": [HEADER, B]}
BOOK = xlsx(SHEETS | {"Old": [HEADER, A, B]}, hide_old)


def test_the_first_sheet_with_such_springs_is_read_and_the_others_named(tmp_path):
    rows, said = family(tmp_path, BOOK)
    assert sizes(rows) == [A]
    assert "To read 'Extension' or 'Heavy', name it with --sheet" in said
    assert "Sheets not used: 'Cover'" in said
    assert sheet_titles(tmp_path / "table") == tuple(SHEETS)
    assert preview_catalog(tmp_path / "table", sheet="4")[2:] == (tuple(SHEETS), "Heavy")


@pytest.mark.parametrize(
    ("sheet", "expected"), [("Heavy", [B]), ("heavy ", [B]), ("4", [B]), ("Old", [A, B])]
)
def test_a_sheet_is_chosen_by_title_or_number(tmp_path, sheet, expected):
    rows, said = family(tmp_path, BOOK, sheet=sheet)
    assert (sizes(rows), said) == (expected, "")


def test_a_sheet_in_python(tmp_path):
    (tmp_path / "book.xlsx").write_bytes(BOOK)
    with pytest.warns(SpringWarning, match="is assumed"):
        found = match({"hole_diameter": 25}, tmp_path / "book.xlsx", sheet=4)
    assert [one.part for one in found.matches] == ["b"]


@pytest.mark.parametrize(
    ("table", "sheet", "cause"),
    [
        (BOOK, "Medium", "no sheet 'Medium'.*'Cover', 'Extension', 'Light', 'Heavy'"),
        (BOOK, "Extension", "an extension spring"),
        ("a,b\n", "1", "is text, and has no sheet"),
    ],
    ids=["unknown", "other kind", "text"],
)
def test_a_sheet_that_cannot_be_read(tmp_path, table, sheet, cause):
    with pytest.raises(SpringError, match=cause):
        family(tmp_path, table, sheet=sheet, kind="compression")


def sheet_of(*rows, more='table:name="Springs"'):
    end = ods_row(more='table:number-rows-repeated="1048000"')
    return f"<table:table {more}>{''.join(rows)}{end}</table:table>"


def test_an_opendocument_spreadsheet(tmp_path):
    header = [*HEADER[:3], "Free<text:s/>length</text:p><text:p><text:span>(mm)</text:span>", HEADER[4]]
    comment = "<office:annotation><text:p>ask</text:p></office:annotation><text:p>"
    old = sheet_of(ods_row(*HEADER), ods_row(*B), more='table:name="Old" table:style-name="gone"')
    styles = '<style:style style:name="gone"><style:table-properties table:display="false"/></style:style>'
    springs = sheet_of(
        f"<table:table-header-rows>{ods_row(*header)}</table:table-header-rows>",
        ods_row(
            ods_cell("a").replace("<text:p>", comment), ods_cell(1.25, "1,3"), 12, ods_cell(3.25, "3,3 cm"), 8
        ),
        ods_row(*B, more='table:visibility="filter"'),
        ods_row("c", ods_cell(2, more='table:number-rows-spanned="2"'), 20, 50, 9),
        ods_row(
            "d", "<table:covered-table-cell/>", ods_cell(30, more='table:number-columns-repeated="2"'), 5
        ),
        ods_row(*A, more='table:number-rows-repeated="2"'),
    )
    rows, said = family(tmp_path, ods(old + springs, styles))
    assert sizes(rows) == [["a", 1.25, 12, 32.5, 8], ["c", *B[1:]], ["d", 2, 30, 30, 5], A, A]
    assert "passed over as hidden: row 3 ('b')" in said
    assert "comments on cells are not used: row 2 ('ask')" in said


@pytest.mark.parametrize(
    ("value", "shown", "length"),
    [(1.5, '1 1/2"', 38.1), (1250, "1,250.0 mm", 1250), (1250, "1,3 m", 1250), (30.04, "30.0", 30.04)],
)
def test_an_opendocument_cell_keeps_its_digits_and_its_unit(tmp_path, value, shown, length):
    table = sheet_of(ods_row(*HEADER), ods_row("a", 3, 60, ods_cell(value, shown), 8))
    assert family(tmp_path, ods(table))[0][0].spring.free_length == pytest.approx(length)


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ("", "damaged"),
        ("<table:table>", "damaged"),
        (sheet_of(ods_row(*A, more='table:number-rows-repeated="900000000"')), "50,000 rows"),
        (sheet_of(ods_row(ods_cell(1, more='table:number-columns-repeated="900000000"'))), "500 columns"),
    ],
    ids=["no sheet", "broken", "rows", "columns"],
)
def test_an_opendocument_file_that_is_refused(tmp_path, tables, cause):
    with pytest.raises(SpringError, match=cause):
        family(tmp_path, ods(tables))
