"""Each row is read under its own header and captions, and each other row is named."""

import pytest
from support.tables import IN, KGF, LBF, family, rate_of

from springcad import SpringError, analyze

FIRST = "Part|Wire diameter (mm)|OD (mm)|Free length (mm)|Total coils\nA|1.4|14|40|10\n"
A = (1.4, 14, 40, 10)
B = (1.4, 15, 42, 9.5)
BARE = "Part|Wire|OD|Free length|Total coils\n"


@pytest.mark.parametrize(
    "second",
    [
        "\nPart|Wire diameter (mm)|ID (mm)|Free length (mm)|Active coils\nB|1.4|12.2|42|7.5",
        "Part|Free length (cm)|Active coils|Dm (mm)|Wire (mm)|Price\nB|4.2|7.5|13.6|1.4|3",
        "Series 2\nPart|Diameter||Free length|Coils\n|Wire|Inside||Active\n|mm|mm|mm|\nB|1.4|12.2|42|7.5",
        "||||||Part|Wire (mm)|ID (mm)|L0 (mm)|n\n||||||B|1.4|12.2|42|7.5",
        "Artikel|d (mm)|Di (mm)|L0 (mm)|n\nB|1.4|12.2|42|7.5",
        "|mm|cm|cm|\nB|1.4|1.5|4.2|9.5",
    ],
)
def test_a_second_table_is_read_under_its_own_header(tmp_path, second):
    rows, _ = family(tmp_path, FIRST + second)
    assert [(row.name, row.sizes) for row in rows] == [("A", pytest.approx(A)), ("B", pytest.approx(B))]
    assert analyze(rows[1].spring).rate == pytest.approx(rate_of(1.4, 13.6, 7.5), rel=1e-4)


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("Kód|Drát|Průměr|Délka|Závity", "under row 3, which looks like a header"),
        ("Part|Wire (mm)|D (mm)|L0 (mm)|n", "is ambiguous"),
        ("Part|Wire (in)|OD|L0|n", "others are inch units"),
    ],
)
def test_a_second_header_that_is_not_clear_fails_only_its_rows(tmp_path, header, cause):
    rows, _ = family(tmp_path, f"{FIRST}{header}\nB|1.4|12.2|42|7.5\n{FIRST}")
    assert [bool(row.spring) for row in rows] == [True, False, True]
    assert cause in rows[1].said


def test_a_first_table_that_is_not_understood_is_named(tmp_path):
    rows, said = family(tmp_path, f"Kód|Drát|Průměr|Délka|Závity\nX|1|10|20|5\n{FIRST}")
    assert [row.name for row in rows] == ["A"]
    assert "passed over as holding no spring: row 2 ('X')" in said


def test_a_column_is_mapped_by_hand_under_the_header_that_has_it(tmp_path):
    table = f"{FIRST}Part|Wire (mm)|D (mm)|L0 (mm)|n\nB|1.4|13.6|42|7.5"
    rows, _ = family(tmp_path, table, columns={"D (mm)": "mean_diameter"})
    assert [row.sizes for row in rows] == [pytest.approx(A), pytest.approx(B)]


def test_a_service_limit_is_no_size(tmp_path):
    (row,), said = family(
        tmp_path, "Part|Wire (mm)|OD (mm)|Free length (mm)||Nt\n|||Standard|Limit\nA|1.4|14|40|39.5|10"
    )
    assert (row.sizes, said) == (A, "Columns not used: 'Free length (mm) Limit'.")


def test_two_sizes_round_a_slash(tmp_path):
    table = "Spring|Free length / Outer diameter mm (in.)|Nt|Wire (mm)\nA|40 (1.575) / 14 (0.551)|10|1.4"
    (row,), said = family(tmp_path, table)
    assert (row.sizes, said) == (A, "")


def test_tables_side_by_side(tmp_path):
    header = BARE.strip()
    rows, said = family(
        tmp_path, f"Sizes in mm\n{header}||{header}\nA|1.4|14|40|10||B|1.4|15|42|9.5\nC|1.4|14|40|10"
    )
    assert [(row.name, row.sizes) for row in rows] == [("A", A), ("C", A), ("B", B)]
    assert said == ""


@pytest.mark.parametrize(
    "caption",
    [
        "All dimensions in inches",
        "Compression springs (inches)",
        "ALL DIMENSIONS ARE IN INCHES UNLESS OTHERWISE STATED.",
        "Units: in",
        "Units|inch",
        "Series 20 - dimensions in in.",
        "Inch series",
        "Imperial sizes",
        "Alle Maße in Zoll",
        "単位：インチ",
        "Dimensions in inches (mm in brackets)",
        "Springs for 10 mm rods, dimensions in inches",
    ],
)
@pytest.mark.parametrize("form", ["{caption}\n{table}", "{table}\n{caption}"])
def test_a_title_or_a_footnote_gives_the_units(tmp_path, caption, form):
    (row,), said = family(tmp_path, form.format(caption=caption, table=f"{BARE}A|0.1|1|2|7"))
    assert row.sizes == pytest.approx((0.1 * IN, IN, 2 * IN, 7))
    assert said == ""


@pytest.mark.parametrize(
    "caption",
    [
        "Springs in stock",
        "Springs for 1/2 inch rods",
        "Inch and metric sizes",
        "Figures in brackets are inches",
        "To convert to inches, divide by 25.4",
        "Made in Germany",
    ],
)
def test_a_title_that_only_mentions_a_unit_gives_none(tmp_path, caption):
    (row,), said = family(tmp_path, f"{caption}\n{BARE}A|1.4|14|40|10")
    assert row.sizes == A
    assert "no unit for" in said


def test_a_caption_gives_each_dimension_its_unit(tmp_path):
    header = f"{BARE.strip()}|Load|Test length|Rate"
    (row,), said = family(tmp_path, f"Lengths in cm, loads in kgf\n{header}\nA|0.14|1.4|4|10|2.4|3|2.4")
    required = row.report.requirements
    assert row.sizes == pytest.approx(A)
    assert (required.loads[0].force, required.rate, said) == (
        pytest.approx(2.4 * KGF),
        pytest.approx(0.24 * KGF),
        "",
    )
    (row,), said = family(tmp_path, f"Dimensions in inches\n{header}\nA|0.1|1|2|7|20|1.5|40")
    assert row.report.requirements.loads[0].force == pytest.approx(20 * LBF)
    assert "no unit for 'Load', 'Rate', so read in lbf" in said


def test_a_caption_gives_two_units(tmp_path):
    (row,), said = family(tmp_path, f"Unit: mm (in)\n{BARE}A|1.4 (0.055)|14 (0.55)|40 (1.57)|10")
    assert (row.sizes, said) == (A, "")


def test_a_subheading_changes_the_units_and_a_header_outranks_it(tmp_path):
    table = f"Metric sizes\n{BARE}A|1.4|14|40|10\nInch sizes\nB|0.1|1|2|7\n{FIRST}"
    rows, _ = family(tmp_path, table)
    assert [row.spring.outside_diameter for row in rows] == [14, IN, 14]


def test_a_caption_against_the_stated_units_is_a_warning(tmp_path):
    (row,), said = family(tmp_path, f"All dimensions in inches\n{BARE}A|0.1|1|2|7", units="mm")
    assert row.spring.outside_diameter == IN
    assert "in 'in', and holds over the 'mm'" in said


def test_captions_give_the_material_and_other_keys(tmp_path):
    table = (
        "Material: 302, Ends: closed\nPart|OD (mm)|L0 (mm)|Nt\nWire diameter: 1.4 mm\nA|14|40|10\n"
        "Phosphor bronze springs\nWire diameter (mm):|1.2\nB|14|40|10"
    )
    rows, said = family(tmp_path, table)
    found = [(row.spring.material.name, row.spring.ends, row.spring.wire_diameter) for row in rows]
    assert found == [("stainless-302", "closed", 1.4), ("phosphor-bronze", "closed", 1.2)]
    assert "'Phosphor bronze' in row 5 is read as the material" in said


def test_every_other_row_and_column_is_named(tmp_path):
    table = f"Latch springs\nIssued by the workshop\nMaterial: cheese\n{FIRST.strip()}|stray\nCheck with QA"
    _, said = family(tmp_path, table)
    assert "Titles not used: row 2 ('Issued by the workshop')" in said
    assert "row 3 ('Material: cheese'), 6 ('Check with QA')" in said
    assert "Columns not used: '6'" in said


@pytest.mark.parametrize(
    "header", ["Spring", "Measurement", "Description", "No.", "Feder", "Where fitted", ""]
)
def test_names(tmp_path, header):
    (row,), said = family(tmp_path, FIRST.replace("Part", header))
    assert (row.name, said) == ("A", "")


def test_a_second_column_of_names_is_named_as_unused(tmp_path):
    (row,), said = family(tmp_path, "Name|Bezeichnung|Wire (mm)|OD (mm)|L0 (mm)|Nt\nA|Riegel|1.4|14|40|10")
    assert (row.name, said) == ("A", "Columns not used: 'Bezeichnung'.")


OUTER, INNER = (4, 30, 40, 6), (2.8, 20.5, 37, 7.5)
SIDEWAYS = {
    "plain": "|Outer|Inner\nWire diameter (mm)|4|2.8\nOutside diameter (mm)|30|20.5\nFree length (mm)|40|37\n"
    "Total coils|6|7.5",
    "names under a key": "Part|Outer|Inner\nWire (mm)|4|2.8\nOD (mm)|30|20.5\nL0 (mm)|40|37\nNt|6|7.5",
    "symbols and units": "Valve springs\nItem|Symbol|Unit|Outer|Inner\nWire diameter|d|mm|4|2.8\n"
    "Outside diameter|De|mm|30|20.5\nFree length|L0|mm|40|37\nTotal coils|nt|-|6|7.5",
    "numbered, units last": "No.|Measurement|Outer|Inner|Unit\n1|Wire diameter|4|2.8|mm\n2|OD|30|20.5|mm\n"
    "3|Free length|4|3.7|cm\n4|Total coils|6|7.5|",
    "a title with the units": "Unit: mm (in)\nSpring|Outer|Inner\nWire diameter|4 (0.157)|2.8 (0.110)\n"
    "OD|30 (1.18)|20.5 (0.81)\nFree length|40 (1.57)|37 (1.46)\nTotal coils|6|7.5",
    "standard and limit": "|Outer||Inner|\n|Standard|Limit|Standard|Limit\nWire (mm)|4||2.8|\n"
    "OD (mm)|30||20.5|\nFree length (mm)|40|38.5|37|35.5\nTotal coils|6||7.5|",
    "a row for each spring": "Wire diameter (mm)|Outer|4\n|Inner|2.8\n"
    "Outside diameter (mm)|Outer|30\n|Inner|20.5\n"
    "Free length (mm)|Outer|40\n|Inner|37\nTotal coils|Outer|6\n|Inner|7.5",
    "one block under the other": "Name|Outer\nWire (mm)|4\nOD (mm)|30\nL0 (mm)|40\nNt|6\n\n"
    "Name|Inner\nWire (mm)|2.8\nID (mm)|14.9\nL0 (mm)|37\nn|5.5",
    "data sheets with titles": "Outer\nWire (mm)|4\nOD (mm)|30\nL0 (mm)|40\nNt|6\n\n"
    "Inner\nWire (mm)|2.8\nID (mm)|14.9\nL0 (mm)|37\nn|5.5",
    "semicolons and commas": ";Outer;Inner\nDrahtdurchmesser [mm];4,0;2,8\nAußendurchmesser [mm];30,0;20,5\n"
    "Freie Länge [mm];40,0;37,0\nWindungen gesamt;6;7,5",
}  # fmt: skip


@pytest.mark.parametrize("layout", SIDEWAYS)
def test_springs_in_columns(tmp_path, layout):
    rows, said = family(tmp_path, SIDEWAYS[layout])
    assert [(row.name, row.sizes) for row in rows] == [("Outer", OUTER), ("Inner", pytest.approx(INNER))]
    rates = [analyze(row.spring).rate for row in rows]
    assert rates == pytest.approx([rate_of(4, 26, 4), rate_of(2.8, 17.7, 5.5)], rel=1e-4)
    assert bool(said) == (layout in ("standard and limit", "numbered, units last")), said


DATA_SHEETS = {
    "label and value": "Wire diameter|4 mm\nOutside diameter|30 mm\nFree length|40 mm\nTotal coils|6",
    "colons": "Spring data sheet\nWire diameter: 4,0 mm\nOutside diameter: 30,0 mm\nFree length = 40 mm\n"
    "Total coils: 6",
    "value and unit": "Parameter|Value|Unit\nWire diameter|4|mm\nOutside diameter|3|cm\nFree length|40|mm\n"
    "Total coils|6|",
    "two pairs on a row": "Wire diameter (mm):|4||Free length (mm):|40\n"
    "Outside diameter (mm):|30||Total coils:|6",
    "a remark": "Wire diameter|4 mm|Note\nOD|30 mm\nFree length|40 mm\nTotal coils|6",
    "groups": "Dimensions\nWire diameter (mm)|4\nOD (mm)|30\nFree length (mm)|40\nCoiling\nTotal coils|6",
    "least and most": "|Min|Max\nWire (mm)|4|4\nOD (mm)|29.5|30.5\nFree length (mm)|39|41\nTotal coils|6|",
}  # fmt: skip


@pytest.mark.parametrize("layout", DATA_SHEETS)
def test_the_data_sheet_of_one_spring(tmp_path, layout):
    (row,), said = family(tmp_path, DATA_SHEETS[layout])
    assert (row.name, row.sizes) == ("", OUTER)
    assert "no unit" not in said


def test_a_data_sheet_keeps_its_tolerances_and_names_the_rest(tmp_path):
    table = (
        "Customer|Acme\nItem|Value|Tolerance|Unit|Remarks\nPart number|V-7\n"
        "Material|302\nWire diameter|4||mm\n"
        "Outside diameter|30||mm|check\nFree length|40|±1|mm\n"
        "Total coils|6\nLoad at 30 mm|310|10 %|N\nColour|red"
    )
    (row,), said = family(tmp_path, table)
    required = row.report.requirements
    assert (row.name, row.sizes, row.spring.material.name) == ("V-7", OUTER, "stainless-302")
    assert (required.free_length_tolerance, required.loads[0]) == (1, pytest.approx((310, 30, None, 31)))
    assert "Rows not used: 'Customer', 'Colour'" in said
    assert "column 5 ('Remarks')" in said


def test_a_data_sheet_of_another_kind_is_refused(tmp_path):
    with pytest.raises(SpringError, match="an extension spring"):
        family(tmp_path, f"{DATA_SHEETS['label and value']}\nInitial tension|12 N", kind="compression")


@pytest.mark.parametrize(
    ("headings", "cells", "limit", "tolerance"),
    [
        ("Min|Max", "370|", 370, None),
        ("Value|Tolerance", "370|max", 370, None),
        ("Nominal|Min|Max", "370|360|380", None, 10),
        ("Min|Nominal|Max", "360|370|380", None, 10),
    ],
)
def test_a_data_sheets_limits(tmp_path, headings, cells, limit, tolerance):
    gap = "|" * headings.startswith("Min|Nominal")
    sizes = f"Wire (mm)|{gap}4\nOD (mm)|{gap}30\nL0 (mm)|{gap}40\nNt|{gap}6"
    (row,), _ = family(tmp_path, f"Item|{headings}\n{sizes}\nLoad at 30 mm (N)|{cells}")
    (load,) = row.report.requirements.loads
    assert load.limit == pytest.approx(limit)
    assert limit or load.tolerance == tolerance


@pytest.mark.parametrize(
    ("mark", "text"), [("*", "Left hand"), (" *)", "Stainless steel"), ("†", "Sizes in cm")]
)
def test_a_footnote_on_some_rows_is_named_beside_them(tmp_path, mark, text):
    rows, said = family(tmp_path, f"{BARE}A{mark}|1.4|14|40|10\nB|1.4|14|40|10\n{mark} {text}", units="mm")
    assert [(row.sizes, row.warned) for row in rows] == [(A, True), (A, False)]
    assert (text in rows[0].said, "passed over as holding no spring: row 4" in said) == (True, True)


def test_a_subheading_without_springs_is_named(tmp_path):
    assert "row 3 ('Stainless steel')" in family(tmp_path, f"{FIRST}Stainless steel")[1]


def test_an_unknown_subheading_ends_the_material_before_it(tmp_path):
    header, row = FIRST.splitlines()
    subheadings = ["Chrome silicon", "Unobtainium", "Phosphor bronze (left hand)", f"Metric series\n{header}"]
    rows, _ = family(tmp_path, "\n".join([header, *(f"{text}\n{row}" for text in subheadings)]))
    found = [row.spring and (row.spring.material.name, row.spring.hand) for row in rows]
    assert found == [("chrome-silicon", "right"), None, ("phosphor-bronze", "left"), ("music-wire", "right")]
    assert "under 'Unobtainium' in row 4" in rows[1].said
    rows, _ = family(tmp_path, f"Phosphor bronze\n{FIRST}Series B\n{row}")
    assert [row.spring.material.name for row in rows] == ["phosphor-bronze"] * 2


def test_a_name_in_two_tables_is_warned_of(tmp_path):
    rows, said = family(tmp_path, f"{FIRST}Part|Test load (N)|Test length (mm)\nA|20|30")
    assert [row.warned for row in rows] == [True, True]
    assert "'A' stands in several tables" in said
