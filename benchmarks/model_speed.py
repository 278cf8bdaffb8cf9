"""Solid, STL and STEP against the baseline, in one run: python benchmarks/model_speed.py [EXAMPLE ...]

Each repeat makes a new spring of a slightly different length, so no cache can answer. Times are the
process's own, which other programs disturb less than they do the clock. Imports are left out of both sides.
"STL" is springcad's `export`, and "mesh" is `to_mesh` with trimesh's own export of an STL file.
"""

import itertools
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import cadquery as cq
from baseline import baseline_solid

import springcad

EXAMPLES = Path(__file__).parents[1] / "examples"
MESH_TOLERANCE = 0.01
Job = Callable[[springcad.Spring], object]
_serial = itertools.count(1)


def seconds(job: Job, spring: springcad.Spring, repeats: int) -> list[float]:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        job(spring.replace(free_length=spring.free_length * (1 + 1e-5 * next(_serial))))
        times.append(time.process_time() - start)
    return times


def compare(example: str, folder: Path) -> None:
    spring = springcad.read_spring_file(EXAMPLES / f"{example}.toml").spring()
    ours, theirs = folder / "ours.stl", folder / "theirs.stl"

    def their_stl(spring: springcad.Spring) -> None:
        cq.exporters.export(baseline_solid(spring), str(theirs), tolerance=MESH_TOLERANCE)

    jobs = {
        "solid": (springcad.to_solid, baseline_solid, 7),
        "STL": (lambda spring: springcad.export(spring, ours, tolerance=MESH_TOLERANCE), their_stl, 1),
        "mesh": (
            lambda spring: springcad.to_mesh(spring, tolerance=MESH_TOLERANCE).export(ours),
            their_stl,
            1,
        ),
    }
    for name, (our_job, their_job, rounds) in jobs.items():
        our_job(spring)
        # In turns, so that a busy spell on the machine slows both.
        turns = [(seconds(our_job, spring, 11), seconds(their_job, spring, 1)) for _ in range(rounds)]
        fast, slow = (statistics.median(itertools.chain(*side)) for side in zip(*turns, strict=True))
        print(
            f"{example:12} {name:6} {fast * 1e3:7.1f} ms {slow * 1e3:8.0f} ms {slow / fast:6.0f} times faster"
        )
    springcad.export(spring, ours.with_suffix(".step"))
    cq.exporters.export(baseline_solid(spring), str(theirs.with_suffix(".step")))
    for name, suffix in (("STL", ".stl"), ("STEP", ".step")):
        small, large = (path.with_suffix(suffix).stat().st_size / 1e3 for path in (ours, theirs))
        print(f"{example:12} {name:6} {small:7.0f} kB {large:8.0f} kB {large / small:6.1f} times smaller")


if __name__ == "__main__":
    print(f"{'':19} {'springcad':>10} {'baseline':>11}")
    with tempfile.TemporaryDirectory() as temporary:
        for example in sys.argv[1:] or ("handbook-1", "square-wire", "conical"):
            compare(example, Path(temporary))
