"""Builds random torsion springs, free and wound: python scripts/validation/torsion_builds.py [COUNT [SEED]]

Every hundredth also gets the slow checks for self-intersection. It exits with 1 on any fault.
An angle at which a radial-in leg has no room in the bore is rightly refused, and counted apart.
"""

import sys
import traceback
from pathlib import Path

import numpy as np

import springcad

sys.path.insert(0, str(Path(__file__).parents[2] / "tests"))

from support.random_torsion import check_models, random_angle, random_spring

STRICT_EVERY = 100


def main(count: int = 1000, seed: int = 0) -> int:
    rng = np.random.default_rng(seed)
    faults = 0
    refusals = 0
    for number in range(count):
        spring = random_spring(rng)
        wound = random_angle(rng, spring)
        for angle in (0.0, wound):
            try:
                check_models(spring, angle, is_strict=bool(angle) and number % STRICT_EVERY == 0)
            except (AssertionError, springcad.SpringError) as error:
                if getattr(error, "key", None) == "angle" and "radial-in" in (spring.legs, spring.top_legs):
                    refusals += 1
                    continue
                faults += 1
                print(f"{number}: {spring!r} at {angle}\n{traceback.format_exc(limit=-1)}", flush=True)
    print(f"{count} springs, {2 * count} states, {refusals} refused, {faults} faults")
    return faults


if __name__ == "__main__":
    sys.exit(bool(main(*map(int, sys.argv[1:]))))
