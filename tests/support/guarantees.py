"""What every model must be, checked against the spring's keys. Shared with build_many.py."""

import io
import math
import random
import warnings

import numpy as np
import trimesh

import springcad
from support.measuring import (
    Slicer,
    crossings,
    flat_triangles,
    passes_strict_check,
    radii,
    read_step,
    surface_radii,
)

EXACT = 0.002


def wire_sides(spring):
    return spring.wire_width or spring.wire_diameter, spring.wire_thickness or spring.wire_diameter


def mean_diameters(spring):
    """Of the bottom end coil, the body and the top end coil. End diameters must be given as mean ones."""
    body = np.atleast_1d(spring.mean_diameter)
    return np.array([spring.end_diameter or body[0], *body, spring.top_end_diameter or body[-1]])


def state_keys(spring, state):
    half = (spring.free_length + springcad.analyze(spring).solid_length) / 2
    return {"free": {}, "half": {"length": half}, "solid": {"solid": True}}[state]


def check_models(spring, state, step_path=None):
    """Build the solid and the mesh, and measure both. With `step_path`, the slow checks too."""
    keys, size = state_keys(spring, state), min(wire_sides(spring))
    tolerance = size / 40
    with warnings.catch_warnings(record=True) as longer:
        warnings.simplefilter("always", springcad.SpringWarning)
        solid = springcad.to_solid(spring, **keys)
        mesh = _as_stl(springcad.to_mesh(spring, tolerance=tolerance, **keys))
        if step_path:
            springcad.export(spring, step_path, **keys)
    assert len(solid.Solids()) == 1
    assert solid.isValid()
    assert mesh.is_volume
    assert mesh.euler_number == 2  # one closed surface without holes
    _check_length(spring, mesh, state, keys, bool(longer), tolerance)
    _check_coils_apart(spring, mesh)
    volume = solid.Volume()  # as CAD shows it
    assert abs(volume / solid.Volume(tol=1e-4) - 1) < EXACT
    assert abs(mesh.volume - volume) < 0.5 * tolerance * mesh.area
    if state == "free":
        _check_diameters(spring, surface_radii(solid), EXACT * size)
        _check_diameters(spring, (radii(mesh).min(), radii(mesh).max()), tolerance)
    _check_volume(spring, volume)
    if step_path:
        read_back = read_step(step_path)
        assert len(read_back.Solids()) == 1
        assert passes_strict_check(read_back)
        assert abs(read_back.Volume() / volume - 1) < EXACT
        assert crossings(mesh) == 0
        assert _as_stl(springcad.to_mesh(spring, **keys)).is_volume  # at the default tolerance too
        if not spring.corner_radius:  # see "Measuring a solid" in docs/reference/geometry.md
            box = read_back.BoundingBox()
            assert np.allclose([box.zmin, box.zmax], mesh.bounds[:, 2], atol=tolerance)


def check_whole(spring, state):
    """The quick check. `to_solid` itself holds the kernel's volume and length against the computed ones."""
    keys, tolerance = state_keys(spring, state), min(wire_sides(spring)) / 20
    with warnings.catch_warnings(record=True) as longer:
        warnings.simplefilter("always", springcad.SpringWarning)
        solid = springcad.to_solid(spring, **keys)
        mesh = springcad.to_mesh(spring, tolerance=tolerance, **keys)
    assert len(solid.Solids()) == 1
    assert solid.isValid()
    # Closed and oriented: every edge is run once in each direction.
    start, end, count = mesh.faces.ravel(), np.roll(mesh.faces, 1, axis=1).ravel(), len(mesh.vertices)
    forwards, backwards = np.sort(start * count + end), np.sort(end * count + start)
    assert np.array_equal(forwards, backwards)
    assert np.diff(forwards).all()
    assert count - len(mesh.faces) / 2 == 2  # one surface without holes
    _check_length(spring, mesh, state, keys, bool(longer), tolerance)


def bend_keys(spring):
    """A state between shifted and tilted seats that this spring has room for, at most 15 degrees."""
    rng = random.Random(spring.free_length)
    travel = spring.free_length - springcad.analyze(spring).solid_length
    length = spring.free_length - rng.uniform(0, 0.3) * travel
    # A tilt takes its angle times the coil's radius of the travel, on the inside of the bend.
    tilt = rng.choice((-1, 1)) * min(0.3 * travel / mean_diameters(spring).max(), math.radians(15))
    aside = rng.uniform(-1, 1) * 0.1 * min(travel, mean_diameters(spring).min())
    return {"length": length, "lateral_shift": tilt * length / 2 + aside, "seat_tilt": math.degrees(tilt)}


def check_bent(spring, keys, step_path=None):
    """Build the bent solid and mesh, and hold them to the seats. With `step_path`, the slow checks."""
    size = min(wire_sides(spring))
    tolerance = size / 40
    solid = springcad.to_solid(spring, **keys)
    mesh = _as_stl(springcad.to_mesh(spring, tolerance=tolerance, **keys))
    assert (len(solid.Solids()), solid.isValid(), mesh.is_volume, mesh.euler_number) == (1, True, True, 2)
    assert abs(mesh.volume - solid.Volume()) < 0.5 * tolerance * mesh.area
    _check_volume(spring, solid.Volume())
    tilt = math.radians(keys["seat_tilt"])
    top_centre = np.array([keys["lateral_shift"], 0, keys["length"]])
    seats = (
        (spring.ends, np.zeros(3), np.array([0, 0, -1.0])),
        (spring.top_ends, top_centre, np.array([math.sin(tilt), 0, math.cos(tilt)])),
    )
    planes = [face for face in solid.Faces() if face.geomType() == "PLANE"]
    for ends, centre, outwards in seats:
        beyond = ((mesh.vertices - centre) @ outwards).max()
        assert abs(beyond) <= (EXACT * size if "ground" in ends else tolerance)
        if "ground" in ends:
            (flat,) = [face for face in planes if np.allclose(face.normalAt().toTuple(), outwards, atol=1e-9)]
            assert abs((np.array(flat.Center().toTuple()) - centre) @ outwards) < 1e-6
    if step_path:
        springcad.export(spring, step_path, **keys)
        assert passes_strict_check(read_step(step_path))
        assert crossings(mesh) == 0


def check_print_mesh(spring):
    mesh = _as_stl(springcad.to_mesh(spring, for_print=True, tolerance=min(wire_sides(spring)) / 40))
    assert mesh.is_volume
    assert mesh.body_count == 1
    assert crossings(mesh) == 0
    return mesh


def _as_stl(mesh):
    """In single precision, and joined again by position alone."""
    return trimesh.load(io.BytesIO(mesh.export(file_type="stl")), file_type="stl")


def _check_length(spring, mesh, state, keys, warned, tolerance):
    size = min(wire_sides(spring))
    wanted = (
        springcad.analyze(spring).solid_length if state == "solid" else keys.get("length", spring.free_length)
    )
    bottom, top = mesh.bounds[:, 2]
    for ends, level, error in ((spring.ends, bottom, bottom), (spring.top_ends, top, 0.0)):
        assert abs(error) <= (1e-9 if "ground" in ends else tolerance)
        assert "ground" not in ends or len(flat_triangles(mesh, level)) > 0
    if warned:
        assert wanted - tolerance < top <= wanted * 1.01
    else:
        assert abs(top - wanted) <= (EXACT * size if "ground" in spring.top_ends else tolerance)


def _check_coils_apart(spring, mesh):
    slicer, sign = Slicer(mesh), 1 if spring.hand == "right" else -1
    for turn in (0.1, 0.43, 0.77, (spring.total_coils - 0.1) % 1):
        from_top_tip = (spring.total_coils - turn) % 1
        if 0.07 < turn < 0.93 and 0.07 < from_top_tip < 0.93:  # a sloping tip is cut twice
            assert len(slicer.sections(sign * 360 * turn)) == math.ceil(spring.total_coils - turn)


def _check_diameters(spring, measured, tolerance):
    width, thickness = wire_sides(spring)
    means = mean_diameters(spring)
    inside, outside = (means.min() - width) / 2, (means.max() + width) / 2
    # A rectangle's corners lean along the wire, and a spiral's section turns off the radius.
    lead = math.radians(springcad.analyze(spring).lead_angle) * 1.6
    leaning = 0 if spring.wire_diameter else (0.6 * thickness * math.sin(lead)) ** 2 / (2 * inside)
    shaped = 0.12 * np.ptp(spring.mean_diameter) / spring.active_coils + (
        0.02 * width if np.ptp(means) else 0
    )
    shaped += (
        0.12 * max(abs(means[0] - means[1]), abs(means[-1] - means[-2])) / min(spring.active_coils / 4, 1)
    )
    assert -tolerance - shaped <= measured[1] - outside <= tolerance + leaning + shaped
    assert abs(measured[0] - inside) <= tolerance + leaning + shaped


def _check_volume(spring, volume):
    """That of the wire, less at most 0.45 of a coil for each ground end."""
    width, thickness = wire_sides(spring)
    corner = width / 2 if spring.wire_diameter else spring.corner_radius
    area = width * thickness - (4 - math.pi) * corner**2
    diameters = mean_diameters(spring)
    ground = sum(
        0.45 * math.pi * d
        for d, ends in ((diameters[0], spring.ends), (diameters[-1], spring.top_ends))
        if "ground" in ends
    )
    wire_length = springcad.analyze(spring).wire_length
    # A keystone moves the section's centroid inwards, where a turn is shorter.
    keystone = max(0.48 * width / diameters.min() - 0.04, 0) if spring.keystone else 0
    inwards = 1 - keystone * width / (3 * diameters.min())
    assert 0.99 * inwards * (wire_length - ground) < volume / area < 1.025 * wire_length
