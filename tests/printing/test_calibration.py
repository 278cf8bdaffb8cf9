"""The rate test. Expected moduli are worked by hand from G = 8 D^3 n k / d^4.

A metal cylinder follows that exactly. A print is simulated, and differs by a few percent.
"""

import json

import pytest
from click.testing import CliRunner
from support.paths import EXAMPLES

from springcad import Spring, SpringError, analyze, read_spring_file
from springcad.cli.main import springcad
from springcad.compression.mechanics.load_curve import SimulatedCurve
from springcad.printing.calibration import calibrate

EXAMPLE = EXAMPLES / "printed.toml"
PRINTED = read_spring_file(EXAMPLE).spring()  # 54 mm free and 24 mm solid
MODULUS = 8 * 32**3 * 4 * 0.15 / 4**4  # at 0.15 N/mm
GRAM = 9.80665e-3


def run(*arguments):
    return CliRunner().invoke(springcad, ["calibrate", *map(str, arguments)], catch_exceptions=False)


@pytest.mark.parametrize(
    "measured",
    [
        "0.9@48; 3.6@30",
        "3.6 N at 30 mm; 0.9 N at 48 mm",
        "0.7@6 deflection; 3.4@24 deflection",
        "91.77gf@4.8cm; 367.1gf@3cm",
    ],
)
def test_the_modulus_of_a_cylinder(measured):
    found = calibrate(PRINTED, measured)
    assert (found.shear_modulus, found.rate) == (
        pytest.approx(MODULUS, rel=0.05),
        pytest.approx(0.15, rel=2e-4),
    )
    figures = analyze(found.spring)
    assert figures.load_at(30) - figures.load_at(48) == pytest.approx(2.7, rel=1e-3)
    assert not found.findings


def test_a_line_is_fitted_through_any_number_of_readings():
    """By hand: 10 gf/mm through 60, 120, 180 and 240 gf, which the readings miss by 0, 1, -2 and 1 gf."""
    found = calibrate(PRINTED, "60gf@48; 178gf@36; 121gf@42; 241gf@30")
    assert found.rate == pytest.approx(10 * GRAM)
    assert [reading.deviation / GRAM for reading in found.readings] == pytest.approx([0, 1, -2, 1], abs=1e-9)
    assert found.scatter == pytest.approx((6 / 2) ** 0.5 * GRAM)
    assert found.uncertainty == pytest.approx((3 / 180) ** 0.5 / 10)
    assert not found.findings


def test_many_readings_may_repeat_a_length_and_a_stray_one_is_named():
    readings = [f"{0.15 * (54 - length):.2f}@{length}" for length in range(30, 49, 2)] * 2
    assert calibrate(PRINTED, ";".join(readings)).scatter == pytest.approx(0, abs=1e-9)
    (finding,) = calibrate(PRINTED, [*readings, "2.9@40"]).findings
    assert (finding.code, finding.figures["length"]) == ("calibration-scatter", 40)


def test_one_reading_is_taken_from_the_free_length():
    found = calibrate(PRINTED, "2.1@40")
    assert (found.rate, found.scatter) == (pytest.approx(0.15), None)
    assert [finding.code for finding in found.findings] == ["calibration-span"]


def test_an_elastomer_may_be_far_from_its_listed_modulus():
    soft = PRINTED.replace(material="tpu", shear_modulus=MODULUS / 100)
    assert calibrate(soft, "0.18@48; 0.72@30").shear_modulus == pytest.approx(MODULUS / 5, rel=0.05)


def test_a_metal_cylinder_keeps_the_handbooks_modulus():
    found = calibrate(PRINTED.replace(material="music-wire"), "108@48; 432@30")
    assert found.shear_modulus == pytest.approx(120 * MODULUS, rel=2e-4)


def test_fused_end_coils_count():
    """Loose ones give way too, so the same rate takes a stiffer material."""
    spring = PRINTED.replace(closed_coils=2, active_coils=2.5, free_length=50)
    loose = spring.replace(material={"shear_modulus": 589, "elastic_modulus": spring.elastic_modulus})
    curve = SimulatedCurve(loose)
    measured = [{"force": float(curve.load_at(length)), "length": length} for length in (45, 32)]
    assert 0.8 * 589 < calibrate(spring, measured).shear_modulus < 0.99 * 589


def test_the_modulus_of_a_cone():
    cone = Spring(material="petg", wire_diameter=3, mean_diameter="36:20", active_coils=5, free_length=60)
    expected = 0.05 * 2 * 5 * (36 + 20) * (36**2 + 20**2) / 3**4
    assert calibrate(cone, "0.5@50; 1@40").shear_modulus == pytest.approx(expected, rel=0.1)


def test_a_bent_curve_passes_through_both_points_and_gets_a_warning():
    dual = PRINTED.replace(wire_diameter=None, wire_width=4, wire_thickness=3, pitch_zones="2@5:2")
    found = calibrate(dual, "0.8@46; 4@28")
    figures = analyze(found.spring)
    assert figures.load_at(28) - figures.load_at(46) == pytest.approx(3.2, rel=1e-3)
    assert "calibration-contact" in [finding.code for finding in found.findings]


@pytest.mark.parametrize(
    ("measured", "code", "words"),
    [
        ("0.45@51; 3.6@30", "range", "51 mm is at 10 % of the travel"),
        ("0.9@48; 4.05@27", "range", "near 48 mm and 30 mm"),
        ("1.8@42; 2.1@40", "span", "only 2 mm apart"),
        ("1.9@48; 4.6@30", "offset", "At 0.15 N/mm, the load at 48 mm should be 0.8"),
        ("1.8@48; 7.2@30", "modulus", "times the 589 MPa"),
    ],
)
def test_doubtful_measurements_get_a_warning(measured, code, words):
    (finding,) = calibrate(PRINTED, measured).findings
    assert (finding.code, finding.level) == (f"calibration-{code}", "warning")
    assert words in finding.message


@pytest.mark.parametrize(
    ("measured", "cause"),
    [
        ("≥ 1@48; 3@30", "as they were read"),
        ("1; 2", "each with its length"),
        ("3@48; 1@30", "must rise"),
        ("1@40; 2@40", "must rise"),
        ("1@6; 3@24", "below the solid length"),
        ("92@48; 367@30", "grams are gf"),
    ],
)
def test_impossible_measurements_are_refused(measured, cause):
    with pytest.raises(SpringError, match=cause):
        calibrate(PRINTED, measured)


def test_the_material_can_be_reused_in_a_file_of_other_units(tmp_path):
    line = run(EXAMPLE, "--measured", "0.9@48", "--measured", "3.6@30").stdout.splitlines()[-1]
    keys = "wire_diameter = 0.1\nmean_diameter = 1\nactive_coils = 5\nfree_length = 2"
    (other := tmp_path / "other.toml").write_text(f'units = "in"\n[spring]\n{keys}\n{line}')
    material = read_spring_file(other).spring().material
    assert (material.shear_modulus, material.tensile_strength) == (
        calibrate(PRINTED, "0.9@48; 3.6@30").shear_modulus,
        48,
    )
    assert "tensile_strength" in material.estimates


def test_an_earlier_override_gives_way_to_the_calibrated_material(tmp_path):
    saved = tmp_path / "saved.toml"
    options = ["--measured", "0.9@48; 3.6@30", "--json", "--save", saved]
    assert json.loads(run(EXAMPLE, "--shear-modulus", 500, *options).stdout)["listed_shear_modulus"] == 500
    figures = analyze(read_spring_file(saved).spring())
    assert figures.load_at(30) - figures.load_at(48) == pytest.approx(2.7, rel=1e-3)
    assert json.loads(run(saved, *options).stdout)["material"]["name"] == "pa12, calibrated"
