"""An extension spring's solid against a CadQuery sweep of the same path: python benchmarks/extension_speed.py

The baseline sweeps a circle along a spline through 24 points a turn of our own centreline, which it gets for
nothing. Each repeat makes a new spring, so no cache can answer. Times are the process's own.
"""

import statistics
import time
from collections.abc import Callable
from functools import partial

from baseline import POINTS_A_TURN, swept_wire

import springcad
from springcad.extension.path.posing import pose

ROUNDS = 5
SPRINGS = {
    "full loops, 12 coils": {"body_coils": 12},
    "hook and cross-loop, 30 coils": {"body_coils": 30, "ends": "hook", "top_ends": "cross-loop"},
    "double loops, 60 coils": {"body_coils": 60, "ends": "double-loop"},
}


def seconds(job: Callable[[], object]) -> float:
    start = time.process_time()
    job()
    return time.process_time() - start


def compare(name: str, keys: dict) -> None:
    ours = []
    theirs = []
    for count in range(ROUNDS + 1):
        spring = springcad.ExtensionSpring(wire_diameter=2, outside_diameter=18 + count / 1000, **keys)
        centreline = pose(spring).centreline(POINTS_A_TURN)
        ours.append(seconds(partial(springcad.to_solid, spring)))
        theirs.append(seconds(partial(swept_wire, centreline, spring.wire_diameter)))
    fast = statistics.median(ours[1:])
    slow = statistics.median(theirs[1:])
    print(f"{name:30} {fast * 1e3:7.1f} ms {slow * 1e3:8.0f} ms {slow / fast:6.1f} times faster")


if __name__ == "__main__":
    print(f"{'':30} {'springcad':>10} {'baseline':>11}")
    for label, spring_keys in SPRINGS.items():
        compare(label, spring_keys)
