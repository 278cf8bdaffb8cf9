"""Compare springcad with CalculiX. docs/evidence/finite-elements.md has the methods and the results.

    python scripts/validation/check_against_fea.py [--convergence] [NAME ...]
        active coils: rate and stress
    python scripts/validation/check_against_fea.py --contact [NAME ...]
        whole springs, pressed and recorded
    python scripts/validation/check_against_fea.py --recorded [--picture FILE]
        the same from the record

All but --recorded need `ccx` on the path. Exits with 1 if a target is missed.
"""

import argparse
import shutil
import sys
from pathlib import Path

from fea import active_coils, whole_springs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help="only these, such as Flat or Barrel")
    job = parser.add_mutually_exclusive_group()
    job.add_argument("--convergence", action="store_true", help="refine the mesh of two springs")
    job.add_argument("--contact", action="store_true", help="press whole springs, and record the results")
    job.add_argument("--recorded", action="store_true", help="compare with the recorded results")
    parser.add_argument("--picture", type=Path, metavar="FILE", help="draw the curves of the whole springs")
    arguments = parser.parse_args()
    whole = arguments.contact or arguments.recorded
    if arguments.picture and not whole:
        parser.error("--picture needs --contact or --recorded")
    if not arguments.recorded and not shutil.which("ccx"):
        sys.exit("CalculiX's ccx is not on the path. On Debian: apt install calculix-ccx")
    cases = active_coils.CONVERGENCE_CASES if arguments.convergence else active_coils.CASES
    known = list(whole_springs.read_record()) if whole else [case.name for case in cases]
    if unknown := set(arguments.names) - set(known):
        parser.error(
            f"no spring is called {', '.join(unknown)}; choose from {', '.join(dict.fromkeys(known))}"
        )
    names = arguments.names or known
    cases = [case for case in cases if case.name in names]

    if arguments.contact:
        whole_springs.press_and_record(names)
    if arguments.picture:
        whole_springs.draw(names, arguments.picture)
    if arguments.convergence:
        active_coils.show_convergence(cases)
    elif not (whole_springs.compare(names) if whole else active_coils.compare(cases)):
        sys.exit("A target is missed.")


if __name__ == "__main__":
    main()
