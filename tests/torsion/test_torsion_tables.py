"""`batch` and `match` on tables of torsion springs.

The usual spring has 5.25 coils of 1 mm music wire at a mean diameter of 10 mm. Without its legs, it gives
206843 x 1^4 / (10.8 x 10 x 5.25) / 360 = 1.013 N mm for each degree.
"""

import math

import pytest
from pytest import approx
from support.tables import IN, LBF, family, matched, only, told

from springcad import SpringError

HEAD = "Part|Material|Hand|Wire (mm)|OD (mm)|Coils|Leg length (mm)"
ROW = "A|music wire|left|1|11|5.25|25"
RATE = 1.0133


def stock(tmp_path, headers, cells, duty, **options):
    return only(matched(tmp_path, f"{HEAD}|{headers}\n{ROW}|{cells}", duty, **options)[0])


@pytest.mark.parametrize(
    "table",
    [
        "Wire (mm)|OD (mm)|No. of coils|Leg Lg. (mm)\n1|11|5.25|25",
        "Wire (mm)|ID (mm)|Body coils|Free angle (deg)|Arm length (mm)\n1|9|5|90|25",
        "d [mm]|Di [mm]|n|Schenkelstellung [°]|Schenkellänge [mm]\n1|9|5|90|25",
        "d [mm]|Di [mm]|n|Schenkelstellung [Grad]|Schenkellänge [mm]\n1|9|5|90|25",
        "Diamètre du fil (mm)|Diamètre moyen (mm)|Nombre de spires|Longueur des branches (mm)\n1|10|5.25|25",
        "Torsion springs, sizes in mm\nd|Dm|n|Ls\n1|10|5.25|25",
        "Wire diameter|1 mm\nMean diameter|10 mm\nTotal coils|5 1/4\nLeg length|25 mm",
    ],
)
def test_a_family_is_known_by_its_columns(tmp_path, table):
    (row,), said = family(tmp_path, table)
    assert "lists torsion springs" in said
    assert row.spring, row.said
    assert (row.spring.mean_diameter, row.spring.body_coils, row.spring.leg_length) == (10, 5.25, 25)


@pytest.mark.parametrize(("header", "coils"), [("Free angle", 5), ("Leg angle", 5), ("Leg position", 5.5)])
def test_the_us_and_the_european_angle_are_kept_apart(tmp_path, header, coils):
    (row,), said = family(tmp_path, f"Wire (mm)|OD (mm)|Coils|Leg (mm)|{header}\n1|11|5|25|180")
    assert row.spring.body_coils == coils
    assert ("read as free_angle" in said) == (header == "Leg angle")


def test_a_plain_angle_without_a_torque_is_asked_about(tmp_path):
    with pytest.raises(SpringError, match="free_angle or leg_position"):
        family(tmp_path, f"{HEAD}|Angle\n{ROW}|90")


@pytest.mark.parametrize(
    ("headers", "cells", "torques"),
    [
        ("Torque (N·mm)|Deflection (°)", "80|90", [(80, 90)]),
        ("Torque (in.-lbs.)|Angle (turns)", "0.7|0.25", [(0.7 * LBF * IN, 90)]),
        ("torque_lbf_in|deflection_deg", "0.7|90", [(0.7 * LBF * IN, 90)]),
        ("M1 (Nm)|α1 (°)|M2 (Nm)|α2 (°)", "0.04|45|0.08|90", [(40, 45), (80, 90)]),
        ("Torque at 45° (Nmm)|Torque at 90° (Nmm)", "40|80", [(40, 45), (80, 90)]),
        ("Torque (Nmm)|Angle (°)|Torque (Nmm)|Angle (°)", "40|45|80|90", [(40, 45), (80, 90)]),
        ("Torque (N cm)", "8 @ 90", [(80, 90)]),
        ("torques (N mm)", "40 @ 45; 80 @ 90", [(40, 45), (80, 90)]),
    ],
)
def test_the_torques_of_a_family(tmp_path, headers, cells, torques):
    (row,), _ = family(tmp_path, f"{HEAD}|{headers}\n{ROW}|{cells}")
    assert row.report, row.said
    assert [one[:2] for one in row.report.requirements.torques] == [approx(pair) for pair in torques]


def test_a_long_body_has_gaps(tmp_path):
    (close, open_wound), _ = family(tmp_path, f"{HEAD}|Body length (mm)\n{ROW}|7\n{ROW}|11.5")
    assert close.spring.coil_gap == 0
    assert open_wound.spring.coil_gap == approx(1)


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Max. torque (Nmm)|Max. angle (°)", "95|90"),
        ("Torque (N mm)|Deflection Angle", "95|90°"),
        ("Sugg. Max. Load (N-mm)|Sugg. Max. Defl. (deg)", "95|90"),
        ("Mn [Nmm]|αn [°]", "95|90"),
        ("Torque @ 90° (N·mm)", "95"),
        ("Rate (N·mm/turn)|Max. deflection (deg)", "380|90"),
        ("rate_Nmm_per_deg|max_torque_Nmm", "1.05556|95"),
    ],
)
def test_a_stock_spring_gives_its_makers_torque_and_no_more(tmp_path, headers, cells):
    found = stock(tmp_path, headers, cells, {"torques": "95 N mm @ 90 deg"})
    assert found.report.verdict == "passed"
    assert found.report.working_points[0].torque == approx(95, rel=1e-4)
    assert not stock(tmp_path, headers, cells, {"working_angles": 92}).report.ok


def test_legs_that_are_pressed_further_out_are_softer(tmp_path):
    headers = "Rate (N·mm/°)"
    held = stock(tmp_path, headers, RATE, {"rate": 1})
    assert held.report.requirements.load_arm == 0
    assert "held at the coils" in told(held)
    pressed = stock(tmp_path, headers, RATE, {"rate": 1, "load_arm": 25})
    assert pressed.report.figures.rate == approx(RATE * 5.25 / (5.25 + 50 / (30 * math.pi)), rel=0.001)


def test_a_rate_for_half_the_legs_is_known_as_such(tmp_path):
    rate = RATE * 5.25 / (5.25 + 25 / (30 * math.pi))
    found = stock(tmp_path, "Rate (N·mm/°)", rate, {"rate": 1})
    assert found.report.requirements.load_arm == 12.5
    assert found.report.spring.elastic_modulus == approx(206843, rel=1e-5)


def test_a_rate_that_the_dimensions_cannot_give_is_refused(tmp_path):
    with pytest.raises(SpringError, match="contradicts the dimensions"):
        stock(tmp_path, "Rate (N·mm/°)", 360 * RATE, {"rate": 1})


def test_the_rate_and_the_legs_angle_give_the_coils(tmp_path):
    table = "Wire (mm)|OD (mm)|Leg (mm)|Free angle|Rate (N·mm/°)\n1|11|25|90|0.98"
    found = only(matched(tmp_path, table, {"rate": 1})[0])
    assert found.report.spring.body_coils == 5.25
    assert found.report.figures.rate == approx(0.98, rel=0.005)


def test_the_hand_must_suit_the_load_and_an_unlisted_one_is_unproven(tmp_path):
    table = f"{HEAD}\n{ROW}\nB|music wire|right|1|11|5.25|25\nC|music wire||1|11|5.25|25"
    found, _ = matched(tmp_path, table, {"load_direction": "clockwise"})
    assert [(one.part, one.report.verdict) for one in found.matches] == [("A", "passed"), ("C", "unproven")]


def test_the_maker_answers_for_the_arbor_that_it_lists(tmp_path):
    duty = {"working_angles": 90, "arbor_diameter": 8.5}
    assert not stock(tmp_path, "Max torque (Nmm)", "95", duty).report.ok
    assert stock(tmp_path, "Max torque (Nmm)|For shaft dia. (mm)", "95|8.5", duty).report.ok


def test_an_angle_narrows_a_match_across_the_full_turn(tmp_path):
    table = f"{HEAD}\n{ROW}\nB|music wire|left|1|11|5.5|25\nC|music wire|left|1|11|6|25"
    assert [one.part for one in matched(tmp_path, table, {}, free_angle=0)[0].matches] == ["B"]
    assert [one.part for one in matched(tmp_path, table, {}, leg_position=90)[0].matches] == ["A"]


def test_a_complete_spring_is_replaced_by_its_size_and_rate(tmp_path):
    table = f"{HEAD}\n{ROW}\nB|music wire|left|1|11|5.5|25\nC|music wire|left|1|11|7.25|25"
    keys = {"wire_diameter": 1, "mean_diameter": 10, "body_coils": 5.25, "leg_length": 20}
    assert [one.part for one in matched(tmp_path, table, {}, **keys)[0].matches] == ["A"]


def test_a_row_without_dimensions_is_designed(tmp_path):
    (row,), _ = family(tmp_path, "Name|Torque (N mm)|Angle (°)|Arbor (mm)\nlid|200|90|8")
    assert "designed" in row.said.lower()
    assert row.report.working_points[0].torque == approx(200, rel=0.05)
    assert row.spring.inside_diameter > 8


def test_a_title_with_a_unit_of_length_leaves_an_angle_in_degrees(tmp_path):
    (row,), _ = family(tmp_path, f"All dimensions in mm\n{HEAD}|Torque (N mm)\n{ROW}|80 @ 90")
    assert row.report.requirements.torques[0].angle == 90


@pytest.mark.parametrize("limits", ["60|90", "90|60"])
def test_of_two_limits_that_differ_the_stricter_holds(tmp_path, limits):
    headers = "Rate (N·mm/°)|Max torque (N·mm)|Max angle (°)"
    found = stock(tmp_path, headers, f"1|{limits}", {"working_angles": 70})
    assert not found.report.ok
    assert "The stricter limit holds" in told(found)
