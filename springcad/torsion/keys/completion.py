"""Whether some keys are a torsion spring as they stand, or are to be completed by a design search."""

from springcad.core.keys import Given, parse_keys
from springcad.torsion.keys.requirements import TorsionRequirements
from springcad.torsion.keys.resolve import missing_keys
from springcad.torsion.spring import TorsionSpring


def is_complete(keys: Given, requirements: TorsionRequirements) -> bool:
    return not missing_keys(parse_keys(keys, TorsionSpring.KEYS, TorsionSpring.TABLE))


def given_spring(keys: Given, requirements: TorsionRequirements) -> TorsionSpring:
    """Returns the spring that the keys give. If they name no hand, it has the one that suits the load."""
    spring = TorsionSpring(**keys)
    if requirements.load_direction and "hand" not in spring.given:
        return spring.replace(hand=requirements.needed_hand)
    return spring
