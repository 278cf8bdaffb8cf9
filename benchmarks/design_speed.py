"""Time the design search in processor time, as ratios to a plain design in the same run.

python benchmarks/design_speed.py
"""

import statistics
import time
from contextlib import suppress

from springcad import NoDesignError, design

RUNS = 3
TWO_LOADS = {"loads": "20 N @ 40 mm; 45 N @ 30 mm", "max_outside_diameter": 25}
MUSIC = {"material": "music-wire"}
CASES: dict[str, tuple[dict[str, object], dict[str, object]]] = {
    "a plain design: two loads": (TWO_LOADS, {}),
    "handbook example 1": (
        {"loads": "50 +- 5 lb @ 1.278 in", "max_solid_length": "1.06 in"},
        {"material": "oil-tempered", "outside_diameter": "0.925 in", "free_length": "1.713 in"},
    ),
    "one material, fatigue and surge": (TWO_LOADS | {"cycles": 1e7, "frequency": 20}, MUSIC),
    "one material, rate open": ({"loads": "100 N @ 20 mm", "wire_series": "us"}, MUSIC),
    "rectangular wire": (TWO_LOADS | {"side_ratio": 2}, MUSIC),
    "cone": (TWO_LOADS | {"taper": 0.6}, MUSIC),
    "cone of square wire": (TWO_LOADS | {"taper": 0.6, "side_ratio": 1}, MUSIC),
    "a curve through three loads": ({"loads": "20 @ 50; 50 @ 40; 120 @ 30"}, {}),
    "conflict: too narrow": (TWO_LOADS | {"max_outside_diameter": 4}, {}),
    "conflict: many limits": (
        TWO_LOADS
        | {"hole_diameter": 9, "rod_diameter": 7, "max_solid_length": 12, "cycles": 1e8, "frequency": 60},
        {},
    ),
    "conflict: a coilover": (
        {"loads": "1800 lbf", "rate": "400 lbf/in", "preset": True},
        {"material": "chrome-silicon", "free_length": "10 in", "inside_diameter": "2.53 in"},
    ),
    "conflict: rectangular wire": (TWO_LOADS | {"max_outside_diameter": 4, "side_ratio": 2}, {}),
    "conflict: a narrow cone": (TWO_LOADS | {"max_outside_diameter": 6, "taper": 0.6}, {}),
    "conflict: a flat cone": (
        {"loads": "5 N @ 4 mm", "taper": 0.5, "max_outside_diameter": 10, "max_solid_length": 1.2},
        {"material": "302", "ends": "closed", "free_length": 10},
    ),
}


def seconds(name: str, run: int) -> float:
    """Each run is at another temperature, so that none finds its springs in a cache."""
    requirements, keys = CASES[name]
    start = time.process_time()
    with suppress(NoDesignError):
        design(requirements | {"temperature": 20 + run}, **keys)
        assert not name.startswith("conflict"), name
    return time.process_time() - start


if __name__ == "__main__":
    print(f"{'Case':<36}{'ms':>8}{'Ratio':>8}")
    plain = 0.0
    for case in CASES:
        seconds(case, RUNS)  # reads the data files
        median = statistics.median(seconds(case, run) for run in range(RUNS))
        plain = plain or median
        print(f"{case:<36}{1000 * median:>8.0f}{median / plain:>8.1f}", flush=True)
