"""What a design search is given: the requirements, what `[spring]` fixes, and what follows from the two."""

from functools import cached_property

import numpy as np

from springcad.core.errors import SpringError
from springcad.core.findings import Level
from springcad.core.keys import Given
from springcad.core.messages import Message
from springcad.core.units import LBF, LENGTH, Units
from springcad.design.aims import aimed_loads, rate_range
from springcad.design.completion import is_complete
from springcad.design.pilot import Pilot, middling_pilot
from springcad.design.progression import Progression, fit_progression
from springcad.mechanics import limits
from springcad.mechanics.fatigue import FatigueData
from springcad.model import resolve
from springcad.model.materials import Material, builtin_materials
from springcad.model.requirements import REQUIREMENT_KEYS, Method, Requirements, WireSeries
from springcad.model.spring_keys import COIL_KEYS, DIAMETER_KEYS, FIGURE_KEYS, SPRING_KEYS, WIDTHS_OVER_MEAN
from springcad.model.wire import Wire
from springcad.model.wire_sizes import is_round_in_inches
from springcad.rules.service import corrodes, heat


class Problem:
    def __init__(self, required: Requirements, fixed: Given) -> None:
        self.required, self.fixed = required, fixed
        self.free_length: float | None = fixed.get("free_length")
        self.diameter_key = next((key for key in DIAMETER_KEYS if key in fixed), None)
        self.diameters = resolve.as_tuple(fixed[self.diameter_key]) if self.diameter_key else ()
        self.taper = required.taper if required.taper != 1 and len(self.diameters) < 2 else None
        self.is_shaped = bool(self.taper) or len(self.diameters) > 1
        self.bends = self.is_shaped and not fixed.get("constant_rate")  # whether the shape bends the curve
        self.is_complete = is_complete(fixed, required) and not self.taper
        self.fixes_coils = any(key in fixed for key in (*COIL_KEYS, "pitch", "solid_length"))
        self.side_ratio, self.width = self._wire()
        self.loads = aimed_loads(required)
        self.rate_range = rate_range(required, self.loads, self.free_length)
        self.materials = self._materials()
        self.series = required.wire_series or self._likely_series()
        self.units: Units = "in" if self.series is WireSeries.US else "mm"  # in which dimensions are round
        if not self.is_complete:
            self._require_enough()

    def changed(self, changes: Given) -> "Problem":
        """The problem with other values for some keys of either table."""
        required = self.required.replace(**{k: v for k, v in changes.items() if k in REQUIREMENT_KEYS})
        fixed = {**self.fixed, **{k: v for k, v in changes.items() if k in SPRING_KEYS}}
        return Problem(required, {key: value for key, value in fixed.items() if value is not None})

    @cached_property
    def progression(self) -> Progression | None:
        """The curve through three or more loads that are not on a line, for a cylinder with pitch zones."""
        if self.is_shaped or "pitch" in self.fixed:
            return None
        return fit_progression(self.required, self.loads, self.free_length)

    @cached_property
    def pilot(self) -> Pilot | None:
        shape = (1.0, self.taper) if self.taper else self.diameters
        return middling_pilot(shape, resolve.end_types(self.fixed)) if self.bends else None

    @property
    def is_exact(self) -> bool:
        """Whether a grid's figures are those of `check`."""
        reshaped = self.is_shaped or "end_diameter" in self.fixed or "top_end_diameter" in self.fixed
        printed = resolve.material_of(self.fixed).is_polymer
        return self.side_ratio is None and not (reshaped or printed or self.progression)

    @property
    def contradiction(self) -> Message | None:
        """Why no spring of any size or material can do, where that is plain."""
        required, free = self.required, self.free_length
        least, _, most = self.rate_range or (0, 0, 0)
        if least > most and not (self.bends or self.progression) and set(self.loads) == set(required.loads):
            return Message("design.no-curve") if len(self.loads) > 2 else Message("design.no-constant-rate")
        longest = min(free or np.inf, required.max_free_length or np.inf)
        if any(load.force and (load.length or load.deflection or 0) >= longest for load in required.loads):
            return Message("design.load-outside")
        if (
            free
            and not (required.min_free_length or 0) / limits.ROUNDING <= free <= longest * limits.ROUNDING
        ):
            return Message("design.free-length-outside")
        return None

    @cached_property
    def usable_materials(self) -> tuple[Material, ...]:
        """Those that are worth a search."""
        found = ((material, heat(material, self.required)) for material in self.materials)
        bearing = (material for material, hot in found if not (hot and hot.reaches(Level.ERROR)))
        return () if self.contradiction else tuple(bearing)

    def _wire(self) -> tuple[float | None, float | None]:
        """The side ratio of rectangular wire, and the wire's radial size if that is fixed."""
        fixed, ratio = self.fixed, self.required.side_ratio
        if "wire_diameter" in fixed or {"wire_width", "wire_thickness"} <= fixed.keys():
            wire = resolve.resolve_wire(fixed, resolve.material_of(fixed))
            if self.diameter_key:
                resolve.resolve_diameters(fixed, wire)
            if ratio and wire.is_round:
                raise SpringError(Message("design.ratio-of-round"), "side_ratio")
            return (None if wire.is_round else wire.width / wire.thickness), wire.width
        for key in ("wire_width", "wire_thickness", "corner_radius", "keystone"):
            if fixed.get(key) and not ratio:
                raise SpringError(Message("design.no-ratio", key=key), key)
        if ratio and "wire_thickness" in fixed:
            return ratio, ratio * fixed["wire_thickness"]
        return ratio, fixed.get("wire_width") or self._width_between_diameters()

    def _width_between_diameters(self) -> float | None:
        given = [key for key in DIAMETER_KEYS if key in self.fixed]
        if len(given) < 2:
            return None
        outer_key, inner_key = given[:2]
        outer, inner = (resolve.as_tuple(self.fixed[key])[0] for key in (outer_key, inner_key))
        if outer <= inner:
            message = Message(
                "design.no-room", inner_key=inner_key, inner=inner, outer_key=outer_key, outer=outer
            )
            raise SpringError(message, inner_key)
        width = (outer - inner) / (WIDTHS_OVER_MEAN[outer_key] - WIDTHS_OVER_MEAN[inner_key])
        resolve.resolve_diameters({**self.fixed, "wire_diameter": width}, Wire(width, width))
        return width

    def _materials(self) -> tuple[Material, ...]:
        if any(key in self.fixed for key in ("material", *FIGURE_KEYS)):
            return (resolve.material_of(self.fixed),)
        method = self.required.method or Method.SMI
        searched = [m for m in builtin_materials().values() if m.traits.search and m.traits.method == method]
        return tuple(sorted(filter(self._suits_duty, searched), key=lambda m: m.traits.search == "special"))

    def _suits_duty(self, material: Material) -> bool:
        """It must have data for it, or the search would escape a check by choosing what cannot be checked."""
        required = self.required
        if corrodes(material, required) or (
            required.temperature is not None and not material.max_temperature
        ):
            return False
        data = FatigueData(
            material, limits.method_of(material, required), bool(required.shot_peened), 1.0, 1.0
        )
        return not limits.is_dynamic(required) or bool(data.lives)

    def _likely_series(self) -> WireSeries:
        """US sizes go with a problem that is posed in inches or pounds, whatever the units of the report."""
        loads, keys = self.required.loads, SPRING_KEYS | REQUIREMENT_KEYS
        given = (
            v for key, v in {**self.required.given, **self.fixed}.items() if keys[key].dimension is LENGTH
        )
        lengths = np.hstack([[load.length or load.deflection or 0.0 for load in loads], *given])
        thousandths = np.array([1000 * load.force / LBF for load in loads if load.force])
        in_pounds = thousandths.size and np.allclose(thousandths, thousandths.round(), rtol=1e-9, atol=0)
        return WireSeries.US if is_round_in_inches(lengths, in_doubt=bool(in_pounds)) else WireSeries.METRIC

    def _require_enough(self) -> None:
        required, missing = self.required, resolve.missing_keys(self.fixed)
        if self.fixed.get("pitch_zones"):
            raise SpringError(Message("design.zones"), "pitch_zones")
        if "pitch" in self.fixed and not self.free_length:
            raise SpringError(Message("design.pitch-alone"), "pitch")
        if not any(load.force for load in required.loads):
            if not required.rate:
                raise SpringError(Message("design.nothing", missing=missing or ["outside_diameter"]), "loads")
            lengths = (required.min_free_length, required.max_free_length, required.working_lengths)
            if self.loads or not (self.free_length or any(lengths) or required.rate_lengths):
                raise SpringError(Message("design.rate-alone"), "rate")
        for material in self.materials:
            resolve.resolve_moduli(self.fixed, material)
            if limits.allowable_fraction(material, limits.method_of(material, required)) is None:
                raise SpringError(Message("design.no-en-limit", material=material.name), "method")
            if "tensile_strength" not in self.fixed and material.strength_at(1.0) is None:
                raise SpringError(Message("design.no-strength", material=material.name), "tensile_strength")
