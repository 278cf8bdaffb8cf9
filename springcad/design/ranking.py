"""What makes one sound design better than another.

A drawback's weight is the logarithm of the extra wire that is worth spending to be rid of it: 0.7 is
twice the mass. The weights are judgement. They order designs, and never decide whether one passes.
"""

import numpy as np

from springcad.core.arrays import Array, Mask
from springcad.design.problem import SPECIAL_MATERIALS
from springcad.design.screen import Screen
from springcad.mechanics import formulas, limits
from springcad.model.requirements import Method, Ranking

_PLAY = 0.07  # of a hole or rod: the handbook's second example leaves 0.015 in of 0.203 in
_BEST_INDEX = 8.0
_MANY_COILS = 30
_MODEL_ERROR = 0.04  # of the search's formulas for cones and rectangular wire


def scores(screen: Screen) -> Array:
    """Lower is better."""
    springs, ranking = screen.springs, screen.required.rank_by or Ranking.ECONOMY
    dead_coils = screen.problem.ends.inactive_coils + screen.problem.top_ends.inactive_coils
    volume = screen.volume(springs.coils, springs.pitch) + screen.volume(dead_coils, springs.thickness)
    mass = np.log(volume * (screen.material.density or 1))
    drawbacks = _in_service(screen) + _in_fit(screen) + _in_making(screen)
    if ranking is Ranking.ECONOMY:
        special = (
            len(screen.problem.materials) > 1
            and screen.material.name in SPECIAL_MATERIALS[screen.problem.method]
        )
        index = np.log(springs.diameters.mean(axis=0) / screen.width / _BEST_INDEX)
        return mass + drawbacks + 0.3 * index**2 + 0.7 * special + 1.5 * _idle_travel(screen)
    if ranking is Ranking.MASS:
        return mass + drawbacks
    if ranking is Ranking.SOLID_LENGTH:
        return np.log(springs.solid_length) + drawbacks
    return (
        2 * np.log(np.maximum(springs.stress_at(screen.working_load), 1e-9) / screen.allowable_stress)
        + drawbacks
    )


def carries_design_load(screen: Screen) -> Mask:
    return screen.design_stress <= screen.allowable_stress * limits.ROUNDING


def _idle_travel(screen: Screen) -> Array | float:
    """How far the solid load is over 1.25 times the largest, where no solid length is given."""
    if screen.required.max_solid_length or not screen.points:
        return 0.0
    used = np.maximum(screen.springs.free_length - screen.shortest, 1e-9) / screen.springs.travel
    return np.maximum(np.log(limits.LINEAR_RANGE[1] / used), 0)


def _in_service(screen: Screen) -> Array:
    springs, required, strength = screen.springs, screen.required, screen.springs.wires.strength
    overstress = np.log(np.maximum(screen.design_stress / screen.allowable_stress, 1))
    gap = springs.coils * formulas.least_gap(
        screen.wire_diameter, springs.largest, limits.is_dynamic(required)
    )
    least_length = springs.solid_length + gap * (springs.solid_pitch > 0) + screen.en_ends * springs.thickness
    measured_at = [*screen.points, *(required.rate_lengths or ())]
    shares = [(springs.free_length - at) / springs.travel for at in measured_at]
    first, last = limits.LINEAR_RANGE
    carries = carries_design_load(screen)
    # If all are overstressed, the least so comes first; but not for giving less than its load.
    last_resort = 25 * (overstress + limits.DEFAULT_TOLERANCE * screen.tolerance_used)
    weights = (
        3.0 * ~carries
        + (10 * overstress if carries.any() else last_resort)
        + 1.5 * (screen.solid_stress > screen.allowable_stress)
        + 0.5 * (screen.solid_stress > limits.PRESET_FRACTION * strength)
        + np.where(screen.is_guided, 0.3, 5.0 if screen.problem.is_exact else 1.0) * screen.buckles
        + 1.5 * (screen.surge_ratio < limits.SURGE_RATIO)
        + 5.0 * np.isnan(screen.fatigue_usage)
        + 2.0 * springs.wires.strength_estimated
    )
    if screen.points:
        weights += (2.0 if screen.problem.method is Method.EN else 0.5) * (screen.shortest < least_length)
    if shares:
        weights += 10 * np.maximum(np.max(shares, axis=0) - last, 0)
        weights += 0.5 * (np.max(shares, axis=0) > last + 0.005) + 0.2 * (np.min(shares, axis=0) < first)
    if screen.problem.rate_range is None or not (shares or required.max_solid_length):
        # Nothing asks for travel, and the least wire would be a spring that has next to none.
        weights -= 2 * np.log(springs.travel / springs.free_length)
    return weights


def _in_fit(screen: Screen) -> Array:
    required, coating, used = screen.required, screen.problem.coating, screen.tolerance_used
    if screen.problem.is_exact:
        weights = 0.5 * used + 1.5 * (used > 0.5)
    else:
        weights = 0.6 * used + 1.0 * (np.max(screen.usages[1:], axis=0) > 1 - _MODEL_ERROR)
    if required.hole_diameter:
        weights += 1.3 * (screen.outside > (1 - _PLAY) * required.hole_diameter)
    if required.rod_diameter:
        weights += 1.3 * (screen.inside < (1 + _PLAY) * required.rod_diameter)
    if required.max_outside_diameter:
        weights += 0.25 * (
            screen.outside + coating + screen.scatter(inside=False) > required.max_outside_diameter
        )
    if required.min_inside_diameter:
        weights += 0.25 * (
            screen.inside - coating - screen.scatter(inside=True) < required.min_inside_diameter
        )
    return weights


def _in_making(screen: Screen) -> Array:
    springs = screen.springs
    lowest, highest = springs.smallest / screen.width, springs.largest / screen.width
    return (
        1.5 * ((lowest < limits.USUAL_INDEX[0]) | (highest > limits.USUAL_INDEX[1]))
        + 0.3 * (highest > limits.BEST_INDEX[1])
        + 1.0 * (screen.lead_angle > limits.STEEPEST_LEAD_ANGLE)
        + 0.7 * (springs.coils < 3)
        + 0.3 * (springs.coils > _MANY_COILS)
        + 0.06 * screen.problem.is_exact * (springs.coils % 0.25 != 0)
        + 0.3 * (screen.width > limits.HOT_COILING_FROM)
        + 1.0 * springs.wires.foreign
    )
