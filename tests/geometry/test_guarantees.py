"""Seeded springs of every size and kind keep the guarantees. build_many.py tries far more."""

import pytest
from support.guarantees import check_models, check_print_mesh
from support.measuring import Slicer, bearing_degrees, crossings
from support.random_springs import random_special_keys, random_spring

from springcad import Spring, to_mesh

STATES = ("free", "half", "solid")
KINDS = {
    "square": {"wire_width": 2, "wire_thickness": 2, "mean_diameter": 10},
    "cone": {"wire_diameter": 2, "mean_diameter": [22, 10], "ends": "open-ground"},
    "barrel": {"wire_diameter": 2, "mean_diameter": [12, 19, 12], "hand": "left", "ends": "closed"},
    "hourglass": {"wire_diameter": 2, "mean_diameter": [18, 12, 18]},
    "progressive": {"wire_diameter": 2, "mean_diameter": 14, "pitch_zones": "1@3:2"},
}
SPECIAL_KINDS = {
    "pigtail": {"wire_diameter": 2, "mean_diameter": 16, "end_diameter": 10, "closed_coils": 1.5},
    "stock cone": {"wire_diameter": 1.5, "mean_diameter": [22, 9], "constant_rate": True, "ends": "closed"},
}
# Seeds that once failed, as (seed, most_coils).
HARD = [(seed, 12) for seed in (81, 130, 318, 377, 462, 672)] + [
    (s, 8) for s in (134, 164, 238, 285, 336, 345)
]


@pytest.mark.parametrize("seed", range(30))
def test_round_wire_on_a_cylinder(seed):
    check_models(random_spring(seed, plain=True), STATES[seed % 3])


@pytest.mark.parametrize("seed", range(2000, 2060))
def test_all_kinds(seed):
    check_models(random_spring(seed, most_coils=30), STATES[seed % 3])


@pytest.mark.parametrize("state", STATES)
@pytest.mark.parametrize(("seed", "most_coils"), HARD)
def test_hard_cases(seed, most_coils, state):
    check_models(random_spring(seed, most_coils=most_coils), state)


@pytest.mark.parametrize("state", STATES)
@pytest.mark.parametrize("kind", KINDS)
def test_no_self_intersection(tmp_path, kind, state):
    check_models(Spring(**KINDS[kind], active_coils=3, free_length=24), state, tmp_path / "spring.step")


def test_the_strict_check_ends_where_the_seat_just_cuts_a_rounded_corner(tmp_path):
    wire = {"wire_width": 5, "wire_thickness": 2.6, "corner_radius": 0.6}
    spring = Spring(**wire, outside_diameter=25, active_coils=2, free_length=17, ends="open-ground")
    check_models(spring, "free", tmp_path / "spring.step")


def test_a_bridge_between_offset_coils_clears_their_rounded_corners():
    wire = {"wire_width": 1.1, "wire_thickness": 2.6, "corner_radius": 0.09, "keystone": False}
    check_print_mesh(
        Spring(
            **wire,
            mean_diameter=[4.3, 25.6],
            active_coils=1.9,
            free_length=16.5,
            ends="open",
            top_ends="closed",
        )
    )


@pytest.mark.parametrize("tolerance", [0.07, 0.007])
def test_a_bridge_between_offset_round_coils_clears_them(tolerance):
    cone = Spring(
        wire_diameter=2.9, mean_diameter=[19.6, 36.8], active_coils=3.9, free_length=30.5, ends="closed"
    )
    assert crossings(to_mesh(cone, for_print=True, tolerance=tolerance)) == 0


@pytest.mark.parametrize("seed", range(3000, 3016))
def test_a_print_is_one_body_that_does_not_cross_itself(seed):
    check_print_mesh(random_spring(seed, most_coils=5))


def test_a_print_has_fused_ends_blunt_tips_and_a_flat_to_stand_on():
    spring = Spring(wire_diameter=2.5, mean_diameter=20, active_coils=4, free_length=40, material="pa12")
    wound, printed = (to_mesh(spring, for_print=for_print) for for_print in (False, True))
    assert [len(Slicer(mesh).sections(20)) for mesh in (wound, printed)] == [6, 5]
    assert [len(Slicer(mesh).sections(180)) for mesh in (wound, printed)] == [6, 6]
    assert printed.bounds[:, 2] == pytest.approx([0, 40])
    assert bearing_degrees(printed, 0) > 200
    tip = Slicer(to_mesh(spring.replace(ends="open-ground"), for_print=True)).sections(1)[0]
    assert 0.8 <= tip[:, 1].max() < 0.85


@pytest.mark.parametrize("seed", [*range(4000, 4024), 2403])
def test_any_closed_coils_end_diameters_and_constant_rates(seed):
    check_models(Spring(**random_special_keys(seed, most_coils=12)), STATES[seed % 3])


@pytest.mark.filterwarnings("ignore::springcad.SpringWarning")
@pytest.mark.parametrize("kind", SPECIAL_KINDS)
def test_nested_end_coils_do_not_intersect(tmp_path, kind):
    check_models(
        Spring(**SPECIAL_KINDS[kind], active_coils=3, free_length=24), "solid", tmp_path / "spring.step"
    )
