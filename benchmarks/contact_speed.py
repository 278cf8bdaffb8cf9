"""The simulated curve against the solid, and by the number of coils: python benchmarks/contact_speed.py

Each repeat makes a new spring of a slightly different length, so no cache can answer. Times are the
process's own. The curve is to cost at most twice the solid up to 10 coils, and at 100 coils at most about
ten times the time and memory of 10.
"""

import tracemalloc
from pathlib import Path
from statistics import median

from model_speed import seconds

import springcad

EXAMPLES = Path(__file__).parents[1] / "examples"
FLAT_WIRE = {"wire_width": 3, "wire_thickness": 1.5, "material": "chrome-silicon"}


def curve(spring: springcad.Spring) -> object:
    return springcad.analyze(spring).simulated_curve()


def against_the_solid() -> None:
    names = ("conical", "barrel", "hourglass", "progressive", "printed")
    springs = {name: springcad.read_spring_file(EXAMPLES / f"{name}.toml").spring() for name in names}
    eight = {"active_coils": 8, "free_length": 45}
    springs["nesting cone"] = springcad.Spring(wire_diameter=1, mean_diameter=[26, 7], **eight)
    springs["flat-wire cone"] = springcad.Spring(**FLAT_WIRE, mean_diameter=[40, 14], **eight)
    print(f"{'':15} {'coils':>5} {'curve':>10} {'solid':>10} {'ratio':>6}")
    for name, spring in springs.items():
        curve(spring), springcad.to_solid(spring)
        ours, solid = (median(seconds(job, spring, 9)) for job in (curve, springcad.to_solid))
        times = f"{ours * 1e3:7.1f} ms {solid * 1e3:7.1f} ms"
        print(f"{name:15} {spring.total_coils:5g} {times} {ours / solid:6.2f}")


def against_the_coils() -> None:
    print(f"\n{'cone, coils':>11} {'time':>10} {'ratio':>6} {'memory':>10} {'ratio':>6}")
    first = None
    for coils in (10, 30, 100, 500, 2000):
        spring = springcad.Spring(
            wire_diameter=2, mean_diameter=[30, 14], total_coils=coils, free_length=5 * coils
        )
        time = median(seconds(curve, spring, 5 if coils <= 100 else 1))
        tracemalloc.start()
        curve(spring)
        memory = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        first = first or (time, memory)
        print(f"{coils:11} {time * 1e3:7.0f} ms {time / first[0]:6.1f}", end=" ")
        print(f"{memory / 1e6:7.1f} MB {memory / first[1]:6.1f}")


if __name__ == "__main__":
    against_the_solid()
    against_the_coils()
