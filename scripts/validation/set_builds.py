"""Builds random pairs of springs: python scripts/validation/set_builds.py [COUNT]

Each pair is nested or stacked, and built free, half pressed and solid. Both parts must be valid, and the
mesh must be watertight and reach from the floor to the set's length. It exits with 1 on any fault.
"""

import random
import sys
import traceback
import warnings
from pathlib import Path

import springcad

sys.path.insert(0, str(Path(__file__).parents[2] / "tests"))

from support.random_springs import random_spring

MOST_COILS = 12
LENGTH_ERROR = 0.011  # of the length: an unground spring may need 1 % more than its solid length


def random_pair(seed: int) -> springcad.SpringSet:
    """Returns two springs of any shape, wire and ends, of which neither is solid before the other bears."""
    rng = random.Random(seed)
    first = random_spring(seed, most_coils=MOST_COILS)
    while True:
        second = random_spring(rng.randrange(10**9), most_coils=MOST_COILS)
        step = rng.choice([0.0, first.wire.thickness])
        top = second.free_length + step
        if top > first.solid_length and first.free_length > second.solid_length + step:
            members = [first.to_dict(), second.to_dict() | {"seat_height": step}]
            return springcad.SpringSet(rng.choice(["nested", "series"]), members)


def check_models(pair: springcad.SpringSet, length: float) -> None:
    parts = springcad.to_solid(pair, length=length).Solids()
    assert [part.isValid() for part in parts] == [True, True]
    mesh = springcad.to_mesh(pair, length=length)
    assert mesh.is_watertight
    bottom, top = mesh.bounds[:, 2]
    assert max(abs(bottom), abs(top - length)) < LENGTH_ERROR * length, (bottom, top, length)


def main(count: int = 200) -> int:
    warnings.simplefilter("ignore", springcad.SpringWarning)
    faults = 0
    for seed in range(count):
        pair = random_pair(seed)
        figures = springcad.analyze(pair)
        half_pressed = (figures.free_length + figures.solid_length) / 2
        for length in (figures.free_length, half_pressed, figures.solid_length):
            try:
                check_models(pair, length)
            except (AssertionError, springcad.SpringError):
                faults += 1
                print(f"{seed}: {pair!r} at {length}\n{traceback.format_exc(limit=-1)}", flush=True)
    print(f"{count} pairs, {3 * count} states, {faults} faults")
    return faults


if __name__ == "__main__":
    sys.exit(bool(main(*map(int, sys.argv[1:]))))
