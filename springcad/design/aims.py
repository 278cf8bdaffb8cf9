"""Where the loads are to act, and the rate that they imply."""

from itertools import combinations

import numpy as np

from springcad.mechanics.limits import DEFAULT_TOLERANCE
from springcad.model.loads import Load
from springcad.model.requirements import Requirements
from springcad.rules.case import rate_tolerance, usual_load_tolerance


def aimed_loads(required: Requirements) -> tuple[Load, ...]:
    """Rising. Those without a place go to the ends of the working range."""
    loads = sorted(required.loads, key=lambda load: load.force)
    placed = any(load.length or load.deflection is not None for load in loads)
    lengths = required.working_lengths or ((required.installed_length,) if required.installed_length else ())
    distinct = 0 < len({load.force for load in loads}) == len(loads) <= len(lengths)
    if distinct and not (placed or required.rate or required.stroke):
        return tuple(load._replace(length=at) for load, at in zip(loads, lengths[-len(loads) :], strict=True))
    if required.installed_length and loads and not placed and (required.rate or required.stroke):
        loads[0] = loads[0]._replace(length=required.installed_length)
    return tuple(loads)


def rate_range(
    required: Requirements, loads: tuple[Load, ...], free_length: float | None
) -> tuple[float, float, float] | None:
    """The least, the best and the greatest constant rate that meets the loads; None if any will do."""
    wanted = []  # rates, each with its tolerance
    if required.rate:
        wanted.append((required.rate, rate_tolerance(required)))
    if required.stroke:
        rate = (loads[1].force - loads[0].force) / required.stroke
        wanted.append((rate, DEFAULT_TOLERANCE * rate))
    tolerances = {load: usual_load_tolerance(load, required) for load in loads}
    for load in loads:
        from_free = free_length - load.length if free_length and load.length else load.deflection
        if from_free and from_free > 0 and load.force:
            wanted.append((load.force / from_free, tolerances[load] / from_free))
    for one, other in combinations(loads, 2):
        if one.length and other.length:
            apart = abs(one.length - other.length)
            wanted.append(((other.force - one.force) / apart, (tolerances[one] + tolerances[other]) / apart))
    if not wanted:
        return None
    rates, slack = np.array(wanted).T
    trials = np.linspace(rates.min(), rates.max(), 1001 if len(rates) > 1 else 1)
    best = float(trials[(abs(trials[:, None] - rates) / slack).max(axis=1).argmin()])
    return max(float((rates - slack).max()), best / 2), best, float((rates + slack).min())
