"""A spring as people describe it: by pitch, solid length or rate, with any ends, and with rounded figures."""

import math
import warnings

import numpy as np
import pytest
from pytest import approx
from support.measuring import Slicer, middle

from springcad import Requirements, Spring, SpringError, SpringFile, SpringWarning, analyze, check, to_mesh
from springcad.api.spring_file import read_spring_file, write_spring_file

INCH, LBF = 25.4, 4.4482216152605
G = 11.5e6 * LBF / INCH**2  # music wire
BODY = {"wire_diameter": 2, "mean_diameter": 20, "free_length": 50}
KEYS = BODY | {"active_coils": 8}
COIL_RATE = G * 2**4 / (8 * 20**3)


def codes(spring):
    return [finding.code for finding in findings(spring)]


def findings(spring):
    return (f for f in check(spring).findings if f.code.startswith(("derived", "assumed", "doubtful")))


# The SMI handbook's table 1, solved for the coils.
@pytest.mark.parametrize(
    ("ends", "pitch", "solid"),
    [
        ("open", 48 / 8, 18),
        ("open-ground", 50 / 9, 18),
        ("closed", 44 / 8, 22),
        ("closed-ground", 46 / 8, 20),
    ],
)
def test_the_coils_follow_from_pitch_solid_length_or_rate(ends, pitch, solid):
    for known in ({"pitch": pitch}, {"solid_length": solid}, {"rate": COIL_RATE / 8}):
        spring = Spring(**BODY, **known, ends=ends)
        assert spring == Spring(**KEYS, ends=ends)
        assert (spring.pitch, spring.solid_length) == approx((pitch, solid))
        assert f"derived from {next(iter(known))}: 8 active" in next(findings(spring)).message


def test_a_pitch_in_inches():
    spring = Spring(wire_diameter="0.037in", mean_diameter="0.375in", free_length="3in", pitch="0.125in")
    assert spring.active_coils == approx((3 - 2 * 0.037) / 0.125)


@pytest.mark.parametrize(
    "shape",
    [
        {"wire_diameter": None, "wire_width": 3, "wire_thickness": 2},
        {"mean_diameter": [24, 16], "constant_rate": False},
        {"mean_diameter": [16, 22, 16]},
        {"pitch_zones": "3@3:rest"},
        {"end_diameter": 16, "closed_coils": 2},
    ],
)
def test_any_spring_is_found_again_from_its_own_figures(shape):
    figures = analyze(Spring(**KEYS | shape))
    for name in ("pitch", "solid_length", "rate"):
        assert Spring(**BODY | shape, **{name: getattr(figures, name)}).active_coils == approx(8, abs=0.03)


def test_a_required_rate_completes_a_file_as_measured_at_room_temperature():
    for temperature in (None, 120):
        source = SpringFile(keys=BODY, requirements=Requirements(rate=2.5, temperature=temperature))
        assert source.complete and not source.needs_design
        assert analyze(source.spring()).rate == approx(2.5)
    assert SpringFile(keys=BODY, requirements=Requirements(rate=2.5, taper=0.5)).needs_design


def test_a_copy_keeps_coils_that_came_from_a_rate():
    spring = Spring(**BODY, rate=COIL_RATE / 8)
    assert spring.replace(material="pla").active_coils == 8
    assert spring.replace(rate=COIL_RATE / 4).active_coils == 4


def test_a_die_spring_sits_between_its_hole_and_its_rod():
    keys = {"wire_width": 2.4, "wire_thickness": 1.5, "free_length": 50}
    spring = SpringFile(
        keys=keys, requirements=Requirements(hole_diameter=13, rod_diameter=7, rate=13)
    ).spring()
    assert (spring.outside_diameter, spring.inside_diameter, analyze(spring).rate) == approx((12.4, 7.6, 13))
    assert codes(spring) == ["derived-diameter", "derived-coils"]


@pytest.mark.parametrize(
    "twice",
    [
        {"wire_diameter": 0.61, "mean_diameter": None, "outside_diameter": 5.99, "inside_diameter": 4.78},
        {"wire_diameter": "0.063in", "mean_diameter": "0.69in", "outside_diameter": "0.75in"},
        {"active_coils": 7.3, "total_coils": 9.25},
        {"pitch": 5.8, "solid_length": 20.1, "rate": 2.5},
    ],
)
def test_values_given_twice_agree_within_their_rounding(twice):
    assert codes(Spring(**KEYS | twice)) == []


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"outside_diameter": 22.3}, "contradicts"),
        ({"wire_diameter": 0.61, "mean_diameter": 5.38, "outside_diameter": 6.03}, "contradicts"),
        ({"pitch": 6}, "8 active coils, which makes it 5.75 mm"),
        ({"solid_length": 22}, "makes it 20 mm.*max_solid_length"),
        ({"rate": 3}, "contradicts"),
        ({"total_coils": 12, "closed_coils": 1}, "contradicts"),
        ({"total_coils": 10, "ends": "open"}, "contradicts"),
        ({"closed_coils": 2, "ends": "open"}, "needs a closed end"),
        ({"top_closed_coils": 2, "top_ends": "open-ground"}, "needs a closed end"),
        ({"closed_coils": 0}, "too few"),
        ({"end_diameter": 2.5}, "too thick for end_diameter"),
        ({"constant_rate": True, "pitch_zones": "3@4:5"}, "Remove one"),
        ({"active_coils": None, "rate": 0.5}, "takes 39.6 active coils.*leaves no travel"),
        ({"active_coils": None, "rate": 500}, "fewer than 0.5"),
        ({"active_coils": None, "rate": 1e-5}, "more than 2,000"),
        ({"active_coils": None, "solid_length": 4}, "fewer than 0.5"),
        ({"active_coils": None, "pitch": 1.5}, "leaves no travel"),
        ({"shear_modulus": 79.3, "elastic_modulus": 206}, "79.3 GPa"),
        ({"shear_modulus": 11.5, "elastic_modulus": 30}, "11.5 Mpsi"),
        ({"material": "302", "shear_modulus": 7000, "elastic_modulus": 19000}, "7000 kgf/mm2"),
        ({"material": {"shear_modulus": 41}}, "41 GPa"),
    ],
)
def test_what_cannot_be_is_refused(change, words):
    with pytest.raises(SpringError, match=words):
        Spring(**KEYS | change)


@pytest.mark.parametrize(
    ("change", "found"),
    [
        ({"shear_modulus": 8000, "elastic_modulus": 21000}, ["doubtful-modulus"]),
        (
            {"material": "phosphor-bronze", "shear_modulus": G, "elastic_modulus": 207000},
            ["doubtful-modulus"],
        ),
        ({"material": "phosphor-bronze", "tensile_strength": 1990}, ["doubtful-strength"]),
        ({"tensile_strength": 290}, ["doubtful-strength"]),
        ({"shear_modulus": 81500, "tensile_strength": 1500}, []),
        ({"shear_modulus": 1200, "elastic_modulus": 3300, "tensile_strength": 50}, []),
        ({"material": {"family": "polymer", "shear_modulus": 79.3}}, []),
    ],
)
def test_figures_in_doubt_are_warned_of(change, found):
    assert codes(Spring(**KEYS | change)) == found


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('[requirements]\nloads = [{ length = "1.2 in", force = 50 }]', "loads: a number without a unit"),
        ("[spring]\nfree_length = '2\"'\n[requirements]\ntemperature = 200", "temperature: a number without"),
        ('[spring]\nfree_length = "1 3/4"', "free_length: .* looks like inches"),
        ("[spring]\nwire_diameter = 0.035", "looks like inches"),
        ('units = "mm"\n[spring]\nfree_length = 50\nwire_diameter = "1/8 in"', None),
        ('[spring]\nfree_length = "2 in"\nactive_coils = 8\n[requirements]\nloads = "50+-5 lb @ 1 in"', None),
        ('[spring]\nfree_length = 50\n[requirements]\nnotes = "1/2 of them, 10 in a box"', None),
    ],
)
def test_bare_numbers_that_may_be_inches(tmp_path, text, words):
    (tmp_path / "a.toml").write_text(text)
    with pytest.warns(SpringWarning, match=words) if words else warnings.catch_warnings(action="error"):
        read_spring_file(tmp_path / "a.toml")


def test_closed_coils_add_to_the_solid_length_and_not_to_the_rate():
    spring = Spring(**KEYS, closed_coils=2.5, top_closed_coils=0.75)
    figures = analyze(spring)
    assert (spring.total_coils, figures.solid_length, figures.rate) == approx((11.25, 22.5, COIL_RATE / 8))
    heights = [middle(section)[1] for section in Slicer(to_mesh(spring.replace(ends="closed"))).sections(90)]
    assert np.diff(heights)[:2] == approx(2.02, abs=0.01)
    assert np.diff(heights)[3:9] == approx((50 - 2 * 4.25) / 8, rel=0.06)


def test_two_coil_counts_imply_the_closed_coils():
    spring = Spring(**KEYS, total_coils=12)
    assert spring == Spring(**KEYS, closed_coils=2)
    assert codes(spring) == ["derived-closed-coils"]
    assert spring.replace(active_coils=6).total_coils == 10
    assert spring.replace(ends="open").total_coils == 8
    assert Spring(**KEYS, total_coils=11, top_ends="open").closed_coils == 3


def test_hot_coiled_ends():
    spring = Spring(
        material="hot-coiled", wire_diameter=25, mean_diameter=150, active_coils=6, free_length=350
    )
    assert (spring.total_coils, analyze(spring).solid_length) == approx((7.5, (7.5 - 0.3) * 25))
    assert to_mesh(spring, solid=True, tolerance=0.5).extents[2] == approx(180)


def test_a_pigtail_in_the_figures_and_the_model():
    spring = Spring(wire_diameter=2, outside_diameter=22, end_diameter=14, active_coils=8, free_length=50)
    cone = G * 2**4 / (2 * (20 + 12) * (20**2 + 12**2))  # the one turn from each end to the body
    assert 1 / analyze(spring).rate == approx(6 / COIL_RATE + 2 / cone)
    sections = Slicer(to_mesh(spring.replace(ends="closed"))).sections(180)
    assert [2 * middle(section)[0] for section in sections] == approx([12, 16, *[20] * 6, 16, 12], abs=0.02)
    assert spring.replace(inside_diameter=18) == spring


@pytest.mark.parametrize("units", ["mm", "in"])
def test_the_new_keys_survive_a_dictionary_and_a_file(tmp_path, units):
    spring = Spring(
        **KEYS | {"mean_diameter": [24, 18]}, total_coils=11, top_end_diameter=14, constant_rate=True
    )
    assert Spring(**spring.to_dict()) == spring
    write_spring_file(tmp_path / "a.toml", SpringFile(None, units, spring.to_dict()))
    again = read_spring_file(tmp_path / "a.toml").spring()
    assert (again.closed_coils, again.constant_rate, *again.diameters) == approx((1.5, True, 24, 18, 14))


def test_a_constant_rate_gives_each_coil_a_gap_by_the_cube_of_its_diameter():
    cone = Spring(**KEYS | {"mean_diameter": [24, 16]}, ends="open", constant_rate=True)
    pitches = np.diff([middle(section)[1] for section in Slicer(to_mesh(cone)).sections(180)])
    gaps = pitches - math.sqrt(2**2 - 0.5**2)
    assert gaps / gaps[0] == approx((np.arange(23, 16, -1) / 23) ** 3, rel=0.01)


# McMaster-Carr's cones: outside diameters, wire, free length, rate, and the rated load at its length.
@pytest.mark.parametrize(
    ("large", "small", "wire", "free", "rate", "load", "length"),
    [
        (0.6, 0.281, 0.035, 0.625, 7.7, 4.3, 0.07),
        (0.72, 0.375, 0.040, 0.625, 7.8, 4.3, 0.08),
        (0.975, 0.438, 0.072, 0.625, 47, 22, 0.144),  # two wires, listed as 0.14
        (0.85, 0.438, 0.049, 0.75, 11, 7.4, 0.10),
    ],
)
def test_stock_cones_give_their_rated_loads(large, small, wire, free, rate, load, length):
    inches = {"wire_diameter": wire * INCH, "free_length": free * INCH, "rate": rate * LBF / INCH}
    cone = Spring(**inches, outside_diameter=[large * INCH, small * INCH], material="302", ends="closed")
    assert codes(cone) == ["derived-coils", "assumed-constant-rate"]
    assert analyze(cone).load_at(length * INCH) == approx(load * LBF, rel=0.15)
    with warnings.catch_warnings(action="ignore"):
        assert to_mesh(cone, solid=True).extents[2] == approx(2 * wire * INCH, rel=0.01)


def test_tall_wire_on_a_small_coil_is_not_modelled_longer_than_asked():
    tall = {"wire_width": 1, "wire_thickness": 4.5, "mean_diameter": 1.8, "active_coils": 1.5, "ends": "open"}
    with pytest.raises(SpringError, match=r"free_length = 15\.3 mm leaves no travel"):
        Spring(**tall, free_length=15.3)
    blunt = Spring(wire_diameter=0.8, mean_diameter=8, active_coils=3, free_length=9, ends="open-ground")
    with pytest.raises(SpringError, match=r"No model for printing is as short as 3\.2 mm"):
        to_mesh(blunt, solid=True, for_print=True)
