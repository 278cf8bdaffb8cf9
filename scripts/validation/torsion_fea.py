"""Torsion springs in CalculiX, beside the frictionless formulas: python scripts/validation/torsion_fea.py

Each leg is loaded as its stop or its hole would load it, and a frictionless arbor bears the leg's force. The
angle is the work of those forces over the torque. It exits with 1 if a figure misses its target.
"""

import math
import sys

import numpy as np
from fea.markdown import print_row
from fea.swept_wire import Solution, WireModel

import springcad
from springcad.torsion.path.legs import Legs
from springcad.torsion.path.posing import pose

TORQUE = 100.0
POISSON = 0.3
RATE_TARGET = 5.0  # %, as is the next
STRESS_TARGET = 10.0
UP = np.array([0.0, 0.0, 1.0])
ROUND = {"wire_diameter": 1, "mean_diameter": 8}
SPRINGS = {
    "Shigley 10-8": {
        "wire_diameter": 1.8288,
        "outside_diameter": 15.081,
        "body_coils": 4.25,
        "leg_length": 25.4,
    },
    "index 4, left hand": {**ROUND, "mean_diameter": 4, "body_coils": 3.5, "leg_length": 12, "hand": "left"},
    "index 14, with a gap": {**ROUND, "mean_diameter": 14, "body_coils": 3, "leg_length": 30, "coil_gap": 1},
    "radial-out": {**ROUND, "body_coils": 3.25, "legs": "radial-out", "leg_length": 15},
    "radial-in": {**ROUND, "mean_diameter": 10, "body_coils": 3.5, "legs": "radial-in", "leg_length": 8},
    "axial, 3.75 coils": {**ROUND, "body_coils": 3.75, "legs": "axial", "leg_length": 5},
    "axial, 10 coils": {**ROUND, "body_coils": 10, "legs": "axial", "leg_length": 5},
    "rectangular": {
        "wire_width": 2,
        "wire_thickness": 1,
        "mean_diameter": 12,
        "body_coils": 3.25,
        "leg_length": 20,
    },
    "double": {**ROUND, "body_coils": 3.25, "leg_length": 15, "double": True, "bridge_width": 6},
}
Force = tuple[int, np.ndarray]


def torque_of(model: WireModel, forces: list[Force]) -> float:
    return sum(np.cross(model.centre(ring), force)[2] for ring, force in forces)


def leg_forces(model: WireModel, kind: Legs, root: float, end: float, torque: float) -> list[Force]:
    """Returns the forces that put a torque on the leg from `root` to `end`, which are places on the wire."""
    inward = math.copysign(1, root - end)
    tip = model.ring_at(end)
    path = model.sweep.path
    if kind is Legs.RADIAL_IN:  # a slot presses both ends of its straight part
        straight = min(path.joints[1:-1], key=lambda joint: abs(joint - end))
        push = np.cross(UP, path.frames([end])[0, 1])
        forces = [(tip, push), (model.ring_at(straight), -push)]
    elif kind is Legs.AXIAL:  # a hole keeps it upright, so its force acts in the plane of the coil
        base = model.ring_at(min(path.joints[1:-1], key=lambda joint: abs(joint - end)))
        push = np.cross(UP, model.centre(tip))
        coil, low, high = (model.centre(ring)[2] for ring in (model.ring_at(root), base, tip))
        forces = [(base, push * (high - coil) / (high - low)), (tip, -push * (low - coil) / (high - low))]
    else:
        forces = [(tip, np.cross(UP, path.frames([end + inward * 1e-3])[0, 1]))]
    total = sum(force for _, force in forces)
    if kind is not Legs.RADIAL_IN:
        forces.append((contact_ring(model, root, inward, total), -total))
    scale = torque / torque_of(model, forces)
    return [(ring, scale * force) for ring, force in forces]


def contact_ring(model: WireModel, root: float, inward: float, force: np.ndarray) -> int:
    """Returns the first ring of the coil at which a force along this line presses it on the arbor."""
    radius = np.hypot(*model.centre(model.ring_at(root))[:2])
    rings = {model.ring_at(root + inward * along) for along in np.linspace(0, 0.7 * math.pi * radius, 200)}
    return min(rings, key=lambda ring: abs(np.cross(model.centre(ring), force)[2]))


def all_forces(model: WireModel, spring: springcad.TorsionSpring) -> list[Force]:
    path = model.sweep.path
    coil = next(index for index, piece in enumerate(path.pieces) if piece.coil_diameter)
    first, last = path.joints[coil : coil + 2]
    if not spring.double:
        bottom = leg_forces(model, spring.legs, first, 0.0, -TORQUE)
        return bottom + leg_forces(model, spring.top_legs, last, path.length, TORQUE)
    corner = path.joints[len(path.joints) // 2 - 2]  # where the bridge's side starts to bend
    forces = []
    for places in (np.array([first, 0, last, corner]), path.length - np.array([first, 0, last, corner])):
        forces += leg_forces(model, spring.legs, places[0], places[1], -TORQUE / 2)
        forces += leg_forces(model, spring.top_legs, places[2], places[3], TORQUE / 2)
    return forces


def peak_stresses(model: WireModel, solution: Solution, disturbed: list[int]) -> tuple[float, float]:
    """Returns the greatest principal stress in the coils and in the legs, away from loaded or held rings."""
    path = model.sweep.path
    peaks = model.peaks(abs(solution.principal_stresses).max(axis=-1))
    for ring in disturbed:
        peaks[abs(model.places - model.places[ring]) < 0.6 * model.sweep.wire.width] = 0
    pieces = path.joints[1:-1].searchsorted(model.places)
    is_coil = np.array([bool(path.pieces[index].coil_diameter) for index in pieces])
    near_leg = np.convolve(~is_coil, np.ones(5), "same") > 0
    return peaks[~near_leg].max(), peaks[near_leg].max()


def compare(name: str, keys: dict) -> bool:
    spring = springcad.TorsionSpring(**keys)
    model = WireModel(pose(spring))
    forces = all_forces(model, spring)
    held = model.ring_at(model.sweep.end / 2)
    solution = model.solve(spring.elastic_modulus, POISSON, held, forces)
    work = sum(force @ model.movement(solution, ring) for ring, force in forces)
    rate = TORQUE / math.degrees(work / TORQUE)
    in_coils, in_legs = peak_stresses(model, solution, [held, *(ring for ring, _ in forces)])
    by_en = springcad.analyze(spring, method="en13906")
    by_smi = springcad.analyze(spring, method="smi")
    pairs = [(by_en.rate, rate), (by_smi.stress_at(TORQUE), in_coils)]
    if spring.legs in (Legs.RADIAL_OUT, Legs.RADIAL_IN):  # an axial leg's peak lies under its hole
        pairs.append((by_smi.bend_stress_at(TORQUE), in_legs))
    misses = [100 * (ours / theirs - 1) for ours, theirs in pairs]
    cells = [f"{theirs:.4g} ({miss:+.1f} %)" for (_, theirs), miss in zip(pairs, misses, strict=True)]
    off = 100 * model.distance_from_export(spring) / spring.wire.size
    print_row(name, *cells, *[""] * (3 - len(cells)), f"{off:.2f} %")
    if any(finding.code == "end-coils" for finding in springcad.check(spring).findings):
        misses[0] = 100 * (by_en.rate * (1 + by_en.response.stiffening) / rate - 1)
        print(
            f"The check warns of this spring. With the stiffening that it names: {misses[0]:+.1f} %",
            file=sys.stderr,
        )
    return abs(misses[0]) <= RATE_TARGET and all(abs(miss) <= STRESS_TARGET for miss in misses[1:])


if __name__ == "__main__":
    print_row(
        "Spring",
        "Rate, N·mm/°",
        "Stress in the coils, MPa",
        "In the bend, MPa",
        "Off the STEP file",
        header=True,
    )
    results = [compare(name, SPRINGS[name]) for name in sys.argv[1:] or SPRINGS]
    sys.exit(not all(results))
