"""What was derived or assumed to make the spring, what is not checked, and figures that look mistyped."""

from collections.abc import Iterator

from springcad.core.findings import Finding, Level
from springcad.core.keys import Use
from springcad.core.messages import Message
from springcad.model.materials import Family
from springcad.model.plausible import doubt_of_modulus, meant_unit
from springcad.model.spring import Spring
from springcad.rules.case import Case
from springcad.rules.rule import info, note, warning

_OTHER_METAL = 0.2  # moduli of one metal differ by less than this, also when scaled to a catalogue's rate
_OTHER_WIRE = 1.5  # no grade of a wire is so many times as strong as the usual one
_OTHER_SHAPE = 0.1  # more than a search changes a ratio by rounding sizes
_CODES = {
    "mean_diameter": "derived-diameter",
    "active_coils": "derived-coils",
    "free_length": "derived-length",
    "closed_coils": "derived-closed-coils",
    "constant_rate": "assumed-constant-rate",
}


@note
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
        statement = Message(f"derived.{key}", source=source, **sizes, **counts)
        yield info(_CODES[key], statement, **counts)


@note
def keys_that_are_not_checked(spring: Spring, case: Case) -> Iterator[Finding]:
    for use, code in ((Use.SEARCH, "derived.for-search"), (Use.ORDER, "derived.for-order")):
        keys = case.required.keys_for(use)
        if keys:
            yield Finding.of("not-checked", Level.INFO, Message(code, keys=keys), None, {"keys": keys})


@note
def other_shape(spring: Spring, case: Case) -> Iterator[Finding]:
    """Warns where the shape that a search was asked for is not this spring's."""
    body = spring.layout.body
    shapes = {"taper": body[-1] / body[0], "side_ratio": spring.wire.width / spring.wire.thickness}
    for key, actual in shapes.items():
        asked = getattr(case.required, key)
        if asked and abs(actual / asked - 1) > _OTHER_SHAPE:
            statement = Message("derived.other-shape", key=key, asked=asked, actual=actual)
            yield warning("other-shape", statement, actual=actual, required=asked)


@note
def doubtful_figures(spring: Spring, case: Case) -> Iterator[Finding]:
    doubt = _doubt_of_modulus(spring)
    if doubt:
        yield warning("doubtful-modulus", doubt, shear_modulus=spring.shear_modulus)
    doubt = _doubt_of_strength(spring)
    if doubt:
        yield warning("doubtful-strength", doubt, tensile_strength=spring.tensile_strength)


def _doubt_of_modulus(spring: Spring) -> Message | None:
    material = spring.material
    modulus = spring.shear_modulus
    is_named = "material" in spring.given
    if material.base and modulus == material.shear_modulus:
        return None
    question = doubt_of_modulus(modulus, material, is_named)
    if question:
        return Message("derived.modulus-unit", value=modulus, question=question)
    if (
        is_named
        and material.family is not Family.POLYMER
        and abs(modulus / material.shear_modulus - 1) > _OTHER_METAL
    ):
        return Message(
            "derived.modulus-differs", value=modulus, material=material.name, usual=material.shear_modulus
        )
    return None


def _doubt_of_strength(spring: Spring) -> Message | None:
    strength = spring.given.get("tensile_strength")
    # A spring with moduli of its own and no material is not of the default one.
    if not strength or ("shear_modulus" in spring.given and "material" not in spring.given):
        return None
    usual = spring.material.strength_at(spring.wire.equivalent_diameter)
    if usual is None:
        return None
    question = meant_unit(strength, usual.value)
    if question:
        return Message("derived.strength-unit", value=strength, usual=usual.value, question=question)
    if "material" in spring.given and strength > _OTHER_WIRE * usual.value:
        return Message(
            "derived.strength-differs", value=strength, material=spring.material.name, usual=usual.value
        )
    return None
