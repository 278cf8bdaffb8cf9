"""What a design search is given: the requirements, what `[spring]` fixes, and what follows from the two."""

from collections.abc import Mapping
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np

from springcad.core.errors import SpringError
from springcad.core.units import INCH, LENGTH, Units, current_units, show
from springcad.mechanics import limits
from springcad.mechanics.fatigue import fatigue_limit
from springcad.model import resolve
from springcad.model.ends import Ends
from springcad.model.materials import Material, find_material
from springcad.model.requirements import REQUIREMENT_KEYS, Load, Method, Requirements, WireSeries
from springcad.model.spring import Spring
from springcad.model.spring_keys import COIL_KEYS, DIAMETER_KEYS, SPRING_KEYS
from springcad.model.wire import Wire

# Searched when no material is given: the everyday wires, and those for when these will not do.
COMMON_MATERIALS = {
    Method.SMI: ("music-wire", "oil-tempered", "hard-drawn", "stainless-302"),
    Method.EN: ("en10270-1-sh", "en10270-1-sm", "en10270-2-fdc", "stainless-1.4310"),
}
SPECIAL_MATERIALS = {
    Method.SMI: ("chrome-silicon", "chrome-vanadium", "stainless-17-7ph", "inconel-x750"),
    Method.EN: ("en10270-2-vdc", "en10270-2-fdsicr"),
}
_MATERIAL_FIGURES = ("shear_modulus", "elastic_modulus", "tensile_strength")
_ANY_SPRING = {"wire_diameter": 1, "mean_diameter": 10, "active_coils": 5, "free_length": 20}


class Problem:
    def __init__(self, required: Requirements, fixed: Mapping[str, Any]) -> None:
        self.required, self.fixed = required, fixed
        self.method = required.method or Method.SMI
        self.ends: Ends = fixed.get("ends", Ends.CLOSED_GROUND)
        self.top_ends: Ends = fixed.get("top_ends", self.ends)
        self.free_length: float | None = fixed.get("free_length")
        self.coating = 2 * (required.plating or 0.0)
        self.diameter_key = next((key for key in DIAMETER_KEYS if key in fixed), None)
        self.diameters = resolve.as_tuple(fixed[self.diameter_key]) if self.diameter_key else ()
        self.taper = required.taper if required.taper != 1 and len(self.diameters) < 2 else None
        self.is_shaped = bool(self.taper) or len(self.diameters) > 1
        self.is_complete = not resolve.missing_keys(fixed) and not self.taper
        self.side_ratio, self.width = self._wire()
        self.coils: float | None = None
        if any(key in fixed for key in COIL_KEYS):
            self.coils = resolve.resolve_coils(fixed, self.ends, self.top_ends)[0]
        self.loads = self._aimed_loads()
        self.materials = self._materials()
        self.series = required.wire_series or self._likely_series()
        self.units: Units = "in" if self.series is WireSeries.US else "mm"  # in which dimensions are round
        if not self.is_complete:
            self._require_enough()

    def changed(self, changes: Mapping[str, Any]) -> "Problem":
        """The problem with other values for some keys of either table."""
        required = self.required.replace(**{k: v for k, v in changes.items() if k in REQUIREMENT_KEYS})
        fixed = {**self.fixed, **{k: v for k, v in changes.items() if k in SPRING_KEYS}}
        return Problem(required, {key: value for key, value in fixed.items() if value is not None})

    @property
    def is_exact(self) -> bool:
        """Whether the search's own formulas are those of `check`."""
        return self.side_ratio is None and not self.is_shaped

    @property
    def contradiction(self) -> str | None:
        """Why no spring of any size or material can do, where that is plain."""
        required, free = self.required, self.free_length
        least, _, most = self.rate_range or (0, 0, 0)
        if least > most and not self.is_shaped and set(self.loads) == set(required.loads):
            return "No constant rate suits all that is asked."
        longest = min(free or np.inf, required.max_free_length or np.inf)
        if any(load.force and (load.length or load.deflection or 0) >= longest for load in required.loads):
            return "A load lies outside the free length."
        if (
            free
            and not (required.min_free_length or 0) / limits.ROUNDING <= free <= longest * limits.ROUNDING
        ):
            return "The free length is outside its limits."
        return None

    @property
    def usable_materials(self) -> tuple[Material, ...]:
        """Those that are worth a search."""
        if self.contradiction:
            return ()
        return tuple(m for m in self.materials if not limits.is_too_hot(m, self.required.temperature))

    def tolerance_of(self, load: Load) -> float:
        return limits.allowed_load_error(load, self.required.loads)

    @cached_property
    def rate_range(self) -> tuple[float, float, float] | None:
        """The least, the best and the greatest constant rate that meets the loads; None if any will do."""
        if not (wanted := self._wanted_rates()):
            return None
        rates, tolerances = np.array(wanted).T
        trials = np.linspace(rates.min(), rates.max(), 1001)
        best = float(trials[(abs(trials[:, None] - rates) / tolerances).max(axis=1).argmin()])
        return max(float((rates - tolerances).max()), best / 2), best, float((rates + tolerances).min())

    def _wanted_rates(self) -> list[tuple[float, float]]:
        """Each rate that the requirements imply, with its tolerance."""
        required, wanted = self.required, []
        if required.rate:
            wanted.append((required.rate, limits.allowed_rate_error(required)))
        if required.stroke:
            rate = abs(required.loads[0].force - required.loads[1].force) / required.stroke
            wanted.append((rate, limits.DEFAULT_TOLERANCE * rate))
        placed = [(load.length, load.force, self.tolerance_of(load)) for load in self.loads if load.length]
        for load in self.loads:
            from_free = (
                self.free_length - load.length if self.free_length and load.length else load.deflection
            )
            if from_free and from_free > 0 and load.force:
                wanted.append((load.force / from_free, self.tolerance_of(load) / from_free))
        for (at, force, slack), (other_at, other_force, other_slack) in combinations(placed, 2):
            apart = abs(at - other_at)
            wanted.append((abs(force - other_force) / apart, (slack + other_slack) / apart))
        return wanted

    def _aimed_loads(self) -> tuple[Load, ...]:
        """Loads without a place go to the ends of the working range, if nothing else sets the rate."""
        required = self.required
        loads = sorted(required.loads, key=lambda load: load.force)
        placed = any(load.length or load.deflection is not None for load in loads)
        distinct = len({load.force for load in loads}) == len(loads) <= 2
        if required.working_lengths and distinct and not (placed or required.rate or required.stroke):
            lengths = required.working_lengths[2 - len(loads) :]
            return tuple(load._replace(length=at) for load, at in zip(loads, lengths, strict=True))
        return tuple(loads)

    def _wire(self) -> tuple[float | None, float | None]:
        """The side ratio of rectangular wire, and the wire's radial size if that is fixed."""
        fixed, ratio = self.fixed, self.required.side_ratio
        if "wire_diameter" in fixed or {"wire_width", "wire_thickness"} <= fixed.keys():
            wire = resolve.resolve_wire(fixed, fixed.get("material") or find_material("music-wire"))
            if self.diameter_key:
                resolve.resolve_diameters(fixed, wire)
            if ratio and wire.is_round:
                raise SpringError(
                    "side_ratio asks for rectangular wire, but wire_diameter makes the wire round. Remove "
                    "one.",
                    "side_ratio",
                )
            return (None if wire.is_round else wire.width / wire.thickness), wire.width
        for key in ("wire_width", "wire_thickness", "corner_radius", "keystone"):
            if fixed.get(key) and not ratio:
                raise SpringError(
                    f"{key} belongs to rectangular wire, whose proportions are not given. Give side_ratio, "
                    "or both wire_width and wire_thickness.",
                    key,
                )
        if ratio and "wire_thickness" in fixed:
            return ratio, ratio * fixed["wire_thickness"]
        return ratio, fixed.get("wire_width") or self._width_between_diameters()

    def _width_between_diameters(self) -> float | None:
        given = [(step, key) for step, key in enumerate(DIAMETER_KEYS) if key in self.fixed]
        if len(given) < 2:
            return None
        (outer_step, outer_key), (inner_step, inner_key) = given[:2]
        outer, inner = (resolve.as_tuple(self.fixed[key])[0] for key in (outer_key, inner_key))
        if outer <= inner:
            raise SpringError(
                f"{inner_key} = {show(inner, LENGTH)} leaves no room for wire within {outer_key} = "
                f"{show(outer, LENGTH)}. Swap them, or give only one.",
                inner_key,
            )
        width = (outer - inner) / (inner_step - outer_step)
        resolve.resolve_diameters({**self.fixed, "wire_diameter": width}, Wire(width, width))
        return width

    def _materials(self) -> tuple[Material, ...]:
        if "material" in self.fixed:
            return (self.fixed["material"],)
        if any(key in self.fixed for key in _MATERIAL_FIGURES):  # they override the default material's
            return (find_material("music-wire"),)
        names = COMMON_MATERIALS[self.method] + SPECIAL_MATERIALS[self.method]
        return tuple(filter(self._has_data_for_duty, map(find_material, names)))

    def _has_data_for_duty(self, material: Material) -> bool:
        """Or the search would escape a check by choosing a material that cannot be checked."""
        required = self.required
        if required.temperature is not None and material.max_temperature is None:
            return False
        return not limits.is_dynamic(required) or fatigue_limit(material, 1.0, 2000.0, required) is not None

    def _likely_series(self) -> WireSeries:
        """US sizes go with inches: as the units of the report, or as those that every length is round in."""
        given = {**self.required.to_dict(), **self.fixed}
        keys = SPRING_KEYS | REQUIREMENT_KEYS
        lengths = np.hstack(
            [
                [load.length or load.deflection or 0.0 for load in self.required.loads],
                *(value for key, value in given.items() if keys[key].dimension is LENGTH),
            ]
        )

        def whole(numbers: Any) -> Any:
            return abs(numbers - np.round(numbers)) < 1e-6

        inches = lengths / INCH
        in_inches = np.all(whole(10_000 * inches) | whole(64 * inches)) and not np.all(whole(lengths))
        return WireSeries.US if in_inches or current_units() == "in" else WireSeries.METRIC

    def _require_enough(self) -> None:
        required = self.required
        if self.fixed.get("pitch_zones"):
            raise SpringError(
                "pitch_zones makes a progressive spring, which design does not size. Remove it, or give all "
                f"dimensions: {', '.join(resolve.missing_keys(self.fixed)) or 'no taper'}.",
                "pitch_zones",
            )
        if not any(load.force for load in required.loads):
            if not required.rate:
                raise SpringError(
                    "There is nothing to design for. Give loads, such as 50N@32mm, or a rate; or complete "
                    f"the spring with {', '.join(resolve.missing_keys(self.fixed)) or 'two diameters'}.",
                    "loads",
                )
            lengths = (required.min_free_length, required.max_free_length, required.working_lengths)
            if self.loads or not (self.free_length or any(lengths) or required.rate_lengths):
                raise SpringError(
                    "A rate alone does not say how far the spring travels. Give a load of more than 0; or, "
                    "without loads, free_length or working_lengths.",
                    "rate",
                )
        overrides = {key: self.fixed[key] for key in _MATERIAL_FIGURES if key in self.fixed}
        if overrides:  # any spring will tell whether they can belong to one material
            Spring(material=self.materials[0], **overrides, **_ANY_SPRING)
        for material in self.materials:
            if limits.allowable_fraction(material, self.method) is None:
                raise SpringError(
                    f'EN 13906-1 has no stress limit for {material.name} to design to. Use method = "smi".',
                    "method",
                )
            if "tensile_strength" not in self.fixed and material.strength_at(1.0) is None:
                raise SpringError(
                    f"There is no tensile strength for {material.name} to design to. Give your supplier's "
                    "figure as tensile_strength.",
                    "tensile_strength",
                )
