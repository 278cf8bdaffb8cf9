"""What was derived or assumed to make the spring."""

from collections.abc import Iterator

from springcad.checks.findings import Finding
from springcad.checks.loads import USUAL_TOLERANCE
from springcad.checks.rule import info, unchecked
from springcad.core.messages import Message
from springcad.extension.keys.resolve import held_coils
from springcad.extension.path.ends import Ends
from springcad.extension.rules.case import Case
from springcad.extension.spring import ExtensionSpring

_CODES = {
    "body_coils": "derived-coils",
    "active_coils": "derived-coils",
    "free_length": "derived-length",
    "loop_height": "derived-loop-height",
}


def what_was_derived(spring: ExtensionSpring, case: Case) -> Iterator[Finding]:
    figures = {
        "body_coils": spring.body_coils,
        "active_coils": spring.active_coils,
        "free_length": spring.free_length,
        "loop_heights": list(dict.fromkeys(filter(None, (spring.loop_height, spring.top_loop_height)))),
    }
    for key, source in spring.derived:
        yield info(_CODES[key], Message(f"extension-derived.{key}", source=source, **figures), **figures)


def assumed_tension(spring: ExtensionSpring, case: Case) -> Iterator[Finding]:
    tension = spring.initial_tension
    if tension and "initial_tension" not in spring.given:
        yield info(
            "assumed-initial-tension", Message("extension-derived.tension", tension=tension), actual=tension
        )


def other_active_coils(spring: ExtensionSpring, case: Case) -> Iterator[Finding]:
    """A rate or a count that is further from the body's coils than a tolerance explains may be a misprint."""
    own = spring.body_coils - held_coils(spring.given)
    is_held = Ends.PLAIN in case.kinds and spring.active_coils < own
    if not is_held and abs(spring.active_coils - own) > USUAL_TOLERANCE * own + 1:
        figures = {"active": spring.active_coils, "body": own}
        yield unchecked("active-coils", Message("extension-derived.other-coils", **figures), None, **figures)
