"""Time the search for a printed stand-in, each time in a fresh process.

    python benchmarks/stand_in_speed.py

The first ratio is its processor time over that of checking its own result. The second is its time on the
clock while every core is busy, with numpy's threads left alone over that with numpy limited to one.
"""

import os
import subprocess
import sys
import time
from contextlib import ExitStack

CASES = {
    "cylinder": {"wire_diameter": 3.175, "outside_diameter": 23.5, "active_coils": 6, "free_length": 43.5},
    "cone": {"wire_diameter": 0.9, "outside_diameter": "36:14", "active_coils": 4.5, "free_length": 26},
}
BUSY = "import time\nend = time.time() + 60\nwhile time.time() < end: pass"


def measure(name: str) -> None:
    import springcad

    steel = springcad.Spring(**CASES[name])
    clock, start = time.perf_counter(), time.process_time()
    best = springcad.stand_in(steel, "pa12", length=0.75 * steel.free_length)[0].spring
    clock, search = time.perf_counter() - clock, time.process_time() - start
    start = time.process_time()
    for step in range(1, 6):  # each a little different, so that nothing is remembered
        springcad.check(best.replace(active_coils=best.active_coils + step / 100))
    print(clock, search, (time.process_time() - start) / 5)


def run(name: str, one_thread: bool) -> list[float]:
    environment = {key: value for key, value in os.environ.items() if not key.endswith("_NUM_THREADS")}
    environment |= {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"} if one_thread else {}
    output = subprocess.check_output([sys.executable, __file__, name], env=environment)
    return [float(figure) for figure in output.split()]


def main() -> None:
    print(f"{'Spring':<10}{'Search, s':>10}{'Search / check':>16}{'Busy: all threads / one':>25}")
    for name in CASES:
        _, search, check = run(name, one_thread=True)
        with ExitStack() as stack:
            for _ in range(os.cpu_count() or 1):
                stack.callback(stack.enter_context(subprocess.Popen([sys.executable, "-c", BUSY])).kill)
            free, limited = (run(name, one_thread)[0] for one_thread in (False, True))
        print(f"{name:<10}{search:>10.2f}{search / check:>16.0f}{free / limited:>25.2f}", flush=True)


if __name__ == "__main__":
    measure(sys.argv[1]) if sys.argv[1:] else main()
