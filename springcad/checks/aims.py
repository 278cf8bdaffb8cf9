"""A load, a rate or a stroke that must lie within a tolerance or keep a limit, and the words for it."""

import numpy as np

from springcad.checks.axial_duty import Point
from springcad.checks.findings import Level
from springcad.checks.loads import USUAL_TOLERANCE
from springcad.checks.rule import Comparison, Wording
from springcad.core.arrays import Real
from springcad.core.messages import Message, Quantity, sentences
from springcad.core.ranges import Side
from springcad.core.units import Dimension

LIMIT_SENTENCES = {
    (Side.LEAST, Level.INFO): "aims.keeps-least",
    (Side.LEAST, Level.WARNING): "aims.near-least",
    (Side.LEAST, Level.ERROR): "aims.under-least",
    (Side.MOST, Level.INFO): "aims.keeps-most",
    (Side.MOST, Level.WARNING): "aims.near-most",
    (Side.MOST, Level.ERROR): "aims.over-most",
}


def allowed_offset(point: Point | None, tolerance: Real) -> Real:
    """Returns how far a nominal figure may be off. Makers' wide tolerance on a small load is for scatter."""
    load = point and point.required
    if load and load.force and not load.tolerance:
        return np.minimum(tolerance, USUAL_TOLERANCE * load.force)
    return tolerance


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
