"""What a design search is given: the requirements, what `[spring]` fixes, and what follows from the two."""

from copy import copy
from functools import cached_property

import numpy as np

from springcad.checks.duty import method_of
from springcad.compression.candidates.aims import aimed_loads, rate_range
from springcad.compression.candidates.pilot import Pilot, middling_pilot
from springcad.compression.candidates.progression import Progression, fit_progression, stiffens
from springcad.compression.keys import resolve
from springcad.compression.keys.completion import is_complete
from springcad.compression.keys.requirements import REQUIREMENT_KEYS, Requirements
from springcad.compression.keys.spring_keys import COIL_KEYS, SPRING_KEYS
from springcad.core.arrays import ROUNDING
from springcad.core.errors import SpringError
from springcad.core.keys import Given
from springcad.core.messages import Message
from springcad.core.units import LBF, Units
from springcad.search.materials import bearing_the_heat, strongest_of, suitable_materials
from springcad.search.series import likely_series, width_between_diameters
from springcad.wire.keys import FIGURE_KEYS
from springcad.wire.limits import allowable_fraction
from springcad.wire.materials import Material
from springcad.wire.resolving import (
    as_tuple,
    diameter_key,
    material_of,
    resolve_diameters,
    resolve_moduli,
    resolve_wire,
)
from springcad.wire.standards import WireSeries


class Problem:
    """`asked` are the requirements as they were given, and `required` is one spring's share of them."""

    def __init__(self, asked: Requirements, fixed: Given) -> None:
        self.asked = asked
        self.required = required = asked.per_spring
        self.fixed = fixed
        self.avoids_doubtful_ends = True
        self.free_length: float | None = fixed.get("free_length")
        self.diameter_key = diameter_key(fixed)
        self.diameters = as_tuple(fixed[self.diameter_key]) if self.diameter_key else ()
        self.taper = required.taper if required.taper != 1 and len(self.diameters) < 2 else None
        self.is_shaped = bool(self.taper) or len(self.diameters) > 1
        self.bends = self.is_shaped and not fixed.get("constant_rate")  # whether the shape bends the curve
        self.fixes_coils = any(key in fixed for key in (*COIL_KEYS, "pitch", "solid_length"))
        self.fixes_material = any(key in fixed for key in ("material", *FIGURE_KEYS))
        self.is_complete = self._is_complete()
        self.side_ratio, self.width = self._wire()
        self.loads = aimed_loads(required)
        self.rate_range = rate_range(required, self.loads, self.free_length)
        self.materials = (material_of(fixed),) if self.fixes_material else suitable_materials(required)
        self.series = required.wire_series or self._likely_series()
        self.units: Units = "in" if self.series is WireSeries.US else "mm"  # in which dimensions are round
        if not self.is_complete:
            self._require_a_task()
            self._require_data()

    def changed(self, changes: Given) -> "Problem":
        """The problem with other values for some keys of either table."""
        asked = self.asked.replace(**{key: changes[key] for key in changes if key in REQUIREMENT_KEYS})
        fixed = {**self.fixed, **{key: changes[key] for key in changes if key in SPRING_KEYS}}
        return Problem(asked, {key: value for key, value in fixed.items() if value is not None})

    def with_any_ends(self) -> "Problem":
        """The same problem, for which a spring is no worse if its ends leave it unproven."""
        resigned = copy(self)
        resigned.avoids_doubtful_ends = False
        return resigned

    def with_pilot(self, pilot: Pilot) -> "Problem":
        """The same problem, whose grids follow another simulated spring."""
        piloted = copy(self)
        piloted.pilot = pilot
        return piloted

    @cached_property
    def pilot(self) -> Pilot | None:
        if not self.bends:
            return None
        shape = (1.0, self.taper) if self.taper else self.diameters
        return middling_pilot(shape, resolve.end_types(self.fixed))

    @cached_property
    def progression(self) -> Progression | None:
        """The curve through three or more loads that are not on a line, for a cylinder with pitch zones."""
        if self.is_shaped or "pitch" in self.fixed:
            return None
        return fit_progression(self.required, self.loads, self.free_length)

    @property
    def is_exact(self) -> bool:
        """Whether a grid's figures are those of `check`."""
        is_reshaped = self.is_shaped or "end_diameter" in self.fixed or "top_end_diameter" in self.fixed
        is_printed = material_of(self.fixed).is_polymer
        return self.side_ratio is None and not (is_reshaped or is_printed or self.progression)

    @property
    def length_conflict(self) -> Message | None:
        """Why no spring of any size or material can have the lengths that are asked, where that is plain."""
        required = self.required
        longest = min(self.free_length or np.inf, required.max_free_length or np.inf)
        for load in required.loads:
            if load.force and (load.length or load.deflection or 0) >= longest:
                return Message("design.load-outside")
        shortest = required.min_free_length or 0.0
        free = self.free_length
        if free and not shortest / ROUNDING <= free <= longest * ROUNDING:
            return Message("design.free-length-outside")
        return None

    @property
    def curve_conflict(self) -> Message | None:
        """Why the loads lie on no curve that a spring has. Only a wide tolerance can then give a design."""
        if not (self.rate_range and self.rate_range.is_empty) or self.bends or self.progression:
            return None
        if set(self.loads) != set(self.required.loads):  # the search has placed them, and they need not stay
            return None
        if len(self.loads) < 3:
            return Message("design.no-constant-rate")
        if stiffens(self.loads, self.free_length):
            return Message("design.too-progressive")
        return Message("design.no-curve")

    @cached_property
    def usable_materials(self) -> tuple[Material, ...]:
        """The materials that are worth a search."""
        if self.length_conflict:
            return ()
        return bearing_the_heat(self.materials, self.required)

    @cached_property
    def strongest_materials(self) -> tuple[Material, ...]:
        return strongest_of(self.usable_materials, self.required)

    def _is_complete(self) -> bool:
        """A rate tells an existing spring's coils at room temperature. A new one must have it at work."""
        if self.taper or not is_complete(self.fixed, self.asked):
            return False
        return self.required.temperature is None or not resolve.missing_keys(self.fixed)

    def _wire(self) -> tuple[float | None, float | None]:
        """The side ratio of rectangular wire, and the wire's radial size if that is fixed."""
        fixed = self.fixed
        ratio = self.required.side_ratio
        if "wire_diameter" in fixed or {"wire_width", "wire_thickness"} <= fixed.keys():
            return self._fixed_wire()
        for key in ("wire_width", "wire_thickness", "corner_radius", "keystone"):
            if fixed.get(key) and not ratio:
                raise SpringError(Message("design.no-ratio", key=key), key)
        if ratio and "wire_thickness" in fixed:
            return ratio, ratio * fixed["wire_thickness"]
        return ratio, fixed.get("wire_width") or width_between_diameters(fixed)

    def _fixed_wire(self) -> tuple[float | None, float]:
        wire = resolve_wire(self.fixed, material_of(self.fixed))
        if self.diameter_key:
            resolve_diameters(self.fixed, wire)
        if not wire.is_round:
            return wire.width / wire.thickness, wire.width
        if self.required.side_ratio:
            raise SpringError(Message("design.ratio-of-round"), "side_ratio")
        return None, wire.width

    def _likely_series(self) -> WireSeries:
        loads = self.asked.loads
        lengths = [load.length or load.deflection or 0.0 for load in loads]
        pounds = [load.force / LBF for load in loads]
        given = {**self.asked.given, **self.fixed}
        return likely_series(given, SPRING_KEYS | REQUIREMENT_KEYS, lengths, pounds)

    def _require_a_task(self) -> None:
        required = self.required
        if self.fixed.get("pitch_zones"):
            raise SpringError(Message("compression-design.zones"), "pitch_zones")
        if "pitch" in self.fixed and not self.free_length:
            raise SpringError(Message("design.pitch-alone"), "pitch")
        if any(load.force for load in required.loads):
            return
        if not required.rate:
            missing = resolve.missing_keys(self.fixed) or ["outside_diameter"]
            raise SpringError(Message("design.nothing", missing=missing), "loads")
        if self.loads or not self.has_a_length:
            raise SpringError(Message("design.rate-alone"), "rate")

    @property
    def has_cycle(self) -> bool:
        required = self.required
        return bool(required.loads or required.working_lengths or required.installed_length)

    @property
    def has_a_length(self) -> bool:
        """Whether anything but a load says how long the spring is."""
        required = self.required
        ranges = (required.working_lengths, required.rate_lengths)
        return bool(self.free_length or required.min_free_length or required.max_free_length or any(ranges))

    def _require_data(self) -> None:
        for material in self.materials:
            resolve_moduli(self.fixed, material)
            if allowable_fraction(material, method_of(material, self.required)) is None:
                raise SpringError(Message("design.no-en-limit", material=material.name), "method")
            if "tensile_strength" not in self.fixed and material.strength_at(1.0) is None:
                raise SpringError(Message("design.no-strength", material=material.name), "tensile_strength")
