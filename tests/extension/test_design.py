"""Finding extension springs, and the remedies when there is none."""

import pytest
from pytest import approx

import springcad
from springcad import NoDesignError, SpringError

TWO_LOADS = {"loads": "20 N @ 66 mm; 50 N @ 86 mm"}


def design(duty, **keys):
    return springcad.design(duty, kind="extension", **keys)


@pytest.mark.parametrize(
    ("duty", "keys"),
    [
        (TWO_LOADS | {"pin_diameter": 6, "max_outside_diameter": 14, "cycles": 1e5}, {}),
        (TWO_LOADS | {"method": "en13906"}, {}),
        (TWO_LOADS | {"temperature": 200}, {}),
        (TWO_LOADS | {"sea_water": True}, {}),
        (TWO_LOADS | {"quantity": 3}, {"ends": "cross-loop"}),
        (TWO_LOADS, {"ends": "plain", "plug_coils": 3}),
        (TWO_LOADS, {"outside_diameter": 12}),
        (TWO_LOADS, {"initial_tension": 8}),
        (TWO_LOADS, {"free_length": 58, "ends": "double-loop"}),
        (TWO_LOADS, {"wire_diameter": 1.4, "ends": "half-loop"}),
        ({"loads": "30 N @ 100 mm"}, {"loop_height": 20, "ends": "hook"}),
        ({"loads": "30 N @ 100 mm"}, {"body_coils": 30}),
        ({"loads": "30 N @ 20 mm extension"}, {}),
        ({"loads": 30, "working_lengths": [80, 120]}, {}),
        ({"loads": [10, 25], "stroke": 20}, {}),
        ({"loads": "≥ 30 N @ 100 mm", "max_free_length": 60}, {}),
        ({"loads": 500}, {}),
        ({"rate": 2, "working_lengths": [60, 80]}, {}),
    ],
)
def test_everyday_designs_pass_without_a_warning_and_keep_their_keys(duty, keys):
    reports = design(duty, **keys)
    assert all(springcad.check(report.spring, duty).verdict == "passed" for report in reports)
    assert [found.code for found in reports[0].findings if found.level != "info"] == []
    assert {name: getattr(reports[0].spring, name) for name in keys} == keys


def test_the_smi_handbooks_task_gets_about_its_spring():
    duty = {"loads": "35 lbf @ 6.6 in", "rate": "10 lbf/in"}
    spring = design(duty, material="oil-tempered", outside_diameter="1.105 in")[0].spring
    assert spring.wire_diameter / 25.4 == approx(0.105, rel=0.08)
    assert spring.free_length / 25.4 == approx(3.735, rel=0.1)


@pytest.mark.parametrize(("hand", "fractions"), [("right", (0.083, 0.583)), ("left", (0.417, 0.917))])
def test_the_loops_are_turned_to_the_pins(hand, fractions):
    for report in design(TWO_LOADS | {"pin_angle": 30}, hand=hand):
        assert round(report.spring.body_coils % 1, 3) in fractions


def test_a_hook_is_designed_to_go_over_its_pin():
    duty = {"loads": "60 N @ 220 mm; 450 N @ 300 mm", "pin_diameter": 8, "max_outside_diameter": 28}
    for report in design(duty, ends="hook"):
        assert report.spring.loop_opening >= 8
        assert report.spring.loop_height >= 1.18 * report.spring.inside_diameter


def test_a_high_initial_tension_is_used_where_nothing_else_passes():
    duty = {"loads": "8 N @ 60 mm; 20 N @ 85 mm", "pin_diameter": 3, "pin_angle": 90, "cycles": 1e7}
    keys = {"material": "302", "top_ends": "hook", "top_loop_height": 25}
    assert design(duty | {"max_outside_diameter": 16}, **keys)[0].verdict == "passed"


@pytest.mark.parametrize("top_ends", ["full-loop", "hook"])
def test_a_design_keeps_its_loops_when_its_wire_is_changed(top_ends):
    spring = design(TWO_LOADS, top_ends=top_ends)[0].spring
    thicker = spring.replace(wire_diameter=1.1 * spring.wire_diameter)
    assert (thicker.loop_height, thicker.top_loop_height) == (spring.loop_height, spring.top_loop_height)


def test_a_print_is_designed_with_gaps_and_without_initial_tension():
    spring = design({"loads": "5 N @ 80 mm"}, material="petg")[0].spring
    assert (spring.coil_gap, spring.initial_tension) == (0.6, 0)


@pytest.mark.parametrize(
    ("duty", "keys", "remedy"),
    [
        ({"loads": "500 N @ 60", "max_outside_diameter": 10}, {}, "raise max_outside_diameter"),
        (
            {"loads": "20 N @ 100; 50 N @ 120"},
            {"wire_diameter": 1.2, "outside_diameter": 9},
            "ends = hook",
        ),
        ({"loads": "30 N @ 50"}, {"free_length": 60}, "lower free_length"),
    ],
)
def test_every_remedy_gives_a_design(duty, keys, remedy):
    keys = keys | {"material": "music-wire"}
    with pytest.raises(NoDesignError, match=remedy) as failure:
        design(duty, **keys)
    for changes, _ in failure.value.remedies:
        of_duty = {
            name: value for name, value in changes.items() if name in springcad.ExtensionRequirements.KEYS
        }
        of_spring = {name: value for name, value in changes.items() if name not in of_duty}
        assert design(duty | of_duty, **keys | of_spring)[0].ok


@pytest.mark.parametrize(
    ("duty", "way_out"), [({"pin_diameter": 5}, "nothing to design"), ({"rate": 2}, "alone")]
)
def test_a_search_needs_a_task(duty, way_out):
    with pytest.raises(SpringError, match=way_out):
        design(duty)
