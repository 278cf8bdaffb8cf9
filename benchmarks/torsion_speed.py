"""A torsion spring's solid against a CadQuery sweep, in one run: python benchmarks/torsion_speed.py

The baseline sweeps a circle along a spline through 24 points a turn, with a straight leg at each end. Each
repeat has slightly other legs, so no cache can answer. Times are the process's own, without imports.
"""

import itertools
import statistics
import tempfile
import time
from collections.abc import Callable

import cadquery as cq
import numpy as np
from baseline import POINTS_A_TURN, swept_wire

import springcad

SPRINGS = {
    "Shigley 10-8": {
        "wire_diameter": 1.8288,
        "outside_diameter": 15.081,
        "body_coils": 4.25,
        "leg_length": 25.4,
    },
    "hinge": {"wire_diameter": 1.25, "outside_diameter": 12.1, "body_coils": 6.75, "leg_length": 25},
    "long": {"wire_diameter": 2, "outside_diameter": 22, "body_coils": 20.5, "leg_length": 40},
}
MESH_TOLERANCE = 0.01
MOST_COILS_TO_MESH = 10  # the baseline takes over a minute for more
_serial = itertools.count(1)


def swept_solid(spring: springcad.TorsionSpring) -> cq.Shape:
    wire = spring.wire.width
    turn = np.linspace(0, spring.body_coils, round(POINTS_A_TURN * spring.body_coils) + 1)
    xy = spring.mean_diameter / 2 * np.exp(2j * np.pi * turn)
    centreline = np.stack([xy.real, xy.imag, 1.01 * wire * turn], axis=1)
    return swept_wire(centreline, wire, spring.leg_length)


def checked_sweep(spring: springcad.TorsionSpring) -> bool:
    """Returns whether the sweep is valid and has a volume. springcad's time includes its own checks."""
    solid = swept_solid(spring)
    return solid.isValid() and solid.Volume() > 0


def seconds(job: Callable[[springcad.TorsionSpring], object], spring: springcad.TorsionSpring) -> float:
    other = spring.replace(leg_length=spring.leg_length * (1 + 1e-5 * next(_serial)))
    start = time.process_time()
    job(other)
    return time.process_time() - start


def compare(name: str, spring: springcad.TorsionSpring, path: str) -> None:
    jobs = {
        "solid, bare sweep": (springcad.to_solid, swept_solid, 5),
        "solid, sweep checked": (springcad.to_solid, checked_sweep, 3),
        "STL": (
            lambda one: springcad.export(one, path, tolerance=MESH_TOLERANCE),
            lambda one: cq.exporters.export(swept_solid(one), path, tolerance=MESH_TOLERANCE),
            1,
        ),
    }
    if spring.body_coils > MOST_COILS_TO_MESH:
        del jobs["STL"]
    for job, (ours, theirs, rounds) in jobs.items():
        ours(spring)
        # In turns, so that a busy spell on the machine slows both.
        turns = [(seconds(ours, spring), seconds(theirs, spring)) for _ in range(rounds)]
        fast, slow = (statistics.median(side) for side in zip(*turns, strict=True))
        print(f"{name:13} {job:21} {fast * 1e3:7.1f} ms {slow * 1e3:7.0f} ms {slow / fast:6.1f} times faster")


if __name__ == "__main__":
    print(f"{'':35} {'springcad':>10} {'baseline':>10}")
    with tempfile.TemporaryDirectory() as folder:
        for name, keys in SPRINGS.items():
            compare(name, springcad.TorsionSpring(**keys), f"{folder}/spring.stl")
