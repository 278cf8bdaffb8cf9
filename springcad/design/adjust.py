"""From a candidate to a spring, whose coils and length are adjusted on the full model where that differs."""

from contextlib import suppress
from typing import Any

import numpy as np

from springcad.core.arrays import Array
from springcad.core.errors import SpringError
from springcad.design.candidates import Candidates, rounded
from springcad.design.problem import Problem
from springcad.mechanics import limits
from springcad.mechanics.figures import Figures
from springcad.model.spring import Spring
from springcad.model.spring_keys import override

_STEPS = 4
_NUDGE = 1e-3
_CLOSE_ENOUGH = 0.03  # of a tolerance


def spring_of(candidates: Candidates, row: int) -> Spring:
    problem, width = candidates.problem, float(candidates.wires.width[row])
    chosen: dict[str, Any] = {"material": candidates.section.material, "ends": problem.ends}
    if problem.side_ratio is None:
        chosen["wire_diameter"] = _tidy(width)
    else:
        chosen |= {"wire_width": _tidy(width), "wire_thickness": _tidy(candidates.thickness[row])}
    chosen["free_length"] = _tidy(candidates.free_length[row])
    if not problem.coils:
        chosen["active_coils"] = _tidy(candidates.coils[row])
    keys = chosen | dict(problem.fixed)
    if problem.taper or not problem.diameter_key:
        outside = candidates.corners[:, row] + width
        if problem.taper and problem.diameter_key in (None, "outside_diameter"):
            outside[outside.argmin()] = rounded(outside.min(), 4, problem.units, np.ceil)
        keys = override(keys, {"outside_diameter": [_tidy(diameter) for diameter in outside]})
    spring = Spring(**keys)
    return spring if problem.is_exact else _adjusted(problem, spring)


def _tidy(number: Any) -> float:
    return float(f"{number:.12g}")


def _adjusted(problem: Problem, spring: Spring) -> Spring:
    """Broyden's method on the coils and the free length, as far as they are free."""
    names = [
        name
        for name, fixed in (("active_coils", problem.coils), ("free_length", problem.free_length))
        if not fixed
    ]
    least, most = problem.required.min_free_length or 0.0, problem.required.max_free_length or np.inf

    def with_values(logarithms: Array) -> Spring:
        values = dict(zip(names, np.exp(logarithms), strict=True))
        if "active_coils" in values:
            values["active_coils"] = round(values["active_coils"], 2)
        if "free_length" in values:
            values["free_length"] = _tidy(
                np.clip(rounded(values["free_length"], 4, problem.units), least, most)
            )
        return spring.replace(**values)

    best, misses = spring, _misses(problem, spring)
    if not names or not misses.size or abs(misses).max() < _CLOSE_ENOUGH:
        return spring
    with suppress(SpringError):  # a step may leave no travel; the best spring so far then stands
        nudged = [spring.replace(**{name: getattr(spring, name) * (1 + _NUDGE)}) for name in names]
        slopes = np.array([(_misses(problem, other) - misses) / _NUDGE for other in nudged]).T
        at, least_miss = np.log([getattr(spring, name) for name in names]), abs(misses).max()
        for _ in range(_STEPS):
            step = -np.clip(np.linalg.lstsq(slopes, misses, rcond=1e-4)[0], -0.2, 0.2)
            if abs(step).max() < _NUDGE / 10:
                break
            at += step
            trial = with_values(at)
            expected, misses = misses + slopes @ step, _misses(problem, trial)
            slopes += np.outer(misses - expected, step) / (step @ step)
            if abs(misses).max() < least_miss:
                best, least_miss = trial, abs(misses).max()
            if least_miss < _CLOSE_ENOUGH:
                break
    return best


def _misses(problem: Problem, spring: Spring) -> Array:
    """By how much of its tolerance each aim is missed."""
    required, figures = problem.required, Figures(spring, problem.required)
    curve, misses = figures.curve, []
    for load in problem.loads:
        if (at := load.length_on(spring.free_length)) is not None:
            misses.append((curve.load_at(at) - load.force) / problem.tolerance_of(load))
    if required.rate:
        rate = figures.rate
        if required.rate_lengths:
            longer, shorter = required.rate_lengths
            rate = (curve.load_at(shorter) - curve.load_at(longer)) / (longer - shorter)
        misses.append((rate - required.rate) / limits.allowed_rate_error(required))
    if required.stroke:
        first, second = (curve.length_at(load.force) for load in problem.loads)
        misses.append(((first - second) / required.stroke - 1) / limits.DEFAULT_TOLERANCE)
    lengths = (
        required.min_free_length,
        required.max_free_length,
        required.working_lengths,
        required.rate_lengths,
    )
    if problem.loads and not (
        problem.free_length or any(lengths) or any(load.length for load in problem.loads)
    ):
        deflection = spring.free_length - curve.length_at(problem.loads[-1].force)
        share = deflection / (spring.free_length - figures.solid_length)
        misses.append((share / limits.LINEAR_RANGE[1] - 1) / limits.DEFAULT_TOLERANCE)
    return np.array(misses)
