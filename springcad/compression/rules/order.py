"""The checks of a compression spring, in the order in which their findings are listed."""

from springcad.checks import diameters, surge
from springcad.checks.any_wire import CHECKS_OF_ANY_WIRE
from springcad.checks.rule import Check, Rule
from springcad.compression.rules import (
    derived,
    end_coils,
    fatigue,
    fit,
    loads,
    making,
    simulation,
    stability,
    strength,
)
from springcad.compression.rules.case import Case
from springcad.compression.rules.range_of_travel import early_in_travel, late_in_travel, least_gap
from springcad.compression.spring import Spring

CHECKS: tuple[Check[Spring, Case], ...] = (
    derived.what_was_derived,
    derived.other_shape,
    loads.load_in_reach,
    loads.load,
    loads.rate_in_reach,
    loads.rate,
    loads.stroke,
    loads.working_lengths,
    loads.installed_length,
    early_in_travel,
    late_in_travel,
    least_gap,
    end_coils.end_coils,
    simulation.wedging,
    simulation.nesting,
    simulation.open_ends,
    fit.solid_length,
    fit.early_solid,
    diameters.outside_diameter,
    diameters.inside_diameter,
    fit.free_length,
    fit.hole,
    fit.rod,
    strength.rated_load,
    strength.working_stress,
    strength.solid_stress,
    strength.stress_where_rate_holds,
    strength.without_presetting,
    strength.presetting,
    strength.stress_in_tolerance,
    strength.category,
    strength.bend,
    strength.method,
    fatigue.fatigue,
    fatigue.fatigue_in_tolerance,
    fatigue.end_of_data,
    fatigue.peening,
    stability.guide,
    stability.buckling,
    surge.surge,
    making.active_coils,
    making.lead_angle,
    making.grinding,
    making.asked_squareness,
    making.asked_tolerances,
    making.load_tolerances,
    making.beyond_the_grade,
    making.modulus,
    *CHECKS_OF_ANY_WIRE,
)
RULES: list[Rule[Case]] = [check for check in CHECKS if isinstance(check, Rule)]
