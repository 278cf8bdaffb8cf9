"""The wires and diameters that a plain search tries."""

from dataclasses import replace

import numpy as np

from springcad.checks.duty import coil_tolerance, grade_of
from springcad.core.arrays import ROUNDING, Array, Mask
from springcad.search.plain.problem import PlainProblem
from springcad.search.plain.windings import Windings, strengths_of
from springcad.search.round_numbers import rounded
from springcad.wire.keys import WIDTHS_OVER_MEAN
from springcad.wire.limits import HOT_COILING_FROM
from springcad.wire.materials import Material
from springcad.wire.resolving import MAX_INDEX, MIN_INDEX, resolve_moduli
from springcad.wire.sizes import every_size, made_sizes, standard_sizes

# Diameters for each wire. With one wire only, the diameter alone must meet the aims.
_PLAIN_COUNT = 24
_FINE_COUNT = 40
_COUNT_FOR_ONE_WIRE = 400
_DIGITS = 3


def windings_for(problem: PlainProblem, material: Material, is_fine: bool) -> Windings:
    """Returns the standard sizes, with the rare ones if `is_fine`, on the diameters that have room."""
    wires = _wires(problem, material, is_fine)
    if problem.diameter_key:
        mean = problem.fixed[problem.diameter_key] - WIDTHS_OVER_MEAN[problem.diameter_key] * wires.width
        rows = np.flatnonzero((mean >= MIN_INDEX * wires.width) & (mean <= MAX_INDEX * wires.width))
        return _on_diameters(wires[rows], mean[rows])
    least, most = problem.room(wires.wire)
    means = _round_diameters(problem, wires, least, most, is_fine)
    is_new = np.diff(means, axis=1, prepend=0.0) > 0
    has_room = (means * ROUNDING >= least[:, None]) & (means <= most[:, None] * ROUNDING)
    rows, columns = np.nonzero(is_new & has_room)
    return _on_diameters(wires[rows], means[rows, columns])


def _wires(problem: PlainProblem, material: Material, is_fine: bool) -> Windings:
    """Returns one entry for each size of wire, as yet without a diameter."""
    if problem.wire_size:
        sizes = np.array([problem.wire_size])
        is_rare = np.zeros(1, dtype=bool)
    else:
        preferred = standard_sizes(problem.series, material.base)
        sizes = np.array(every_size(problem.required.wire_series) if is_fine else preferred)
        is_rare = ~np.isin(sizes, preferred)
    wire = problem.wire_of(sizes, material)
    diameters = np.asarray(wire.equivalent_diameter)
    if "tensile_strength" in problem.fixed:
        strength = np.full(len(sizes), problem.fixed["tensile_strength"])
    else:
        strength = strengths_of(material, diameters)
    moduli = resolve_moduli(problem.fixed, material)
    wires = Windings(material, wire, np.zeros(len(sizes)), *moduli, strength, is_rare)
    return wires[_is_made(problem, material, diameters)]


def _is_made(problem: PlainProblem, material: Material, diameters: Array) -> Mask:
    sizes = made_sizes(material)
    if (problem.wire_size and problem.fixes_material) or not sizes:
        return np.ones(len(diameters), dtype=bool)
    thinnest, thickest = sizes
    is_asked_for = problem.fixes_material or problem.required.method
    if material.traits.hot_coiled and not is_asked_for:
        thinnest = max(thinnest, HOT_COILING_FROM)
    return (diameters >= thinnest) & (diameters <= thickest)


def _round_diameters(
    problem: PlainProblem, wires: Windings, least: Array, most: Array, is_fine: bool
) -> Array:
    """Returns rising mean diameters (sizes, choices): across the room, and just inside its edges."""
    count = _FINE_COUNT if is_fine else _PLAIN_COUNT
    if problem.wire_size:
        count = _COUNT_FOR_ONE_WIRE
    width = wires.width
    most = np.maximum(most, least / 2)  # where there is no room, the diameters are dropped later
    grade = grade_of(wires.material, problem.required)
    inner = least + coil_tolerance(problem.required, grade, width, 1.05 * least, inside=True)
    outer = most - coil_tolerance(problem.required, grade, width, most, inside=False)
    across = least * (most / least) ** np.linspace(0, 1, count)[:, None]
    outside = [
        rounded(across + width, _DIGITS, problem.units),
        rounded(np.array([least, inner]) + width, _DIGITS, problem.units, np.ceil),
        rounded(np.array([outer, most]) + width, _DIGITS, problem.units, np.floor),
    ]
    return np.sort(np.vstack(outside) - width, axis=0).T


def _on_diameters(wires: Windings, mean_diameters: Array) -> Windings:
    return replace(wires, mean_diameter=mean_diameters)
