"""The materials' figures, against the sources that docs/materials.md names."""

import pytest
from pytest import approx
from values import INCH, KSI, checked, level, spring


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
