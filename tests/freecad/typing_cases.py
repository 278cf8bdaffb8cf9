"""Expressions, ranges and limits in the dialog's fields. Nothing that is typed is dropped in silence."""

from driving import (
    CANCEL,
    OK,
    complaint,
    edit,
    field,
    leave,
    panel,
    press,
    turn_to,
    type_in,
    unfold,
    visible_text,
)
from springcad_freecad import make_spring
from springcad_freecad.objects.export import to_spring_file
from support import PLAIN, near, reopened, same, says


def parameters(doc, **cells):
    sheet = doc.addObject("Spreadsheet::Sheet", "Par")
    for row, (alias, content) in enumerate(cells.items(), 1):
        sheet.set(f"A{row}", content)
        sheet.setAlias(f"A{row}", alias)
    doc.recompute()
    return sheet


def required(spring):
    return to_spring_file(spring).requirements


def open_requirements(spring):
    edit(spring)
    turn_to("Requirements")


def test_a_load_follows_its_expression_also_after_reopening(doc, files):
    parameters(doc, load="=25 N", place="=40 mm", bare="50", travel="=10 mm")
    open_requirements(make_spring(doc, **PLAIN))
    for name, text in (
        ("load1_force", "=Par.load"),
        ("load1_distance", "=Par.place"),
        ("stroke", "=Par.travel"),
    ):
        type_in(name, text, wait=False)
        leave(name)
    type_in("load2_force", "=Par.bare")
    says(field("verdict").text(), "Passed")
    press(OK)
    same([load.force for load in required(doc.Spring).loads], [25, 50])
    doc = reopened(doc, files / "driven.FCStd")
    doc.Par.set("A1", "=17.5 N")
    doc.recompute()
    says(doc.Spring.Status, "17.5 N")
    doc.Par.set("A2", "=43 mm")
    doc.Par.set("A3", "42.5")
    doc.recompute()
    same(doc.Spring.Status, "OK")
    open_requirements(doc.Spring)
    same([field(name).text() for name in ("load1_force", "stroke")], ["=Par.load", "=Par.travel"])
    type_in("load1_force", "18", wait=False)
    type_in("stroke", "9.5")
    press(OK)
    doc.Par.set("A1", "=1 N")
    doc.Par.set("A4", "=1 mm")
    doc.recompute()
    same((required(doc.Spring).loads[0].force, doc.Spring.Stroke.Value), (18, 9.5))


def test_a_load_that_names_a_dimension_follows_it_in_the_dialog(doc, files):
    open_requirements(make_spring(doc, **PLAIN))
    type_in("load1_force", "25", wait=False)
    type_in("load1_distance", "=FreeLength - 10 mm", wait=False)
    turn_to("Dimensions")
    type_in("FreeLength", "52")
    same((field("result_length").text(), field("result_load").text()), ("42 mm", "25 N"))


def test_a_bad_expression_is_marked_and_cancel_takes_a_good_one_back(doc, files):
    parameters(doc, load="=25 N", place="=40 mm")
    spring = make_spring(doc, **PLAIN)
    before = spring.PropertiesList
    open_requirements(spring)
    for name, text, words in (
        ("load1_force", "=Par.place", "wrong kind"),
        ("load1_force", "=Par.missing", "cannot be used"),
        ("load1_force", "=-Par.load", "too small"),
        ("rate", "=Par.load", "takes no expression"),
    ):
        type_in(name, text)
        says(complaint(name), words)
        type_in(name, "", wait=False)
    type_in("load1_force", "=Par.load")
    press(CANCEL)
    same((spring.PropertiesList, spring.ExpressionEngine, required(spring).loads), (before, [], ()))


def test_ranges_and_limits_go_where_a_file_puts_them(doc, files):
    spring = make_spring(doc, **PLAIN)
    open_requirements(spring)
    unfold()
    typed = {
        "load1_force": "22-28 N",
        "load1_distance": "40",
        "load2_force": ">= 45",
        "load2_distance": "30",
        "max_solid_length": "<= 21.5",
        "held_outside_diameter": "max 23",
        "squareness": "1.6 mm",
        "free_length_tolerance": "0.7",
        "held_free_length": "30-40/2+40",
    }
    for name, text in typed.items():
        type_in(name, text, wait=False)
        leave(name)
    says(visible_text(), "This has set “Out of square”")
    press(OK)
    wanted = required(spring)
    first, second = wanted.loads
    same((first.force, first.tolerance, second.side), (25, 3, "min"))
    near(second.limit, 45)
    same((wanted.max_solid_length, wanted.max_outside_diameter, wanted.out_of_square), (21.5, 23, 1.6))
    same(wanted.free_length_tolerance, 0.7)  # "30-40" was only on the way to a sum
    open_requirements(spring)
    same((field("load2_force").text(), field("load2_tolerance").text()), ("≥ 45 N", ""))
    type_in("load2_tolerance", "3")
    says(complaint("load2_force"), "has no tolerance")


def test_ok_first_says_what_it_would_drop(doc, files):
    edit(make_spring(doc, **PLAIN))
    type_in("WireDiameter", "1.9-2.1", wait=False)
    press(OK)
    says(visible_text(field("WireDiameter").parentWidget()), "1.9-2.1")
    turn_to("Requirements")
    type_in("load2_distance", "30", wait=False)
    press(OK)
    says(visible_text(), "Load 2 has no value")
    press(OK)
    assert not panel()
