"""What the dialog's fields make of typed text. This part of the workbench needs no FreeCAD."""

import sys
from pathlib import Path

import pytest

from springcad import SpringError
from springcad.checks.loads import LOAD_KEYS
from springcad.compression.keys.requirements import REQUIREMENT_KEYS
from springcad.compression.keys.spring_keys import SPRING_KEYS
from springcad.core.units import FORCE, LENGTH

sys.path.append(str(Path(__file__).resolve().parents[1] / "freecad_workbench"))
from springcad_freecad.gui.fields.notation import Notation
from springcad_freecad.number_marks import Marks

KEYS = LOAD_KEYS | REQUIREMENT_KEYS | SPRING_KEYS
ENGLISH = Notation()
GERMAN = Notation(marks=Marks(",", "."))
FRENCH = Notation(marks=Marks(",", "\u202f"))
INCHES = Notation("in", "in")
CENTIMETRES = Notation(length_unit="cm")
pytestmark = pytest.mark.filterwarnings("ignore::springcad.SpringWarning")


@pytest.mark.parametrize(
    ("notation", "key", "text", "expected"),
    [
        (ENGLISH, "free_length", "40+5", 45),
        (ENGLISH, "free_length", "40+15", 55),
        (ENGLISH, "free_length", "40 mm - 2*3", 34),
        (ENGLISH, "free_length", "40+5-2", 43),
        (ENGLISH, "free_length", "(40 + 5) / 2", 22.5),
        (ENGLISH, "free_length", "1 in + 2 mm", 27.4),
        (ENGLISH, "free_length", "2 mm+1/2in", 14.7),
        (ENGLISH, "free_length", '2*3/4"', 38.1),
        (ENGLISH, "free_length", "2.5/2/2", 0.625),
        (ENGLISH, "free_length", "1e1+2e-1", 10.2),
        (ENGLISH, "free_length", "1-1/2 in", 38.1),
        (ENGLISH, "free_length", "1 1/2 in + 1 in", 63.5),
        (ENGLISH, "free_length", "20+-1", 20),
        (ENGLISH, "free_length", "20 +0.2/-0.1", 20),
        (ENGLISH, "free_length", "20 +0.2 -0.1", 20),
        (ENGLISH, "free_length", "0.5 in (12.7 mm)", 12.7),
        (ENGLISH, "wire_diameter", "Ø2", 2),
        (ENGLISH, "rate", "25/10 N/mm + 1 N/cm", 2.6),
        (ENGLISH, "shear_modulus", "80000 N/mm2 - 1 GPa", 79000),
        (ENGLISH, "force", "500 g", 4.903325),
        (ENGLISH, "force", "1.000", 1),
        (ENGLISH, "cycles", "500,000", 5e5),
        (ENGLISH, "cycles", "2*10^6", 2e6),
        (ENGLISH, "temperature", "-40", -40),
        (ENGLISH, "working_lengths", "35 : 35-10", (35, 25)),
        (ENGLISH, "working_lengths", "35-27", (35, 27)),
        (GERMAN, "wire_diameter", "2,25", 2.25),
        (GERMAN, "wire_diameter", "1,250", 1.25),
        (GERMAN, "wire_diameter", "0.125", 0.125),
        (GERMAN, "wire_diameter", "2.5", 2.5),
        (GERMAN, "force", "1.000", 1000),
        (GERMAN, "force", "1.250,5 N", 1250.5),
        (GERMAN, "force", "1.000+0,5", 1000.5),
        (GERMAN, "cycles", "1.000.000", 1e6),
        (GERMAN, "working_lengths", "35,5:25,125", (35.5, 25.125)),
        (FRENCH, "force", "1\u202f250,5", 1250.5),
        (FRENCH, "force", "1,250", 1.25),
        (INCHES, "free_length", "1+1", 50.8),
        (INCHES, "free_length", "1 + 1/2 in", 38.1),
        (INCHES, "force", "10", 44.482216),
        (CENTIMETRES, "free_length", "4+1", 50),
        (CENTIMETRES, "wire_diameter", "Ø0.2", 2),
        (CENTIMETRES, "free_length", "1½", 15),
        (CENTIMETRES, "free_length", "4e0", 40),
        (CENTIMETRES, "free_length", "45 mm", 45),
        (CENTIMETRES, "working_lengths", "4:3", (40, 30)),
    ],
)
def test_typed_text_is_read(notation, key, text, expected):
    assert notation.read(text, KEYS[key])[key] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("notation", "key", "text", "expected"),
    [
        (ENGLISH, "rate", "2-3", {"rate": 2.5, "rate_tolerance": 0.5}),
        (ENGLISH, "rate", "3-2", {"rate": 1}),
        (ENGLISH, "free_length", "40 mm - 42 mm", {"free_length": 41, "free_length_tolerance": 1}),
        (ENGLISH, "free_length", "0.498/0.502", {"free_length": 0.5, "free_length_tolerance": 0.002}),
        (ENGLISH, "max_solid_length", "≤ 6.5", {"max_solid_length": 6.5}),
        (ENGLISH, "outside_diameter", "max 20", {"max_outside_diameter": 20}),
        (ENGLISH, "squareness", "0.8 mm", {"out_of_square": 0.8}),
        (ENGLISH, "temperature", "20-80", {"temperature": 80, "min_temperature": 20}),
        (ENGLISH, "temperature", "-40-30", {"temperature": 30, "min_temperature": -40}),
        (GERMAN, "free_length", "1,125-1,375", {"free_length": 1.25, "free_length_tolerance": 0.125}),
        (GERMAN, "max_solid_length", "≤ 6,5", {"max_solid_length": 6.5}),
        (CENTIMETRES, "max_solid_length", "4 max", {"max_solid_length": 40}),
        (CENTIMETRES, "free_length", "4 to 5", {"free_length": 45, "free_length_tolerance": 5}),
        (CENTIMETRES, "free_length", "4 ± 0.1", {"free_length": 40, "free_length_tolerance": 1}),
    ],
)
def test_ranges_and_limits_are_read_as_in_a_file(notation, key, text, expected):
    assert notation.read(text, KEYS[key], REQUIREMENT_KEYS) == pytest.approx(expected)


@pytest.mark.parametrize(
    "text", ["40+", "4/(2-2)", "40 mm + 5 N", "2**9**9", "1,250", "5-2*3", "(4+5", "x+y"]
)
def test_what_is_no_length_is_refused(text):
    with pytest.raises(SpringError):
        ENGLISH.read(text, KEYS["free_length"])


@pytest.mark.parametrize(
    ("notation", "text"), [(ENGLISH, "40 + 1 in"), (ENGLISH, "(2 in - 3) / 2"), (INCHES, "1.5 + 2 mm")]
)
def test_a_bare_number_is_not_added_to_another_unit(notation, text):
    with pytest.raises(SpringError, match="Give it its unit"):
        notation.read(text, KEYS["free_length"])


@pytest.mark.parametrize("text", ["2 in * 3 in", "4 mm / 2 mm", "2 mm * 3 mm + 1 mm"])
def test_a_product_that_is_no_length_is_refused(text):
    with pytest.raises(SpringError):
        ENGLISH.read(text, KEYS["free_length"])


@pytest.mark.parametrize("notation", [ENGLISH, GERMAN, FRENCH, INCHES, CENTIMETRES])
@pytest.mark.parametrize(("key", "dimension"), [("free_length", LENGTH), ("force", FORCE)])
@pytest.mark.parametrize("value", [0.125, 1.25, 1.125, 1250, 12345.678])
def test_what_a_field_shows_is_read_back(notation, key, dimension, value):
    text = notation.in_full((value,), dimension)
    assert notation.read(text, KEYS[key])[key] == pytest.approx(value, rel=1e-5)
    assert "." not in text or notation.marks.decimal == "."
