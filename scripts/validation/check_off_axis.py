"""Compare the side force and the stress of shifted and tilted springs with CalculiX.

    python scripts/validation/check_off_axis.py [NAME ...]     solve, record and compare; needs `ccx`
    python scripts/validation/check_off_axis.py --recorded     compare with the record

The record also lists the springs. To add one, give it `keys`, `length`, `shift` and `tilt` there.
docs/evidence/off-axis.md has the method and the results.
"""

import argparse
import json
from pathlib import Path

from fea import off_axis
from fea.markdown import print_row

import springcad

RECORD = Path(__file__).parents[2] / "tests" / "data" / "off_axis.json"
ORIGIN = "CalculiX 2.20, by scripts/validation/check_off_axis.py. In mm, degrees, N and MPa."
TARGET = 15.0  # %


def write_record(springs: dict[str, dict]) -> None:
    entries = ",\n".join(f' "{name}": {json.dumps(case)}' for name, case in springs.items())
    RECORD.write_text(f'{{"origin": "{ORIGIN}", "springs": {{\n{entries}\n}}}}\n')


def compared(ours: float, theirs: float) -> list[str]:
    """Returns the cells of CalculiX's figure and of springcad's error, which is bold past the target."""
    error = 100 * (ours / theirs - 1)
    mark = "**" if abs(error) > TARGET else ""
    return [f"{theirs:.3g}", f"{mark}{error:+.0f} %{mark}"]


def print_case(name: str, case: dict) -> None:
    spring = springcad.Spring(**case["keys"])
    required = {"installed_length": case["length"], "lateral_shift": case["shift"], "seat_tilt": case["tilt"]}
    (point,) = springcad.check(spring, {**required, "method": "smi"}).working_points
    wire = spring.wire
    sizes = [spring.mean_diameter, spring.active_coils, spring.free_length]
    print_row(
        name,
        f"{wire.width:g}" if wire.is_round else f"{wire.width:g} × {wire.thickness:g}",
        *(f"{figure:g}" for figure in (*sizes, case["length"], case["shift"], case["tilt"])),
        *compared(point.lateral_load, case["lateral_load"]),
        *compared(point.stress, case["stress"]),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help="only these")
    parser.add_argument("--recorded", action="store_true", help="do not run CalculiX")
    arguments = parser.parse_args()
    springs = json.loads(RECORD.read_text())["springs"]
    inputs = ["Spring", "Wire", "D", "Coils", "Free", "Length", "Shift", "Tilt"]
    print_row(*inputs, "Side force", "Error", "Stress", "Error", header=True)
    for name in arguments.names or springs:
        case = springs[name]
        if not arguments.recorded:
            spring = springcad.Spring(**case["keys"])
            solved = off_axis.solve(spring, case["length"], case["shift"], case["tilt"])
            case |= {figure: float(f"{value:.5g}") for figure, value in solved._asdict().items()}
            write_record(springs)
        print_case(name, case)


if __name__ == "__main__":
    main()
