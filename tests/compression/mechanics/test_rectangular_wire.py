"""Rates and stresses of rectangular wire, against finite elements and the straight bar."""

import math

import numpy as np
import pytest

from springcad import Spring, analyze
from springcad.wire.coil.torsion import lead_angle_factors
from springcad.wire.section import Wire

G = 79300


def rate_and_stress(width, thickness, diameter, coils, pitch, **keys):
    """N/mm, and MPa per N, of coils that are all active."""
    keys = {"keystone": False, "shear_modulus": G, "elastic_modulus": 2.6 * G} | keys
    edge = np.mean(Wire(width, thickness, keystone=keys["keystone"]).inner_thickness(np.array(diameter)))
    spring = Spring(
        wire_width=width,
        wire_thickness=thickness,
        mean_diameter=diameter,
        active_coils=coils,
        free_length=coils * pitch + edge,
        ends="open",
        **keys,
    )
    figures = analyze(spring)
    load = figures.solid_load / 100
    return figures.rate, figures.stress_at(load) / load


# CalculiX 2.20, C3D20R, 6 x 6 x 24 a turn; three coils at 1.5 x thickness, clamped at both ends.
@pytest.mark.parametrize(
    ("width", "thickness", "diameter", "rate", "stress"),
    [
        (3, 3, 12, 226.1, 1.423),
        (3, 3, 24, 27.86, 2.485),
        (4, 2, 16, 64.27, 2.239),
        (4, 2, 32, 7.653, 4.262),
        (2, 4, 8, 468.4, 1.286),
    ],
)
def test_against_clamped_finite_elements(width, thickness, diameter, rate, stress):
    found = rate_and_stress(width, thickness, diameter, 3, 1.5 * thickness)
    assert found[0] == pytest.approx(rate, rel=0.02)
    assert found[1] == pytest.approx(stress, rel=0.05)


# From scripts/validation/check_against_fea.py: tight coils on edge, whose pitch matters most.
@pytest.mark.parametrize(("pitch", "rate", "stress"), [(5.5, 593.4, 1.362), (7.5, 574.0, 1.326)])
def test_steep_keystoned_coils_on_edge(pitch, rate, stress):
    found = rate_and_stress(1.5, 4.5, 6, 3, pitch, keystone=True)
    assert found[0] == pytest.approx(rate, rel=0.02)
    assert stress <= found[1] <= 1.05 * stress


# Saint-Venant's coefficients, from Shigley's table.
@pytest.mark.parametrize(
    ("ratio", "alpha", "beta"), [(1, 0.208, 0.141), (2, 0.246, 0.228), (10, 0.313, 0.313)]
)
@pytest.mark.parametrize("on_edge", [False, True])
def test_a_wide_coil_is_a_straight_bar(ratio, alpha, beta, on_edge):
    width, thickness = (1, ratio) if on_edge else (ratio, 1)
    diameter = 500 * width
    rate, stress = rate_and_stress(width, thickness, diameter, 4, 1.2 * thickness)
    assert rate == pytest.approx(4 * beta * G * ratio / (math.pi * diameter**3 * 4), rel=0.005)
    assert stress == pytest.approx(diameter / (2 * alpha * ratio), rel=0.005)


@pytest.mark.parametrize("degrees", [5, 20, 45])
def test_a_slender_steep_helix_is_a_rod_that_twists_and_bends(degrees):
    lead, diameter = math.radians(degrees), np.array([400.0])
    twisting_over_bending = 0.2287 * 2 / (2.6 * 2**3 / 12)  # G J / (E I) of a flat 2 x 1 section
    expected = math.cos(lead) + twisting_over_bending * math.sin(lead) * math.tan(lead)
    factors = lead_angle_factors(Wire(2, 1), diameter, math.pi * diameter * math.tan(lead), 1 / 2.6)
    assert factors[0] == pytest.approx(expected, rel=0.002)


@pytest.mark.filterwarnings("error")
def test_rounding_takes_no_root_of_a_negative_number_for_coils_that_nest():
    for radius in np.linspace(0.01, 0.2, 1901).tolist():
        assert Wire(1, 1, corner_radius=radius).stack_height(np.array([2.0]), 10.0) == 0
