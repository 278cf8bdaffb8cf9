"""The task panel's requirements, designs and stock springs."""

from driving import (
    OK,
    answer,
    choose,
    complaint,
    edit,
    field,
    file_named,
    pick_row,
    press,
    run,
    settle,
    turn_to,
    type_in,
    unfold,
    visible_text,
)
from springcad_freecad import make_spring
from springcad_freecad.export import to_spring_file
from support import (
    EXAMPLES,
    PLAIN,
    box,
    height,
    near,
    reopened,
    same,
    says,
)

from springcad.model.requirements import REQUIREMENT_KEYS


def type_loads(*loads):
    for number, (force, length) in enumerate(loads, 1):
        type_in(f"load{number}_distance", length, wait=False)
        type_in(f"load{number}_force", force, wait=False)


def test_requirements_list_designs_and_a_row_shows_its_spring(doc, files):
    run("Springcad_New")
    turn_to("Requirements")
    type_loads(("20", "32"), ("45", "21"))
    type_in("hole_diameter", "18")
    table, spring = field("designs"), doc.Spring
    assert table.rowCount() > 1
    for row in (0, 1):
        pick_row(row)
        near(spring.WireDiameter, float(table.item(row, 1).text()), "mm", rel=1e-3)
        near(height(spring), float(table.item(row, 3).text()), rel=1e-3)
        assert box(spring.Shape).XLength < 18
        near(spring.Rate, 25 / 11, "N/mm", rel=0.05)
    type_in("load2_force", "10")
    says(complaint("load2_force"), "The load must rise")
    type_in("load2_force", "45000")
    assert not table.isVisible()
    type_in("load2_force", "50", wait=False)
    press(OK)
    near(spring.Rate, 30 / 11, "N/mm", rel=0.05)
    same((to_spring_file(spring).requirements.hole_diameter, doc.UndoCount), (18, 1))


def test_every_requirement_has_a_field(doc, files):
    spring = make_spring(doc, **PLAIN)
    edit(spring)
    turn_to("Requirements")
    unfold()
    same([name for name in REQUIREMENT_KEYS if not field(name)], ["loads"])
    typed = {"rate": "2.5", "rate_tolerance": "10%", "working_lengths": "40 mm:1 in", "temperature": "212 F"}
    for name, text in (typed | {"cycles": "1e6", "notes": "<b>12"}).items():
        type_in(name, text, wait=False)
    choose("shot_peened", "Yes")
    choose("seating", "Fixed and free")
    press(OK)
    same(
        to_spring_file(spring).requirements.to_dict(),
        {"rate": 2.5, "rate_tolerance": 0.25, "working_lengths": [40, 25.4], "temperature": 100}
        | {"cycles": 1e6, "notes": "<b>12", "shot_peened": True, "seating": "fixed-free"},
    )


def test_requirements_check_an_existing_spring_without_replacing_it(doc, files):
    spring = make_spring(doc, **PLAIN)
    edit(spring)
    turn_to("Requirements")
    type_loads(("40", "40"))
    settle()
    says(visible_text(), "✕", "25 N")
    press(OK)
    near(spring.Rate, 2.5, "N/mm")
    says(spring.Status, "25 N")


def test_stock_springs_come_from_a_catalogue(doc, files):
    catalogue = files / "catálogo 1.csv"
    catalogue.write_bytes((EXAMPLES / "catalog.csv").read_bytes().replace(b"EX-202", b"<i>202"))
    run("Springcad_New")
    turn_to("Requirements")
    type_loads(("19", "32"), ("45", "21"))
    type_in("hole_diameter", "16.5")
    answer(file_named(catalogue))
    choose("source", "From a catalogue")
    table, spring = field("designs"), doc.Spring
    parts = [table.item(row, 0).text() for row in range(table.rowCount())]
    pick_row(parts.index("✕ EX-205"))
    says(visible_text(), "hole")
    pick_row(parts.index("<i>202"))
    press(OK)
    same((spring.StockPart, spring.WireDiameter.Value, spring.TotalCoils), ("<i>202", 1.4, 10))
    spring.Compression = "solid"
    doc = reopened(doc, files / "stock.FCStd")
    doc.recompute()
    same(doc.Spring.StockPart, "<i>202")
    doc.Spring.FreeLength = 41
    same(doc.Spring.StockPart, "")


def test_a_catalogues_faults_and_guesses_are_shown(doc, files):
    (files / "bare.csv").write_text("wire,OD,free length,total coils\n0.08,0.75,1.5,8\n")
    (files / "words.csv").write_text("nothing,of,use\n1,2,3\n")
    run("Springcad_New")
    turn_to("Requirements")
    type_loads(("40", "28"))
    answer(file_named(files / "bare.csv"))
    choose("source", "From a catalogue")
    says(visible_text(), "mm", "music-wire is assumed")
    choose("catalog_units", "in, lbf")
    same(field("designs").item(0, 2).text(), "19.05")
    answer(file_named(files / "words.csv"))
    field("browse").click()
    says(visible_text(), "no header")
    assert not field("designs").isVisible()
