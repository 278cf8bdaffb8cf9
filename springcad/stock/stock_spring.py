"""A catalogue's row, and the spring that it stands for."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from springcad.core.errors import SpringError
from springcad.core.findings import Finding, Level
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.mechanics.figures import analyze
from springcad.model import resolve
from springcad.model.ends import Ends
from springcad.model.materials import Material, find_material
from springcad.model.section import round_wire
from springcad.model.section.torsion import ring_torsion
from springcad.model.spring import Spring
from springcad.model.spring_keys import COIL_KEYS, DIAMETER_KEYS, MIN_ACTIVE_COILS

_SAME_RATE = 0.005
_LIKELY_RATE = 0.15  # by which a maker's rate may differ from ours before the row is taken for wrong
_PLAIN_KEYS = {"wire_diameter", "free_length", "ends", "hand", "material", *DIAMETER_KEYS, *COIL_KEYS}


class Outline(NamedTuple):
    """Enough of a spring to tell whether it is worth a full check."""

    outside_diameter: float
    inside_diameter: float
    free_length: float
    solid_length: float
    rate: float
    wire_area: float
    material: Material
    spring: Spring | None = None  # where the load curve may bend


@dataclass(frozen=True)
class StockSpring:
    """`keys` are those of `[spring]`, parsed, and may lack the coils. The other figures are the maker's."""

    part: str
    keys: Json
    rate: float | None = None
    solid_length: float | None = None
    max_load: float | None = None
    row: int | None = None
    error: Message | str | None = None  # why the row could not be read

    def spring(self) -> Spring:
        """The spring, with the catalogue's rate if it gives one."""
        return self.resolved()[0]

    def resolved(self) -> tuple[Spring, list[Finding]]:
        """The spring, and notes on what was assumed or derived."""
        if self.error:
            raise SpringError(self.error)
        notes = [
            Finding.of("stock-assumed", Level.INFO, Message("catalog.assumed", key=key, default=default))
            for key, default in (("material", "music-wire"), ("ends", Ends.CLOSED_GROUND))
            if key not in self.keys
        ]
        if self.rate and resolve.missing_keys(self.keys) == ["active_coils"]:
            spring = self._with_derived_coils(self.rate)
            message = Message("catalog.coils-from-rate", coils=spring.active_coils)
            return spring, [*notes, Finding.of("stock-coils", Level.INFO, message)]
        spring = Spring(**self.keys)
        computed = analyze(spring).rate
        if (rate := self._rate_to_use(computed)) == computed:
            return spring, notes
        message = Message("catalog.rate-used", rate=rate, computed=computed)
        moduli = {k: getattr(spring, k) * rate / computed for k in ("shear_modulus", "elastic_modulus")}
        return spring.replace(**moduli), [*notes, Finding.of("stock-rate", Level.INFO, message)]

    def outline(self) -> Outline:
        """By the handbook's formulas for a plain cylinder, which is far quicker than making a `Spring`."""
        keys, material = self.keys, self._material
        diameters = [(name, keys[name]) for name in DIAMETER_KEYS if name in keys]
        coils = [name for name in COIL_KEYS if name in keys]
        plain = keys.keys() <= _PLAIN_KEYS and "wire_diameter" in keys and "free_length" in keys
        if plain and len(diameters) == 1 and isinstance(diameters[0][1], float) and len(coils) < 2:
            (name, diameter), wire, ends = (
                diameters[0],
                keys["wire_diameter"],
                keys.get("ends", Ends.CLOSED_GROUND),
            )
            mean = diameter + (DIAMETER_KEYS.index(name) - 1) * wire
            one_coil = round_wire.rate(material.shear_modulus, wire, max(mean, wire), 1)
            if coils:
                active = keys.get("active_coils") or keys["total_coils"] - 2 * ends.inactive_coils
            else:
                active = one_coil / self.rate if self.rate else 0
            solid = wire * (active + 2 * ends.solid_wires)
            if (
                mean >= resolve.MIN_INDEX * wire
                and active >= MIN_ACTIVE_COILS
                and solid < keys["free_length"]
            ):
                rate = self._rate_to_use(one_coil / active)
                return Outline(
                    mean + wire, mean - wire, keys["free_length"], solid, rate, np.pi * wire**2 / 4, material
                )
        spring = self.spring()
        figures, width = analyze(spring), spring.wire.width
        outside, inside = max(spring.diameters) + width, min(spring.diameters) - width
        return Outline(
            outside,
            inside,
            spring.free_length,
            figures.solid_length,
            figures.rate,
            spring.wire.area,
            material,
            spring,
        )

    @property
    def _material(self) -> Material:
        return self.keys.get("material") or find_material("music-wire")

    def _with_derived_coils(self, rate: float) -> Spring:
        material = self._material
        modulus = self.keys.get("shear_modulus", material.shear_modulus)
        wire = resolve.resolve_wire(self.keys, material)
        corners = resolve.as_tuple(resolve.resolve_diameters(self.keys, wire)["mean_diameter"])
        diameters = np.interp(np.linspace(0, len(corners) - 1, 99), range(len(corners)), corners)
        if wire.is_round:
            compliance = 1 / round_wire.rate(modulus, wire.width, diameters, 1)
        else:
            compliance = ring_torsion(wire, diameters)[0] / modulus
        coils = float(1 / (rate * compliance.mean()))
        try:
            for _ in range(4):  # the lead angle of rectangular wire and a cone's taper depend on the count
                spring = Spring(**self.keys, active_coils=coils)
                ratio = analyze(spring).rate / rate
                if abs(ratio - 1) < 1e-6:
                    break
                coils *= ratio
        except SpringError as error:
            problem = Message("catalog.rate-impossible", rate=rate, coils=coils, cause=error.message)
            raise SpringError(problem, "rate") from None
        return spring

    def _rate_to_use(self, computed: float) -> float:
        """The maker's, unless that is only the computed one rounded."""
        if not self.rate or abs(self.rate / computed - 1) <= _SAME_RATE:
            return computed
        if abs(self.rate / computed - 1) > _LIKELY_RATE:
            raise SpringError(Message("catalog.rate-contradicts", rate=self.rate, computed=computed), "rate")
        return self.rate
