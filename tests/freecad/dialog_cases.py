"""The task panel."""

import FreeCAD
import FreeCADGui
from driving import (
    CANCEL,
    OK,
    Qt,
    QTest,
    choose,
    complaint,
    edit,
    field,
    panel,
    press,
    run,
    settle,
    spin,
    turn_to,
    type_in,
    unfold,
    visible_text,
)
from PySide import QtGui
from springcad_freecad import make_spring
from support import (
    CENTIMETRES,
    INCHES,
    PLAIN,
    height,
    near,
    reopened,
    same,
    says,
    spring_examples,
)


def state_of(spring):
    values = {name: str(getattr(spring, name)) for name in spring.PropertiesList if "Shape" not in name}
    hidden = [spring.getEditorMode(name) for name in spring.PropertiesList]
    return values, hidden, spring.WireShape, spring.Shape.Volume, spring.State, spring.Document.UndoCount


def test_typing_shows_at_once_and_ok_is_one_undo_step(doc, files):
    run("Springcad_New")
    says(visible_text(), "No errors or warnings")
    choose("GivenDiameter", "Mean diameter")
    for name, text in (("MeanDiameter", "20"), ("ActiveCoils", "8"), ("FreeLength", "2 in")):
        type_in(name, text)
    near(height(doc.Spring), 50.8, within=1e-4)
    same(field("result_solid_length").text(), "20 mm")
    unfold()
    type_in("ShearModulus", "80 GPa")
    same((field("result_rate").text(), field("result_load").text()), ("2.5 N/mm", "77 N"))
    type_in("FreeLength", "45", wait=False)
    press(OK)
    assert not panel()
    same((doc.UndoNames, doc.Spring.State), (["New spring"], ["Up-to-date"]))
    doc.undo()
    same(doc.Objects, [])
    doc.redo()
    doc = reopened(doc, files / "ressort é.FCStd")
    near(height(doc.Spring), 45, within=1e-4)
    edit(doc.Spring)
    type_in("ActiveCoils", "4")
    press(OK)
    near(doc.Spring.Rate, 5, "N/mm")
    same(doc.UndoNames, ["Edit spring"])


def test_cancel_leaves_the_document_as_it_was(doc, files):
    run("Springcad_New")
    type_in("FreeLength", "55")
    press(CANCEL)
    same((doc.Objects, doc.UndoCount), ([], 0))
    spring = make_spring(doc, **PLAIN)
    doc.recompute()
    before = state_of(spring)
    edit(spring)
    unfold()
    choose("WireShape", "Rectangular wire")
    choose("DiameterCount", "Cone")
    type_in("FreeLength", "=3 * 20 mm")
    near(height(spring), 60, within=1e-4)
    type_in("ActiveCoils", "5", wait=False)
    press(CANCEL)
    spin(100)
    same(state_of(spring), before)


def test_cancel_holds_after_a_refresh_and_a_save(doc, files):
    make_spring(doc, **PLAIN)
    doc.saveAs(str(files / "saved.FCStd"))
    edit(doc.Spring)
    type_in("FreeLength", "55")
    run("Std_Refresh")
    run("Std_Save")
    doc.commitTransaction()
    type_in("ActiveCoils", "5")
    press(CANCEL)
    same((doc.Spring.FreeLength.Value, doc.Spring.ActiveCoils, doc.UndoCount), (50, 8, 0))


def test_undo_or_closing_the_document_ends_the_dialog(doc, files):
    run("Springcad_New")
    type_in("FreeLength", "55", wait=False)
    run("Std_Undo")
    same((doc.Objects, bool(FreeCADGui.Control.activeDialog())), ([], False))
    run("Springcad_New")
    type_in("FreeLength", "55", wait=False)
    FreeCAD.closeDocument(doc.Name)
    spin(100)
    assert not FreeCADGui.Control.activeDialog()


def test_a_bad_field_is_marked_in_place_and_stops_ok(doc, files):
    spring = make_spring(doc, **PLAIN)
    edit(spring)
    for text, words in (
        ("15", "too thick"),
        ("-2", "-2 mm is too small"),
        ("2 kg", "is a length"),
        ("1,250", "ambiguous"),
        ("<b>x", "'<b>x' is not a number"),
        ("=Nothing.x", "cannot be used"),
        ("=2 kg", "wrong kind"),
        ("", "empty"),
    ):
        type_in("WireDiameter", text)
        says(complaint("WireDiameter"), words)
        same(field("result_rate").text(), "–")
    assert all(label.textFormat() == Qt.PlainText for label in panel().findChildren(QtGui.QLabel))
    press(OK)
    assert panel()
    near(height(spring), 50, within=1e-4)
    type_in("WireDiameter", "2,0")
    same((complaint("WireDiameter"), field("result_rate").text()), ("", "2.5 N/mm"))
    type_in("ActiveCoils", "30")
    says(complaint("ActiveCoils"), "leaves no travel")


def test_no_digit_is_lost_in_any_unit(doc, files):
    spring = make_spring(doc, **PLAIN | {"free_length": 50.123456789012})
    for schema, shown, typed, millimetres in (
        (INCHES, "0.0787402 in", "0.125", 3.175),
        (CENTIMETRES, "0.3175 cm", ".2", 2),
    ):
        FreeCAD.Units.setSchema(schema)
        edit(spring)
        same(field("WireDiameter").text(), shown)
        field("FreeLength").editingFinished.emit()
        type_in("WireDiameter", typed)
        press(OK)
        near(spring.WireDiameter, millimetres, "mm", rel=1e-14)
        same(spring.FreeLength.Value, 50.123456789012)


def test_the_arrow_keys_step_a_value(doc, files):
    spring = make_spring(doc, **PLAIN)
    edit(spring)
    for name, key in (("WireDiameter", Qt.Key_Down), ("FreeLength", Qt.Key_Up), ("ActiveCoils", Qt.Key_Up)):
        QTest.keyClick(field(name), key)
    settle()
    same((spring.WireDiameter.Value, spring.FreeLength.Value, spring.ActiveCoils), (1.9, 51, 8.25))


def test_expressions_are_shown_kept_and_set(doc, files):
    block, spring = doc.addObject("Part::Box", "Block"), make_spring(doc, **PLAIN)
    spring.setExpression("FreeLength", "Block.Height * 5")
    doc.recompute()
    edit(spring)
    same(field("FreeLength").text(), "=Block.Height * 5")
    type_in("MeanDiameter", "=WireDiameter * 10")
    type_in("WireDiameter", "1")
    same(field("result_rate").text(), "1.25 N/mm")
    type_in("WireDiameter", "=WireDiameter")
    says(complaint("WireDiameter"), "cannot be used")
    type_in("WireDiameter", "2")
    press(OK)
    block.Height = 9
    doc.recompute()
    near(height(spring), 45, within=1e-4)


def test_every_choice_starts_from_a_spring_that_works(doc, files):
    run("Springcad_New")
    unfold()
    for name, text, back in (
        ("DiameterCount", "Cone", None),
        ("DiameterCount", "Barrel or hourglass", "Cylinder"),
        ("PitchZones", "3 zones", None),
        ("PitchZones", "2 zones", "Even"),
        ("WireShape", "Rectangular wire", "Round wire"),
        ("Compression", "At a length", None),
        ("Compression", "Solid", None),
        ("Compression", "Under a load", None),
        ("Representation", "Envelope", None),
    ):
        before = doc.Spring.Shape.Volume
        choose(name, text)
        assert field("result_rate").text() != "–", visible_text()
        assert doc.Spring.Shape.Volume != before, text
        if back:
            choose(name, back)
    for text, mode in (("Centreline", "Wireframe"), ("Detailed", "Shaded")):
        choose("Representation", text)
        same(doc.Spring.ViewObject.DisplayMode, mode)


def test_ok_without_a_change_changes_nothing(doc, files):
    for content in map(spring_examples().get, ("handbook-1", "barrel", "progressive", "square-wire")):
        spring = make_spring(doc, requirements=content.requirements, **content.keys)
        doc.recompute()
        before = state_of(spring)
        edit(spring)
        turn_to("Requirements")
        press(OK)
        same(state_of(spring), before)


def test_many_coils_are_a_line_only_until_ok(doc, files):
    run("Springcad_New")
    type_in("FreeLength", "250", wait=False)
    type_in("ActiveCoils", "45")
    says(visible_text(), "drawn as a line")
    same(doc.Spring.Shape.Solids, [])
    press(OK)
    same((len(doc.Spring.Shape.Solids), doc.Spring.ViewObject.DisplayMode), (1, "Shaded"))


def test_coloured_text_reads_on_dark_and_light(doc, files):
    window = FreeCADGui.getMainWindow()
    for text_colour, is_light in (("white", True), ("black", False)):
        window.setStyleSheet(f"QLabel {{ color: {text_colour}; }}")
        run("Springcad_New")
        lightness = field("verdict").palette().color(QtGui.QPalette.WindowText).lightness()
        press(CANCEL)
        window.setStyleSheet("")
        assert (150 < lightness < 255) if is_light else (0 < lightness < 100), lightness


def test_the_panel_fits_a_laptop(doc, files):
    run("Springcad_New")
    area = panel()
    while not isinstance(area, QtGui.QScrollArea):
        area = area.parentWidget()
    spin(300)
    verdict = field("verdict").parentWidget()  # the load curve
    corner = verdict.mapTo(area, verdict.rect().bottomRight())
    assert area.rect().contains(corner), f"{corner} is outside {area.rect()}"
