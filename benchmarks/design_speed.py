"""Time the design search, in processor time.

    python benchmarks/design_speed.py

"First" is the first call in a fresh process, which reads the data files and fills the caches.
"""

import statistics
import subprocess
import sys
import time
from typing import Any

from springcad.design import NoDesignError, design

RUNS = 9
TWO_LOADS = {"loads": "20 N @ 40 mm; 45 N @ 30 mm", "max_outside_diameter": 25}
MUSIC = {"material": "music-wire"}
CASES: dict[str, tuple[dict[str, Any], dict[str, Any]]] = {
    "handbook example 1": (
        {"loads": "50 +- 5 lb @ 1.278 in", "max_solid_length": "1.06 in"},
        {"material": "oil-tempered", "outside_diameter": "0.925 in", "free_length": "1.713 in"},
    ),
    "a load at a deflection, no limits": ({"loads": "100 N @ 20 mm deflection", "wire_series": "us"}, MUSIC),
    "a load at a length, rate open": ({"loads": "100 N @ 20 mm", "wire_series": "us"}, MUSIC),
    "two loads, fatigue and surge": (TWO_LOADS | {"cycles": 1e7, "frequency": 20}, MUSIC),
    "two loads, eight materials": (TWO_LOADS, {}),
    "rectangular wire": (TWO_LOADS | {"side_ratio": 2}, MUSIC),
    "cone": (TWO_LOADS | {"taper": 0.6}, MUSIC),
    "cone of square wire": (TWO_LOADS | {"taper": 0.6, "side_ratio": 1}, MUSIC),
    "a conflict": (TWO_LOADS | {"max_outside_diameter": 4}, MUSIC),
    "a conflict, eight materials": (TWO_LOADS | {"max_outside_diameter": 4}, {}),
}


def milliseconds(name: str) -> float:
    requirements, keys = CASES[name]
    start = time.process_time()
    try:
        design(requirements, **keys)
    except NoDesignError:
        if "conflict" not in name:
            raise
    return 1000 * (time.process_time() - start)


if __name__ == "__main__":
    if sys.argv[1:]:
        first, *later = (milliseconds(sys.argv[1]) for _ in range(1 + RUNS))
        print(f"{sys.argv[1]:<36}{first:>10.0f}{statistics.median(later):>12.0f}")
    else:
        print(f"{'Case':<36}{'First, ms':>10}{'Median, ms':>12}", flush=True)
        for case in CASES:
            subprocess.run([sys.executable, __file__, case], check=True)
