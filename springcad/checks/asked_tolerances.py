"""How a tolerance that is asked for compares with the one that makers hold."""

from springcad.checks.findings import Finding
from springcad.checks.rule import info, warning
from springcad.core.messages import Message, Quantity, sentences
from springcad.core.rounding import AS_PRINTED


def judged_tolerance(
    asked: Message, wanted: Quantity, usual: float | None, standard: str, code: str = "tolerance"
) -> Finding:
    """Returns a warning if `wanted` is tighter than the `usual` tolerance of a standard, and else a note."""
    if not usual:
        statement = sentences(asked, Message("making.no-figure", standard=standard))
        return info(code, statement, required=wanted.value)
    makers = Quantity(usual, wanted.dimension)
    if wanted.value * AS_PRINTED < usual:
        statement = sentences(asked, Message("making.tighter", usual=makers, standard=standard))
        return warning(code, statement, Message("making.widen"), required=wanted.value, usual=usual)
    statement = sentences(asked, Message("making.no-tighter", usual=makers, standard=standard))
    return info(code, statement, required=wanted.value, usual=usual)
