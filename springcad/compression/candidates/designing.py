"""Finding springs that meet requirements."""

from collections.abc import Mapping

from springcad.checks.duty import with_limits
from springcad.compression.candidates.problem import Problem
from springcad.compression.candidates.remedies import explain_conflict
from springcad.compression.candidates.search import find_designs
from springcad.compression.keys.changes import essential
from springcad.compression.keys.requirements import Requirements, as_requirements
from springcad.compression.keys.spring_keys import SPRING_KEYS, SpringKeys
from springcad.compression.rules.report import Report
from springcad.core.declared import takes_keys_of
from springcad.core.keys import parse_keys


@takes_keys_of(SpringKeys)
def design(requirements: Requirements | Mapping[str, object], **spring_keys: object) -> list[Report]:
    """Up to five different springs that pass `check`, best first. The keys of `Spring` are kept as given.

    Raises `NoDesignError` if the requirements conflict.

    >>> wanted = {"loads": "50 +- 5 lb @ 1.278 in", "max_solid_length": "1.060 in"}
    >>> best = design(wanted, material="A229", outside_diameter="0.925 in", free_length="1.713 in")[0]
    >>> round(best.spring.wire_diameter / 25.4, 4), best.spring.active_coils
    (0.125, 6.0)
    """
    required, spring_keys = with_limits(as_requirements(requirements), spring_keys)
    fixed = essential(parse_keys(spring_keys, SPRING_KEYS, SpringKeys.TABLE))
    problem = Problem(required, fixed)
    reports = find_designs(problem)
    if not reports:
        raise explain_conflict(problem)
    return reports
