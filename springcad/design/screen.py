"""Which candidates would pass `check`, and how good each is."""

from functools import cached_property
from typing import Any

import numpy as np

from springcad.core.arrays import Array, Mask
from springcad.design.candidates import Candidates
from springcad.mechanics import formulas, limits, stability, tolerances
from springcad.mechanics.fatigue import fatigue_limit
from springcad.model.requirements import Method, Seating

SOLID_OVER_WORKING = 1.25
_STEEPEST_LEAD_ANGLE = 25.0


class Screen:
    """The figures that the checks compare. Each of `usages` is over 1 where a requirement is not met."""

    def __init__(self, candidates: Candidates) -> None:
        self.springs = springs = candidates
        self.problem, self.required = candidates.problem, candidates.problem.required
        self.material, self.width = candidates.section.material, candidates.wires.width
        self.outside, self.inside = springs.largest + self.width, springs.smallest - self.width
        self.wire_diameter = self.width * springs.section.unit.equivalent_diameter
        self.lead_angle = np.degrees(np.arctan(springs.pitch / (np.pi * springs.smallest)))
        self.load_lengths = []
        for load in self.required.loads:
            at = load.length if load.deflection is None else springs.free_length - load.deflection
            self.load_lengths.append(springs.length_at(load.force) if at is None else at + 0 * self.width)
        self.points = [
            *self.load_lengths,
            *(at + 0 * self.width for at in self.required.working_lengths or ()),
        ]
        self.shortest = np.min(self.points, axis=0) if self.points else springs.solid_length
        self.working_load = springs.load_at(self.shortest)
        self.solid_stress = springs.stress_at(np.inf)

    @cached_property
    def usages(self) -> list[Array]:
        return [*self._lengths(), *self._diameters(), *self._duty()]

    @cached_property
    def passes(self) -> Mask:
        worst = np.max([self.tolerance_used, *self.usages], axis=0)
        return worst <= limits.ROUNDING

    @cached_property
    def tolerance_used(self) -> Array:
        """The greatest share of its tolerance that a load, the rate or the stroke takes."""
        springs, required = self.springs, self.required
        used = [np.zeros(len(self.width))]
        for load, at in zip(required.loads, self.load_lengths, strict=True):
            if load.length or load.deflection is not None:
                used.append(abs(springs.load_at(at) - load.force) / self.problem.tolerance_of(load))
            else:
                used.append(np.where(load.force > springs.solid_load, np.inf, 0))
        if required.rate:
            rate = springs.rate
            if required.rate_lengths:
                longer, shorter = required.rate_lengths
                rate = (springs.load_at(shorter) - springs.load_at(longer)) / (longer - shorter)
            used.append(abs(rate - required.rate) / limits.allowed_rate_error(required))
        if required.stroke:
            first, second = (springs.length_at(load.force) for load in required.loads)
            used.append(abs(abs(first - second) / required.stroke - 1) / limits.DEFAULT_TOLERANCE)
        return np.max(used, axis=0)

    @cached_property
    def allowable_stress(self) -> Array:
        """Presetting raises it only if the spring can be pressed solid to do so."""
        method, strength = self.problem.method, self.springs.wires.strength
        as_coiled = strength * (limits.allowable_fraction(self.material, method) or np.nan)
        if not (self.required.preset and limits.can_preset(self.material, method)):
            return as_coiled
        preset = limits.PRESET_FRACTION * strength
        return np.where(self.solid_stress <= preset, np.maximum(preset, as_coiled), as_coiled)

    @cached_property
    def design_stress(self) -> Array:
        """At the load by which the handbook sizes the wire: that at the solid length given, or 1.25 times
        the largest. EN 13906-1 takes the spring's own solid load."""
        springs, limit = self.springs, self.required.max_solid_length
        if self.problem.method is Method.EN:
            return self.solid_stress
        load = SOLID_OVER_WORKING * self.working_load
        if limit:
            counts = limit < (self.shortest if self.points else springs.free_length)
            measured_at = (self.required.rate_lengths or (limit, limit))[1]
            load = np.where(counts, springs.load_at(min(limit, measured_at)), load)
        return springs.stress_at(load)

    @cached_property
    def buckles(self) -> Mask:
        springs, section = self.springs, self.springs.section
        seating = self.required.seating or Seating.FIXED_FIXED
        ratios = stability.rigidity_ratios(section.unit, section.moduli_ratio)
        critical = formulas.buckling_deflection(
            springs.free_length, springs.smallest, seating.coefficient, *ratios
        )
        return springs.free_length - critical > self.shortest

    @cached_property
    def is_guided(self) -> Mask:
        hole, rod = self.required.hole_diameter or np.inf, self.required.rod_diameter or -np.inf
        play = np.minimum(hole - self.outside, self.inside - rod)
        return (play <= limits.GUIDING_CLEARANCE * self.springs.largest) & (not self.problem.is_shaped)

    @cached_property
    def surge_ratio(self) -> Array:
        """The surge frequency over the working one; infinite where either is unknown."""
        if not self.required.frequency or not self.material.density:
            return np.full(len(self.width), np.inf)
        mass = self.material.density * 1e-9 * self.volume(self.springs.coils, pitch=0)
        free_end = self.required.seating is Seating.FIXED_FREE
        return formulas.surge_frequency(self.springs.rate, mass) / (1 + free_end) / self.required.frequency

    @cached_property
    def fatigue_usage(self) -> Array:
        """The inverse of the safety factor: 0 in static duty, NaN without data."""
        springs, required = self.springs, self.required
        if not limits.is_dynamic(required) or not self.points:
            return np.zeros(len(self.width))
        limit = fatigue_limit(self.material, self.wire_diameter, springs.wires.strength, required)
        if limit is None:
            return np.full(len(self.width), np.nan)
        longest = np.max(self.points, axis=0) if len(self.points) > 1 else springs.free_length
        cycle = required.working_lengths or (longest, self.shortest)
        return limit.usage(*(springs.fatigue_stresses(springs.load_at(at)) for at in cycle)).max(axis=0)

    def volume(self, coils: Any, pitch: Any) -> Array:
        turn = np.hypot(np.pi * self.springs.diameters.mean(axis=0), pitch)
        return self.springs.section.unit.area * self.width**2 * turn * coils

    def scatter(self, inside: bool) -> Any:
        """The tolerance on the inside or the outside diameter."""
        mean = self.springs.smallest if inside else self.springs.largest
        asked = tolerances.asked_diameter_tolerance(self.required, inside)
        return asked or tolerances.diameter_tolerance(self.width, mean, tolerances.grade_of(self.required))

    @property
    def en_ends(self) -> float:
        return limits.en_end_allowance(self.problem.ends, self.problem.top_ends)

    def _lengths(self) -> list[Array]:
        springs, problem, required = self.springs, self.problem, self.required
        solid, free = springs.solid_length, springs.free_length
        usages = [1.001 * solid / free, self.lead_angle / _STEEPEST_LEAD_ANGLE]
        for load, at in zip(required.loads, self.load_lengths, strict=True):
            usages += [solid / np.maximum(at, 1e-12), np.where(load.force > 0, at >= free, False) * 2.0]
        for longer, shorter in filter(None, (required.working_lengths, required.rate_lengths)):
            usages += [solid / shorter, np.where(longer > free * limits.ROUNDING, 2.0, 0)]
        least, most = required.min_free_length or 0, required.max_free_length or np.inf
        usages.append(np.where((free * limits.ROUNDING < least) | (free > most * limits.ROUNDING), 2.0, 0))
        thickness, is_round = springs.thickness, springs.section.unit.is_round
        oversize = tolerances.wire_tolerance(self.material, thickness) + problem.coating
        greatest = solid + springs.coils * limits.stack_growth(
            springs.solid_pitch, thickness, oversize, is_round
        )
        greatest += (problem.ends.solid_wires + problem.top_ends.solid_wires) * oversize
        if problem.method is Method.EN:
            greatest += self.en_ends * (thickness + oversize)
        if required.max_solid_length:
            usages.append(greatest / required.max_solid_length)
        # A spring that some wire would make solid too soon is no design, though `check` only warns of it.
        usages.append(greatest / np.maximum(self.shortest if self.points else free, 1e-12))
        return usages

    def _diameters(self) -> list[Array]:
        springs, required, usages = self.springs, self.required, []
        outside, inside = self.outside + self.problem.coating, self.inside - self.problem.coating
        if required.max_outside_diameter:
            usages.append(outside / required.max_outside_diameter)
        if required.min_inside_diameter:
            usages.append(required.min_inside_diameter / np.maximum(inside, 1e-12))
        if required.rod_diameter:
            usages.append(required.rod_diameter / np.maximum(inside - self.scatter(inside=True), 1e-12))
        if required.hole_diameter:
            if self.problem.method is Method.EN and springs.section.unit.is_round:
                pitch = springs.pitch + 2 * self.en_ends * self.width / springs.coils
                growth = np.maximum(formulas.en_diameter_growth(springs.largest, self.width, pitch), 0)
            else:
                growth = formulas.diameter_growth(springs.largest, springs.pitch, springs.solid_pitch)
            usages.append((outside + self.scatter(inside=False) + growth) / required.hole_diameter)
        return usages

    def _duty(self) -> list[Array]:
        # Wire without fatigue data is taken only if the user chose its material.
        fatigue = np.nan_to_num(self.fatigue_usage, nan=0.0 if "material" in self.problem.fixed else 2.0)
        # With a rate alone there is no working load, and the solid length stands in for one.
        stress = self.springs.stress_at(self.working_load) if self.points else self.design_stress
        usages = [stress / self.allowable_stress, 1.001 / self.surge_ratio, fatigue]
        if self.required.seating and self.points and self.problem.is_exact:
            usages.append(np.where(self.buckles & ~self.is_guided, 2.0, 0))
        return usages
