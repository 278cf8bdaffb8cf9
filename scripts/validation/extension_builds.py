"""Build many extension springs, free and at their greatest length without set, and judge stock ones.

    python scripts/validation/extension_builds.py --random 1000 --strict 7
    python scripts/validation/extension_builds.py --catalog TABLE.csv...

`to_solid` itself measures the clearance, and holds the kernel's volume against the computed one. Every tenth
spring also gets the checks of tests/support/extension_springs.py. A table's columns are keys with units,
such as wire_diameter_in. One with a greatest load is checked at it, with and without the maker's word
for it. Rows whose `consistent` is "no" are left out. It exits with 1 if a model fails.
"""

import argparse
import csv
import sys
import traceback
import warnings
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import springcad
from springcad.core.plain import Json

sys.path.insert(0, str(Path(__file__).parents[2] / "tests"))
from support.extension_springs import check_model, random_keys
from support.measuring import passes_strict_check

MEASURED_EVERY = 10
FEW_COILS = 4  # the kernel's search for self-intersection takes seconds a coil
UNITS = {"_lbf_in": "lbf/in", "_N_mm": "N/mm", "_in": "in", "_mm": "mm", "_lbf": "lbf", "_N": "N"}
MATERIALS = {
    "steel": "music-wire",
    "MUSIC_WIRE": "music-wire",
    "EN 10270-1": "en10270-1-sh",
    "302_STAINLESS": "302",
    "HARD_DRAWN_WIRE": "hard-drawn",
}
ENDS = {"hook": "full-loop", "75%_Hook": "half-loop"}  # a plain hook is a loop with a wider opening
Case = tuple[str, Json]


def build(number: int, keys: Json) -> None:
    spring = springcad.ExtensionSpring(**keys)
    for length in (None, springcad.analyze(spring).max_length):
        if number % MEASURED_EVERY:
            springcad.to_solid(spring, length=length)
        else:
            check_model(spring, length)


def build_strictly(number: int, keys: Json) -> None:
    assert passes_strict_check(springcad.to_solid(springcad.ExtensionSpring(**keys)))


def run(job: Callable[[int, Json], None], cases: list[Case]) -> int:
    failures = 0
    for number, (name, keys) in enumerate(cases):
        try:
            job(number, keys)
        except Exception as error:
            failures += 1
            print(
                f"{name}: {error} at `{traceback.extract_tb(error.__traceback__)[-1].line}`\n    {keys}",
                flush=True,
            )
    print(f"{job.__name__}: {len(cases)} springs, {failures} failed", flush=True)
    return failures


def read_rows(path: Path) -> list[dict[str, str]]:
    """Returns the rows with each unit moved from the column's name to its cells."""
    rows = []
    with path.open(encoding="utf-8", newline="") as file:
        for cells in csv.DictReader(file):
            row = {}
            for column, cell in cells.items():
                suffix = next((suffix for suffix in UNITS if column.endswith(suffix)), "")
                if cell:
                    row[column.removesuffix(suffix)] = f"{cell} {UNITS.get(suffix, '')}".strip()
            rows.append(row)
    return [row for row in rows if row.get("consistent") != "no" and is_a_spring(row)]


def is_a_spring(row: dict[str, str]) -> bool:
    """Returns whether the row's figures make a spring, and says why if they do not."""
    try:
        springcad.ExtensionSpring(**keys_of(row))
    except springcad.SpringError as error:
        print(f"Left out, {next(iter(row.values()))}: {error}")
        return False
    return True


def keys_of(row: dict[str, str]) -> Json:
    keys = {name: cell for name, cell in row.items() if name in springcad.ExtensionSpring.KEYS}
    keys["material"] = MATERIALS.get(keys["material"], keys["material"])
    keys["ends"] = ENDS.get(keys.get("ends", ""), keys.get("ends"))
    return keys


def judge(rows: list[dict[str, str]]) -> None:
    """Prints the verdicts at the greatest load that each row lists."""
    verdicts: Counter[str] = Counter()
    with_makers_word: Counter[str] = Counter()
    findings: Counter[str] = Counter()
    for row in rows:
        load = row.get("max_load") or row.get("max_force")
        spring = springcad.ExtensionSpring(**keys_of(row))
        report = springcad.check(spring, {"loads": load})
        with_makers_word[str(springcad.check(spring, {"loads": load, "rated_load": load}).verdict)] += 1
        verdicts[str(report.verdict)] += 1
        findings.update(
            {f"{found.level}: {found.code}" for found in report.findings if found.level != "info"}
        )
    print(f"By the formulas alone: {dict(verdicts)} {dict(findings)}")
    print(f"With the load as rated_load: {dict(with_makers_word)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--catalog", type=Path, nargs="+", default=[], help="makers' tables")
    parser.add_argument("--no-builds", action="store_true", help="only judge the tables' springs")
    parser.add_argument("--random", type=int, default=0, help="so many seeded springs with any ends")
    parser.add_argument("--strict", type=int, default=0, help="so many short ones, for self-intersection")
    parser.add_argument("--first-seed", type=int, default=0)
    options = parser.parse_args()
    warnings.simplefilter("ignore", springcad.SpringWarning)
    failures = 0
    for path in options.catalog:
        print(path.name)
        rows = read_rows(path)
        judge(rows)
        if not options.no_builds:
            failures += run(build, [(next(iter(row.values())), keys_of(row)) for row in rows])
    for job, count, most_coils in ((build, options.random, 60), (build_strictly, options.strict, FEW_COILS)):
        seeds = range(options.first_seed, options.first_seed + count)
        if count:
            failures += run(job, [(f"seed {seed}", random_keys(seed, most_coils)) for seed in seeds])
    sys.exit(failures > 0)


if __name__ == "__main__":
    main()
