"""What a plain search is given, and what a kind of spring must tell it."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from springcad.checks.duty import Duty, method_of
from springcad.checks.rule import Rule
from springcad.core.arrays import Array, Real
from springcad.core.errors import SpringError
from springcad.core.keys import Given, Key
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.core.units import Units
from springcad.search.errors import Change
from springcad.search.materials import bearing_the_heat, strongest_of, suitable_materials
from springcad.search.moves import Move
from springcad.search.plain.windings import Candidates, Windings, round_wire_of
from springcad.search.series import likely_series, width_between_diameters
from springcad.wire.keys import FIGURE_KEYS
from springcad.wire.materials import Material
from springcad.wire.resolving import (
    diameter_key,
    material_of,
    resolve_diameters,
    resolve_moduli,
    resolve_wire,
)
from springcad.wire.section import Wire
from springcad.wire.standards import Method, WireSeries

INDEX_RANGE = (3.0, 25.0)


class PlainProblem(ABC):
    """`asked` are the requirements as they were given, and `fixed` the spring's keys that must stay.

    A kind's case must have `mass`, `wire_length`, `body_length` and `springs.body_coils`, and its reports
    their `case`.
    """

    KEYS: ClassVar[Mapping[str, Key]]  # of the spring
    RULES: ClassVar[Sequence[Rule[Any]]]
    WARNING_WEIGHTS: ClassVar[Mapping[Rule[Any], float]]  # see search/ranking.py
    SIZE_KEYS: ClassVar[Sequence[str]] = ()  # fixed keys that a remedy may scale, beside wire and diameters
    CHOICES: ClassVar[Sequence[str]] = ()  # keys that a remedy may leave out in the last resort
    STRENGTH_CODES: ClassVar[frozenset[str]] = frozenset({"stress", "fatigue"})  # stronger wire helps these
    COIL_RANGE: ClassVar[tuple[float, float]]  # that is searched
    is_exact = True

    def __init__(self, asked: Duty, fixed: Given) -> None:
        self.asked = asked
        self.required = asked.per_spring
        self.fixed = fixed
        self.diameter_key = diameter_key(fixed)
        self.fixes_material = any(key in fixed for key in ("material", *FIGURE_KEYS))
        self.materials = (material_of(fixed),) if self.fixes_material else suitable_materials(self.required)

    @property
    @abstractmethod
    def is_complete(self) -> bool:
        """Whether the fixed keys leave nothing to choose but the material."""

    @property
    @abstractmethod
    def has_cycle(self) -> bool:
        """Whether the requirements tell between which points the spring works."""

    @abstractmethod
    def candidates(self, windings: Windings, is_fine: bool) -> Candidates | None:
        """Returns springs on these windings that aim at the requirements. The rules will judge them.

        A fine search may use up the tolerances. If all are too weak, the nearest must still come back.
        """

    @abstractmethod
    def report_on(self, keys: Given) -> Any:
        """Returns the check of the spring that these keys make, against what was asked."""

    @abstractmethod
    def drawbacks(self, case: Any) -> Real:
        """Returns what each spring adds to its score beside its warnings, material, index and wire size."""

    @abstractmethod
    def moves(self) -> Iterable[Move]:
        """Returns the moves of the kind's own aims, such as its loads."""

    def switches(self) -> Iterable[Change]:
        """Returns the kind's own remedies that are no matter of degree."""
        return ()

    def remark_on(self, nearest: Any) -> Message | None:
        """Returns why the nearest spring still misses, if the findings of its report do not tell."""
        return None

    def doubts(self, case: Any) -> Real:
        """Returns for each spring the number of duties that a note, and no rule, will leave unchecked."""
        return 0.0

    def stress_share(self, case: Any) -> Real:
        """Returns the share of its static strength that each spring uses."""
        return case.working_stress / case.stress_limit

    @property
    def plain_conflict(self) -> Message | None:
        """Why no spring of any size or material will do, where that is plain without a search."""
        return None

    def loads_as_posed(self) -> tuple[Iterable[float], Iterable[float]]:
        """Returns the lengths inside the loads in mm, and the loads in their US unit."""
        return (), ()

    def room(self, wire: Wire) -> tuple[Array, Array]:
        """Returns the least and the greatest mean diameter that the limits allow, without tolerances."""
        required = self.required
        width = np.asarray(wire.width)
        wall = width + 2 * (required.plating or 0.0)
        least = np.maximum(INDEX_RANGE[0] * width, (required.min_inside_diameter or 0.0) + wall)
        most = np.minimum(INDEX_RANGE[1] * width, (required.max_outside_diameter or np.inf) - wall)
        return least, most

    @cached_property
    def wire_size(self) -> float | None:
        """The size that is fixed, as `wire_of` takes it, or None if the search chooses one."""
        if "wire_diameter" not in self.fixed:
            return width_between_diameters(self.fixed)
        if self.diameter_key:
            resolve_diameters(self.fixed, resolve_wire(self.fixed, material_of(self.fixed)))
        return self.fixed["wire_diameter"]

    def wire_of(self, sizes: Array, material: Material) -> Wire:
        """Returns the wire of each standard size."""
        return round_wire_of(sizes)

    def wire_keys(self, width: float, thickness: float) -> Json:
        """Returns the keys of one such wire."""
        return {"wire_diameter": width}

    @cached_property
    def series(self) -> WireSeries:
        if self.required.wire_series:
            return self.required.wire_series
        given = {**self.asked.given, **self.fixed}
        return likely_series(given, {**self.KEYS, **self.asked.KEYS}, *self.loads_as_posed())

    @property
    def units(self) -> Units:
        """The units in which dimensions are to be round."""
        return "in" if self.series is WireSeries.US else "mm"

    def changed(self, changes: Given) -> Self:
        """Returns the problem with other values for some keys of either table."""
        asked = self.asked.replace(**{key: changes[key] for key in changes if key in self.asked.KEYS})
        fixed = {**self.fixed, **{key: changes[key] for key in changes if key not in self.asked.KEYS}}
        return type(self)(asked, {key: value for key, value in fixed.items() if value is not None})

    @cached_property
    def usable_materials(self) -> tuple[Material, ...]:
        """The materials that are worth a search."""
        if self.plain_conflict:
            return ()
        return bearing_the_heat(self.materials, self.required)

    @cached_property
    def strongest_materials(self) -> tuple[Material, ...]:
        return strongest_of(self.usable_materials, self.required)

    def require_data(self) -> None:
        """Raises an error if a material has no strength or no limit to design to."""
        for material in self.materials:
            resolve_moduli(self.fixed, material)
            if material.is_polymer and method_of(material, self.required) is Method.EN:
                raise SpringError(Message("design.no-en-limit", material=material.name), "method")
            if "tensile_strength" not in self.fixed and material.strength_at(1.0) is None:
                raise SpringError(Message("design.no-strength", material=material.name), "tensile_strength")
