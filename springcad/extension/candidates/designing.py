"""Finding extension springs that meet requirements."""

from collections.abc import Mapping

from springcad.checks.duty import with_limits
from springcad.core.keys import parse_keys
from springcad.extension.candidates.problem import Problem
from springcad.extension.keys.changes import essential
from springcad.extension.keys.requirements import ExtensionRequirements
from springcad.extension.keys.spring_keys import SPRING_KEYS, ExtensionKeys
from springcad.extension.rules.report import ExtensionReport
from springcad.search.plain.designing import plain_designs


def design(
    requirements: ExtensionRequirements | Mapping[str, object], **spring_keys: object
) -> list[ExtensionReport]:
    """Returns up to five different springs that pass `check`, best first, with the given keys as they are.

    Raises `NoDesignError` if the requirements conflict.

    >>> best = design({"loads": "20 N @ 60 mm; 50 N @ 80 mm", "pin_diameter": 6})[0]
    >>> str(best.verdict), round(best.figures.rate, 1)
    ('passed', 1.5)
    """
    required, spring_keys = with_limits(ExtensionRequirements.of(requirements), spring_keys)
    fixed = essential(parse_keys(spring_keys, SPRING_KEYS, ExtensionKeys.TABLE))
    return plain_designs(Problem(required, fixed))
