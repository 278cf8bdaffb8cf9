"""Whether some keys are a spring as they stand, or are to be completed by a design search."""

from collections.abc import Callable, Sequence

from springcad.core.keys import Given, parse_keys
from springcad.model.requirements import Requirements
from springcad.model.resolve import missing_keys
from springcad.model.spring import Spring
from springcad.model.spring_keys import SPRING_KEYS
from springcad.rules import Report


def is_complete(keys: Given, requirements: Requirements) -> bool:
    return not missing_keys(parse_keys(keys, SPRING_KEYS, Spring.TABLE))


def needs_design(keys: Given, requirements: Requirements) -> bool:
    """Without requirements there is nothing to design from, and `given_spring` names what is missing."""
    return bool(requirements.to_dict()) and not is_complete(keys, requirements)


def given_spring(keys: Given, requirements: Requirements) -> Spring:
    return Spring(**keys)


def spring_for(keys: Given, requirements: Requirements, search: Callable[..., Sequence[Report]]) -> Spring:
    """The spring that the keys give, or else the best that `search(requirements, **keys)` finds."""
    if needs_design(keys, requirements):
        return search(requirements, **keys)[0].spring
    return given_spring(keys, requirements)
