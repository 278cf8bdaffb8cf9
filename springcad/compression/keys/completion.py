"""Whether some keys are a spring as they stand, or are to be completed by a design search."""

from collections.abc import Callable, Sequence
from typing import Any

from springcad.compression.keys.requirements import Requirements
from springcad.compression.keys.resolve import between_hole_and_rod, missing_keys
from springcad.compression.spring import Derived, Spring, noting
from springcad.core.keys import Given, parse_keys
from springcad.core.plain import Json
from springcad.wire.resolving import diameter_key


def is_complete(keys: Given, requirements: Requirements) -> bool:
    return not missing_keys(_as_known(keys, requirements))


def needs_design(keys: Given, requirements: Requirements) -> bool:
    """Without requirements there is nothing to design from, and `given_spring` names what is missing."""
    return bool(requirements.to_dict()) and not is_complete(keys, requirements)


def given_spring(keys: Given, requirements: Requirements) -> Spring:
    """The spring that the keys give, without a search."""
    known = _as_known(keys, requirements)
    if missing_keys(known):
        return Spring(**keys)
    spring = Spring(**known)
    return (
        spring if diameter_key(_parsed(keys)) else noting(spring, Derived("mean_diameter", "hole_diameter"))
    )


def spring_for(keys: Given, requirements: Requirements, search: Callable[..., Sequence[Any]]) -> Spring:
    """The spring that the keys give, or else the best that `search(requirements, **keys)` finds."""
    if needs_design(keys, requirements):
        return search(requirements, **keys)[0].spring
    return given_spring(keys, requirements)


def _as_known(keys: Given, requirements: Requirements) -> Given:
    """The keys with what the requirements tell of an existing spring: its diameter, and its rate."""
    known = _parsed(keys)
    if requirements.taper:  # asks for a cone that the keys do not yet describe
        return known
    if set(missing_keys(known)) <= {"outside_diameter", *(["active_coils"] if requirements.rate else [])}:
        known |= between_hole_and_rod(known, requirements.hole_diameter, requirements.rod_diameter)
    if requirements.rate and missing_keys(known) == ["active_coils"]:
        known["rate"] = requirements.per_spring.rate  # as it was measured, at room temperature
    return known


def _parsed(keys: Given) -> Json:
    return parse_keys(keys, Spring.KEYS, Spring.TABLE)
