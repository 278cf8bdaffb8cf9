"""The makers' tolerances, and the fit that follows from them, each held by its published figure."""

import math

import numpy as np
import pytest
from pytest import approx
from support.values import INCH, checked, finding, level

from springcad.wire import commercial


def sized(wire, index=8, **keys):
    return {"wire_diameter": wire, "mean_diameter": wire * index, "free_length": 25 * wire} | keys


A227_A229 = {0.028: 0.0008, 0.075: 0.001, 0.375: 0.002, 0.625: 0.003}
EN_10270_1 = {
    0.09: 0.003, 0.16: 0.004, 0.25: 0.005, 0.63: 0.008, 0.75: 0.01, 1: 0.015, 1.7: 0.02, 2.6: 0.025,
    4: 0.03, 5.3: 0.035, 7: 0.04, 9: 0.045, 10: 0.05, 11: 0.07, 14: 0.08, 18: 0.09, 20: 0.1,
}  # fmt: skip


@pytest.mark.parametrize(
    ("material", "unit", "table"),
    [
        ("A228", INCH, {0.010: 0.0002, 0.028: 0.0003, 0.063: 0.0004, 0.080: 0.0005, 0.250: 0.001}),
        *((name, INCH, A227_A229) for name in ("A227", "A227 class II", "A229", "A229 class II")),
        *((name, 1, EN_10270_1) for name in ("en10270-1-sh", "en10270-1-dm")),
    ],
)
def test_wire_tolerance_up_to_and_just_over_each_size(material, unit, table):
    sizes, tolerances = list(table), list(table.values())
    cases = [*table.items(), *zip((1.02 * size for size in sizes), tolerances[1:], strict=False)]
    for size, tolerance in cases:
        assert checked(sized(size * unit, material=material)).tolerances.wire == approx(tolerance * unit)


COMMERCIAL = {  # thousandths of an inch on the coil diameter, at an index of 4, 6, ... 16
    0.015: (2, 2, 3, 4, 5, 6, 7),
    0.023: (2, 3, 4, 6, 7, 8, 10),
    0.035: (2, 4, 6, 7, 9, 11, 13),
    0.051: (3, 5, 7, 10, 12, 15, 17),
    0.076: (4, 7, 10, 13, 16, 19, 22),
    0.114: (6, 9, 13, 18, 21, 25, 29),
    0.171: (8, 12, 17, 23, 28, 33, 38),
    0.250: (11, 15, 21, 28, 35, 42, 49),
    0.375: (16, 20, 26, 37, 46, 54, 64),
    0.500: (21, 30, 40, 62, 80, 100, 125),
}


@pytest.mark.parametrize("wire", COMMERCIAL)
def test_commercial_diameter_tolerance(wire):
    held = [checked(sized(wire * INCH, index)).tolerances.diameter for index in range(4, 17, 2)]
    assert held == approx([thousandths * INCH / 1000 for thousandths in COMMERCIAL[wire]])


def test_commercial_rate_and_squareness():
    report = checked(loads="50@30", rate=2.5, tolerance_grade="commercial")
    assert finding(report, "rate").figures["tolerance"] == approx(0.25, rel=0.01)
    assert report.tolerances.rate == approx(0.1 * report.figures.rate)
    assert report.tolerances.squareness == 3


@pytest.mark.parametrize(
    ("wire", "index", "grade", "tolerance"),
    [  # The last cell of the table, times the share by which the spring is beyond it.
        (1.0 * INCH, 8, "commercial", 2 * 0.040 * INCH),
        (0.25 * INCH, 24, "commercial", 1.5 * 0.049 * INCH),
        (30, 10, "2", 1.5 * 2.9),
        (1, 30, "2", 1.5 * 0.6),
    ],
)
def test_beyond_the_tables_the_diameters_tolerance_grows_with_the_spring(wire, index, grade, tolerance):
    report = checked(sized(wire, index), rod_diameter=wire, tolerance_grade=grade)
    assert finding(report, "rod").figures["actual"] == approx(wire * (index - 1) - tolerance)
    assert report.tolerances.diameter is None


def inch_spring(length, coils, index, **keys):
    return sized(0.03 * INCH, index, free_length=length * INCH, active_coils=coils) | keys


@pytest.mark.parametrize(
    ("keys", "inches"),
    [  # Machinery's Handbook, table 8: inches to the inch, by active coils to the inch and by index
        (inch_spring(1, 12, 10), 0.030),
        (inch_spring(2, 8, 4), 2 * 0.016),
        (inch_spring(2, 40, 16), 2 * 0.040),
        (inch_spring(6, 3, 14), 6 * 0.016),
        (inch_spring(1, 10, 7), (0.022 + 0.024 + 0.024 + 0.027) / 4),
        (inch_spring(1, 12, 10, ends="closed"), 1.7 * 0.030),
        (inch_spring(0.25, 3, 10), 0.5 * 0.030),
    ],
)
def test_commercial_free_length_tolerance(keys, inches):
    assert checked(keys).tolerances.free_length == approx(inches * INCH)


@pytest.mark.parametrize(
    ("on_length", "percent_by_deflection"),
    [  # Machinery's Handbook, table 11, in inches
        (0.005, {0.05: 12, 0.1: 7, 0.15: 6, 0.2: 5}),
        (0.03, {0.15: 22, 0.2: 17, 0.25: 14, 0.3: 12, 0.4: 9.5, 0.5: 8, 0.75: 6, 1: 5}),
        (0.07, {0.3: 25, 0.4: 19.5, 0.5: 16, 0.75: 11, 1: 9, 1.5: 6.5, 2: 5.5}),
        (0.2, {1: 22, 1.5: 15.5, 2: 12, 3: 8.5, 4: 7, 6: 5.5}),
        (0.5, {2: 25, 3: 18.5, 4: 14.5, 6: 10.5}),
    ],
)
def test_commercial_load_table(on_length, percent_by_deflection):
    for deflection, percent in percent_by_deflection.items():
        rate = 100 / (deflection * INCH)
        assert commercial.load_tolerance(100.0, rate, on_length * INCH) == approx(percent)


def test_a_springs_load_tolerance_follows_from_its_free_length_and_deflection():
    report = checked(inch_spring(1, 12, 10), working_lengths=(0.8 * INCH, 0.6 * INCH))
    assert [point.tolerance / point.load for point in report.working_points] == approx([0.17, 0.095])


def test_the_commercial_load_tolerance_has_no_step_and_is_at_least_five_percent():
    loads = np.geomspace(0.01, 500, 1100)  # 1 % apart
    on_length = np.geomspace(0.05, 30, 650)[:, None]
    held = commercial.load_tolerance(loads, 1.0, on_length)
    assert abs(np.diff(np.log(held), axis=0)).max() < 0.02
    assert abs(np.diff(np.log(held), axis=1)).max() < 0.02
    assert (held / loads).min() == approx(0.05)
    assert held[:, 0] == approx(on_length[:, 0], rel=0.01)


# Hundredths of a mm, up to a mean diameter: grades 1, 2 and 3, each up to an index of 8, 14 and 20.
EN_15800 = {
    1: (5, 7, 10, 7, 10, 15, 10, 15, 20),
    1.6: (5, 7, 10, 8, 10, 15, 15, 20, 30),
    2.5: (7, 10, 15, 10, 15, 20, 20, 30, 40),
    4: (10, 10, 15, 15, 20, 25, 30, 40, 50),
    6.3: (10, 15, 20, 20, 25, 30, 40, 50, 60),
    10: (15, 15, 20, 25, 30, 35, 50, 60, 70),
    16: (15, 20, 25, 30, 35, 40, 60, 70, 80),
    25: (20, 25, 30, 35, 45, 50, 70, 90, 100),
    31.5: (25, 30, 35, 40, 50, 60, 80, 100, 120),
    40: (25, 30, 35, 50, 60, 70, 100, 120, 150),
    50: (30, 40, 50, 60, 80, 90, 120, 150, 180),
    63: (40, 50, 60, 80, 100, 110, 150, 200, 230),
    80: (50, 70, 80, 100, 120, 140, 180, 240, 280),
    100: (60, 80, 90, 120, 150, 170, 230, 300, 350),
    125: (70, 100, 110, 140, 190, 220, 280, 370, 440),
    160: (90, 120, 140, 180, 230, 270, 350, 460, 540),
    200: (120, 150, 170, 210, 290, 330, 420, 570, 660),
}


@pytest.mark.parametrize("mean", EN_15800)
def test_en_15800_diameter_tolerance(mean):
    columns = [(grade, index) for grade in "123" for index in (8, 14, 20)]
    for (grade, index), hundredths in zip(columns, EN_15800[mean], strict=True):
        held = checked(sized(mean / index, index), tolerance_grade=grade).tolerances.diameter
        assert held == (approx(hundredths / 100) if 0.07 <= mean / index <= 16 else None)


@pytest.mark.parametrize("coils", [3, 8])
@pytest.mark.parametrize("mean", [14, 20])
@pytest.mark.parametrize(
    ("grade", "q", "lean", "tilt"), [("1", 0.63, 0.03, 0.015), ("2", 1, 0.05, 0.03), ("3", 1.6, 0.08, 0.06)]
)
def test_en_15800_load_length_and_squareness(grade, q, lean, tilt, mean, coils):
    keys = {"mean_diameter": mean, "active_coils": coils}
    report = checked(keys, working_lengths=(45, 30), tolerance_grade=grade)
    x = mean / 2 / 10
    a_f = 65.92 * 2**3.3 / mean**1.6 * (-0.84 * x**3 + 3.781 * x**2 - 4.244 * x + 2.274)
    k_f = -1 / (3 * coils**2) + 8 / (5 * coils) + 0.803
    point, held = report.working_points[1], report.tolerances
    assert point.tolerance == approx((a_f * k_f + 0.015 * point.load) * q)
    assert held.free_length == approx(a_f * k_f * q / report.figures.rate)
    assert [math.tan(math.radians(angle)) for angle in (held.squareness, held.parallelism)] == approx(
        [lean, tilt]
    )


GROWTH = math.sqrt(20**2 + (5.75**2 - 2**2) / math.pi**2) - 20


@pytest.mark.parametrize("plating", [0, 0.1])
def test_the_hole_takes_tolerance_growth_and_plating_on_both_sides(plating):
    widest = 22 + 0.45 + GROWTH + 2 * plating
    roomy, tight = (
        checked(hole_diameter=widest + gap, plating=plating, tolerance_grade=2, working_lengths="40:20")
        for gap in (0.01, -0.01)
    )
    assert finding(roomy, "hole").figures["actual"] == approx(widest)
    assert level(roomy, "hole") == "info"
    assert "hole" in tight.unchecked


@pytest.mark.parametrize("plating", [0, 0.1])
def test_the_rod_takes_tolerance_and_plating_on_both_sides(plating):
    bore = 18 - 0.45 - 2 * plating
    roomy, tight = (
        checked(rod_diameter=bore - gap, plating=plating, tolerance_grade=2) for gap in (0.01, -0.01)
    )
    assert finding(roomy, "rod").figures["actual"] == approx(bore)
    assert level(roomy, "rod") != "error"
    assert level(tight, "rod") == "error"


def test_plating_counts_against_the_limits_of_the_diameters():
    report = checked(max_outside_diameter=22.1, min_inside_diameter=17.9, plating=0.1)
    assert finding(report, "outside-diameter").figures["actual"] == approx(22.2)
    assert finding(report, "inside-diameter").figures["actual"] == approx(17.8)
    assert level(report, "outside-diameter") == level(report, "inside-diameter") == "error"


@pytest.mark.parametrize(
    ("method", "ends", "wires"),
    [("smi", "closed-ground", 10), ("smi", "closed", 11), ("en13906", "closed", 11.5)],
)
def test_the_greatest_solid_length_has_the_thickest_wire_and_its_plating(method, ends, wires):
    report = checked({"ends": ends}, max_solid_length=25, plating=0.02, method=method)
    assert finding(report, "solid-length").figures["actual"] == approx(wires * (2 + 0.0005 * INCH + 0.04))
