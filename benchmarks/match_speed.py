"""Processor time of `match` on a catalogue, against the full check of every row.

    python benchmarks/match_speed.py [CATALOGUE]

Without a catalogue, it invents one of 4,536 rows.
"""

import itertools
import os
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from springcad import SpringError
from springcad.compression.keys.requirements import Requirements
from springcad.stock.catalog import read_catalog
from springcad.stock.match import examine, match

LOADS, HOLE = "30 N @ 25 mm", 20


def invent_catalogue(path: Path) -> Path:
    lines = ["part,material,ends,wire (mm),OD (mm),free length (mm),active coils"]
    wires = [round(0.2 * 1.16**step, 2) for step in range(27)]
    sizes = itertools.product(("music wire", "302"), wires, range(6, 13), (3.5, 5.5, 8.5, 12.5), (2, 2.5, 3))
    for part, (material, wire, ratio, coils, pitch) in enumerate(sizes):
        length = wire * (pitch * coils + 2)
        lines.append(f"P{part},{material},closed-ground,{wire},{ratio * wire:.2f},{length:.1f},{coils}")
    path.write_text("\n".join(lines))
    return path


def processor_time() -> float:
    """Of this process, and of the children that have ended (which Windows leaves out)."""
    return sum(os.times()[:4])


def measure(path: Path) -> None:
    wanted = Requirements(loads=LOADS, hole_diameter=HOLE)
    marks = [processor_time()]
    catalogue = read_catalog(path)
    marks.append(processor_time())
    found = match(wanted, catalogue)
    marks.append(processor_time())
    for stock in catalogue:
        with suppress(SpringError):
            examine(wanted, stock)
    marks.append(processor_time())
    flags = ["--catalog", str(path), "--loads", LOADS, "--hole-diameter", str(HOLE)]
    subprocess.run([sys.executable, "-m", "springcad", "match", *flags], capture_output=True, check=True)
    marks.append(processor_time())
    reading, matching, checking, command = (end - start for start, end in itertools.pairwise(marks))
    print(f"{len(catalogue):,} rows, {len(found.matches)} matches listed")
    print(f"reading {reading:.2f} s, matching {matching:.2f} s, the whole command {command:.2f} s")
    print(f"checking every row {checking:.2f} s: {checking / matching:.0f} times as long as matching")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        measure(Path(sys.argv[1]) if sys.argv[1:] else invent_catalogue(Path(folder, "catalogue.csv")))
