"""A pitch and coils without a free length. The lengths are by table 1 of the SMI handbook."""

import pytest
from pytest import approx

from springcad import Spring, SpringError, analyze, check

BODY = {"wire_diameter": 1.5, "mean_diameter": 15, "pitch": 4}


@pytest.mark.parametrize(
    ("ends", "length"),
    [
        ("open", 4 * 9 + 1.5),
        ("open-ground", 4 * 9),
        ("closed", 4 * 7 + 3 * 1.5),
        ("closed-ground", 4 * 7 + 2 * 1.5),
    ],
)
def test_the_length_follows_from_pitch_and_coils(ends, length):
    report = check(Spring(**BODY, total_coils=9, ends=ends))
    assert (report.spring.free_length, report.figures.pitch) == approx((length, 4))
    assert "derived-length" in [finding.code for finding in report.findings]


@pytest.mark.parametrize("coils", [{"solid_length": 13.5}, {"rate": 80_000 * 1.5**4 / (8 * 15**3 * 7)}])
def test_the_coils_may_be_derived_too(coils):
    spring = Spring(**BODY, **coils, shear_modulus=80_000)
    assert (spring.active_coils, spring.free_length) == approx((7, 31))


def test_a_cone_has_the_pitch_that_it_is_given():
    cone = Spring(wire_diameter=1.5, mean_diameter="30:12", pitch=6, active_coils=4)
    assert analyze(cone).pitch == approx(6, rel=1e-3)
    assert cone.free_length == approx(6 * 4 + 2 * 1.5, rel=0.01)


def test_a_change_keeps_the_other_two():
    spring = Spring(**BODY, active_coils=7)
    assert spring.replace(active_coils=8).free_length == approx(35)
    assert spring.replace(pitch=5).free_length == approx(38)
    assert spring.replace(free_length=38).pitch == approx(5)


def test_a_pitch_without_a_gap_is_refused():
    with pytest.raises(SpringError, match=r"pitch = 1\.5 mm leaves no gap"):
        Spring(**BODY | {"pitch": 1.5}, active_coils=7)


def test_a_cylinder_is_not_graded_for_a_constant_rate():
    assert Spring(**BODY, active_coils=7, constant_rate=True) == Spring(**BODY, active_coils=7)
