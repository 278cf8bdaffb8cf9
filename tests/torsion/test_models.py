"""Torsion springs, measured on their exported files."""

import cmath
import math

import numpy as np
import pytest
import trimesh
from pytest import approx
from support.measuring import Slicer, mesh_of, radii, read_step
from support.random_torsion import check_models, random_angle, random_spring

import springcad
from springcad import SpringError, SpringWarning, TorsionSpring

PLAIN = TorsionSpring(wire_diameter=1, mean_diameter=10, body_coils=4.25, leg_length=20, top_leg_length=15)
SHORT = PLAIN.replace(leg_length=7, top_leg_length=6)


def exported(spring, path, **state):
    springcad.export(spring, path, **state)
    if path.suffix == ".step":
        return mesh_of(read_step(path), 0.02)
    return trimesh.load_mesh(path)


def tips(mesh):
    """The centre (x + iy), height and outward normal of the two flat ends of round wire, lowest first."""
    mesh.merge_vertices()
    flat_pairs = mesh.face_adjacency[mesh.face_adjacency_angles < 1e-3]
    patches = trimesh.graph.connected_component_labels(flat_pairs, len(mesh.faces))
    found = []
    for patch in np.flatnonzero(abs(np.bincount(patches, mesh.area_faces) / (math.pi / 4) - 1) < 0.05):
        faces = patches == patch
        if np.ptp(mesh.triangles[faces], axis=(0, 1)).max() < 1.01:
            x, y, z = np.average(mesh.triangles_center[faces], axis=0, weights=mesh.area_faces[faces])
            found.append((complex(x, y), z, mesh.face_normals[faces][0]))
    assert len(found) == 2
    return sorted(found, key=lambda tip: tip[1])


def degrees_between(first, second):
    """From one horizontal direction to another, counter-clockwise when seen from the top."""
    return math.degrees(cmath.phase(complex(*second[:2]) / complex(*first[:2]))) % 360


@pytest.mark.parametrize(
    ("suffix", "hand"), [(".step", "left"), (".stl", "left"), (".stl", "right"), (".3mf", "right")]
)
def test_the_hand_and_the_angle_between_the_legs(tmp_path, suffix, hand):
    """A quarter coil leaves the legs at a right angle, which winding up closes."""
    sense = {"right": 1, "left": -1}[hand]
    for angle, apart in ((0, 90), (60, 30)):
        mesh = exported(PLAIN.replace(hand=hand), tmp_path / f"a{suffix}", angle=angle)
        (_, _, bottom), (_, _, top) = tips(mesh)
        assert sense * degrees_between(top, bottom) % 360 == approx(apart, abs=0.05)
        assert Slicer(mesh).hand() == hand


@pytest.mark.parametrize("legs", ["tangential", "radial-out", "radial-in"])
@pytest.mark.parametrize("top_legs", ["tangential", "radial-out", "radial-in"])
def test_the_free_angle_is_what_the_legs_measure(tmp_path, legs, top_legs):
    spring = SHORT.replace(legs=legs, top_legs=top_legs, free_angle=115)
    (_, _, bottom), (_, _, top) = tips(exported(spring, tmp_path / "a.stl"))
    assert degrees_between(top, bottom) == approx(115, abs=0.05)


@pytest.mark.parametrize(
    ("legs", "bottom", "top"),
    [("tangential", 5 - 7j, -6 + 5j), ("radial-out", 12, 11j), ("radial-in", -2, -1j), ("axial", 5, 5j)],
)
def test_each_leg_ends_where_its_keys_say(tmp_path, legs, bottom, top):
    mesh = exported(SHORT.replace(legs=legs, coil_gap=0.5), tmp_path / "a.stl", tolerance=0.001)
    (first, low, _), (last, high, _) = tips(mesh)
    assert (first, last) == approx((bottom, top), abs=0.002)
    length = 5.25 + 4.25 * 0.5
    if legs == "axial":
        assert (low, high) == approx((-7, length + 6), abs=0.002)
    else:
        assert mesh.bounds[:, 2] == approx([0, length], abs=0.002)


def test_a_wound_spring_keeps_its_wire_and_has_its_true_sizes(tmp_path):
    free = exported(PLAIN, tmp_path / "a.stl")
    wound = exported(PLAIN, tmp_path / "b.stl", angle="0.5 turns")
    assert wound.volume == approx(free.volume, rel=0.002)
    assert 2 * radii(wound).min() == approx(10 * 4.25 / 4.75 - 1, abs=0.005)
    # Closed coils keep a hair of air.
    assert 5.25 < free.extents[2] < 5.25 * 1.025
    assert 5.75 < wound.extents[2] < 5.75 * 1.025


def test_a_torque_winds_it_up_by_the_reports_rate(tmp_path):
    report = springcad.check(PLAIN, {"load_arm": 0, "method": "en13906"})
    angle = 50 * 3667 * 10 * 4.25 / PLAIN.elastic_modulus
    (_, _, bottom), (_, _, top) = tips(exported(report, tmp_path / "a.stl", torque="50 N mm"))
    assert degrees_between(top, bottom) == approx(90 - angle, abs=0.05)


def test_a_double_spring_is_its_own_mirror_image(tmp_path):
    mesh = exported(PLAIN.replace(double=True, bridge_width=8, coil_gap=0.2), tmp_path / "a.stl")
    width = 2 * (5.25 + 4.25 * 0.2) + 8
    (first, low, _), (last, high, _) = tips(mesh)
    assert (first, last, low, high) == approx((5 - 20j, 5 - 20j, 0.5, width - 0.5), abs=0.005)
    assert mesh.center_mass[2] == approx(width / 2, abs=0.005)
    assert mesh.bounds[0, 0] == approx(-15.5, abs=0.005)


def test_random_springs_build_free_and_wound():
    rng = np.random.default_rng(25)
    for _ in range(4):
        spring = random_spring(rng)
        check_models(spring, 0.0)
        check_models(spring, random_angle(rng, spring))


def test_a_close_wound_spring_does_not_touch_itself():
    check_models(SHORT.replace(body_coils=1.6, mean_diameter=5, top_legs="radial-out"), 20.0, is_strict=True)


def test_a_print_gets_a_gap_and_says_so():
    with pytest.warns(SpringWarning, match="coil_gap"):
        mesh = springcad.to_mesh(PLAIN, for_print=True)
    assert mesh.extents[2] == approx(5.25 + 4.25 * 0.6, abs=0.01)
    assert springcad.to_mesh(PLAIN.replace(coil_gap=1), for_print=True).extents[2] == approx(9.5, abs=0.01)


@pytest.mark.parametrize(
    ("spring", "state", "words"),
    [
        (PLAIN, {"angle": 10000}, "at most"),
        (PLAIN, {"angle": -1500}, "at least"),
        (PLAIN, {"angle": 10, "torque": 10}, "Keep one"),
        (SHORT.replace(legs="radial-in", leg_length=8.9), {"angle": 90}, "no room"),
    ],
)
def test_a_state_out_of_reach_is_refused(spring, state, words):
    with pytest.raises(SpringError, match=words):
        springcad.to_mesh(spring, **state)
