"""Whether some keys are a spring as they stand, or are to be completed by a design search."""

from springcad.core.keys import Given, parse_keys
from springcad.extension.keys.requirements import ExtensionRequirements
from springcad.extension.keys.resolve import COIL_SOURCES, missing_keys, stated_heights
from springcad.extension.spring import ExtensionSpring


def is_complete(keys: Given, requirements: ExtensionRequirements) -> bool:
    return not missing_keys(_as_known(keys, requirements))


def given_spring(keys: Given, requirements: ExtensionRequirements) -> ExtensionSpring:
    """Returns the spring that the keys give, without a search."""
    return ExtensionSpring(**_as_known(keys, requirements))


def tells_coils(keys: Given) -> bool:
    """Returns whether the keys leave no choice of coils: they count them, or state all the other lengths."""
    if any(name in keys for name in COIL_SOURCES):
        return True
    return "free_length" in keys and None not in stated_heights(keys)


def _as_known(keys: Given, requirements: ExtensionRequirements) -> Given:
    """Returns the keys with the required rate, if that is what tells an existing spring's coils."""
    known = parse_keys(keys, ExtensionSpring.KEYS, ExtensionSpring.TABLE)
    if (requirements.rate and "free_length" in known and not tells_coils(known)) or (
        requirements.rate and missing_keys(known) == ["body_coils"] and not requirements.loads
    ):
        known["rate"] = requirements.per_spring.rate
    return known
