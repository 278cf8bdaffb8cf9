"""A section along lines, arcs, helices and curves. The expected figures are worked out by hand."""

import math

import cadquery
import numpy as np
import pytest
import trimesh

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.files.step import step_file
from springcad.geometry.brep import to_brep
from springcad.geometry.cadquery_solid import make_solid
from springcad.geometry.mesh import triangulate
from springcad.geometry.path import Path
from springcad.geometry.path_sweep import PathSweep, sweep_along
from springcad.geometry.runs import straight_runs
from springcad.geometry.stacking import closed_pitch
from springcad.wire.section import Wire

ROUND = Wire(1, 1, 0.5)
FLAT = Wire(1.6, 0.8)
KEYSTONED = Wire(1.6, 1, 0.2, keystone=True)
UP = (0, 0, 1)
DOWN = (0, 0, -1)
RADIUS = 4


def body(wire, turns=3.25, left_hand=False, gap=0.01):
    return Path.coil(RADIUS, closed_pitch(wire, RADIUS, gap * wire.size), turns, left_hand)


def with_legs(wire, left_hand=False):
    # A flat leg does not twist as the coil under it does, and so needs more air.
    path = body(wire, left_hand=left_hand, gap=0.01 if wire.is_round else 0.03).line(3)
    return path.arc(2, 1.2, path.end.outward).line(2).line(3).reversed().line(7).reversed()


def with_hooks(wire, left_hand=False):
    def hook(path, way):
        path = path.turn_to(way, 1.5).line(2)
        return path.arc(RADIUS, 1.1 * math.pi, -path.end.outward)

    return hook(hook(body(wire, left_hand=left_hand), UP).reversed(), DOWN).reversed()


def with_a_wave(wire, left_hand=False):
    path = body(wire, left_hand=left_hand).line(3)
    origin, forward, _, up = path.end
    path = path.curve(lambda u: origin + np.outer(12 * u, forward) + np.outer(1 - np.cos(5 * u), up))
    return path.join(path.end.origin + 9 * forward + 5 * up, UP).reversed()


def doubled(wire, left_hand=False):
    return body(wire, 2, left_hand).line(8).turn_to(UP, 2).line(1).with_mirror_image()


def swept(path, wire):
    return sweep_along(path, wire, Message("solid.use-fewer-coils"), "legs")


SHAPES = [
    (with_legs, ROUND, False),
    (with_legs, FLAT, True),
    (with_legs, KEYSTONED, False),
    (with_hooks, ROUND, True),
    (with_hooks, FLAT, False),
    (with_a_wave, ROUND, False),
    (doubled, ROUND, False),
    (doubled, KEYSTONED, True),
]


@pytest.mark.parametrize(("shape", "wire", "left_hand"), SHAPES)
def test_the_file_and_the_mesh_hold_all_of_the_wire(tmp_path, shape, wire, left_hand):
    path = shape(wire, left_hand)
    sweep = swept(path, wire)
    (tmp_path / "a.step").write_bytes(step_file(sweep, "a"))
    (solid,) = cadquery.importers.importStep(str(tmp_path / "a.step")).solids().vals()
    mesh = trimesh.Trimesh(*triangulate(sweep), process=False)
    assert (solid.isValid(), mesh.is_volume) == (True, True)
    # A keystone moves the section's centroid inwards, by about a thousandth of the radius here.
    assert solid.Volume() == pytest.approx(wire.area * path.length, rel=0.004 if wire.keystone else 0.0005)
    assert mesh.volume == pytest.approx(solid.Volume(), rel=0.006)


@pytest.mark.parametrize(("shape", "wire", "left_hand"), SHAPES)
def test_the_solid_for_drawings_is_valid(tmp_path, shape, wire, left_hand):
    path = shape(wire, left_hand)
    (tmp_path / "a.brep").write_text(to_brep(straight_runs(swept(path, wire))))
    solid = cadquery.Shape.importBrep(str(tmp_path / "a.brep"))
    assert solid.isValid()
    assert solid.Volume() == pytest.approx(wire.area * path.length, rel=0.03)


def test_a_hook_below_zero_is_whole():
    path = Path.coil(RADIUS, 0, 0.5).turn_to(DOWN, 2).line(3)
    path = path.arc(RADIUS, math.pi, -path.end.outward)
    sweep = swept(path, ROUND)
    lowest = -(2 + 3 + RADIUS + 0.5)
    assert triangulate(sweep).vertices[:, 2].min() == pytest.approx(lowest, abs=0.003)
    assert make_solid(sweep).BoundingBox().zmin == pytest.approx(lowest, abs=0.002)


@pytest.mark.parametrize("wire", [ROUND, FLAT, Wire(1.6, 1, keystone=True)])
@pytest.mark.parametrize("turns", [1.1, 300])
def test_closed_coils_have_the_gap_that_was_asked_for(wire, turns):
    assert PathSweep(body(wire, turns), wire).closest.gap == pytest.approx(0.01 * wire.size, rel=0.15)


@pytest.mark.parametrize("wire", [ROUND, FLAT])
@pytest.mark.parametrize("gap", [0.3, 0.01, -0.1])
def test_the_gap_is_measured_from_a_cut_end(wire, gap):
    # The tip comes back square onto the side of the first straight.
    path = Path.coil(5, 0, 0.25).line(20)
    path = path.arc(5, 1.5 * math.pi, -path.end.outward).line(5 - wire.width / 2 - gap)
    found = PathSweep(path, wire).closest.gap
    assert found == pytest.approx(gap, abs=1e-3) if gap > 0 else found < 0


def test_a_leg_through_the_middle_of_a_long_body_is_an_error():
    path = body(ROUND, 40).line(6).turn_to(DOWN, 2).line(18)
    path = path.turn_to(-path.end.origin * [1, 1, 0], 2).line(4)
    with pytest.raises(SpringError, match=r"run into itself.* fewer coils") as raised:
        swept(path, ROUND)
    assert raised.value.key == "legs"


def test_a_pitch_of_one_wire_is_an_error():
    with pytest.raises(SpringError, match="run into itself"):
        swept(Path.coil(RADIUS, 1, 3), ROUND)


def test_a_bend_tighter_than_the_wire_is_an_error():
    with pytest.raises(SpringError, match="more sharply"):
        swept(body(ROUND).turn_to(UP, 0.5), ROUND)


def test_a_path_arrives_where_it_is_sent():
    end = body(ROUND).join((1, 2, 12), (0, 3, 4)).end
    assert [*end.origin, *end.forward] == pytest.approx([1, 2, 12, 0, 0.6, 0.8])


@pytest.mark.parametrize("left_hand", [False, True])
def test_a_helix_goes_on_as_the_coil_did(left_hand):
    in_two = Path.coil(RADIUS, 2, 1.3, left_hand).helix((0, 0, 5), DOWN, 0.9 * math.pi)
    assert in_two.end.origin == pytest.approx([0, RADIUS if left_hand else -RADIUS, 3.5])


@pytest.mark.parametrize("turns", [1.1, 2.4, 30])
@pytest.mark.parametrize("pitch", [0.8, 1.3])
def test_the_gap_inside_a_bare_helix_is_the_pitch_square_to_the_wire(turns, pitch):
    across = pitch * math.cos(math.atan(pitch / (2 * math.pi * RADIUS)))
    found = PathSweep(Path.coil(RADIUS, pitch, turns), ROUND).closest.gap
    assert found == pytest.approx(across - 1, abs=1e-4)
