"""Whether some keys are a spring as they stand, or are to be completed by a design search."""

from springcad.core.keys import Given, parse_keys
from springcad.extension.keys.requirements import ExtensionRequirements
from springcad.extension.keys.resolve import missing_keys, tells_coils
from springcad.extension.spring import ExtensionSpring


def is_complete(keys: Given, requirements: ExtensionRequirements) -> bool:
    return not missing_keys(_as_known(keys, requirements))


def given_spring(keys: Given, requirements: ExtensionRequirements) -> ExtensionSpring:
    """Returns the spring that the keys give, without a search."""
    return ExtensionSpring(**_as_known(keys, requirements))


def _as_known(keys: Given, requirements: ExtensionRequirements) -> Given:
    """Returns the keys with the required rate, if that is what tells an existing spring's coils."""
    known = parse_keys(keys, ExtensionSpring.KEYS, ExtensionSpring.TABLE)
    is_described = "free_length" in known or not requirements.loads  # or else a design is wanted
    if requirements.rate and is_described and not tells_coils(known):
        known["rate"] = float(requirements.per_spring.rate or 0.0)
    return known
