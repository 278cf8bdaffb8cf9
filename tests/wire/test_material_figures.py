"""The materials' figures, against the sources that docs/materials.md names."""

import json

import pytest
from click.testing import CliRunner
from pytest import approx
from support.values import INCH, KSI, checked, level, spring

from springcad.cli.materials import command


@pytest.mark.parametrize(
    ("material", "shear", "elastic", "density", "hottest", "percent"),
    [  # moduli in Mpsi; the design stress in % of tensile
        ("music-wire", 11.5, 30, 7860, 121, 45),
        ("hard-drawn", 11.5, 30, 7860, 121, 40),
        ("hard-drawn-2", 11.5, 30, 7860, 121, 40),
        ("oil-tempered", 11.5, 30, 7860, 121, 45),
        ("oil-tempered-2", 11.5, 30, 7860, 121, 45),
        ("chrome-vanadium", 11.5, 30, 7860, 218, 45),
        ("chrome-silicon", 11.5, 30, 7860, 246, 45),
        ("stainless-302", 10, 28, 7920, 288, 35),
        ("stainless-316", 10, 28, 7970, 288, 40),
        ("stainless-17-7ph", 11, 29.5, 7670, 343, 45),
        ("phosphor-bronze", 6.25, 15, 8860, 100, 40),
        ("beryllium-copper", 7, 18.5, 8250, 204, 45),
        ("monel-400", 9.5, 26, 8830, 232, 40),
        ("inconel-600", 11, 31, 8410, 399, 40),
        ("inconel-x750", 11.5, 31, 8250, 371, 40),
    ],
)
def test_us_wires(material, shear, elastic, density, hottest, percent):
    report = checked({"material": material, "tensile_strength": 1000}, temperature=hottest)
    made = report.spring
    assert (made.shear_modulus, made.elastic_modulus) == approx((shear * 1000 * KSI, elastic * 1000 * KSI))
    assert made.material.density == density
    assert report.figures.allowable_stress == approx(10 * percent)
    assert level(report, "temperature") != "error"
    assert level(checked({"material": material}, temperature=hottest + 1), "temperature") == "error"


@pytest.mark.parametrize(
    ("material", "shear", "elastic", "strengths"),
    [  # MPa; the least tensile strength at 1, 2 and 5 mm
        ("en10270-1-sl", 81500, 206000, (1720, 1520, 1260)),
        *((f"en10270-1-{grade}", 81500, 206000, (1980, 1760, 1460)) for grade in ("sm", "dm")),
        *((f"en10270-1-{grade}", 81500, 206000, (2230, 1980, 1660)) for grade in ("sh", "dh")),
        ("en10270-2-fdc", 79500, 206000, (1860, 1720, 1500)),
        ("en10270-2-fdcrv", 79500, 206000, (1960, 1790, 1560)),
        ("en10270-2-fdsicr", 79500, 206000, (2100, 2000, 1830)),
        ("en10270-2-fdsicrv", 79500, 206000, (2280, 2210, 2010)),
        *((f"en10270-2-{duty}dc", 79500, 206000, (1850, 1670, 1540)) for duty in "tv"),
        *((f"en10270-2-{duty}dcrv", 79500, 206000, (1910, 1770, 1570)) for duty in "tv"),
        *((f"en10270-2-{duty}dsicr", 79500, 206000, (2080, 2010, 1810)) for duty in "tv"),
        *((f"en10270-2-{duty}dsicrv", 79500, 206000, (2230, 2160, 1960)) for duty in "tv"),
        ("stainless-1.4310", 70000, 180000, (1900, 1700, 1450)),
        ("stainless-1.4401", 68000, 175000, (1575, 1400, 1200)),
    ],
)
def test_en_wires(material, shear, elastic, strengths):
    springs = [spring(material=material, wire_diameter=wire, free_length=80) for wire in (1, 2, 5)]
    assert (springs[0].shear_modulus, springs[0].elastic_modulus) == (shear, elastic)
    assert [made.tensile_strength for made in springs] == approx(strengths)


@pytest.mark.parametrize(
    ("material", "ksi_by_inch"),
    [  # ASTM's tables, Shigley's fits, and the ends of ODOP's
        ("music-wire", {0.004: 439, 0.02: 350, 0.08: 282, 0.25: 230}),
        ("hard-drawn", {0.08: 227, 0.25: 182}),
        ("hard-drawn-2", {0.08: 262, 0.25: 211}),
        ("oil-tempered", {0.08: 235, 0.25: 185}),
        ("oil-tempered-2", {0.08: 266, 0.25: 211}),
        ("chrome-vanadium", {d: 169 / d**0.168 for d in (0.08, 0.25)}),
        ("chrome-silicon", {d: 202 / d**0.108 for d in (0.08, 0.25)}),
        ("stainless-302", {0.08: 246, 0.15: 128 / 0.15**0.263, 0.25: 90 / 0.25**0.478}),
        ("phosphor-bronze", {0.01: 145, 0.05: 121 / 0.05**0.028, 0.25: 110 / 0.25**0.064}),
        ("beryllium-copper", {0.01: 180, 0.4: 170}),
        ("monel-400", {0.01: 180, 0.4: 145}),
        ("inconel-x750", {0.01: 200, 0.4: 165}),
    ],
)
def test_tensile_strength_of_us_wires(material, ksi_by_inch):
    for inches, ksi in ksi_by_inch.items():
        wire = inches * INCH
        made = spring(material=material, wire_diameter=wire, mean_diameter=8 * wire, free_length=25 * wire)
        assert made.tensile_strength == approx(ksi * KSI)


@pytest.mark.parametrize(
    ("material", "shear", "strengths"),
    [  # MPa, by the wire in mm. A JIS size between two rows has the strength of the thicker.
        ("SWP-A", 78500, {0.08: 2890, 1: 2060, 10: 1420}),
        ("SWP-V", 78500, {1: 2010, 2.1: 1720, 5: 1620}),
        ("SW-B", 78500, {0.1: 2350, 0.3: 2010, 2: 1470}),
        ("SW-C", 78500, {0.1: 2700, 0.4: 2260, 1: 1960}),
        ("SWOSC-V", 78500, {2: 1910, 5: 1760}),
        ("SUS304-WPA", 68500, {0.2: 1650, 1: 1530, 8: 1000}),
        ("1.4568", 78000, {1: 2100, 5: 1650}),
        ("1.4310", 70000, {10: 1250}),
        ("brass", 34500, {0.25: 900, 10: 830}),
        ("Ti Beta C", 42060, {0.25: 1360, 10: 1170}),
    ],
)
def test_further_wires(material, shear, strengths):
    for wire, strength in strengths.items():
        made = spring(material=material, wire_diameter=wire, mean_diameter=8 * wire, free_length=25 * wire)
        assert (made.shear_modulus, made.tensile_strength) == approx((shear, strength))


@pytest.mark.parametrize(
    ("material", "sizes", "temperatures", "conductivity"),
    [  # mm, °C, and % of copper's
        ("music-wire", (0.1, 6.35), (-40, 121), 8),
        ("oil-tempered", (0.5, 16), (-40, 121), 7),
        ("chrome-silicon", (0.5, 12.7), (-40, 246), 6),
        ("en10270-1-dh", (0.05, 20), (-40, 120), 8),
        ("en10270-2-fdcrv", (0.5, 17), (-40, 200), 7),
        ("en10270-2-vdsicr", (0.5, 10), (-60, 250), 6),
        ("stainless-302", (0.13, 12), (-200, 288), 2.4),
        ("sus316-wpa", (0.08, 8), (-200, 250), 2.3),
        ("phosphor-bronze", (0.1, 7.5), (-200, 100), 15),
        ("hot-coiled", (8, 73), (-40, 204), 7),
    ],
)
def test_the_list_gives_the_limits_of_service(material, sizes, temperatures, conductivity):
    (listed,) = json.loads(CliRunner().invoke(command, [material, "--json"]).stdout)
    assert (listed["min_wire_diameter"], listed["max_wire_diameter"]) == sizes
    assert (listed["min_temperature"], listed["max_temperature"]) == temperatures
    assert listed["conductivity"] == conductivity


def test_the_list_marks_estimates_and_duties():
    lines = CliRunner().invoke(command, [], env={"COLUMNS": "160"}).stdout.splitlines()
    rows = {line.split()[0]: " ".join(line.split()) for line in lines if line.strip()}
    assert rows["phosphor-bronze"].endswith("0.1 to 7.5 -200 to 100 CSNE")
    assert rows["monel-400"].endswith("~0.05 to ~9.5 ~-190 to ~232 CS")


def test_tpu_is_unproven_until_its_modulus_is_measured():
    assert "modulus" in checked({"material": "TPU"}).unchecked
    assert "modulus" not in checked({"material": "TPU", "shear_modulus": 9}).unchecked
    assert "modulus" not in checked({"material": {"base": "TPU", "shear_modulus": 9}}).unchecked
