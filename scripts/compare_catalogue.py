"""Compare springcad's EN 13906-1 and EN 15800 figures with those in a spring maker's catalogue.

    python scripts/compare_catalogue.py CATALOGUE.csv

The table is in mm and N, with the columns material, ends, d_mm, mean_dia_mm, active_coils and
free_length_mm, and any of the maker's figures that `COMPARISONS` names. Empty cells are passed over.
The tolerances are taken as grade 2, and the seating as fixed-fixed. For a spring beyond the scope of
EN 15800, springcad reports no tolerance; the formula is compared all the same, and the last column
counts the agreements that are of this kind.
"""

import csv
import math
import sys
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from springcad import Spring, SpringError
from springcad.mechanics.tolerances import diameter_tolerance, en_factors, is_covered, load_tolerance
from springcad.model.requirements import Requirements, ToleranceGrade
from springcad.rules import Report, check

# Gutekunst's buckling lengths imply this modulus for 1.4310; springcad's source has 180000 MPa.
MAKERS_ELASTIC_MODULUS = {"stainless-1.4310": 185_000.0}
GRADE = ToleranceGrade.MEDIUM
BY_EN = Requirements(method="en13906", tolerance_grade=GRADE)
Row = dict[str, str]


class Comparison(NamedTuple):
    """`allowed` is the difference that still counts as agreement, given the maker's figure and the spring."""

    title: str
    column: str
    within: str
    ours: Callable[[Report, Row], float | None]
    allowed: Callable[[float, Report], float]


def force_tolerance(report: Report, row: Row) -> float:
    load = float(row["Fn_static_N"])
    shape, coils, _ = en_factors(report.spring, GRADE)
    return load_tolerance(report.spring, load, GRADE) or shape * coils + 0.015 * load


def length_tolerance(report: Report, row: Row) -> float:
    return report.tolerances.free_length or math.prod(en_factors(report.spring, GRADE)) / report.figures.rate


def coil_tolerance(report: Report, row: Row) -> float:
    return report.tolerances.diameter or diameter_tolerance(
        float(row["d_mm"]), float(row["mean_dia_mm"]), GRADE
    )


def dynamic_length(report: Report, row: Row) -> float:
    return check(report.spring, BY_EN.replace(cycles=1e7)).figures.min_working_length


def two_percent(theirs: float, report: Report) -> float:
    return 0.02 * theirs + 0.005  # the catalogue prints two decimals


COMPARISONS = (
    Comparison(
        "Rate",
        "rate_N_per_mm",
        "0.2 % or rounding",
        lambda report, row: report.figures.rate,
        lambda theirs, report: max(0.002 * theirs, 0.0005),
    ),
    Comparison(
        "Least length",
        "Ln_static_mm",
        "0.02 mm",
        lambda report, row: report.figures.min_working_length,
        lambda theirs, report: 0.02,
    ),
    Comparison(
        "Least length, dynamic", "Ln_dynamic_mm", "0.02 mm", dynamic_length, lambda theirs, report: 0.02
    ),
    Comparison(
        "Buckling length",
        "buckling_length_mm",
        "1 % of the deflection",
        lambda report, row: report.figures.buckling_length,
        lambda theirs, report: 0.01 * abs(report.spring.free_length - theirs),
    ),
    Comparison(
        "Diameter tolerance", "outside_dia_tol_pm_mm", "exactly", coil_tolerance, lambda theirs, report: 0
    ),
    Comparison("Load tolerance", "Fn_tol_pm_N", "2 % and rounding", force_tolerance, two_percent),
    Comparison(
        "Free length tolerance", "free_length_tol_pm_mm", "2 % and rounding", length_tolerance, two_percent
    ),
)


def spring_of(row: Row) -> Spring:
    spring = Spring(
        material=row["material"],
        ends=row["ends"],
        wire_diameter=row["d_mm"],
        mean_diameter=row["mean_dia_mm"],
        active_coils=row["active_coils"],
        free_length=row["free_length_mm"],
    )
    modulus = MAKERS_ELASTIC_MODULUS.get(spring.material.name)
    return spring.replace(elastic_modulus=modulus) if modulus else spring


def compare(rows: list[Row]) -> Counter[tuple[str, str, str]]:
    """Counts by title, material and outcome: "agrees", "rows", and agrees "beyond scope"."""
    counts: Counter[tuple[str, str, str]] = Counter()
    for number, row in enumerate(rows, 2):
        try:
            report = check(spring_of(row), BY_EN)
        except SpringError as error:
            print(f"Row {number} is left out: {error}", file=sys.stderr)
            continue
        for comparison in COMPARISONS:
            if not row.get(comparison.column):
                continue
            theirs, ours = float(row[comparison.column]), comparison.ours(report, row)
            agrees = ours is not None and abs(ours - theirs) <= comparison.allowed(theirs, report) + 1e-9
            beyond = "tolerance" in comparison.title and not is_covered(report.spring, GRADE)
            for outcome, count in (("rows", 1), ("agrees", agrees), ("beyond scope", agrees and beyond)):
                counts[comparison.title, report.spring.material.name, outcome] += int(count)
    return counts


def print_counts(counts: Counter[tuple[str, str, str]]) -> None:
    print(f"{'Figure':<24}{'Within':<24}{'Material':<20}{'Agrees':>8}{'Of':>6}{'Beyond scope':>14}")
    for comparison in COMPARISONS:
        for material in sorted({material for title, material, _ in counts if title == comparison.title}):
            agrees, rows, beyond = (
                counts[comparison.title, material, outcome] for outcome in ("agrees", "rows", "beyond scope")
            )
            what = f"{comparison.title:<24}{comparison.within:<24}{material:<20}"
            print(f"{what}{agrees:>8}{rows:>6}{beyond:>14}")


if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1] in ("-h", "--help"):
        sys.exit(__doc__)
    try:
        with Path(sys.argv[1]).open(encoding="utf-8-sig", newline="") as file:
            print_counts(compare(list(csv.DictReader(file))))
    except KeyError as column:
        sys.exit(f"{sys.argv[1]} has no column {column}. --help lists those that it needs.")
    except (OSError, ValueError) as problem:
        sys.exit(f"{sys.argv[1]} cannot be read: {problem}")
