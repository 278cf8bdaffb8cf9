"""Breakaway supports, measured on the exported file, layer by layer, and in PrusaSlicer's G-code."""

import json

import numpy as np
import pytest
import trimesh
from click.testing import CliRunner
from manifold3d import CrossSection
from support import slicing
from support.measuring import Slicer, crossings, distance
from support.paths import EXAMPLES
from support.slicers import admesh_faults, prusa_faults, prusa_info, run

from springcad import Spring, SpringError, SpringWarning, export, read_spring_file, stand_in, to_mesh
from springcad.cli.main import springcad
from springcad.geometry.supports import panels

PRINTED = EXAMPLES / "printed.toml"
ROUND = {"wire_diameter": 2, "mean_diameter": 16, "active_coils": 2, "free_length": 15}
FLAT = ROUND | {"wire_diameter": None, "wire_width": 3.5, "wire_thickness": 2, "mean_diameter": 18}
SPRINGS = {
    "closed and ground": ROUND,
    "closed, left hand": ROUND | {"ends": "closed", "hand": "left", "active_coils": 2.3},
    "open, thinnest wire": ROUND | {"ends": "open", "wire_diameter": 1.6, "free_length": 11},
    "open and ground": ROUND | {"ends": "open-ground", "free_length": 12},
    "thick wire": {"wire_diameter": 7, "mean_diameter": 28, "active_coils": 1.5, "free_length": 30},
    "coils wound closed": ROUND | {"active_coils": 3.5, "pitch_zones": "1.5@2:2", "free_length": 17},
    "flat wire": FLAT,
    "rounded corners": FLAT | {"corner_radius": 0.5, "keystone": False, "ends": "open", "hand": "left"},
    "cone": ROUND | {"mean_diameter": "20:12", "free_length": 16},
    "cone over the bed": ROUND | {"mean_diameter": "32:10", "free_length": 10},
    "cone on its tip": ROUND | {"mean_diameter": "10:30", "free_length": 12, "ends": "closed"},
    "cone over edges": ROUND | {"mean_diameter": "20:12", "free_length": 9.5},
    "cone of flat wire": FLAT | {"mean_diameter": "25:14", "free_length": 12},
    "many closed coils": ROUND | {"closed_coils": 2.5, "top_closed_coils": 1.5, "free_length": 19},
    "pigtails": ROUND | {"end_diameter": 8, "active_coils": 3, "free_length": 17},
    "stock cone": ROUND
    | {"mean_diameter": "24:9", "active_coils": 3, "constant_rate": True, "ends": "closed"},
    "nesting barrel": ROUND | {"mean_diameter": "11:24:11", "active_coils": 3, "free_length": 13},
    "hourglass": ROUND | {"mean_diameter": "20:11:20", "active_coils": 3, "free_length": 18},
}


def exported(path, spring, **options):
    export(spring, path, for_print=True, tolerance=spring.wire.size / 25, **options)
    return trimesh.load_mesh(path)


def assert_supported(folder, spring, nozzle):
    bare = exported(folder / "bare.stl", spring)
    mesh = exported(folder / "supported.stl", spring, supports=True, nozzle=nozzle)
    assert (mesh.is_volume, mesh.body_count, crossings(mesh)) == (True, 1, 0)
    assert mesh.bounds[:, 2] == pytest.approx([0, spring.free_length], abs=spring.wire.size / 25)
    assert mesh.volume <= 1.5 * bare.volume
    overhang = slicing.overhang(mesh, 2 * nozzle)
    assert overhang.islands == 0
    assert overhang.area < 0.1 * slicing.overhang(bare, 2 * nozzle).area


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", SPRINGS)
def test_every_kind_of_spring_is_held(tmp_path, name):
    assert_supported(tmp_path, Spring(**SPRINGS[name]), 0.4)


@pytest.mark.parametrize("nozzle", [0.25, 0.8])
def test_other_nozzles(tmp_path, nozzle):
    spring = Spring(
        wire_diameter=4 * nozzle, mean_diameter=50 * nozzle, active_coils=1.5, free_length=21 * nozzle
    )
    assert_supported(tmp_path, spring, nozzle)


def test_the_measure_finds_an_island_and_an_overhang():
    post = trimesh.creation.box(bounds=[(0, 0, 0), (2, 2, 2)])
    floating = trimesh.creation.box(bounds=[(5, 0, 1), (8, 2, 2)])
    assert slicing.overhang(post + floating) == (pytest.approx(6), 1)


def test_walls_are_one_line_thick_and_touch_the_wire_in_places_only(tmp_path):
    spring = Spring(**ROUND)
    bare, mesh = (slicing.body(exported(tmp_path / "a.stl", spring, supports=on)) for on in (False, True))
    walls = (mesh - bare).trim_by_plane((0, 0, 1), 3)
    radii = np.hypot(*walls.slice(7.5).simplify(0.001).offset(-0.05).to_polygons()[0].T)
    assert 0.4 <= np.ptp(radii) + 0.1 <= 0.5
    # Lowered a little, the wire cuts the walls just under itself; raised, just above.
    through_middle, at_head, at_foot = (
        (walls ^ (bare.translate((0, 0, far)) - bare.translate((0, 0, near)))).volume()
        for near, far in ((-0.45, -0.55), (-0.05, -0.15), (0.05, 0.15))
    )
    assert 0 < at_head < 0.8 * through_middle  # the teeth are long, but only 0.3 mm thick
    assert 0 < at_foot < 0.55 * through_middle


@pytest.mark.parametrize("ends", ["closed-ground", "open"])
def test_a_narrow_flat_gets_a_brim_of_one_layer(tmp_path, ends):
    spring = Spring(**ROUND | {"ends": ends})
    first, second, *_ = slicing.layers(exported(tmp_path / "a.stl", spring, supports=True))
    assert first.area() > 1.5 * second.area()
    assert np.hypot(*np.concatenate(second.to_polygons()).T).max() < 9.01


def test_a_wide_flat_gets_none(tmp_path):
    spring = Spring(wire_width=8, wire_thickness=3, mean_diameter=32, active_coils=1.5, free_length=14)
    first = slicing.layers(exported(tmp_path / "a.stl", spring, supports=True))[0]
    flat = first ^ CrossSection.square((60, 30)).translate((-30, 0))  # its first half turn
    assert np.hypot(*np.concatenate(flat.to_polygons()).T).max() < 20.05


@pytest.mark.parametrize(("name", "extension"), [("closed and ground", "3mf"), ("cone over the bed", "stl")])
def test_prusaslicer_prints_the_walls(tmp_path, name, extension):
    spring, model = Spring(**SPRINGS[name]), tmp_path / f"spring.{extension}"
    bare, mesh = exported(tmp_path / "bare.stl", spring), exported(model, spring, supports=True)
    assert prusa_faults(prusa_info(model)) == {}
    assert extension == "3mf" or admesh_faults(model) == {}
    run("prusa-slicer", *slicing.SETTINGS, "-o", tmp_path / "out.gcode", model)
    lines = slicing.printed_lines((tmp_path / "out.gcode").read_text())
    printed, wanted = [], []
    for number, (layer, wire) in enumerate(zip(slicing.layers(mesh), slicing.layers(bare), strict=True), 1):
        here = lines[np.isclose(lines[:, 0, 2], number * slicing.LAYER), :, :2]
        for outline in (layer - wire.offset(0.2)).to_polygons():
            wanted.append(len(outline))
            printed.append((distances(outline, here) < 0.4).sum())
    assert sum(wanted) > 1000
    assert sum(printed) > 0.97 * sum(wanted)


def distances(points, lines):
    start, way = lines[:, 0], lines[:, 1] - lines[:, 0]
    share = (((points[:, None] - start) * way).sum(axis=2) / (way**2).sum(axis=1)).clip(0, 1)
    return np.linalg.norm(start + share[..., None] * way - points[:, None], axis=2).min(axis=1)


def test_walls_that_outweigh_the_limit_are_warned_of():
    with pytest.warns(SpringWarning, match="times the bare spring's material"):
        to_mesh(Spring(**ROUND | {"wire_diameter": 0.6}), for_print=True, supports=True, tolerance=0.05)


def test_tall_walls_are_warned_of():
    spring = Spring(wire_diameter=5, mean_diameter=40, active_coils=2, free_length=90)
    with pytest.warns(SpringWarning, match="The tallest wall is [34][0-9] mm high"):  # the pitch is about 40
        to_mesh(spring, for_print=True, supports=True, tolerance=0.2)


def test_wire_that_no_wall_reaches_is_warned_of(monkeypatch):
    monkeypatch.setattr(panels, "_LEANS", (-1.0,))  # so that none stands on a coil
    monkeypatch.setattr(panels, "_BED_LEANS", (0.0,))
    with pytest.warns(SpringWarning, match="No wall could be placed under 1[0-5]0 mm"):  # of three turns
        to_mesh(Spring(**ROUND), for_print=True, supports=True, tolerance=0.1)


def test_refusals():
    with pytest.raises(SpringError, match="for_print"):
        to_mesh(Spring(**ROUND), supports=True)
    huge = Spring(wire_width=40, wire_thickness=20, mean_diameter=400, active_coils=20, free_length=900)
    with pytest.raises(SpringError, match="wider nozzle"):
        to_mesh(huge, for_print=True, supports=True, nozzle=0.1)


def build(path, *flags):
    arguments = ["build", str(PRINTED), "--for-print", "--tolerance=0.1", "--json", "-o", str(path), *flags]
    result = CliRunner().invoke(springcad, arguments, catch_exceptions=False)
    findings = {f["code"]: f for f in json.loads(result.stdout)["findings"]}
    return trimesh.load_mesh(path).volume, findings


def test_the_command_says_what_to_do_and_builds_walls_for_fdm_alone(tmp_path):
    bare, findings = build(tmp_path / "a.stl", "--process=fdm")
    assert "--supports" in findings["print-support"]["message"]
    volume, findings = build(tmp_path / "a.stl", "--supports")
    assert 1.05 * bare < volume < 1.5 * bare
    assert (findings["print-support"]["level"], findings["print-support"]["figures"]) == (
        "info",
        {"layer": 0.2},
    )
    assert "cutters" in findings["print-removal"]["message"]
    assert "pa12" in findings["print-process"]["message"]
    for process in ("sls", "resin"):
        volume, findings = build(tmp_path / "a.stl", "--supports", f"--process={process}")
        assert (volume, "print-removal" in findings) == (bare, False)
        assert "No supports were built" in findings["print-process"]["message"]


def test_the_tutorials_prototype_has_few_joints_and_room_for_cutters():
    source = read_spring_file(EXAMPLES / "button.toml")
    best = stand_in(source.spring(), "petg", source.requirements)[0]
    mesh = to_mesh(best.spring, for_print=True, supports=True)
    holes = 1 - mesh.euler_number // 2  # each joint but a wall's first closes one
    assert (holes < 120, best.load_ratio) == (True, pytest.approx(1, abs=0.1))
    assert slicing.overhang(mesh) == (pytest.approx(0, abs=1), 0)
    cuts = Slicer(to_mesh(best.spring)).sections(180)
    assert distance(*cuts[3:5]) >= 3


@pytest.mark.parametrize(("free_length", "level"), [(34, "warning"), (40, "info")])
def test_a_gap_too_narrow_for_cutters_is_said(tmp_path, free_length, level):
    """Solid at 24 mm, its four gaps are 2.5 mm and 4 mm."""
    _, findings = build(tmp_path / "a.stl", "--supports", f"--free-length={free_length}")
    assert findings["print-removal"]["level"] == level


def test_a_plain_print_is_a_small_file(tmp_path):
    export(read_spring_file(PRINTED).spring(), tmp_path / "a.stl", for_print=True)
    assert (tmp_path / "a.stl").stat().st_size < 2.5e6
