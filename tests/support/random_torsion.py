"""Random torsion springs and duties, and what every model must be. The validation scripts use it too."""

import math

import numpy as np

import springcad
from springcad.wire.materials import builtin_materials
from support.measuring import crossings, passes_strict_check

LEGS = ("tangential", "radial-out", "radial-in", "axial")


def random_spring(rng, materials=("music-wire",)):
    """Any wire, legs, hand and gap. Keys that the spring refuses are drawn again."""
    while True:
        try:
            return springcad.TorsionSpring(**_random_keys(rng, materials))
        except springcad.SpringError:
            continue


def _random_keys(rng, materials):
    width = math.exp(rng.uniform(math.log(0.2), math.log(8)))
    mean = width * rng.uniform(3.5, 20)
    keys = {
        "material": str(rng.choice(materials)),
        "mean_diameter": mean,
        "body_coils": math.exp(rng.uniform(math.log(1.5), math.log(20))),
        "hand": str(rng.choice(["right", "left"])),
        "coil_gap": rng.choice([0, 0, width * rng.uniform(0.001, 1.5)]),
        "double": bool(rng.random() < 0.15),
    }
    if rng.random() < 0.75:
        keys["wire_diameter"] = width
    else:
        thickness = width * math.exp(rng.uniform(-1, 1))
        corner = rng.choice([0, min(width, thickness) * rng.uniform(0.05, 0.3)])
        keys |= {"wire_width": width, "wire_thickness": thickness, "corner_radius": corner}
    for prefix in ("", "top_"):
        kind = str(rng.choice(LEGS))
        keys[f"{prefix}legs"] = kind
        keys[f"{prefix}leg_length"] = mean * rng.uniform(0.1, 0.75 if kind == "radial-in" else 4)
    if rng.random() < 0.3:
        keys["bend_radius"] = width * rng.uniform(0.3, 3)
    return keys


def all_metals():
    return [name for name, material in builtin_materials().items() if not material.is_polymer]


def random_duty(rng, spring):
    """Requirements that this spring meets about as often as not."""
    figures = springcad.analyze(spring)
    angle = min((figures.max_angle or 90) * rng.uniform(0.3, 1.15), 40 * spring.body_coils)
    duty = {"torques": [{"torque": figures.torque_at(angle) * rng.uniform(0.97, 1.03), "angle": angle}]}
    if rng.random() < 0.5:
        duty["working_angles"] = [angle * rng.uniform(0.1, 0.7), angle]
    if rng.random() < 0.5:
        duty["cycles"] = round(10 ** rng.uniform(3, 7.3))
    if rng.random() < 0.6:
        duty["arbor_diameter"] = figures.inside_diameter_at(angle) * rng.uniform(0.7, 1)
    if rng.random() < 0.4:
        duty["max_body_length"] = figures.body_length_at(angle) * rng.uniform(0.98, 1.5)
    if rng.random() < 0.4:
        duty["max_outside_diameter"] = spring.outside_diameter * rng.uniform(0.98, 1.5)
    if rng.random() < 0.3:
        duty["temperature"] = rng.uniform(20, 200)
    return duty


def random_angle(rng, spring):
    """A wind-up that shrinks the coils by up to a tenth, or now and then one that opens them."""
    return 36 * spring.body_coils * rng.uniform(-0.3, 1)


def check_models(spring, angle, is_strict=False):
    """Builds the solid and the mesh, and measures both. If `is_strict`, with the slow checks too."""
    size = min(spring.wire.width, spring.wire.thickness)
    tolerance = size / 40
    solid = springcad.to_solid(spring, angle=angle)
    mesh = springcad.to_mesh(spring, angle=angle, tolerance=tolerance)
    assert len(solid.Solids()) == 1
    assert solid.isValid()
    assert mesh.is_volume
    assert mesh.euler_number == 2  # one closed surface without holes
    assert abs(mesh.volume - solid.Volume()) < 0.5 * tolerance * mesh.area
    _check_bore(spring, mesh, angle, tolerance)
    if is_strict:
        assert crossings(mesh) == 0
        assert passes_strict_check(solid)


def _check_bore(spring, mesh, angle, tolerance):
    """The wire keeps its length, so the coils shrink as their count grows."""
    if {"radial-in", "axial"} & {spring.legs, spring.top_legs}:  # these reach into the bore
        return
    mean = spring.mean_diameter * spring.body_coils / (spring.body_coils + angle / 360)
    measured = 2 * np.hypot(*mesh.vertices[:, :2].T).min()
    assert abs(measured - (mean - spring.wire.width)) < 2 * tolerance
