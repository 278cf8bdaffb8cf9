"""The diameters that each wire has room for. These bounds only save work: the rules judge."""

import numpy as np

from springcad.checks.duty import coil_tolerance, grade_of, method_of
from springcad.compression.candidates.problem import Problem
from springcad.compression.candidates.ranking import GUIDE_CLEARANCE
from springcad.compression.candidates.wires import Wires
from springcad.compression.mechanics.response import stress_per_newton
from springcad.core.arrays import ROUNDING, Array, Mask, Real
from springcad.wire.coil.response import flat_coil
from springcad.wire.keys import WIDTHS_OVER_MEAN
from springcad.wire.resolving import MAX_INDEX, MIN_INDEX

INDEX_RANGE = (3.0, 25.0)
_STRONGEST = 0.7  # of the tensile strength: no method allows more
_WIDEST_TOLERANCE = 0.25  # of a load that stresses a wire fully: no makers' tolerance is wider


def room(wires: Wires) -> tuple[Array, Array]:
    """About the least and the greatest that the largest mean diameter may be."""
    problem = wires.problem
    required = problem.required
    width = wires.width
    if problem.diameter_key:
        mean = max(problem.diameters) - WIDTHS_OVER_MEAN[problem.diameter_key] * width
        if problem.diameter_key == "inside_diameter":
            mean = mean / _narrowing(problem)
        return mean, mean

    def tolerance(mean: Real, inside: bool) -> Real:
        return coil_tolerance(required, grade_of(wires.material, required), width, mean, inside)

    wall = width + 2 * (required.plating or 0.0)
    least = INDEX_RANGE[0] * width
    most = INDEX_RANGE[1] * width
    if required.min_inside_diameter:
        least = np.maximum(least, required.min_inside_diameter + wall)
    if required.rod_diameter:
        tight = required.rod_diameter + wall
        clear = tight + tolerance(tight, inside=True)
        least = np.maximum(least, tight + tolerance(clear, inside=True))
    if required.max_outside_diameter:
        most = np.minimum(most, required.max_outside_diameter - wall)
    if required.hole_diameter:
        tight = required.hole_diameter - wall
        most = np.minimum(most, tight - tolerance(np.minimum(tight, most), inside=False))
    return least / _narrowing(problem), most


def diameters_across(wires: Wires, least: Array, most: Array, count: int) -> Array:
    """Largest mean diameters (choices, sizes): evenly across the room, and those that fit a guide."""
    required = wires.problem.required
    clearances = np.linspace(*GUIDE_CLEARANCE, 3)[:, None]
    rows = [least * (most / least) ** np.linspace(0, 1, count)[:, None]]
    if required.hole_diameter:
        rows.append(required.hole_diameter * (1 - clearances) - wires.width)
    if required.rod_diameter:
        rows.append((required.rod_diameter * (1 + clearances) + wires.width) / _narrowing(wires.problem))
    return np.vstack(rows)


def corners_of(problem: Problem, largest: Array) -> Array:
    """The mean diameters (corners, springs) from bottom to top, of springs with these largest ones."""
    if len(problem.diameters) > 1:
        return largest + (np.array(problem.diameters) - max(problem.diameters))[:, None]
    if problem.taper:
        return np.outer(np.array([1, problem.taper]) / max(1, problem.taper), largest)
    return largest[None]


def greatest_solid_length(problem: Problem) -> float:
    lengths = [problem.required.max_solid_length, problem.free_length]
    lengths += [load.length for load in problem.loads]
    return min(filter(None, lengths), default=np.inf)


def has_room(wires: Wires) -> Mask:
    """Which wires can be coiled within the space."""
    least, most = room(wires)
    smallest = corners_of(wires.problem, least).min(axis=0)
    lowest, highest = _index_range(wires.problem)
    fits = least <= most * ROUNDING
    fits &= smallest * ROUNDING >= lowest * wires.width
    fits &= least <= highest * wires.width
    return fits & (wires.wire.thickness < greatest_solid_length(wires.problem))


def may_carry_load(wires: Wires) -> Mask:
    """Which wires could carry the largest load, less its tolerance, on their smallest coil."""
    required = wires.problem.required
    if required.rated_load:
        return np.ones(len(wires.width), dtype=bool)
    forces = [load.force - (load.tolerance or _WIDEST_TOLERANCE * load.force) for load in required.loads]
    lowest, highest = _index_range(wires.problem)
    smallest = corners_of(wires.problem, room(wires)[0]).min(axis=0)
    coil = flat_coil(
        wires.wire, np.clip(smallest, lowest * wires.width, highest * wires.width), wires.moduli[0]
    )
    stress = max(forces, default=0.0) * stress_per_newton(coil, method_of(wires.material, required))
    return stress <= max(_STRONGEST, wires.material.allowable_fraction) * wires.strength


def _index_range(problem: Problem) -> tuple[float, float]:
    if problem.width and problem.diameter_key:
        return MIN_INDEX, MAX_INDEX
    return INDEX_RANGE


def _narrowing(problem: Problem) -> float:
    """The smallest mean diameter of a cone over its largest."""
    return min(problem.taper, 1 / problem.taper) if problem.taper else 1.0
