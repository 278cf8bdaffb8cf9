"""Each factor and limit of the mechanics, held by a value that is worked out here from its source."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import eigh
from support.values import (
    INCH,
    STEEL_DENSITY,
    STEEL_E,
    STEEL_G,
    checked,
    finding,
    level,
    spring,
    straight_stress,
    wahl,
)

import springcad

RATE = STEEL_G * 2**4 / (8 * 20**3 * 8)


def test_rate_stress_and_mass():
    figures = checked().figures
    assert figures.rate == approx(RATE)
    assert figures.solid_load == approx(30 * RATE)
    assert figures.stress_at(40) == approx(straight_stress(40) * wahl(10))
    assert checked(method="en13906").figures.stress_at(40) == approx(straight_stress(40))
    assert figures.lead_angle == approx(math.degrees(math.atan(5.75 / (20 * math.pi))))
    wire = 8 * math.hypot(20 * math.pi, 5.75) + 2 * math.hypot(20 * math.pi, 2)
    assert figures.wire_length == approx(wire)
    assert figures.mass == approx(wire * math.pi * STEEL_DENSITY * 1e-9)


@pytest.mark.parametrize(
    ("ends", "total", "solid", "pitch"),
    [  # Shigley's table
        ("open", 8, 18, 48 / 8),
        ("open-ground", 9, 18, 50 / 9),
        ("closed", 10, 22, 44 / 8),
        ("closed-ground", 10, 20, 46 / 8),
    ],
)
def test_ends(ends, total, solid, pitch):
    report = checked({"ends": ends})
    assert (report.spring.total_coils, report.figures.solid_length) == approx((total, solid))
    assert report.figures.pitch == approx(pitch)


@pytest.mark.parametrize(
    ("seating", "alpha"),
    [  # EN 13906-1
        ("fixed-fixed", 0.5),
        ("fixed-pivoted", 0.7),
        ("pivoted-pivoted", 1),
        ("fixed-sliding", 1),
        ("fixed-free", 2),
    ],
)
def test_buckling_by_shigley(seating, alpha):
    c1 = STEEL_E / (2 * (STEEL_E - STEEL_G))
    c2 = 2 * math.pi**2 * (STEEL_E - STEEL_G) / (2 * STEEL_G + STEEL_E)
    deflection = 150 * c1 * (1 - math.sqrt(1 - c2 / (alpha * 150 / 20) ** 2))
    long = checked({"free_length": 150, "active_coils": 20}, seating=seating)
    assert long.figures.buckling_length == approx(150 - deflection)
    stable = checked({"free_length": 0.99 * math.sqrt(c2) * 20 / alpha, "active_coils": 4}, seating=seating)
    assert stable.figures.buckling_length is None


SURGE = 2e-3 / (2 * math.pi * 8 * 20e-3**2) * math.sqrt(STEEL_G * 1e6 / (2 * STEEL_DENSITY))


def test_surge_of_a_cylinder():
    assert checked().figures.surge_frequency == approx(SURGE)
    assert checked(seating="fixed-free").figures.surge_frequency == approx(SURGE / 2)


@pytest.mark.parametrize("seating", ["fixed-fixed", "fixed-free"])
@pytest.mark.parametrize("diameters", [(30, 15), (16, 26, 16), (26, 16, 26)])
def test_surge_of_a_shaped_spring_against_a_chain_of_masses(diameters, seating):
    figures = checked({"mean_diameter": diameters}, seating=seating).figures
    count = 200
    mean = np.interp((np.arange(count) + 0.5) / count, np.linspace(0, 1, len(diameters)), diameters)
    stiffness = 1000 * STEEL_G * 2**4 / (8 * mean**3 * 8 / count)
    masses = STEEL_DENSITY * 1e-9 * math.pi * math.pi * mean * 8 / count
    difference = np.diff(np.eye(count + 1), axis=0)
    lumped = np.diag(np.abs(difference).T @ masses / 2)
    moving = slice(1, None if seating == "fixed-free" else -1)
    matrix = difference.T @ np.diag(stiffness) @ difference
    lowest = eigh(matrix[moving, moving], lumped[moving, moving], eigvals_only=True)[0]
    # A barrel's diameter runs smoothly through the given ones, and here in straight lines.
    assert figures.surge_frequency == approx(
        math.sqrt(lowest) / (2 * math.pi), rel=0.02 if len(diameters) == 2 else 0.25
    )


def test_surge_must_be_fifteen_times_the_working_frequency():
    levels = [level(checked(frequency=SURGE / ratio), "surge") for ratio in (15.1, 14.9, 0.9)]
    assert levels == ["info", "warning", "error"]


def test_initial_rate_of_a_cone():
    rate = STEEL_G * 2**4 / (2 * 8 * (30 + 15) * (30**2 + 15**2))
    assert checked({"mean_diameter": (30, 15)}).figures.rate == approx(rate, rel=0.002)


@pytest.mark.parametrize(
    ("width", "thickness", "mean", "rate", "stress"),
    [(3, 3, 12, 226.1, 1.423), (3, 3, 24, 27.86, 2.485), (4, 2, 16, 64.27, 2.239), (2, 4, 8, 468.4, 1.286)],
)
def test_rectangular_wire_against_calculix(width, thickness, mean, rate, stress):
    keys = {"wire_diameter": None, "wire_width": width, "wire_thickness": thickness, "corner_radius": 0}
    keys |= {"mean_diameter": mean, "active_coils": 3, "free_length": 5.5 * thickness, "ends": "open"}
    figures = checked(keys | {"keystone": False, "shear_modulus": 79300}).figures
    assert (figures.rate, figures.stress_at(1)) == approx((rate, stress), rel=0.04)


def test_keystoned_wire_stacks_by_its_inner_edge():
    keys = {"wire_diameter": None, "wire_width": 4, "wire_thickness": 2, "corner_radius": 0, "keystone": True}
    inner_edge = 0.48 * 2 * (24 / 20 + 1)  # SMI handbook
    assert checked(keys).figures.solid_length == approx(10 * inner_edge, rel=0.002)


@pytest.mark.parametrize(
    ("material", "loss"),
    [("music-wire", 2.5e-4), ("chrome-silicon", 2.5e-4), ("stainless-302", 4e-4), ("phosphor-bronze", 4e-4)],
)
def test_heat_softens_by_en_13906(material, loss):
    cold, hot = (checked({"material": material}, temperature=t).figures for t in (20, 100))
    assert cold.shear_modulus == approx(cold.spring.shear_modulus)
    assert hot.rate / cold.rate == approx(1 - 80 * loss)


@pytest.mark.parametrize(("cycles", "factor"), [(None, 1), (10_000, 1), (10_001, 1.5), (90_000, 1.5)])
def test_least_gap_and_where_static_duty_ends(cycles, factor):
    report = checked(loads="20@42; 50@30", cycles=cycles)
    assert report.figures.min_working_length == approx(20 + factor * 8 * (0.0015 * 20**2 / 2 + 0.1 * 2))
    assert (report.goodman is not None) == (factor > 1)


@pytest.mark.parametrize(("cycles", "factor"), [(None, 1), (1e6, 2)])
def test_least_gap_of_wire_too_thick_to_coil_cold(cycles, factor):
    figures = checked({"wire_diameter": 25, "mean_diameter": 200, "free_length": 500}, cycles=cycles).figures
    assert figures.min_working_length - figures.solid_length == approx(factor * 0.02 * 8 * 225)


def test_unground_ends_are_half_a_wire_longer_in_en_13906():
    assert checked({"ends": "closed"}).figures.min_working_length == approx((10 + 1.5) * 2 + 4)


def test_growth_of_the_diameter_at_solid():
    assert checked().figures.diameter_growth == approx(math.sqrt(400 + (5.75**2 - 4) / math.pi**2) - 20)
    by_en = 0.1 * (5.75**2 - 0.8 * 5.75 * 2 - 0.2 * 4) / 20
    assert checked(method="en13906").figures.diameter_growth == approx(by_en)


def test_static_limits():
    keys = {"tensile_strength": 2000}
    assert checked(keys).figures.allowable_stress == approx(0.45 * 2000)
    assert checked(keys, method="en13906").figures.allowable_stress == approx(0.56 * 2000)


SOLID_STRESS = straight_stress(30 * RATE) * wahl(10)


@pytest.mark.parametrize(("share", "category"), [(0.399, 1), (0.401, 2), (0.599, 2), (0.601, 3)])
def test_the_handbooks_categories(share, category):
    figures = finding(checked({"tensile_strength": SOLID_STRESS / share}), "stress-category").figures
    assert (figures["fraction"], figures["category"]) == approx((share, category))


@pytest.mark.parametrize(
    ("share", "preset", "ok"),
    [(0.44, False, True), (0.5, False, False), (0.595, True, True), (0.63, True, False)],
)
def test_presetting_raises_the_limit_to_60_percent(share, preset, ok):
    report = checked(
        {"tensile_strength": SOLID_STRESS / share}, loads=[{"force": 29.9 * RATE}], preset=preset
    )
    assert (level(report, "stress") != "error") == ok


@pytest.mark.parametrize(
    ("code", "within", "beyond"),
    [
        ("index", {"mean_diameter": 8, "free_length": 30}, {"mean_diameter": 7.8, "free_length": 30}),
        ("index", {"mean_diameter": 32}, {"mean_diameter": 32.4}),
        ("active-coils", {"active_coils": 2, "free_length": 16}, {"active_coils": 1.9, "free_length": 16}),
        # Pitches of 13.3 and 13.4 mm climb at 11.95 and 12.04 degrees.
        ("lead-angle", {"free_length": 8 * 13.3 + 4}, {"free_length": 8 * 13.4 + 4}),
        ("grinding", {"mean_diameter": 24}, {"mean_diameter": 24.4}),
        (
            "grinding",
            {"wire_diameter": 0.020 * INCH, "mean_diameter": 5, "free_length": 12},
            {"wire_diameter": 0.019 * INCH, "mean_diameter": 5, "free_length": 12},
        ),
        (
            "hot-coiling",
            {"wire_diameter": 12.7, "mean_diameter": 100, "free_length": 250},
            {"wire_diameter": 13, "mean_diameter": 100, "free_length": 250},
        ),
    ],
)
def test_limits_of_good_practice(code, within, beyond):
    assert finding(checked(within), code) is None
    assert finding(checked(beyond), code) is not None


def test_loads_belong_in_the_central_60_percent_of_the_travel():
    assert finding(checked(loads=[{"force": 6.3 * RATE}, {"force": 23.7 * RATE}]), "linear-range") is None
    figures = finding(checked(loads=[{"force": 1.5 * RATE}]), "linear-range").figures
    assert (figures["longest"], figures["shortest"]) == approx((44, 26))


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [  # NIST Special Publication 811
        *(("hole_diameter", f"1 {unit}", mm) for unit, mm in [("in", 25.4), ("ft", 304.8), ("cm", 10)]),
        *(("hole_diameter", f"100 {unit}", mm) for unit, mm in [("thou", 2.54), ("um", 0.1), ("m", 1e5)]),
        ("rate", "1 lbf/in", 0.1751268),
        ("rate", "1 oz/in", 0.2780139 / 25.4),
        ("rate", "1 kip/in", 175.1268),
        ("rate", "1 kgf/mm", 9.80665),
        ("rate", "1 gf/cm", 9.80665e-4),
        ("rate", "1 daN/mm", 10),
        ("rate", "1 kN/m", 1),
        ("temperature", "212 F", 100),
        ("temperature", "300 K", 26.85),
        ("frequency", "600 rpm", 10),
        ("frequency", "1 kHz", 1000),
    ],
)
def test_units(key, text, value):
    assert getattr(springcad.Requirements(**{key: text}), key) == approx(value)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("200000 psi", 1378.951),
        ("200 ksi", 1378.951),
        ("0.2 Mpsi", 1378.951),
        ("1.5 GPa", 1500),
        ("150 kgf/mm2", 1470.998),
        ("1.5e6 kPa", 1500),
    ],
)
def test_units_of_stress(text, value):
    assert spring(tensile_strength=text).tensile_strength == approx(value)


@pytest.mark.parametrize(("text", "value"), [("0.284 lb/in3", 7861.09), ("7.85 g/cm3", 7850)])
def test_units_of_density(text, value):
    assert spring(material={"base": "music-wire", "density": text}).material.density == approx(value)
