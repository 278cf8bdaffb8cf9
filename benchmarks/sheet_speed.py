"""The first sheet, with and without its libraries loaded beforehand: python benchmarks/sheet_speed.py

The workbench loads them while it asks for the file's name. Each figure comes from a new Python.
"""

import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

EXAMPLE = Path(__file__).parents[1] / "examples" / "valve.toml"
REPEATS = 3
LIBRARIES = "import matplotlib, springcad.report.sheet.pdf, fontTools.subset"
JOB = """
import sys, time, springcad
stored = springcad.read_spring_file(sys.argv[1])
springcad.check(stored.spring(), stored.requirements)
{before}
began = time.process_time()
springcad.write_sheet(stored.spring(), sys.argv[2], requirements=stored.requirements)
print(time.process_time() - began)
"""


def seconds(before: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-c", JOB.format(before=before), str(EXAMPLE), f"{folder}/sheet.pdf"]
        runs = [subprocess.run(command, check=True, capture_output=True) for _ in range(REPEATS)]
    return statistics.median(float(run.stdout) for run in runs)


if __name__ == "__main__":
    at_once = seconds("")
    preloaded = seconds(LIBRARIES)
    print(f"At once: {at_once:.2f} s. Preloaded: {preloaded:.2f} s, {preloaded / at_once:.2f} of that.")
