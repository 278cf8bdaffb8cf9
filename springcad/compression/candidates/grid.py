"""Which springs are tried: every wire, with diameters across the room that it has, and the coils to suit."""

from enum import Enum
from typing import NamedTuple

import numpy as np

from springcad.compression.candidates.candidates import Candidates, wind
from springcad.compression.candidates.problem import Problem
from springcad.compression.candidates.room import (
    corners_of,
    diameters_across,
    greatest_solid_length,
    has_room,
    may_carry_load,
    room,
)
from springcad.compression.candidates.wires import Wires, wires_for
from springcad.compression.keys import resolve
from springcad.compression.mechanics.springs import sample_diameters
from springcad.compression.path.coils import handbook_solid_length
from springcad.core.arrays import ROUNDING, Array, Mask
from springcad.search.round_numbers import rounded
from springcad.wire.materials import Material

COIL_RANGE = (2.0, 200.0)
# For when the requirements leave the rate open.
_OPEN_COILS = (3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 10.0, 12.0, 15.0, 20.0, 30.0)
_MORE_OPEN_COILS = (2.0, 2.5, 3.5, 50.0)
_COMBINATIONS = 160  # of a diameter with a rate or a coil count, for each wire
_MOST_DIAMETERS = 48
_FEWEST_DIAMETERS = 10
_LEAST_RATE = 0.45  # of a shaped spring, over the constant one that would meet its loads
_ACROSS_TOLERANCE = (-0.96, -0.48, 0.0, 0.48, 0.96)
_WIDE_RATES = np.geomspace(0.6, 1 / 0.6, 17)  # over the best one


class Grid(Enum):
    PLAIN = 1  # round numbers at the best rate
    FINE = 2  # any numbers, with rates across the loads' leeway
    RARE = 3  # the same, with the rarer wire sizes too
    WIDE = 4  # rates and free lengths out to the edge of each spring's own tolerances
    WEAK = 5  # as FINE, with wires that cannot carry the load, to say by how much


class _Rows(NamedTuple):
    """Springs without their coils yet. `choice` is a rate, or a coil count where the rate is open."""

    wires: Wires
    largest: Array  # mean diameter
    least: Array  # that it may be
    most: Array
    choice: Array

    def where(self, kept: Mask) -> "_Rows":
        return _Rows(
            self.wires[kept], self.largest[kept], self.least[kept], self.most[kept], self.choice[kept]
        )


class _Coiling(NamedTuple):
    largest: Array
    coils: Array


def candidates_for(problem: Problem, material: Material, grid: Grid) -> Candidates | None:
    wires = wires_for(problem, material, rare_sizes=grid in (Grid.RARE, Grid.WIDE))
    if not len(wires.width):
        return None
    if grid is Grid.WEAK:
        wires = wires[has_room(wires)]
    else:
        wires = wires[has_room(wires) & may_carry_load(wires)]
    if not len(wires.width):
        return None
    rates = _rates(problem, grid)
    rows = _rows(wires, rates, grid)
    if rates is not None and not problem.fixes_coils and len(rows.choice):
        rows = rows.where(_has_sane_coils(rows))
    if not len(rows.choice):
        return None
    largest, coils = np.concatenate(_coilings(rows, rates is not None, grid), axis=1)
    kept = np.flatnonzero(problem.fixes_coils | (coils >= COIL_RANGE[0]) & (coils <= COIL_RANGE[1]))
    wires = rows.wires[kept % len(rows.choice)]
    return wind(wires, corners_of(problem, largest[kept]), coils[kept], to_the_edge=grid is Grid.WIDE)


def _rows(wires: Wires, rates: Array | None, grid: Grid) -> _Rows:
    """Every diameter of every size, with every choice of rate or coils."""
    problem = wires.problem
    choices = _open_coils(problem, grid) if rates is None else rates
    least, most = room(wires)
    if problem.diameter_key or (problem.fixes_coils and rates is not None):
        diameters = least[None]
    else:
        count = min(max(_COMBINATIONS // len(choices), _FEWEST_DIAMETERS), _MOST_DIAMETERS)
        diameters = diameters_across(wires, least, most, count)
    tried = (diameters >= least / ROUNDING) & (diameters <= most * ROUNDING)
    size = np.nonzero(tried)[1].repeat(len(choices))
    if not problem.diameter_key:  # the bounds as round outside diameters
        least = rounded(least + wires.width, 4, problem.units, np.ceil) - wires.width
        most = rounded(most + wires.width, 4, problem.units, np.floor) - wires.width
    largest = diameters[tried].repeat(len(choices))
    return _Rows(wires[size], largest, least[size], most[size], np.tile(choices, tried.sum()))


def _open_coils(problem: Problem, grid: Grid) -> Array:
    if problem.fixes_coils:
        return np.zeros(1)
    if grid is Grid.PLAIN:
        return np.array(_OPEN_COILS)
    return np.array(_OPEN_COILS + _MORE_OPEN_COILS)


def _has_sane_coils(rows: _Rows) -> Mask:
    """Most rows would take far too few coils for their rate, or too many."""
    problem = rows.wires.problem
    coils = _coils_for_rate(rows, rows.largest)
    is_sane = (coils > COIL_RANGE[0] - 0.25) & (coils < COIL_RANGE[1])
    if problem.is_shaped:  # its coils may nest
        return is_sane
    return is_sane & (coils * rows.wires.wire.thickness < 1.1 * greatest_solid_length(problem))


def _coilings(rows: _Rows, has_rate: bool, grid: Grid) -> list[_Coiling]:
    """One or more ways to give each row its diameter and its coils."""
    problem = rows.wires.problem
    largest = neat(rows, rows.largest, grid)
    if problem.fixes_coils:
        coils = np.maximum(_fixed_coils(rows.wires), 1e-3)
        if has_rate and not problem.diameter_key:
            largest = neat(rows, _diameter_for_rate(rows, coils), grid)
        return [_Coiling(largest, coils)]
    if not has_rate:
        return [_Coiling(largest, rows.choice)]
    if grid is not Grid.PLAIN or not problem.is_exact:
        return [_Coiling(largest, np.round(_coils_for_rate(rows, largest), 2))]
    exact = _coils_for_rate(rows, rows.largest)
    quarters = [np.maximum(to_whole(4 * exact), 1) / 4 for to_whole in (np.floor, np.ceil)]
    if problem.diameter_key:
        return [_Coiling(largest, coils) for coils in (*quarters, np.round(exact, 1))]
    return [_Coiling(neat(rows, _diameter_for_rate(rows, coils), grid), coils) for coils in quarters]


def neat(rows: _Rows, mean: Array, grid: Grid) -> Array:
    """The nearest mean diameters whose outside ones are round numbers."""
    problem = rows.wires.problem
    if problem.diameter_key:
        return mean
    digits = 3 if grid is Grid.PLAIN else 4
    outside = rounded(mean + rows.wires.width, digits, problem.units)
    return np.clip(outside - rows.wires.width, rows.least, rows.most)


def _coils_for_rate(rows: _Rows, largest: Array) -> Array:
    shares, diameters = sample_diameters(corners_of(rows.wires.problem, largest))
    mean_compliance = (shares * rows.wires.compliance(diameters)).sum(axis=0)
    return 1 / (rows.choice * mean_compliance)


def _diameter_for_rate(rows: _Rows, coils: Array) -> Array:
    """A coil's compliance goes with the cube of its diameter: exactly for round wire, and else nearly."""
    diameter = rows.largest
    for _ in range(1 if rows.wires.wire.is_round else 3):
        diameter = diameter * (_coils_for_rate(rows, diameter) / coils) ** (1 / 3)
        diameter = np.clip(diameter, rows.least, rows.most)
    return diameter


def _rates(problem: Problem, grid: Grid) -> Array | None:
    """The initial rates to try, or None if the requirements leave the rate open."""
    if problem.progression:
        return np.array([1 / problem.progression.compliances.sum()])
    wanted = problem.rate_range
    if wanted is None:
        return _rates_for_free_lengths(problem)
    if problem.pilot and (problem.required.rate_lengths or not problem.required.rate):
        at_start = problem.pilot.loads[1] / problem.pilot.shares[1]  # ends that give make it softer
        return wanted.best * np.geomspace(_LEAST_RATE, 1.05 / at_start, _count_of_cone_rates(problem, grid))
    if grid is Grid.PLAIN:
        return np.array([wanted.best])
    across_leeway = np.interp(_ACROSS_TOLERANCE, [-1, 0, 1], wanted)
    if grid is Grid.WIDE:
        return np.concatenate([across_leeway, wanted.best * _WIDE_RATES])
    return across_leeway


def _count_of_cone_rates(problem: Problem, grid: Grid) -> int:
    if problem.diameter_key:
        return 50
    return 10 if grid is Grid.PLAIN else 20


def _rates_for_free_lengths(problem: Problem) -> Array | None:
    """The rates at which one load puts the free length within its limits. It is None without both."""
    shortest = problem.required.min_free_length or 0.0
    longest = problem.required.max_free_length or 3 * shortest
    load = next((load for load in problem.loads if load.length and load.force), None)
    if load is None or load.length is None or longest <= load.length:
        return None
    most = longest - load.length
    least = max(shortest - load.length, most / 20)
    return load.force / np.geomspace(least, most, 17)


def _fixed_coils(wires: Wires) -> Array:
    """The active coils that `[spring]` fixes. From a pitch or a solid length, they are a cylinder's."""
    fixed = wires.problem.fixed
    thickness = wires.wire.thickness
    ends = handbook_solid_length(0.0, wires.end_pair, (thickness, thickness))
    if "solid_length" in fixed:
        return np.asarray((fixed["solid_length"] - ends) / thickness)
    if "pitch" in fixed:
        open_ends = sum(end.open_coils for end in wires.end_pair) * (fixed["pitch"] - thickness)
        return np.asarray((fixed["free_length"] - ends - open_ends) / fixed["pitch"])
    return np.full(len(wires.width), resolve.resolve_coils({**fixed, "material": wires.material})[0])
