"""Checks stock springs at their rated torques: python scripts/validation/torsion_catalogue.py FILE.csv

The file is a maker's figures in mm and N mm, with the columns material, d_mm, outside_dia_mm, coils, leg_mm,
arbor_mm, deflection_deg and torque_Nmm. Only music wire is checked, and no maker's word is taken for the
stress. It exits with 1 if one of those springs does not pass.
"""

import csv
import sys
from pathlib import Path

from fea.markdown import print_row

import springcad


def check_row(row: dict[str, str]) -> bool:
    spring = springcad.TorsionSpring(
        wire_diameter=row["d_mm"],
        outside_diameter=row["outside_dia_mm"],
        body_coils=row["coils"],
        leg_length=row["leg_mm"],
        hand="right",
    )
    torque = float(row["torque_Nmm"])
    # US catalogues press each leg at half its length, but work out the torque without the legs.
    duty = {"torques": torque, "arbor_diameter": row["arbor_mm"], "load_arm": spring.leg_length / 2}
    report = springcad.check(spring, duty)
    listed_rate = torque / float(row["deflection_deg"])
    ratios = [
        figures.rate / listed_rate for figures in (springcad.analyze(spring, load_arm=0), report.figures)
    ]
    share = report.working_points[0].stress / spring.tensile_strength
    grave = dict.fromkeys(finding.code for finding in report.findings if finding.level != "info")
    print_row(
        row["d_mm"],
        row["coils"],
        *(f"{one:.2f}" for one in (*ratios, share)),
        report.verdict,
        ", ".join(grave),
    )
    return report.verdict == "passed"


if __name__ == "__main__":
    print_row(
        "Wire",
        "Coils",
        "Rate over listed",
        "With the legs",
        "Stress / Rm",
        "Verdict",
        "Findings",
        header=True,
    )
    with Path(sys.argv[1]).open(encoding="utf-8", newline="") as file:
        results = [check_row(row) for row in csv.DictReader(file) if row["material"] == "music wire"]
    print(f"{sum(results)} of {len(results)} pass")
    sys.exit(not all(results))
