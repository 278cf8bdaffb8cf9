"""Time and peak memory of `springcad batch` at 100 and 1,000 rows. Needs Linux or macOS for the memory.

python benchmarks/batch_scaling.py [step|stl|3mf]
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SIZES = (100, 1000)


def measure(rows: int, extension: str) -> tuple[float, float, float]:
    """Seconds by the clock, processor seconds, and the peak MB of the largest process."""
    with tempfile.TemporaryDirectory() as folder:
        lines = [f"s{i},{1 + i / 2000},{12 + i % 7},{30 + i % 11},{5 + i % 4}" for i in range(rows)]
        table = Path(folder, "family.csv")
        table.write_text("\n".join(["name,wire (mm),OD (mm),free length (mm),active coils", *lines]))
        arguments = ["batch", str(table), "--out-dir", str(Path(folder, "out")), "--format", extension]
        start = time.perf_counter()
        process = subprocess.Popen([sys.executable, "-m", "springcad", *arguments], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    if status:
        sys.exit("The batch failed.")
    return (
        seconds,
        usage.ru_utime + usage.ru_stime,
        usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3),
    )


if __name__ == "__main__":
    print("| Rows | Time, s | Processor time, s | Peak memory of a process, MB |\n|---|---|---|---|")
    small, large = (measure(rows, sys.argv[1] if sys.argv[1:] else "step") for rows in SIZES)
    ratios = [after / before for before, after in zip(small, large, strict=True)]
    for label, figures, digits in ((SIZES[0], small, 1), (SIZES[1], large, 1), ("ratio", ratios, 2)):
        print(f"| {label} | {' | '.join(f'{figure:.{digits}f}' for figure in figures)} |")
