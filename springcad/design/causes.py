"""Why no spring meets the requirements: what the nearest one fails on, in the words of its check."""

from contextlib import suppress

import numpy as np

from springcad.core.arrays import Array
from springcad.core.errors import SpringError
from springcad.core.findings import Level
from springcad.core.messages import Message, sentences
from springcad.design.adjust import adjusted, spring_of
from springcad.design.completion import given_spring
from springcad.design.grid import Grid, candidates_for
from springcad.design.problem import Problem
from springcad.design.screen import Screen
from springcad.mechanics import limits
from springcad.model.materials import Material
from springcad.model.resolve import as_tuple
from springcad.model.spring import Spring
from springcad.rules import check

_STRENGTH = {"stress", "fatigue"}
_THIN_AND_THICK = (0.5, 6.0)  # mm
# A spring that fits and gives its loads says more than one that is a little nearer and does neither.
_MISFIT = 100.0


def representative_materials(problem: Problem) -> tuple[Material, ...]:
    """Of the materials that bear the heat, the strongest in thin and in thick wire stand for all."""

    def allowable(material: Material, size: float) -> float:
        strength, method = material.strength_at(size), limits.method_of(material, problem.required)
        known = strength and strength.basis != "outside-range"
        return (
            float(limits.allowable_stress(material, method, size, strength.value))
            if strength and known
            else 0.0
        )

    usable = problem.usable_materials
    strongest = (max(usable, key=lambda material: allowable(material, size)) for size in _THIN_AND_THICK)
    return tuple(dict.fromkeys(strongest)) if len(usable) > 1 else usable


def nearest_failure(problem: Problem) -> tuple[Spring | None, Message]:
    """The nearest spring if stronger wire might save it, and the cause."""
    required = problem.required
    if problem.is_complete:
        report = check(given_spring(problem.fixed, required), required)
        errors = [finding for finding in report.findings if finding.level is Level.ERROR]
        weak = any(finding.code in _STRENGTH for finding in errors)
        return report.spring if weak else None, sentences(
            Message("design.all-fixed"), *(e.statement for e in errors)
        )
    if problem.contradiction:
        return None, problem.contradiction
    if not problem.usable_materials:
        if "material" in problem.fixed:
            return None, Message("design.too-hot", material=problem.materials[0].name)
        return None, Message("design.no-material")
    grids = (candidates_for(problem, material, Grid.WEAK) for material in representative_materials(problem))
    ranked = [(_distances(screen := Screen.of(grid)), screen, grid) for grid in grids if grid]
    if ranked:
        distances, screen, grid = min(ranked, key=lambda one: one[0].min())
        row = int(distances.argmin())
        codes = {
            rule.code for rule, miss in screen.misses.items() if np.broadcast_to(miss, len(distances))[row]
        }
        with suppress(SpringError):
            spring = spring_of(grid, row)
            report = check(spring if problem.is_exact else adjusted(problem, spring), required)
            found = [one for one in report.findings if one.level is not Level.INFO]
            found = [one for one in found if one.level is Level.ERROR or one.code in codes]
            spring, codes = report.spring, {one.code for one in found}
            if found:
                opening = Message(
                    "design.nearest",
                    wire=spring.wire.thickness,
                    material=spring.material.name,
                    outside=as_tuple(spring.outside_diameter),
                    coils=spring.active_coils,
                )
                return spring if codes & _STRENGTH else None, sentences(
                    opening, *(f.statement for f in found)
                )
    return None, Message("design.no-room-for-coils")


def _distances(screen: Screen) -> Array:
    weighed = (miss * (1.0 if rule.code in _STRENGTH else _MISFIT) for rule, miss in screen.misses.items())
    return sum(weighed, np.zeros(len(screen.wires.width)))
