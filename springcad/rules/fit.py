"""Whether the spring fits its space, with tolerances and plating."""

from collections.abc import Iterator

from springcad.core.findings import Level
from springcad.core.messages import Message, sentences
from springcad.mechanics import tolerances
from springcad.rules.case import Case
from springcad.rules.loads import load_in_reach
from springcad.rules.rule import Comparison, Way, Wording, at_least, at_most, rule


def _plated(case: Case) -> Message | None:
    return Message("fit.plated") if case.coating else None


@rule("solid-length", max_solid_length=Way.UP)
def solid_length(case: Case) -> Iterator[Comparison]:
    if limit := case.required.max_solid_length:
        yield at_most(case.greatest_solid_length, limit)


@solid_length.wording
def _(case: Case, found: Comparison) -> Wording:
    if found.level is Level.ERROR:
        verdict = Message(
            "fit.solid-over", nominal=case.solid_length, greatest=found.value, limit=found.limit
        )
    else:
        verdict = Message(
            "fit.solid-within", nominal=case.solid_length, greatest=found.value, limit=found.limit
        )
    estimated = not (case.material.is_polymer or tolerances.has_wire_tolerance(case.springs))
    statement = sentences(verdict, _plated(case), Message("fit.estimated") if estimated else None)
    return Wording(statement, Message("fit.shorter-solid"), {"nominal": case.solid_length})


@rule("early-solid", can_fail=False)
def early_solid(case: Case) -> Iterator[Comparison]:
    if case.points:
        yield at_most(case.greatest_solid_length, advised=case.shortest)


@early_solid.wording
def _(case: Case, found: Comparison) -> Wording | None:
    if found.level is Level.INFO or any(one.level is Level.ERROR for one in load_in_reach.compare(case)):
        return None
    statement = Message("fit.early-solid", greatest=found.value, shortest=found.advised)
    return Wording(sentences(statement, _plated(case)), Message("fit.shorter-solid"))


@rule("outside-diameter", max_outside_diameter=Way.UP)
def outside_diameter(case: Case) -> Iterator[Comparison]:
    if limit := case.required.max_outside_diameter:
        yield at_most(case.outside + case.coating, limit, limit - case.outside_tolerance)


@outside_diameter.wording
def _(case: Case, found: Comparison) -> Wording:
    return _word_limit(Message("fit.outside-diameter", actual=found.value), found)


@rule("inside-diameter", min_inside_diameter=Way.DOWN)
def inside_diameter(case: Case) -> Iterator[Comparison]:
    if limit := case.required.min_inside_diameter:
        yield at_least(case.inside - case.coating, limit, limit + case.inside_tolerance)


@inside_diameter.wording
def _(case: Case, found: Comparison) -> Wording:
    return _word_limit(Message("fit.inside-diameter", actual=found.value), found)


@rule("free-length", max_free_length=Way.UP, min_free_length=Way.DOWN)
def free_length(case: Case) -> Iterator[Comparison]:
    required = case.required
    for limit, worse in ((required.min_free_length, Way.DOWN), (required.max_free_length, Way.UP)):
        if limit:
            makers = tolerances.free_length_tolerance(case.springs, case.cold_rate, case.grade)
            yield Comparison(
                case.free_length,
                worse,
                limit,
                limit - worse.value * (required.free_length_tolerance or makers),
            )


@free_length.wording
def _(case: Case, found: Comparison) -> Wording:
    return _word_limit(Message("fit.free-length", actual=found.value), found)


def _word_limit(opening: Message, found: Comparison) -> Wording:
    limit, advised = float(found.limit or 0), float(found.advised or 0)
    tolerance = abs(limit - advised)
    if found.worse is Way.UP:
        advice, verdicts = (
            Message("fit.at-most", length=advised),
            (
                Message("fit.keeps-maximum", limit=limit),
                Message("fit.tolerance-over", limit=limit, tolerance=tolerance),
                Message("fit.over", limit=limit),
            ),
        )
    else:
        advice, verdicts = (
            Message("fit.at-least", length=advised),
            (
                Message("fit.keeps-minimum", limit=limit),
                Message("fit.tolerance-under", limit=limit, tolerance=tolerance),
                Message("fit.under", limit=limit),
            ),
        )
    if found.level is Level.WARNING:
        advice = sentences(advice, Message("fit.one-sided"))
    verdict = dict(zip(Level, verdicts, strict=True))[found.level]
    return Wording(sentences(opening, verdict), advice, {"tolerance": tolerance or None})


@rule("hole", hole_diameter=Way.UP)
def hole(case: Case) -> Iterator[Comparison]:
    if limit := case.required.hole_diameter:
        yield at_most(case.widest, limit)


@hole.wording
def _(case: Case, found: Comparison) -> Wording:
    if found.level is Level.ERROR:
        verdict = Message("fit.hole-binds", widest=found.value, hole=found.limit)
    else:
        verdict = Message("fit.hole-clears", widest=found.value, hole=found.limit)
    advice = Message("fit.hole-advice", excess=found.value - (found.limit or 0))
    return Wording(sentences(verdict, *_diameter_allowances(case)), advice)


@rule("rod", rod_diameter=Way.DOWN)
def rod(case: Case) -> Iterator[Comparison]:
    if limit := case.required.rod_diameter:
        yield at_least(case.narrowest, limit)


@rod.wording
def _(case: Case, found: Comparison) -> Wording:
    if found.level is Level.ERROR:
        verdict = Message("fit.rod-binds", narrowest=found.value, rod=found.limit)
    else:
        verdict = Message("fit.rod-clears", narrowest=found.value, rod=found.limit)
    advice = Message("fit.rod-advice", excess=(found.limit or 0) - found.value)
    return Wording(sentences(verdict, *_diameter_allowances(case)), advice)


def _diameter_allowances(case: Case) -> tuple[Message | None, Message | None]:
    asked = case.required.outside_diameter_tolerance or case.required.inside_diameter_tolerance
    estimated = not (asked or tolerances.is_covered(case.springs, case.grade))
    return _plated(case), Message("fit.estimated") if estimated else None
