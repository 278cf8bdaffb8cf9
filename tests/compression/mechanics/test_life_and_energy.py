"""Life, energy, tolerance ranges and wires. Expected values are worked by hand or read from tables."""

import math

import numpy as np
import pytest
from pytest import approx

from springcad import Spring, analyze, check, design

KEYS = {"wire_diameter": 2, "mean_diameter": 20, "active_coils": 8, "free_length": 50}
RATE = 79_289.7 * 2**4 / (8 * 20**3 * 8)
PER_NEWTON = 8 * 20 / (math.pi * 2**3)
WAHL = 39 / 36 + 0.0615


def spring(**keys):
    return Spring(**KEYS).replace(**keys)


def test_energy_is_the_area_under_the_curve():
    assert check(spring()).energy == approx(RATE * 30**2 / 2000)
    assert check(spring(), {"working_lengths": "45:30"}).to_dict()["energy"] == approx(
        RATE * (400 - 25) / 2000
    )
    assert check(spring(), {"loads": "25 @ 40"}).energy == approx(RATE * 100 / 2000)


@pytest.mark.parametrize(
    ("percent", "life"),
    [
        (36, 1e5),
        (34.5, 10**5.5),
        (33, 1e6),
        (31, 10 ** (6 + 2 / 3)),
        (math.sqrt(45 * 36), 10**4.5),
        (44.999, 1e4),
    ],
)
def test_life_lies_between_the_lines_of_the_table(percent, life):
    """From zero: 45 % of the strength for 1e4 cycles, and 36, 33 and 30 % for 1e5, 1e6 and 1e7."""
    report = check(spring(tensile_strength=1000), {"loads": [{"force": 10 * percent / (WAHL * PER_NEWTON)}]})
    assert (report.life, report.life_is_lower_bound) == (approx(life, rel=1e-3), False)


def test_life_with_a_preload_is_that_of_the_equivalent_cycle_from_zero():
    lower, upper = (force * WAHL * PER_NEWTON for force in (20, 55))
    from_zero = upper - lower * (670 - upper) / (670 - lower)
    assert 300 < from_zero < 330
    assert check(spring(tensile_strength=1000), {"loads": "20; 55"}).life == approx(
        10 ** (7 - (from_zero - 300) / 30)
    )


def test_life_ends_where_the_data_do():
    light = check(spring(), {"loads": "20"})
    assert (light.life, light.life_is_lower_bound) == (1e7, True)
    assert check(spring(tensile_strength=1000), {"loads": "70"}).life is None
    assert check(spring(material="beryllium-copper"), {"loads": "20"}).to_dict()["life"] is None
    assert check(spring()).life is None


def test_a_working_point_has_the_range_that_its_tolerance_allows():
    (point,) = check(spring(), {"loads": "50 +- 5 @ 30"}).to_dict()["working_points"]
    loads = [20 * RATE - 5, 20 * RATE + 5]
    assert point["load_range"] == approx(loads)
    assert point["stress_range"] == approx([load * WAHL * PER_NEWTON for load in loads])


def test_a_load_is_judged_by_the_tolerance_that_makers_hold_for_the_grade():
    # aF = 65.92 x 5^3.3 / 40^1.6 x 0.8686 = 31.70, kf = 0.9978, and (aF kf + 0.015 x 593) x 0.63 = 25.5 N.
    heavy = Spring(material="SH", wire_diameter=5, mean_diameter=40, active_coils=8, free_length=120)
    report = check(heavy, {"loads": "593 @ 70", "tolerance_grade": 1})
    (point,) = report.working_points
    assert (point.load, point.tolerance) == approx((621.8, 25.5), abs=0.05)
    assert not report.ok
    assert report.meets(point) is False


def test_an_en_wire_is_judged_by_en_13906_unless_a_method_is_given():
    assert analyze(spring(material="1.4310")).allowable_stress == approx(0.56 * 1700)
    assert analyze(spring(material="1.4310"), method="smi").allowable_stress == approx(0.35 * 1700)
    assert analyze(spring(material={"base": "SH", "name": "Ours"})).method == "en13906"


def test_buckling_length_stays_that_of_fixed_ends():
    assert analyze(spring(free_length=80)).buckling_length is None
    (found,) = (one for one in check(spring(free_length=80)).findings if one.code == "buckling")
    assert found.figures["buckling_length"] == approx(80 - 42.28, abs=0.01)  # X = 0.1212
    shown = check(spring(free_length=80)).to_dict()
    assert shown["judged_seating"] == "fixed-pivoted"
    assert shown["judged_buckling_length"] == approx(80 - 42.28, abs=0.01)


@pytest.mark.parametrize(
    ("material", "wire", "strength"),
    [
        ("17-7PH", 1, 2100),
        ("17-7PH", 4, 1700),
        ("1.4568", 2.5, 1850),
        ("swp-b", 2.1, 1960),
        ("swp-b", 0.8, 2350),
        ("sus304-wpb", 1.2, 1750),
        ("sus316-wpa", 3, 1230),
        ("sus631j1", 2, 1600 + 250),
    ],
)
def test_the_wire_makers_and_jis_tables(material, wire, strength):
    assert spring(material=material, wire_diameter=wire).tensile_strength == strength


def test_hot_coiled_steel_has_its_own_ends_and_limits():
    bar = Spring(material="hot-coiled", wire_diameter=15, mean_diameter=100, active_coils=6, free_length=210)
    report = check(bar, {"loads": "1000; 5000", "cycles": 2e6, "shot_peened": True})
    assert (bar.total_coils, report.figures.solid_length) == approx((7.5, 7.2 * 15))
    assert report.figures.rate == approx(78_500 * 15**4 / (8 * 100**3 * 6))
    assert report.figures.allowable_stress == 874
    assert report.figures.min_working_length == approx(7.2 * 15 + 2 * 0.02 * 6 * 115)
    assert report.goodman.limit_line[:2] == (approx((0, 555)), approx((410, 830)))


def test_the_fatigue_line_of_1_4310_is_marked_as_an_estimate():
    goodman = check(
        spring(material="1.4310"), {"loads": "10; 40", "cycles": 1e7, "shot_peened": True}
    ).goodman
    assert goodman.allowed_upper_stress == approx(417 + 0.71 * goodman.lower_stress, rel=1e-3)
    assert "estimate" in goodman.source


@pytest.mark.parametrize("strength", range(700, 1300, 50))
@pytest.mark.parametrize("advice", ["preset", "shot_peened"])
def test_a_treatment_is_advised_only_where_it_helps(advice, strength):
    code, wanted = (
        ("stress", {"loads": "60"}) if advice == "preset" else ("fatigue", {"loads": "45", "cycles": 1e7})
    )

    def finding(more):
        return next(
            f for f in check(spring(tensile_strength=strength), wanted | more).findings if f.code == code
        )

    before, after = finding({}), finding({advice: True})
    assert (f"{advice} = true" in before.message) == (before.level != "info" and after.level == "info")


def test_the_search_knows_a_corner_radius():
    keys = {"wire_width": 3, "wire_thickness": 3, "corner_radius": 1.2, "material": "chrome-silicon"}
    wanted = {"loads": "408.2 @ 36.6", "max_solid_length": 32.9}
    assert design(wanted, **keys, outside_diameter=18, free_length=48)[0].spring.active_coils == approx(
        8, abs=0.05
    )


def test_figures_take_arrays():
    figures = analyze(spring())
    assert figures.load_at(np.array([[50, 40], [30, 20]])) == approx(RATE * np.array([[0, 10], [20, 30]]))
    assert figures.length_at([RATE, "0 N"]).tolist() == approx([49, 50])
    assert figures.stress_at(np.arange(3)) == approx(np.arange(3) * WAHL * PER_NEWTON)
