"""The parts of a design's score that any kind of spring has. A weight of 0.7 is worth twice the wire."""

import numpy as np

from springcad.checks.case import WireCase
from springcad.checks.duty import Duty, Ranking
from springcad.core.arrays import Real
from springcad.search.materials import USUAL_WIRE, cost_of

_WARNING_RAMP = 0.02  # of margin: a warning counts from this far before its limit, and in full at it
_WARNING_GROWTH = 4.0  # beyond the limit it doubles with each quarter
_DEAREST_STEEL = 4.0  # over hard-drawn wire; among steels, the work costs far more than the wire
MATERIAL_WEIGHTS = {
    "special material": 1.5,
    "dear material": 1.0,
    "other wire": 0.5,
}


def nearness(margin: Real) -> Real:
    """The measure of a warning: it is 0 well within its limit, 1 at it, and more beyond."""
    short = np.fmax(_WARNING_RAMP - margin, 0)
    return np.minimum(short / _WARNING_RAMP, 1) + _WARNING_GROWTH * np.maximum(short - _WARNING_RAMP, 0)


def beyond(value: Real, limit: Real) -> Real:
    return np.log(np.maximum(value / limit, 1))


def is_by_economy(required: Duty) -> bool:
    return required.rank_by in (None, Ranking.ECONOMY)


def drawbacks_of_material(case: WireCase, is_given: bool) -> float:
    """Returns what a material adds to the score, for being hard to get, dear, or other than the usual one."""
    material = case.material
    measures = {
        "special material": material.traits.search == "special",
        "dear material": beyond(cost_of(material), _DEAREST_STEEL),
        # Wires of one price differ by less than their sizes' steps. Without this, they would take turns.
        "other wire": not is_given and material.name != USUAL_WIRE[case.method],
    }
    return float(sum(weight * measures[name] for name, weight in MATERIAL_WEIGHTS.items()))
