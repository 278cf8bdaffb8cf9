"""The heat treatments that the maker must give the wire."""

from collections.abc import Iterator

from springcad.checks.case import OneSpring, WorkingCase
from springcad.checks.findings import Finding
from springcad.checks.rule import info
from springcad.core.messages import Message, sentences
from springcad.wire.finishes import Coat, coats_of
from springcad.wire.materials import Material
from springcad.wire.traits import Traits


def after_coiling(spring: OneSpring, case: WorkingCase) -> Iterator[Finding]:
    return heat_treatments(spring.material)


def heat_treatments(material: Material) -> Iterator[Finding]:
    """Yield the notes that order the wire's heat treatment after coiling."""
    traits = material.traits
    if traits.hardened_after_coiling:
        yield info("hardening", Message("treatments.harden"))
    if traits.ageing:
        degrees, hours = traits.ageing
        order = Message("treatments.age", temperature=degrees, hours=hours)
        yield info("ageing", sentences(order, _doubt(traits, "ageing")), temperature=degrees, hours=hours)
    if traits.stress_relief:
        least, most, minutes = traits.stress_relief
        if least == most:
            order = Message("treatments.relieve", temperature=least, minutes=minutes)
        else:
            order = Message("treatments.relieve-between", least=least, most=most, minutes=minutes)
        statement = sentences(order, _doubt(traits, "stress_relief"))
        yield info("stress-relief", statement, min_temperature=least, max_temperature=most, minutes=minutes)


def _doubt(traits: Traits, treatment: str) -> Message | None:
    return Message("treatments.estimate") if treatment in traits.unconfirmed else None


def after_plating(spring: OneSpring, case: WorkingCase) -> Iterator[Finding]:
    coats = coats_of(case.required.finish, case.required.plating)
    if spring.material.traits.bake_after_plating and Coat.ELECTROPLATED in coats:
        yield info("baking", Message("treatments.bake"))
