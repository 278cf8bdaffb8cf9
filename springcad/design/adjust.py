"""From a candidate to a spring, whose coils and length are adjusted on the full model where that differs."""

from contextlib import suppress
from functools import partial
from typing import SupportsFloat

import numpy as np

from springcad.core.arrays import Array
from springcad.core.errors import SpringError
from springcad.core.plain import Json
from springcad.design.candidates import Candidates, rounded
from springcad.design.grid import COIL_RANGE
from springcad.design.problem import Problem
from springcad.mechanics import limits
from springcad.mechanics.load_curve import LoadCurve, load_curve
from springcad.mechanics.response import Curve
from springcad.model import resolve
from springcad.model.changes import override
from springcad.model.spring import Spring
from springcad.model.spring_keys import PitchZone
from springcad.rules.case import Case, rate_tolerance
from springcad.rules.loads import required_rate, stroke_between_loads

_STEPS = 5  # and as many more for pitch zones
_NUDGE = 1e-3
_LARGEST_STEP = 0.35  # in the logarithm of a dimension
_CLOSE_ENOUGH = 0.05  # of a tolerance


def spring_of(candidates: Candidates, row: int) -> Spring:
    problem, springs, width = candidates.wires.problem, candidates.springs, candidates.wires.width[row]
    chosen: Json = {"material": springs.material, "ends": resolve.end_types(problem.fixed)[0]}
    if problem.side_ratio is None:
        chosen["wire_diameter"] = _tidy(width)
    else:
        chosen |= {"wire_width": _tidy(width), "wire_thickness": _tidy(width / problem.side_ratio)}
    chosen["free_length"] = _tidy(springs.free_length[row])
    if not problem.fixes_coils:
        chosen["active_coils"] = _tidy(springs.active_coils[row])
    if springs.pitch_zones:
        chosen["pitch_zones"] = _zones(
            problem, springs.coils.turns[:-1, row], springs.coils.free_pitch[:-1, row]
        )
    keys = chosen | dict(problem.fixed)
    if problem.taper or not problem.diameter_key:
        outside = np.array([diameter[row] for diameter in springs.diameters]) + width
        if problem.taper and problem.diameter_key in (None, "outside_diameter"):
            outside[outside.argmin()] = rounded(outside.min(), 4, problem.units, np.ceil)
        keys = override(keys, {"outside_diameter": [_tidy(diameter) for diameter in outside]})
    return Spring(**keys)


def _tidy(number: SupportsFloat) -> float:
    return float(f"{float(number):.12g}")


def _zones(problem: Problem, coils: Array, pitches: Array) -> list[PitchZone]:
    """These, and one that takes up the rest."""
    neat = zip(coils.round(2), rounded(pitches, 4, problem.units), strict=True)
    return [*(PitchZone(_tidy(count), _tidy(pitch)) for count, pitch in neat), PitchZone()]


def adjusted(problem: Problem, spring: Spring) -> Spring:
    """Broyden's method on the coils, the free length and the pitch zones, as far as they are free.

    The misses are those of the true curve. The first slopes come from the handbook's, which costs far less.
    """
    names = [
        n
        for n, fixed in (("active_coils", problem.fixes_coils), ("free_length", problem.free_length))
        if not fixed
    ]
    least, most = problem.required.min_free_length or 0.0, problem.required.max_free_length or np.inf
    zones = np.array(spring.pitch_zones[:-1], dtype=float).reshape(-1, 2)
    closed = np.array([0.0, spring.coils.solid_pitch[0]])  # a zone is adjusted by its gap

    def with_values(logarithms: Array, neat: bool = True) -> Spring:
        values: Json = dict(zip(names, np.exp(logarithms).tolist(), strict=False))
        if neat and "active_coils" in values:
            values["active_coils"] = round(float(np.clip(values["active_coils"], *COIL_RANGE)), 2)
        if neat and "free_length" in values:
            values["free_length"] = _tidy(
                np.clip(rounded(values["free_length"], 4, problem.units), least, most)
            )
        if len(zones):
            runs = np.exp(logarithms[len(names) :]).reshape(-1, 2) + closed
            values["pitch_zones"] = _zones(problem, *runs.T) if neat else [*runs.tolist(), PitchZone()]
        return spring.replace(**values)

    misses_of = partial(_misses, problem, spring.free_length - spring.coils.solid_length)
    at = np.log([*(getattr(spring, name) for name in names), *(zones - closed).ravel()])
    best, misses = spring, misses_of(spring)
    if not at.size or not misses.size or (least_miss := abs(misses).max()) < _CLOSE_ENOUGH:
        return spring
    with suppress(SpringError):  # a step may leave no travel; the best spring so far then stands
        here = misses_of(spring, LoadCurve)
        nudged = [
            misses_of(with_values(at + step, neat=False), LoadCurve) for step in _NUDGE * np.eye(len(at))
        ]
        slopes = (np.array(nudged) - here).T / _NUDGE
        for _ in range(2 * _STEPS if len(zones) else _STEPS):
            step = -np.linalg.lstsq(slopes, misses, rcond=1e-3)[0]
            if abs(step).max() < _NUDGE / 10:
                break
            step *= min(_LARGEST_STEP / abs(step).max(), 1)
            at += step
            trial = with_values(at)
            expected, misses = misses + slopes @ step, misses_of(trial)
            slopes += np.outer(misses - expected, step) / (step @ step)
            if abs(misses).max() < least_miss:
                best, least_miss = trial, abs(misses).max()
            if least_miss < _CLOSE_ENOUGH:
                break
    return best


def _misses(problem: Problem, travel: float, spring: Spring, curve: Curve = load_curve) -> Array:
    """By how much of its tolerance each aim is missed, and to which side.

    Where nothing sets the free length, the aim is to keep the `travel`.
    """
    required, misses = problem.required, []
    case = Case(spring, required, curve)
    for load in problem.loads:
        if (at := load.length_on(spring.free_length)) is not None:
            misses.append((case.curve.load_at(at) - load.force) / case.tolerance_on(load))
    if required.rate:
        misses.append((required_rate(case) - required.rate) / rate_tolerance(required))
    if required.stroke:
        misses.append((stroke_between_loads(case) / required.stroke - 1) / limits.DEFAULT_TOLERANCE)
    lengths = (
        required.min_free_length,
        required.max_free_length,
        required.working_lengths,
        required.rate_lengths,
    )
    if problem.loads and not (
        problem.free_length or any(lengths) or any(load.length for load in problem.loads)
    ):
        misses.append((case.travel / travel - 1) / limits.DEFAULT_TOLERANCE)
    return np.array(misses)
