"""Which springs are tried: every wire, with diameters across the room that it has, and the coils to suit."""

from enum import Enum

import numpy as np

from springcad.core.arrays import Array, Mask, Real
from springcad.design.candidates import Candidates, rounded, wind
from springcad.design.problem import Problem
from springcad.design.ranking import GUIDE_CLEARANCE
from springcad.design.wires import Wires, wires_for
from springcad.mechanics import limits, tolerances
from springcad.mechanics.response import diameter_tolerance, stress_per_newton
from springcad.mechanics.springs import sample_diameters
from springcad.model import resolve
from springcad.model.coils import handbook_solid_length
from springcad.model.materials import Material
from springcad.model.resolve import MAX_INDEX, MIN_INDEX
from springcad.model.section.response import flat_coil
from springcad.model.spring_keys import WIDTHS_OVER_MEAN
from springcad.rules.case import usual_load_tolerance

INDEX_RANGE = (3.0, 25.0)
COIL_RANGE = (2.0, 200.0)
# For when the requirements leave the rate open.
_OPEN_COILS = (3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 10.0, 12.0, 15.0, 20.0, 30.0)
_MORE_OPEN_COILS = (2.0, 2.5, 3.5, 50.0)
_MOST_DIAMETERS, _FEWEST_DIAMETERS, _COMBINATIONS = 48, 10, 160
_LEAST_RATE = 0.45  # of a shaped spring, over the constant one that would meet its loads
_ACROSS_TOLERANCE = (-0.96, -0.48, 0.0, 0.48, 0.96)
_STRONGEST = 0.7  # of the tensile strength: no method allows more


class Grid(Enum):
    """The plain grid has round numbers at the best rate. The others have any, and use the tolerances."""

    PLAIN = 1
    FINE = 2
    RARE = 3  # with the rarer wire sizes too
    WEAK = 4  # with wires that cannot carry the load, to say by how much


def candidates_for(problem: Problem, material: Material, grid: Grid) -> Candidates | None:
    wires, fine = wires_for(problem, material, grid is Grid.RARE), grid is not Grid.PLAIN
    if not len(wires.width) or not len((wires := wires[_may_do(wires, grid is Grid.WEAK)]).width):
        return None
    rates = _rates(problem, fine)
    open_coils = (0.0,) if problem.fixes_coils else _OPEN_COILS + (_MORE_OPEN_COILS if fine else ())
    choices = np.array(open_coils) if rates is None else rates
    one_diameter = problem.diameter_key or (problem.fixes_coils and rates is not None)
    count = min(max(_COMBINATIONS // len(choices), _FEWEST_DIAMETERS), _MOST_DIAMETERS)
    least, most = _room(wires)
    diameters = least[None] if one_diameter else _diameters(wires, least, most, count)
    # Every diameter of every size, with every choice of rate or coils.
    tried = (diameters >= least / limits.ROUNDING) & (diameters <= most * limits.ROUNDING)
    size, largest = np.nonzero(tried)[1].repeat(len(choices)), diameters[tried].repeat(len(choices))
    choice = np.tile(choices, tried.sum())
    if not len(size):
        return None
    if rates is not None and not problem.fixes_coils:  # most would take far too few coils, or too many
        coils = 1 / (choice * _compliance(wires[size], largest))
        sane = (coils > COIL_RANGE[0] - 0.25) & (coils < COIL_RANGE[1])
        sane &= problem.is_shaped | (
            coils * wires[size].wire.thickness < 1.1 * _greatest_solid_length(problem)
        )
        if not sane.any():
            return None
        size, largest, choice = size[sane], largest[sane], choice[sane]
    if not problem.diameter_key:  # the bounds as round outside diameters
        inward = ((least, np.ceil), (most, np.floor))
        least, most = (
            rounded(bound + wires.width, 4, problem.units, how) - wires.width for bound, how in inward
        )
    wires, least, most = wires[size], least[size], most[size]

    def neat(diameter: Array) -> Array:
        if problem.diameter_key:
            return diameter
        return np.clip(
            rounded(diameter + wires.width, 4 if fine else 3, problem.units) - wires.width, least, most
        )

    def diameter_for(coils: Array) -> Array:
        diameter = largest
        for _ in range(1 if wires.wire.is_round else 3):  # the compliance goes with its cube, or nearly
            diameter = np.clip(
                diameter * (choice * coils * _compliance(wires, diameter)) ** (-1 / 3), least, most
            )
        return neat(diameter)

    if problem.fixes_coils:
        coils = np.maximum(_fixed_coils(wires), 1e-3)
        pairs = [(neat(largest) if rates is None or problem.diameter_key else diameter_for(coils), coils)]
    elif rates is None:
        pairs = [(neat(largest), choice)]
    elif fine or not problem.is_exact:
        pairs = [(diameter := neat(largest), np.round(1 / (choice * _compliance(wires, diameter)), 2))]
    else:
        exact = 1 / (choice * _compliance(wires, largest))
        quarters = [np.maximum(how(4 * exact), 1) / 4 for how in (np.floor, np.ceil)]
        if problem.diameter_key:
            pairs = [(largest, coils) for coils in (*quarters, np.round(exact, 1))]
        else:
            pairs = [(diameter_for(coils), coils) for coils in quarters]
    largest, coils = np.concatenate(pairs, axis=1)
    kept = np.flatnonzero(problem.fixes_coils | (coils >= COIL_RANGE[0]) & (coils <= COIL_RANGE[1]))
    return wind(wires[kept % len(size)], _corners(problem, largest[kept]), coils[kept])


def _compliance(wires: Wires, largest: Array) -> Array:
    """Of the mean coil."""
    shares, diameters = sample_diameters(_corners(wires.problem, largest))
    return (shares * wires.compliance(diameters)).sum(axis=0)


def _greatest_solid_length(problem: Problem) -> float:
    lengths = [
        problem.required.max_solid_length,
        problem.free_length,
        *(load.length for load in problem.loads),
    ]
    return min(filter(None, lengths), default=np.inf)


def _rates(problem: Problem, fine: bool) -> Array | None:
    """The initial rates to try, or None if the requirements leave the rate open."""
    required = problem.required
    if problem.progression:
        return np.array([1 / problem.progression.compliances.sum()])
    if problem.rate_range is None:
        load = next((load for load in problem.loads if load.length and load.force), None)
        if load is None or load.length is None or not (required.min_free_length or required.max_free_length):
            return None
        most = (required.max_free_length or 3 * (required.min_free_length or 0)) - load.length
        least = max((required.min_free_length or 0) - load.length, most / 20)
        return load.force / np.geomspace(least, most, 9) if most > 0 else None
    least, best, most = problem.rate_range
    if (pilot := problem.pilot) and (required.rate_lengths or not required.rate):
        at_start = pilot.loads[1] / pilot.shares[1]  # ends that give make it softer than its rate
        return best * np.geomspace(
            _LEAST_RATE, 1.05 / at_start, 50 if problem.diameter_key else 20 if fine else 10
        )
    return np.interp(_ACROSS_TOLERANCE if fine else [0], [-1, 0, 1], [least, best, most])


def _fixed_coils(wires: Wires) -> Array:
    """The active coils that `[spring]` fixes. From a pitch or a solid length, they are a cylinder's."""
    fixed, thickness = wires.problem.fixed, wires.wire.thickness
    ends = handbook_solid_length(0.0, wires.end_pair, (thickness, thickness))
    if "solid_length" in fixed:
        return np.asarray((fixed["solid_length"] - ends) / thickness)
    if "pitch" in fixed:
        open_ends = sum(end.open_coils for end in wires.end_pair) * (fixed["pitch"] - thickness)
        return np.asarray((fixed["free_length"] - ends - open_ends) / fixed["pitch"])
    return np.full(len(wires.width), resolve.resolve_coils({**fixed, "material": wires.material})[0])


def _narrowing(problem: Problem) -> float:
    """The smallest mean diameter of a cone over its largest."""
    return min(problem.taper, 1 / problem.taper) if problem.taper else 1.0


def _corners(problem: Problem, largest: Array) -> Array:
    if len(problem.diameters) > 1:
        return largest + (np.array(problem.diameters) - max(problem.diameters))[:, None]
    if problem.taper:
        return np.outer(np.array([1, problem.taper]) / max(1, problem.taper), largest)
    return largest[None]


def _diameters(wires: Wires, least: Array, most: Array, count: int) -> Array:
    """Largest mean diameters (choices, sizes): evenly across the room, and those that fit a guide."""
    problem, clearances = wires.problem, np.linspace(*GUIDE_CLEARANCE, 3)[:, None]
    rows = [least * (most / least) ** np.linspace(0, 1, count)[:, None]]
    if hole := problem.required.hole_diameter:
        rows.append(hole * (1 - clearances) - wires.width)
    if rod := problem.required.rod_diameter:
        rows.append((rod * (1 + clearances) + wires.width) / _narrowing(problem))
    return np.vstack(rows)


def _room(wires: Wires) -> tuple[Array, Array]:
    """About the least and the greatest that the largest mean diameter may be. The rules judge the rest."""
    problem, width = wires.problem, wires.width
    required, narrowing = problem.required, _narrowing(problem)
    if problem.diameter_key:
        mean = max(problem.diameters) - WIDTHS_OVER_MEAN[problem.diameter_key] * width
        fixed = mean / narrowing if problem.diameter_key == "inside_diameter" else mean
        return fixed, fixed

    def tolerance(mean: Real, inside: bool) -> Real:
        return diameter_tolerance(
            required, tolerances.grade_of(wires.material, required), width, mean, inside
        )

    wall = width + 2 * (required.plating or 0.0)
    least, most = INDEX_RANGE[0] * width, INDEX_RANGE[1] * width
    if required.min_inside_diameter:
        least = np.maximum(least, required.min_inside_diameter + wall)
    if rod := required.rod_diameter:
        least = np.maximum(least, rod + wall + tolerance(rod + wall + tolerance(rod + wall, True), True))
    if required.max_outside_diameter:
        most = np.minimum(most, required.max_outside_diameter - wall)
    if hole := required.hole_diameter:
        most = np.minimum(most, hole - wall - tolerance(np.minimum(hole - wall, most), False))
    return least / narrowing, most


def _may_do(wires: Wires, however_weak: bool) -> Mask:
    """Which wires have room for a coil, and could carry the load on the smallest."""
    problem, width = wires.problem, wires.width
    required, (least, most) = problem.required, _room(wires)
    smallest = _corners(problem, least).min(axis=0)
    low, high = (MIN_INDEX, MAX_INDEX) if problem.width and problem.diameter_key else INDEX_RANGE
    fits = (
        (least <= most * limits.ROUNDING)
        & (smallest * limits.ROUNDING >= low * width)
        & (least <= high * width)
    )
    fits &= wires.wire.thickness < _greatest_solid_length(problem)
    if however_weak or required.rated_load:
        return fits
    force = max((load.force - usual_load_tolerance(load, required) for load in required.loads), default=0.0)
    coil = flat_coil(wires.wire, np.clip(smallest, low * width, high * width), wires.moduli[0])
    stress = force * stress_per_newton(coil, limits.method_of(wires.material, required))
    return fits & (stress <= max(_STRONGEST, wires.material.allowable_fraction) * wires.strength)
