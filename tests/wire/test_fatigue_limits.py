"""The fatigue limits, each held by its published figure."""

import pytest
from pytest import approx
from support.values import bergstraesser, checked, straight_stress, wahl

STRENGTH = 1500
ULTIMATE = 0.67 * STRENGTH


def goodman(material="music-wire", strength=STRENGTH, keys=None, **requirements):
    keys = {"material": material, "tensile_strength": strength} | (keys or {})
    return checked(keys, **{"loads": "20; 50"} | requirements).goodman


def peak_percents(material, peened):
    lines = (goodman(material, cycles=cycles, shot_peened=peened).limit_line for cycles in (1e5, 1e6, 1e7))
    return [100 * line[0][1] / STRENGTH for line in lines]


@pytest.mark.parametrize(
    ("material", "plain", "peened"),
    [  # ODOP's table: the peak of a cycle from zero, in % of tensile, at 1e5, 1e6 and 1e7 cycles
        *(
            (name, (36, 33, 30), (42, 39, 36))
            for name in ("A227", "A227 class II", "A228", "A229", "A229 class II", "A231", "A401")
        ),
        ("stainless-17-7ph", (45, 44, 41), (50, 47, 45)),
        *((name, (35, 33, 30), (35, 34, 33)) for name in ("stainless-302", "stainless-316")),
        *((name, (36, 33, 30), (40, 39, 36)) for name in ("phosphor-bronze", "monel-400", "inconel-x750")),
    ],
)
def test_peak_stress_by_life(material, plain, peened):
    assert peak_percents(material, False) == approx(plain)
    assert peak_percents(material, True) == approx(peened)


def test_lives_between_are_read_on_a_logarithmic_scale():
    assert goodman(cycles=10**5.5).limit_line[0][1] == approx(0.345 * STRENGTH)


def test_the_safety_factor_is_goodmans():
    found = goodman(cycles=1e6)
    lower, upper = (straight_stress(load) * wahl(10) for load in (20, 50))
    half_peak = 0.33 * STRENGTH / 2
    endurance = half_peak / (1 - half_peak / ULTIMATE)
    assert (found.lower_stress, found.upper_stress) == approx((lower, upper))
    assert found.limit_line[-1] == approx((ULTIMATE, ULTIMATE))
    assert found.safety_factor == approx(
        1 / ((upper - lower) / 2 / endurance + (upper + lower) / 2 / ULTIMATE)
    )


@pytest.mark.parametrize(("peened", "amplitude", "mean"), [(False, 241, 379), (True, 398, 534)])
def test_an_unlimited_life_keeps_to_zimmerlis_point(peened, amplitude, mean):
    # So strong a wire that his limit, which does not rise with the strength, is the lower.
    (_, at_zero), *_, (ultimate, _) = goodman(strength=2900, cycles=1e9, shot_peened=peened).limit_line
    allowed = at_zero + (1 - at_zero / ultimate) * (mean - amplitude)
    assert allowed == approx(mean + amplitude)


def test_zimmerli_tested_only_steel():
    assert goodman("stainless-302", 2900, cycles=1e9).limit_line[0][1] == approx(0.30 * 2900)


@pytest.mark.parametrize("method", ["smi", "en13906"])
def test_rectangular_wire_tires_by_its_stress_with_curvature(method):
    keys = {
        "wire_diameter": None,
        "wire_width": 3,
        "wire_thickness": 3,
        "corner_radius": 0,
        "keystone": False,
    }
    keys |= {"mean_diameter": 12, "active_coils": 3, "free_length": 16.5, "ends": "open"}
    material = "music-wire" if method == "smi" else "en10270-1-sh"
    # CalculiX gives 1.423 MPa a newton; a straight bar has 1.07.
    assert goodman(material, keys=keys, cycles=1e7, method=method).upper_stress == approx(
        50 * 1.423, rel=0.03
    )


EN_DIAGRAMS = {  # wire diameter: upper stress from zero, its cap, and the lower stress at the cap
    ("en10270-1-sh", False, 1e7): {
        1: (500, 1120, 842),
        2: (455, 992, 730),
        3: (425, 920, 672),
        5: (395, 834, 596),
        8: (345, 750, 550),
        10: (325, 707, 515),
    },
    ("en10270-1-dh", True, 1e7): {
        1: (595, 1120, 710),
        2: (550, 995, 605),
        3: (510, 922, 560),
        5: (470, 835, 505),
        8: (427, 750, 454),
        10: (402, 710, 430),
    },
    ("en10270-1-sh", True, 1e6): {
        1: (701, 1120, 580),
        2: (655, 995, 470),
        3: (602, 920, 440),
        5: (563, 830, 370),
        8: (524, 748, 310),
        10: (501, 707, 285),
    },
    ("en10270-2-fdc", False, 1e7): {
        1: (368, 892, 675),
        2: (345, 813, 620),
        3: (325, 760, 570),
        5: (295, 700, 530),
        8: (260, 640, 500),
        10: (260, 640, 500),
    },
    ("en10270-2-tdc", True, 1e7): {
        1: (500, 880, 512),
        2: (445, 808, 489),
        3: (415, 770, 450),
        5: (385, 700, 412),
        8: (365, 647, 375),
        10: (365, 644, 371),
    },
    ("en10270-2-vdc", False, 1e7): {
        1: (530, 839, 425),
        2: (486, 762, 380),
        3: (450, 718, 368),
        5: (405, 672, 348),
        7: (389, 650, 340),
    },
}


@pytest.mark.parametrize(("material", "peened", "cycles"), EN_DIAGRAMS)
def test_the_diagrams_of_en_13906(material, peened, cycles):
    for wire, (at_zero, cap, knee) in EN_DIAGRAMS[material, peened, cycles].items():
        keys = {"wire_diameter": wire, "mean_diameter": 8 * wire, "free_length": 30 * wire}
        found = goodman(
            material, None, keys, method="en13906", cycles=cycles, shot_peened=peened, loads="10; 20"
        )
        (_, start), (corner, top), _ = found.limit_line
        assert start == approx(at_zero)
        assert (top - start) / corner == approx((cap - at_zero) / knee)
        # The readings of one cap differ a little, and a gentler duty never gets the lower one.
        assert top == approx(cap, rel=0.015 if peened else 1e-6)
        assert found.upper_stress == approx(straight_stress(20, wire, 8 * wire) * bergstraesser(8))
