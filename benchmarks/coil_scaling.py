"""Time and memory for each coil, from 10 to 1,000 coils: python benchmarks/coil_scaling.py

Each case runs in a process of its own. Memory is the peak above that after a first, small spring.
"""

import multiprocessing
import resource
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import springcad

COILS = (10, 100, 1000)


def measure(suffix: str, coils: int) -> tuple[float, float, float]:
    """Returns the seconds, the memory in kB on Linux, and the file's size in kB."""

    def build(coils: int) -> None:
        spring = springcad.Spring(wire_diameter=2, mean_diameter=20, total_coils=coils, free_length=5 * coils)
        if suffix:
            springcad.export(spring, Path(folder, f"spring{suffix}"))
        else:
            springcad.to_solid(spring)

    with tempfile.TemporaryDirectory() as folder:
        build(3)
        before, start = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, time.process_time()
        build(coils)
        seconds = time.process_time() - start
        memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before
        return seconds, memory, sum(path.stat().st_size for path in Path(folder).iterdir()) / 1e3


if __name__ == "__main__":
    for suffix in ("", ".step", ".stl"):
        first = None
        for coils in COILS:
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
                seconds, memory, size = process.submit(measure, suffix, coils).result()
            first = first or seconds / coils
            print(
                f"{suffix or 'solid':6} {coils:5} coils {seconds * 1e3:8.0f} ms "
                f"({seconds / coils / first:.2f} a coil) "
                f"{memory / 1e3:7.1f} MB {memory / coils:6.0f} kB a coil, file {size / 1e3:6.1f} MB"
            )
