"""A spring between shifted and tilted seats keeps the guarantees of the straight one."""

import math

import numpy as np
import pytest
import trimesh
from click.testing import CliRunner
from support.guarantees import bend_keys, check_bent
from support.measuring import crossings
from support.random_springs import random_spring

import springcad
from springcad import Spring, SpringError, SpringWarning
from springcad.cli.main import springcad as command

KEYS = {"wire_diameter": 2, "mean_diameter": 16, "active_coils": 4, "free_length": 36}
SPRING = Spring(**KEYS)


@pytest.mark.parametrize("seed", range(5000, 5024))
def test_all_kinds(seed):
    spring = random_spring(seed, most_coils=12)
    check_bent(spring, bend_keys(spring))


@pytest.mark.parametrize("wire", [{"wire_diameter": 2}, {"wire_width": 2, "wire_thickness": 2}])
def test_no_self_intersection_at_15_degrees(tmp_path, wire):
    spring = Spring(**wire, mean_diameter=14, active_coils=2.5, free_length=24, hand="left")
    check_bent(spring, {"length": 21, "lateral_shift": 1, "seat_tilt": 15}, tmp_path / "a.step")


@pytest.mark.parametrize(("shift", "tilt"), [(1e-4, 0), (0, 0.05), (-6, 0), (-8, -30)])
def test_tiny_and_large_bends(shift, tilt):
    check_bent(SPRING, {"length": 32, "lateral_shift": shift, "seat_tilt": tilt})


def test_the_top_coil_is_centred_on_its_seat():
    mesh = springcad.to_mesh(SPRING, length=30, lateral_shift=5, seat_tilt=12)
    normal = np.array([math.sin(math.radians(12)), 0, math.cos(math.radians(12))])
    from_centre = mesh.vertices - [5, 0, 30]
    radii = np.linalg.norm(from_centre[abs(from_centre @ normal) < 1e-6], axis=1)
    assert (radii.min(), radii.max()) == pytest.approx((7, 9), abs=0.01)


def test_coils_that_would_overlap_are_an_error():
    with pytest.raises(SpringError, match="overlap on the inside") as raised:
        springcad.to_mesh(SPRING, length=13, seat_tilt=15)
    assert raised.value.key == "seat_tilt"


def test_a_bent_print_is_one_body():
    mesh = springcad.to_mesh(SPRING, seat_tilt=10, lateral_shift=2, for_print=True, tolerance=0.05)
    assert (mesh.is_volume, mesh.body_count, crossings(mesh)) == (True, 1, 0)


def test_a_report_is_bent_at_a_length_and_straight_as_made():
    required = {"working_lengths": (30, 20), "lateral_shift": 1, "final_lateral_shift": 3}
    report = springcad.check(SPRING, required)
    mesh = springcad.to_mesh(report, length=25)
    on_top = mesh.vertices[mesh.vertices[:, 2] > 25 - 1e-6]
    assert np.hypot(on_top[:, 0] - 2, on_top[:, 1]).max() == pytest.approx(9, abs=0.03)
    with pytest.warns(SpringWarning, match="straight, as the spring is made"):
        assert springcad.to_mesh(report).bounds[:, 0] == pytest.approx([-9, 9], abs=0.01)


def test_the_flag_bends_the_file(tmp_path):
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in KEYS.items()]
    done = CliRunner().invoke(command, ["build", *flags, "--lateral-shift=4", f"--output={tmp_path}/a.stl"])
    assert done.exit_code == 0
    assert trimesh.load_mesh(tmp_path / "a.stl").bounds[1, 0] == pytest.approx(13, abs=0.3)
