"""Conical, barrel, hourglass and progressive springs: the load curve, and the model that follows it."""

import math
from itertools import pairwise

import numpy as np
import pytest
from support.measuring import Slicer, distance, middle
from support.random_springs import random_spring

from springcad import Requirements, Spring, analyze, to_mesh
from springcad.compression.mechanics.figures import Figures
from springcad.compression.mechanics.load_curve import HandbookCurve
from springcad.compression.mechanics.response import Response

G = 79300
WIRE = {"wire_diameter": 2, "shear_modulus": G}
DUAL_RATE = Spring(**WIRE, mean_diameter=20, free_length=56, pitch_zones="4@3:5")
CONE = Spring(**WIRE, mean_diameter=[30, 15], active_coils=5, free_length=44)


def coil_rate(diameter, coils):
    return G * 2**4 / (8 * diameter**3 * coils)


def by_handbook(spring):
    """The figures without the simulation, which test_contact.py holds against finite elements."""
    return Figures(spring, Requirements(), Response(spring, Requirements(), HandbookCurve))


def test_a_cone_has_the_textbook_rate():
    big, small = 30, 15
    expected = G * 2**4 / (2 * 5 * (big + small) * (big**2 + small**2))
    assert analyze(CONE).rate == pytest.approx(expected, rel=1e-9)
    assert analyze(CONE).rate == pytest.approx(2.508, rel=0.002)  # CalculiX


def test_a_barrel_is_two_cones_in_series():
    barrel = Spring(**WIRE, mean_diameter=[15, 30, 15], active_coils=10, free_length=84)
    assert analyze(barrel).rate == pytest.approx(analyze(CONE).rate / 2)


def test_a_cone_against_a_sum_over_slices():
    open_cone = CONE.replace(ends="open", free_length=42)  # pitch 8
    figures, diameters = by_handbook(open_cone), np.linspace(30, 15, 4001)
    gap = 8 - math.sqrt(2**2 - 1.5**2)  # each turn steps in by 1.5 mm
    assert 0 < figures.solid_length - (42 - 5 * gap) < 0.15  # the small coils widen most, and nest less
    assert figures.linear_limit_load == pytest.approx(gap * coil_rate(30, 1), rel=0.01)
    for load in (20, 50, 100, 200):
        deflection = 5 * np.minimum(load / coil_rate(diameters, 1), gap).mean()
        assert 42 - figures.length_at(load) == pytest.approx(deflection, rel=0.005)


def test_the_peak_stress_moves_from_the_large_coil_to_the_small():
    figures = by_handbook(CONE)
    index = 15
    wahl = (4 * index - 1) / (4 * index - 4) + 0.615 / index
    assert figures.stress_at(10) == pytest.approx(wahl * 8 * 10 * 30 / (math.pi * 2**3))
    assert figures.peak_stress_at(10) == (1, 30)
    assert figures.peak_stress_at(figures.solid_load) == pytest.approx((6, 15))


def test_a_steep_cone_lies_flat():
    flat = Spring(**WIRE, mean_diameter=[44, 12], active_coils=4, free_length=30, ends="open")
    assert analyze(flat).solid_length == pytest.approx(2, rel=0.002)
    assert to_mesh(flat, solid=True).extents[2] == pytest.approx(2, abs=0.01)


@pytest.mark.parametrize("seed", [94, 672, 827, 1683, 2280, 4756])
def test_rounding_the_dimensions_does_not_move_the_solid_length(seed):
    spring = random_spring(seed)
    assert Spring(**spring.to_dict()).solid_length == pytest.approx(spring.solid_length, rel=1e-7)


def test_dual_rate():
    figures = by_handbook(DUAL_RATE)
    knee = 1 * coil_rate(20, 1)  # the close coils have 1 mm of gap, the others 6
    assert (figures.rate, figures.final_rate) == pytest.approx((coil_rate(20, 9), coil_rate(20, 5)))
    assert (figures.linear_limit_load, figures.linear_limit_length) == pytest.approx((knee, 56 - 9))
    assert (figures.solid_length, figures.solid_load) == pytest.approx((22, 6 * knee))


@pytest.mark.parametrize("seed", range(60))
def test_load_and_length_are_inverses_and_the_handbooks_curve_only_stiffens(seed):
    spring = random_spring(seed, most_coils=20)
    figures = analyze(spring)
    lengths = np.linspace(spring.free_length, figures.solid_length, 12)
    loads = np.array([figures.load_at(length) for length in lengths])
    assert [figures.length_at(load) for load in loads] == pytest.approx(lengths, rel=1e-7)
    assert (np.diff(loads) > 0).all()
    assert (np.diff(by_handbook(spring).load_at(lengths), 2) > -1e-9 * loads[-1]).all()


def gaps(spring, **state):
    sections = Slicer(to_mesh(spring, **state)).sections(180)
    return np.array([distance(low, high) for low, high in pairwise(sections)])


def test_the_close_coils_of_the_model_shut_first():
    # Between turns 1.5 and 4.5 lie close coils, between 5.5 and 9.5 wide ones.
    free, loaded = gaps(DUAL_RATE), gaps(DUAL_RATE, load=2 * coil_rate(20, 1))
    assert free[1:4] == pytest.approx(1, abs=0.03)
    assert loaded[1:4] == pytest.approx(0.02, abs=0.01)
    # The wide coils take the rest of the deflection. Easing takes a third of a turn from the five.
    rest = 56 - analyze(DUAL_RATE).length_at(2 * coil_rate(20, 1)) - 4 * 1
    assert (free - loaded)[5:9] == pytest.approx(rest / (5 - 1 / 3), rel=0.04)


def test_the_large_coils_of_a_cone_shut_first():
    load = (8 - math.sqrt(2**2 - 1.5**2)) * coil_rate(21, 1)  # closes all down to 21 mm, at turn 4
    loaded = gaps(CONE, load=load)
    assert loaded[:3].max() < 0.12
    assert loaded[4] > 1.5


@pytest.mark.parametrize("diameters", [[30, 15], [16, 26, 16], [26, 16, 26], [20, 20, 28, 14]])
def test_diameters_along_the_height(diameters):
    spring = Spring(**WIRE, mean_diameter=diameters, active_coils=6, free_length=50)
    slicer = Slicer(to_mesh(spring))
    measured = [2 * middle(section)[0] for section in slicer.sections(180)]
    assert measured == pytest.approx(
        np.interp(np.arange(8) + 0.5, np.linspace(1, 7, len(diameters)), diameters), abs=0.012
    )
    everywhere = [2 * middle(section)[0] for section in slicer.sections(10)]
    assert (min(everywhere), max(everywhere)) == pytest.approx((min(diameters), max(diameters)), abs=0.7)
