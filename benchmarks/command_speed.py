"""The whole command that writes a STEP file, against `import cadquery`: python benchmarks/command_speed.py

Each runs in a new Python, in turn. Times are the processor's, which other programs hardly disturb.
"""

import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

EXAMPLE = Path(__file__).parents[1] / "examples" / "handbook-1.toml"
REPEATS = 5


def seconds(*arguments: object) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        jobs = {
            "import cadquery": ("-c", "import cadquery"),
            "import OCP": ("-c", "import OCP"),
            "springcad build": ("-m", "springcad", "build", EXAMPLE, "-o", Path(folder, "spring.step")),
        }
        # The first round fills the disk's cache.
        rounds = [[seconds(*job) for job in jobs.values()] for _ in range(1 + REPEATS)][1:]
    medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
    for name, median in zip(jobs, medians, strict=True):
        print(f"{name:16} {median:5.2f} s {median / medians[0]:5.2f} of importing cadquery")
