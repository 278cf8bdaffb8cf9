"""Which springs are tried: every wire, with diameters across the room that it has, and the coils to suit."""

from typing import Any

import numpy as np

from springcad.core.arrays import Array
from springcad.design.candidates import Candidates, along, rounded
from springcad.design.problem import Problem
from springcad.design.wires import Section, Wires, section_of, wires_for
from springcad.mechanics import limits, tolerances
from springcad.model.materials import Material
from springcad.model.resolve import MAX_INDEX, MIN_INDEX
from springcad.model.spring_keys import DIAMETER_KEYS

INDEX_RANGE = (3.0, 25.0)
COIL_RANGE = (2.0, 200.0)
_OPEN_COILS = (3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 10.0, 12.0, 15.0)  # when the requirements leave the rate open
_MORE_OPEN_COILS = (2.0, 2.5, 3.5, 20.0, 30.0, 50.0)
_MOST_DIAMETERS, _FEWEST_DIAMETERS, _COMBINATIONS = 48, 12, 200
_SOFTEST_START = 0.25  # a shaped spring's initial rate over the constant one that would meet its loads


def candidates_for(problem: Problem, material: Material, fine: bool, rare_sizes: bool) -> Candidates:
    """The plain grid has round numbers at the best rate. The fine one has any, and uses the tolerances."""
    section = section_of(problem, material)
    wires = wires_for(problem, section, rare_sizes)
    wires = wires[_may_do(problem, section, wires)]
    rates = _rates(problem, fine)
    choices = rates if rates is not None else np.array(_OPEN_COILS + fine * _MORE_OPEN_COILS)
    if rates is None and problem.coils:
        choices = np.array([problem.coils])
    one_diameter = problem.diameter_key or (problem.coils and rates is not None)
    count = 1 if one_diameter else min(max(_COMBINATIONS // len(choices), _FEWEST_DIAMETERS), _MOST_DIAMETERS)
    size, share, choice = (
        axis.ravel() for axis in np.meshgrid(np.arange(len(wires.width)), np.linspace(0, 1, count), choices)
    )
    least, most = (bound[size] for bound in _room(problem, wires.width))
    wires, largest = wires[size], least * (most / least) ** share

    def compliance(diameter: Array) -> Array:
        return section.compliance(wires.width, along(_corners(problem, wires.width, diameter))).mean(axis=0)

    def neat(diameter: Array) -> Array:
        if problem.diameter_key:
            return diameter
        digits, width = 4 if fine else 3, wires.width
        inward = (
            rounded(bound + width, 4, problem.units, how)
            for bound, how in ((least, np.ceil), (most, np.floor))
        )
        return np.clip(rounded(diameter + width, digits, problem.units), *inward) - width

    def diameter_for(coils: Array) -> Array:
        diameter = largest
        for _ in range(1 if section.unit.is_round else 3):
            diameter = diameter * (choice * coils * compliance(diameter)) ** (-1 / 3)
        return neat(diameter)

    if rates is None:
        pairs = [(neat(largest), choice)]
    elif problem.coils:
        coils = np.full(len(largest), problem.coils)
        pairs = [(largest if problem.diameter_key else diameter_for(coils), coils)]
    else:
        exact = 1 / (choice * compliance(neat(largest)))
        if fine or not problem.is_exact:
            pairs = [(neat(largest), np.round(exact, 2))]
        else:
            counts = [np.maximum(how(4 * exact), 1) / 4 for how in (np.floor, np.ceil)]
            if problem.diameter_key:
                pairs = [(largest, coils) for coils in (*counts, np.round(exact, 1))]
            else:
                pairs = [(diameter_for(coils), coils) for coils in counts]
    largest, coils = np.concatenate(pairs, axis=1)
    kept = np.flatnonzero(bool(problem.coils) | (coils >= COIL_RANGE[0]) & (coils <= COIL_RANGE[1]))
    wires = wires[kept % max(len(size), 1)]
    return Candidates(problem, section, wires, _corners(problem, wires.width, largest[kept]), coils[kept])


def _rates(problem: Problem, fine: bool) -> Array | None:
    """The initial rates to try, or None if the requirements leave the rate open."""
    required = problem.required
    if problem.rate_range is None:
        load = next((load for load in problem.loads if load.length and load.force), None)
        if load is None or load.length is None or not (required.min_free_length or required.max_free_length):
            return None
        most = (required.max_free_length or 3 * (required.min_free_length or 0)) - load.length
        least = max((required.min_free_length or 0) - load.length, most / 20)
        return load.force / np.geomspace(least, most, 9) if most > 0 else None
    least, best, most = problem.rate_range
    if problem.is_shaped and (required.rate_lengths or not required.rate):
        return best * np.geomspace(_SOFTEST_START, 1, 25 if fine else 16)
    return np.interp([-0.96, -0.48, 0, 0.48, 0.96] if fine else [0], [-1, 0, 1], [least, best, most])


def _narrowing(problem: Problem) -> float:
    """The smallest mean diameter of a cone over its largest."""
    return min(problem.taper, 1 / problem.taper) if problem.taper else 1.0


def _corners(problem: Problem, width: Array, largest: Array) -> Array:
    if len(problem.diameters) > 1:
        return largest + (np.array(problem.diameters) - max(problem.diameters))[:, None]
    if problem.taper:
        return np.outer(np.array([1, problem.taper]) / max(1, problem.taper), largest)
    return largest[None]


def _room(problem: Problem, width: Array) -> tuple[Array, Array]:
    """The least and the greatest that the largest mean diameter may be, for each wire."""
    required, narrowing = problem.required, _narrowing(problem)
    if problem.diameter_key:
        mean = max(problem.diameters) + (DIAMETER_KEYS.index(problem.diameter_key) - 1) * width
        fixed = mean / narrowing if problem.diameter_key == "inside_diameter" else mean
        return fixed, fixed

    def scatter(mean: Any, inside: bool) -> Any:
        asked = tolerances.asked_diameter_tolerance(required, inside)
        return asked or tolerances.diameter_tolerance(width, mean, tolerances.grade_of(required))

    wall = width + problem.coating
    least, most = INDEX_RANGE[0] * width, INDEX_RANGE[1] * width
    if required.min_inside_diameter:
        least = np.maximum(least, required.min_inside_diameter + wall)
    if rod := required.rod_diameter:
        least = np.maximum(least, rod + wall + scatter(rod + wall + scatter(rod + wall, True), True))
    if required.max_outside_diameter:
        most = np.minimum(most, required.max_outside_diameter - wall)
    if hole := required.hole_diameter:
        most = np.minimum(most, hole - wall - scatter(np.minimum(hole - wall, most), False))
    return least / narrowing, most


def _may_do(problem: Problem, section: Section, wires: Wires) -> Any:
    """Which wires have room for a coil, and could carry the load on the smallest."""
    required, width = problem.required, wires.width
    least, most = _room(problem, width)
    smallest = _corners(problem, width, least).min(axis=0)
    low, high = (MIN_INDEX, MAX_INDEX) if problem.width and problem.diameter_key else INDEX_RANGE
    fits = (
        (least <= most * limits.ROUNDING)
        & (smallest * limits.ROUNDING >= low * width)
        & (least <= high * width)
    )
    force = max((load.force - problem.tolerance_of(load) for load in required.loads), default=0.0)
    fraction = max(limits.PRESET_FRACTION, section.material.allowable_fraction)
    strong = force * section.stress(width, np.maximum(smallest, low * width)) <= fraction * wires.strength
    lengths = [required.max_solid_length, problem.free_length, *(load.length for load in problem.loads)]
    short = width * section.unit.thickness < min(filter(None, lengths), default=np.inf)
    radius, side = problem.fixed.get("corner_radius", 0.0), width * section.unit.size
    roundable = not radius or (radius <= 0.45 * side) & (radius >= 0.01 * side)
    return fits & strong & short & roundable
