"""Extension springs in CalculiX, beside the formulas: python scripts/validation/extension_fea.py

Two pins pull on the loops, along the line between them, and let the spring turn as it likes. The model is
linear, and has no initial tension. It exits with 1 if a rate or a loop's stress misses its target.
"""

import sys

import numpy as np
from fea.markdown import print_row
from fea.swept_wire import WireModel

import springcad
from springcad.extension.path.ends import Ends
from springcad.extension.path.posing import pose
from springcad.geometry.path_pieces import Curve

LOAD = 10.0
RATE_TARGET = 5.0  # %, as is the next
STRESS_TARGET = 10.0
UNDER_A_PIN = 1.0  # wire diameters on either side of a loaded ring, whose stresses mean little
ROUND = {"wire_diameter": 1, "mean_diameter": 8, "body_coils": 12}
SPRINGS = {
    "Shigley 10-6": {"wire_diameter": 0.889, "mean_diameter": 5.41, "body_coils": 12.17, "bend_radius": 2.26},
    "full-loop, 4 coils, index 4": {**ROUND, "mean_diameter": 4, "body_coils": 4},
    "half-loop, left hand": {**ROUND, "ends": "half-loop", "body_coils": 8.5, "hand": "left"},
    "double-loop": {**ROUND, "ends": "double-loop"},
    "cross-loop": {**ROUND, "ends": "cross-loop", "body_coils": 12.25},
    "hook, index 12": {**ROUND, "mean_diameter": 12, "ends": "hook", "body_coils": 16},
    "side-loop": {**ROUND, "ends": "side-loop"},
    "side-loop and full-loop": {**ROUND, "ends": "side-loop", "top_ends": "full-loop"},
}


def rings_on_pin(model: WireModel, spring: springcad.ExtensionSpring, side: int) -> list[int]:
    """Returns the ring that lies furthest out along the axis, or one for each turn of a double loop."""
    outwards = model.sweep.frames(model.places[::2])[0][:, 0, 2] * (1 if side else -1)
    is_peak = (outwards[1:-1] >= outwards[:-2]) & (outwards[1:-1] > outwards[2:])
    peaks = 1 + np.flatnonzero(is_peak & (outwards[1:-1] > outwards.max() - spring.wire_diameter / 4))
    return [2 * int(peak) for peak in peaks]


def regions(model: WireModel, loaded: list[int]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Returns which rings are in the body, in the first arc of a bend, and anywhere in an end."""
    path = model.sweep.path
    pieces = path.joints[1:-1].searchsorted(model.places)
    body = max(range(len(path.pieces)), key=lambda index: path.pieces[index].turns)
    bends = [index for index in (body - 1, body + 1) if isinstance(path.pieces[index], Curve)]
    distances = abs(model.places[:, None] - model.places[loaded]).min(axis=1)
    is_calm = distances > UNDER_A_PIN * model.sweep.wire.size
    return is_calm & (pieces == body), is_calm & np.isin(pieces, bends), is_calm & (pieces != body)


def compare(name: str, keys: dict) -> bool:
    spring = springcad.ExtensionSpring(**keys)
    model = WireModel(pose(spring))
    pins = [rings_on_pin(model, spring, side) for side in (0, 1)]
    bottom, top = (np.mean([model.centre(ring) for ring in rings], axis=0) for rings in pins)
    pull = LOAD * (top - bottom) / np.linalg.norm(top - bottom)
    forces = [
        (ring, sign * pull / len(rings)) for sign, rings in zip((-1, 1), pins, strict=True) for ring in rings
    ]
    held = 0  # the free tip, which bears nothing, since the pins balance
    poisson = spring.elastic_modulus / (2 * spring.shear_modulus) - 1
    solution = model.solve(spring.elastic_modulus, poisson, held, forces)
    rate = LOAD**2 / sum(force @ model.movement(solution, ring) for ring, force in forces)
    principal = solution.principal_stresses
    shear = model.peaks((principal[..., 2] - principal[..., 0]) / 2)
    tension = model.peaks(principal[..., 2])
    in_body, in_bend, in_end = regions(model, [ring for ring, _ in forces])
    figures = springcad.analyze(spring.replace(initial_tension=0))
    pairs = [
        (figures.rate, rate),
        (figures.rate_with_ends, rate),
        (figures.loop_stress_at(LOAD), tension[in_end].max()),
        (figures.stress_at(LOAD), shear[in_body].max()),
    ]
    if Ends.SIDE_LOOP not in (spring.ends, spring.top_ends):
        pairs.append((figures.bend_stress_at(LOAD), shear[in_bend].max()))
    misses = [100 * (ours / theirs - 1) for ours, theirs in pairs]
    cells = [f"{miss:+.1f} %" for miss in misses]
    off = 100 * model.distance_from_export(spring) / spring.wire_diameter
    print_row(name, *cells, *[""] * (5 - len(cells)), f"{off:.2f} %")
    return abs(misses[1]) <= RATE_TARGET and abs(misses[2]) <= STRESS_TARGET


if __name__ == "__main__":
    print_row("Spring", "Rate", "With the loops", "Loop", "Body", "Bend", "Off the STEP file", header=True)
    results = [compare(name, SPRINGS[name]) for name in sys.argv[1:] or SPRINGS]
    sys.exit(not all(results))
