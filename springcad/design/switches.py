"""Remedies that are no matter of degree: a treatment, another material or method, or a key left out."""

from collections.abc import Iterator, Sequence

import numpy as np

from springcad.core.keys import Given
from springcad.core.messages import Message
from springcad.core.units import chosen_units
from springcad.design.causes import Cause
from springcad.design.easing import together
from springcad.design.errors import Change
from springcad.design.grid import Grid
from springcad.design.moves import Move
from springcad.design.problem import Problem
from springcad.design.ranking import GUIDE_CLEARANCE
from springcad.design.round_numbers import rounded
from springcad.design.trials import Trials
from springcad.mechanics import limits
from springcad.model.requirements import Method, Seating

_CHOICES = ("material", "seating", "taper", "side_ratio", "sea_water", "non_magnetic", "conductive")
_OTHER_METHOD = {Method.SMI: Method.EN, Method.EN: Method.SMI}


def switches(trials: Trials, cause: Cause) -> list[Change]:
    """Each switch that is enough by itself, and then another material if there is one that would do."""
    helpful = [
        switch
        for switch in (*_switches_of(trials.problem), *_guides(trials.problem, cause))
        if trials.may_work(switch.values, Grid.RARE) and trials.design_with(switch.values)
    ]
    if "material" not in trials.problem.fixed:
        return helpful
    other = _other_material(trials, [])
    presets = any("preset" in switch.values for switch in helpful)
    if other is None and not (presets or trials.problem.required.preset):
        other = _other_material(trials, [_preset()])
    return [*helpful, other] if other else helpful


def _preset() -> Change:
    return Change({"preset": True}, Message("design.preset"))


def _method_of(problem: Problem) -> Method:
    if problem.fixes_material:
        return limits.method_of(problem.materials[0], problem.required)
    return problem.required.method or Method.SMI


def _other_method(problem: Problem) -> Change:
    other = _OTHER_METHOD[_method_of(problem)]
    return Change({"method": other}, Message("design.by-smi" if other is Method.SMI else "design.by-en"))


def _switches_of(problem: Problem) -> Iterator[Change]:
    required = problem.required
    if not required.preset:
        yield _preset()
    if limits.is_dynamic(required) and not required.shot_peened:
        yield Change({"shot_peened": True}, Message("design.peen"))
    if required.seating not in (None, Seating.FIXED_FIXED):
        yield Change({"seating": Seating.FIXED_FIXED}, Message("design.hold-square"))
    if required.wire_series:
        yield Change({"wire_series": None}, Message("design.other-sizes"))
    if not problem.fixes_material:
        yield _other_method(problem)


def _guides(problem: Problem, cause: Cause) -> Iterator[Change]:
    """A hole for the nearest spring, if that buckles for want of one."""
    required = problem.required
    if cause.nearest and "buckling" in cause.codes and not (required.hole_diameter or required.rod_diameter):
        with_clearance = cause.nearest.case.widest / (1 - GUIDE_CLEARANCE[0])
        hole = float(rounded(with_clearance, 3, chosen_units() or "mm", np.ceil))
        yield Change({"hole_diameter": hole}, Message("design.guide", hole=hole))


def _other_material(trials: Trials, also: Sequence[Change]) -> Change | None:
    """The best other material of the given one's method, or else of the other method."""
    problem = trials.problem
    own_method = _method_of(problem)
    values: Given = together(also).values
    for method in (own_method, _OTHER_METHOD[own_method]):
        # Without a method the search takes the US wires, and hot-coiled bar too.
        searched = None if method is Method.SMI else method
        spring = trials.design_with({**values, "material": None, "method": searched})
        if spring is None:
            continue
        material = spring.material
        changes = [Change({"material": material}, Message("design.material", material=material.name))]
        if problem.required.method not in (None, material.traits.method):
            changes.append(_other_method(problem))
        change = together([*changes, *also])
        if trials.design_with(change.values):
            return change
    return None


def leaving_out(trials: Trials, moves: Sequence[Move]) -> list[Change]:
    """The last resort: to leave out as few limits, choices and fixed dimensions as will do."""
    problem = trials.problem
    given = problem.fixed.keys() | problem.asked.given.keys()
    keys = [move.key for move in moves if move.is_limit or move.key in problem.fixed]
    dropped = dict.fromkeys(key for key in (*keys, *_CHOICES) if key in given)
    if not dropped or not trials.may_work(dropped):
        return []
    for key in list(dropped):
        fewer = dict.fromkeys(other for other in dropped if other != key)
        if fewer and trials.may_work(fewer):
            dropped = fewer
    if not trials.design_with(dropped):
        return []
    return [Change(dropped, Message("design.leave-out", keys=list(dropped)))]
