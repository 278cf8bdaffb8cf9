"""What was derived or assumed to make the spring, what is not checked, and figures that look mistyped."""

from collections.abc import Iterator

from springcad.checks.findings import Finding
from springcad.checks.rule import info, warning
from springcad.compression.rules.case import Case
from springcad.compression.spring import Spring
from springcad.core.messages import Message

_OTHER_SHAPE = 0.1  # more than a search changes a ratio by rounding sizes
_CODES = {
    "mean_diameter": "derived-diameter",
    "active_coils": "derived-coils",
    "free_length": "derived-length",
    "closed_coils": "derived-closed-coils",
    "constant_rate": "assumed-constant-rate",
}


def what_was_derived(spring: Spring, case: Case) -> Iterator[Finding]:
    bottom, top = spring.end_pair
    counts = {
        "active_coils": spring.active_coils,
        "total_coils": spring.total_coils,
        "closed_coils": bottom.closed_coils,
        "top_closed_coils": top.closed_coils,
    }
    for key, source in spring.derived:
        sizes = {"diameter": spring.diameters[0], "length": spring.free_length}
        statement = Message(f"compression-derived.{key}", source=source, **sizes, **counts)
        yield info(_CODES[key], statement, **counts)


def other_shape(spring: Spring, case: Case) -> Iterator[Finding]:
    """Warns where the shape that a search was asked for is not this spring's."""
    body = spring.layout.body
    shapes = {"taper": body[-1] / body[0], "side_ratio": spring.wire.width / spring.wire.thickness}
    for key, actual in shapes.items():
        asked = getattr(case.required, key)
        if asked and abs(actual / asked - 1) > _OTHER_SHAPE:
            statement = Message("derived.other-shape", key=key, asked=asked, actual=actual)
            yield warning("other-shape", statement, actual=actual, required=asked)
