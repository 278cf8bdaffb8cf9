"""The wire in its surroundings: heat, corrosion, and the treatments that it needs."""

import math
import re
from collections.abc import Iterator

import numpy as np

from springcad.core.findings import Finding, Level
from springcad.core.messages import Message, sentences
from springcad.mechanics.limits import ROOM_TEMPERATURE
from springcad.model.materials import Material
from springcad.model.requirements import Requirements
from springcad.model.spring import Spring
from springcad.rules.case import Case
from springcad.rules.rule import Comparison, Way, Wording, at_most, info, note, rule, warning

_WHOLE_DEGREE = 0.5  # limits are whole degrees, of either scale
# A rule of thumb, for want of published curves. Over the last third of the way from room temperature to a
# wire's limit, the share of the allowable stress that it holds without relaxing falls from all to 40 %.
_RELAXATION = ((2 / 3, 1.0), (1.0, 0.4))
# Finishes that may be electroplated, in the languages of makers' tables.
_PLATED = re.compile(
    r"(?<!un)plat(ed|ing)|electro|galvani|zinc|zink|cadmium|nickel|chrom(e|ium)|\btin(ned)?\b|\bzn\b|めっき|メッキ|镀",
    re.IGNORECASE,
)
_NOT_ELECTROLYTIC = re.compile(r"flake|lamell|phosphat|powder|paint|mechanical", re.IGNORECASE)


def heat(material: Material, required: Requirements) -> Comparison | None:
    if required.temperature is None:
        return None
    limit = np.nan if material.max_temperature is None else material.max_temperature + _WHOLE_DEGREE
    return at_most(required.temperature, limit)


@rule("temperature", temperature=Way.DOWN)
def temperature(case: Case) -> Iterator[Comparison]:
    yield from filter(None, [heat(case.material, case.required)])


@temperature.wording
def _(case: Case, found: Comparison) -> Wording:
    name, limit = case.material.name, case.material.max_temperature
    if limit is None:
        statement = Message("service.no-limit", material=name, temperature=found.value)
        return Wording(statement, None, {"limit": None}, Level.WARNING)
    if found.level is Level.ERROR:
        statement = Message("service.too-hot", material=name, temperature=found.value, limit=limit)
    else:
        within = Message("service.within", material=name, temperature=found.value, limit=limit)
        statement = sentences(within, Message("service.cold") if found.value < 0 else None)
    return Wording(statement, Message("service.other-material"), {"limit": limit})


@rule("relaxation", can_fail=False)
def relaxation(case: Case) -> Iterator[Comparison]:
    hot, limit = case.required.temperature, case.material.max_temperature
    if hot is not None and limit is not None and ROOM_TEMPERATURE < hot <= limit + _WHOLE_DEGREE:
        nearness = (hot - ROOM_TEMPERATURE) / (limit + _WHOLE_DEGREE - ROOM_TEMPERATURE)
        if nearness > _RELAXATION[0][0]:
            yield at_most(case.working_stress, advised=np.interp(nearness, *_RELAXATION) * case.stress_limit)


@relaxation.wording
def _(case: Case, found: Comparison) -> Wording | None:
    hot, limit = case.required.temperature, case.material.max_temperature
    statement = Message(
        "service.relaxes", temperature=hot, limit=limit, material=case.material.name, stress=found.value
    )
    advice = Message("service.less-stress", stress=found.advised)
    return None if found.level is Level.INFO else Wording(statement, advice)


@note
def modulus(spring: Spring, case: Case) -> Iterator[Finding]:
    hot, room, factor = case.required.temperature, ROOM_TEMPERATURE, case.modulus_factor
    if hot is None or math.isclose(hot, room):
        return
    if spring.material.is_polymer:
        yield warning("modulus", Message("service.polymer-modulus", temperature=hot, room=room))
        return
    statement = sentences(
        Message("service.modulus", temperature=hot, room=room, factor=factor, rate=case.cold_rate),
        *(Message("service.cold-load", load=p.load / factor, length=p.length) for p in case.load_points),
        Message("service.softening-estimate") if "softening" in spring.material.traits.unconfirmed else None,
    )
    yield info("modulus", statement, shear_modulus=case.shear_modulus, factor=factor)


def corrodes(material: Material, required: Requirements) -> bool:
    return bool(required.corrosive) and not material.traits.resists_corrosion


@note
def corrosion(spring: Spring, case: Case) -> Iterator[Finding]:
    if corrodes(spring.material, case.required):
        yield warning(
            "corrosion",
            Message("service.corrodes", material=spring.material.name),
            Message("service.stainless"),
        )


@note
def treatments(spring: Spring, case: Case) -> Iterator[Finding]:
    traits, required = spring.material.traits, case.required
    finish = required.finish or ""
    is_plated = required.plating or _PLATED.search(finish)
    if (
        traits.bake_after_plating
        and is_plated
        and ("electro" in finish.lower() or not _NOT_ELECTROLYTIC.search(finish))
    ):
        yield info("baking", Message("service.bake"))
    if traits.ageing:
        degrees, hours = traits.ageing
        yield info(
            "ageing",
            Message("service.age", temperature=degrees, hours=hours),
            temperature=degrees,
            hours=hours,
        )
