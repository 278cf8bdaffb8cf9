"""Everyday designs of torsion springs."""

import pytest
from pytest import approx

from springcad import NoDesignError, SpringError, design


def best(duty, **keys):
    return design(duty, kind="torsion", **keys)[0]


def warnings_of(report):
    return [finding.code for finding in report.findings if finding.level != "info"]


@pytest.mark.parametrize(("direction", "hand"), [("clockwise", "left"), ("counter-clockwise", "right")])
def test_a_pin_and_a_torque_give_a_sound_spring_of_the_right_hand(direction, hand):
    report = best({"torques": "200 N mm @ 90 deg", "arbor_diameter": 8, "load_direction": direction})
    (point,) = report.working_points
    assert report.spring.hand == hand
    assert warnings_of(report) == []
    assert point.torque == approx(200, rel=0.02)
    assert 0.7 < 8 / point.inside_diameter < 0.92
    assert report.spring.body_coils % 0.25 == 0


def test_a_design_without_a_hand_says_so():
    assert warnings_of(best({"torques": "200 N mm"})) == ["hand"]


def test_a_free_angle_is_kept_and_the_legs_reach_their_stops():
    spring = best({"torques": "2 lbf in @ 120 deg", "load_arm": "1 in"}, free_angle=135).spring
    assert spring.free_angle == approx(135)
    assert spring.leg_length > 25.4
    assert spring.wire_diameter / 25.4 == approx(round(spring.wire_diameter / 25.4, 4))


@pytest.mark.parametrize("position", [0, 123, 300])
@pytest.mark.parametrize("torques", ["150", "100; 200", "150 @ 80"])
def test_the_coils_suit_the_installed_position(position, torques):
    report = best({"torques": torques, "installed_leg_position": position, "stroke": 60, "arbor_diameter": 6})
    first = report.working_points[0]
    assert (360 * report.spring.body_coils + first.angle - position + 180) % 360 == approx(180, abs=0.5)
    assert first.torque == approx(float(torques[:3]), rel=0.03)
    assert report.verdict == "passed"


def test_two_torques_and_a_stroke_give_the_preload():
    points = best({"torques": "100; 250", "stroke": 90}).working_points
    assert [point.angle for point in points] == approx([60, 150], rel=0.02)


def test_a_printed_spring_of_flat_wire_has_a_gap():
    spring = best(
        {"torques": "30 @ 45", "side_ratio": 2}, material="pla", legs="axial", top_legs="radial-in"
    ).spring
    assert spring.wire_width == 2 * spring.wire_thickness
    assert spring.coil_gap == 0.6


def test_torques_that_no_one_rate_gives_are_explained():
    with pytest.raises(NoDesignError, match=r"proportional(.|\n)*stroke of 90°"):
        best({"torques": "100 @ 30; 250 @ 120"})


@pytest.mark.parametrize(("duty", "key"), [({"arbor_diameter": 8}, "torques"), ({"rate": 2}, "rate")])
def test_a_search_needs_a_torque(duty, key):
    with pytest.raises(SpringError) as caught:
        best(duty)
    assert caught.value.key == key
