"""Published examples. Each expected figure is the source's, within its rounding or as the test says."""

import pytest
from pytest import approx

from springcad import TorsionSpring, analyze, check

INCH = 25.4
LBF_IN = 112.984829
KSI = 6.894757


@pytest.fixture
def shigley():
    """Example 10-8 of Shigley's Mechanical Engineering Design."""
    return TorsionSpring(
        wire_diameter="0.072 in",
        outside_diameter="19/32 in",
        body_coils=4.25,
        leg_length="1 in",
        elastic_modulus="28.5e6 psi",
        tensile_strength="294.4 ksi",
    )


def test_shigley_rate_and_greatest_torque(shigley):
    figures = analyze(shigley)
    assert figures.stress_factor == approx(1.115, abs=0.001)
    assert figures.active_coils == approx(4.657, abs=0.001)
    assert figures.rate_per_turn / LBF_IN == approx(29.18, abs=0.01)
    assert figures.max_torque / LBF_IN == approx(7.55, abs=0.005)
    assert figures.max_angle == approx(93.1, abs=0.1)


def test_shigley_clearance_on_the_pin(shigley):
    figures = analyze(shigley)
    assert figures.mean_diameter_at(figures.max_angle) / INCH == approx(0.494, abs=0.0005)
    assert figures.inside_diameter_at(figures.max_angle) / INCH - 0.4 == approx(0.022, abs=0.0005)


def test_shigley_fatigue(shigley):
    report = check(shigley, {"torques": "1 lbf in; 5 lbf in", "cycles": 1e6})
    goodman = report.goodman
    assert (goodman.upper_stress - goodman.lower_stress) / 2 / KSI == approx(60.86, abs=0.05)
    assert goodman.safety_factor == approx(1.13, abs=0.005)
    assert report.working_points[1].leg_force == approx(5 * 4.448222)


def test_shigley_in_millimetres():
    """The me-toolbox notebook repeats it. Its own sizes are wrong, so these are the book's, converted."""
    spring = TorsionSpring(
        wire_diameter=1.829, outside_diameter=15.081, body_coils=4.25, leg_length=25.4, elastic_modulus=196500
    )
    figures = analyze(spring)
    assert figures.body_length == approx(9.60, abs=0.005)
    assert figures.mean_diameter_at(figures.angle_at("7.55 lbf in")) == approx(12.56, abs=0.01)


def test_smi_handbook():
    """Page 25 of the 1991 edition. Its mean diameter is only suggested, and its stress is not used."""
    spring = TorsionSpring(
        material="oil-tempered",
        wire_diameter="0.225 in",
        mean_diameter="1.5 in",
        body_coils=9.6,
        leg_length=0,
    )
    figures = analyze(spring)
    assert figures.angle_at("152 lbf in") == approx(110, rel=0.01)
    wound = figures.angle_at("162 lbf in")
    assert figures.inside_diameter_at(wound) / INCH == approx(1.233, rel=0.01)
    assert figures.body_length_at(wound) / INCH == approx(2.458, abs=0.002)


def test_carlson():
    """Page 212 of the Spring Designer's Handbook, which rounds the angle to 200 degrees."""
    spring = TorsionSpring(
        wire_diameter="0.063 in",
        inside_diameter="0.75 in",
        body_coils=7.04,
        coil_gap="0.015 in",
        leg_length=0,
        elastic_modulus="28.7e6 psi",
    )
    by_smi = analyze(spring)
    by_en = analyze(spring, method="en13906")
    assert by_smi.angle_at("4 lbf in") == approx(200, rel=0.02)
    assert by_smi.stress_at("4 lbf in") / KSI == approx(172.6, rel=0.003)
    assert by_en.stress_at("4 lbf in") / KSI == approx(162.8, rel=0.002)
    assert by_en.inside_diameter_at(by_en.angle_at("4 lbf in")) / INCH == approx(0.6948, abs=0.0005)


def test_odop():
    spring = TorsionSpring(
        wire_diameter="0.063 in", outside_diameter="0.9265 in", body_coils=7.04, leg_length=0
    )
    figures = analyze(spring)
    assert figures.rate / LBF_IN == approx(0.019995, rel=1e-4)
    assert figures.angle_at("4 lbf in") == approx(200.05, abs=0.01)
    assert figures.body_length / INCH == approx(0.50652, abs=1e-5)
    assert figures.body_length_at(200.05) / INCH == approx(0.54153, abs=1e-5)
    assert figures.stress_at("4 lbf in") / KSI == approx(172.56, rel=0.002)  # it has a shorter factor


def test_helispring_by_en_13906():
    spring = TorsionSpring(
        material="en10270-1-sh", wire_diameter=7, mean_diameter=53, body_coils=168, coil_gap=0.1, leg_length=0
    )
    figures = analyze(spring)
    assert figures.method == "en13906"
    assert figures.rate_per_turn == approx(5450, rel=0.001)
    assert figures.body_length == approx(1199.8)
    assert figures.wire_length == approx(27998, abs=1)


@pytest.fixture
def gutekunst():
    """The maker's T-16102L, whose angle leaves the legs out."""
    return TorsionSpring(
        material="1.4310",
        wire_diameter=0.5,
        inside_diameter=2.5,
        body_coils=4.5,
        leg_length=25,
        hand="left",
        elastic_modulus=185000,
    )


def test_gutekunst(gutekunst):
    report = check(gutekunst, {"torques": 14.86, "load_arm": 0, "arbor_diameter": 2.25})
    (point,) = report.working_points
    assert point.angle == approx(63.74, rel=0.003)
    assert point.tolerance == approx(4.16, abs=0.005)
    assert report.tolerances.diameter == approx(0.08, abs=0.005)
    assert report.figures.body_length == approx(2.75)
    assert gutekunst.leg_position == 180
    assert point.stress * report.figures.stress_factor == approx(1400, abs=1)
    assert report.verdict == "passed"


def test_mott():
    """Page 769 of Machine Elements in Mechanical Design, 4th edition."""
    spring = TorsionSpring(wire_diameter="0.059 in", mean_diameter="0.4 in", body_coils=10.3, leg_length=0)
    report = check(spring, {"working_angles": "0.357 turn"})
    assert report.figures.mean_diameter_at("0.357 turn") / INCH == approx(0.387, abs=0.0005)
    assert report.working_points[0].body_length / INCH == approx(0.688, abs=0.0005)
    assert report.suggested_arbor / INCH == approx(0.9 * 0.328, abs=0.0005)


def test_acxess_spring():
    spring = TorsionSpring(wire_diameter="0.035 in", outside_diameter="0.5 in", body_coils=3, leg_length=0)
    assert analyze(spring).rate_per_turn / LBF_IN == approx(2.988, abs=0.001)


def test_bhandari():
    """Example 10.21 of Design of Machine Elements."""
    spring = TorsionSpring(
        wire_diameter=1.6, mean_diameter=18, body_coils=393, leg_length=0, elastic_modulus=207000
    )
    assert analyze(spring, method="en13906").torque_at("1 rad") == approx(3, rel=0.002)


@pytest.mark.parametrize(
    ("index", "wahl", "en", "rectangle"),
    [(4, 1.229, 1.252, 1.2), (8, 1.103, 1.113, 1.09), (16, 1.049, 1.054, 1.043)],
)
def test_curvature_factors(index, wahl, en, rectangle):
    keys = {"mean_diameter": index, "body_coils": 5, "leg_length": 10}
    spring = TorsionSpring(wire_diameter=1, **keys)
    assert analyze(spring).stress_factor == approx(wahl, abs=0.001)
    assert analyze(spring, method="en13906").stress_factor == approx(en, abs=0.001)
    flat = TorsionSpring(wire_width=1, wire_thickness=2, **keys)
    assert analyze(flat).stress_factor == approx(rectangle, rel=0.003)


ROUND = {"wire_diameter": 1, "mean_diameter": 8}


@pytest.mark.parametrize(
    ("keys", "rate", "in_coils", "in_bend"),
    [
        ({**ROUND, "body_coils": 3.25, "legs": "radial-out", "leg_length": 15}, 2.104, 1171, 1109),
        (
            {**ROUND, "mean_diameter": 10, "body_coils": 3.5, "legs": "radial-in", "leg_length": 8},
            1.531,
            1146,
            1416,
        ),
        (
            {"wire_width": 2, "wire_thickness": 1, "mean_diameter": 12, "body_coils": 3.25, "leg_length": 20},
            17.58,
            167.5,
            0,
        ),
        ({**ROUND, "body_coils": 3.25, "leg_length": 15, "double": True, "bridge_width": 6}, 3.883, 582.5, 0),
    ],
)
def test_figures_of_calculix(keys, rate, in_coils, in_bend):
    """They are from scripts/validation/torsion_fea.py, at 100 N mm."""
    figures = analyze(TorsionSpring(**keys))
    assert figures.en_rate == approx(rate, rel=0.05)
    assert figures.stress_at(100) == approx(in_coils, rel=0.05)
    assert figures.bend_stress_at(100) == approx(in_bend, rel=0.05)


def test_the_stiffening_beside_axial_legs_is_that_of_calculix():
    report = check(TorsionSpring(**ROUND, body_coils=3.75, legs="axial", leg_length=5))
    (finding,) = (finding for finding in report.findings if finding.code == "end-coils")
    assert report.figures.en_rate * (1 + finding.figures["actual"]) == approx(2.071, rel=0.02)
