"""The words for a load, a rate or a stroke that must lie within a tolerance."""

from springcad.checks.findings import Level
from springcad.checks.rule import Comparison, Wording
from springcad.core.arrays import Real
from springcad.core.messages import Message, Quantity, sentences
from springcad.core.units import Dimension


def word_near(
    found: Comparison, opening: Message, actual: Real, dimension: Dimension, is_too_soft: bool
) -> Wording:
    """Returns the words for a comparison that `near` has made."""
    required = found.aim
    wanted = Quantity(required, dimension)
    tolerance = Quantity(float(found.limit or 0), dimension)
    if found.level is Level.INFO:
        verdict = Message("aims.within", required=wanted, tolerance=tolerance)
    elif found.level is Level.WARNING:
        verdict = Message("aims.near-edge", required=wanted, tolerance=tolerance)
    elif actual < required:
        verdict = Message("aims.below", required=wanted, tolerance=tolerance)
    else:
        verdict = Message("aims.above", required=wanted, tolerance=tolerance)
    if is_too_soft:
        advice = Message("aims.stiffer")
    else:
        advice = Message("aims.softer")
    figures = {"actual": actual, "required": required, "tolerance": found.limit, "limit": None}
    return Wording(sentences(opening, verdict), advice, figures)
