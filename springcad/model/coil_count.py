"""The number of active coils, from whichever key tells it. Keys that tell it twice must agree."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from springcad.core.errors import SpringError
from springcad.core.keys import Given
from springcad.core.messages import Message, Quantity
from springcad.core.roots import find_root
from springcad.core.rounding import rounding_of
from springcad.core.units import LENGTH, NUMBER, RATE
from springcad.model import resolve
from springcad.model.coils import Coils, lay_out, length_at_pitch, opened, stacked, steepest_pitch
from springcad.model.layout import Layout
from springcad.model.section.response import pitched_coil
from springcad.model.spring_keys import COIL_SOURCES, MAX_COILS, MIN_ACTIVE_COILS, MIN_ZONE_COILS

Moduli = tuple[float, float]  # G and E
_DIMENSIONS = {"pitch": LENGTH, "solid_length": LENGTH, "rate": RATE}
_MODULUS_SPREAD = 0.03  # the shear moduli that handbooks and makers give for one wire differ so much
_TELLING_HEIGHT = 0.3  # of the wire: if a coil adds less to the solid length, that cannot count the coils
_STEP = 1.5  # by which the search for a bracket widens


def source_of_coils(given: Given) -> str | None:
    """The key from which the coils are derived, or None if they are counted."""
    return None if resolve.has_coil_count(given) else next(name for name in COIL_SOURCES if name in given)


def wind(given: Given, outline: Layout, moduli: Moduli) -> tuple[Layout, Coils]:
    """The layout with its coil count and pitch zones, which `outline` lacks, and its coils."""
    zones, source = given.get("pitch_zones", ()), source_of_coils(given)

    def with_coils(active: float) -> Layout:
        return replace(outline, active_coils=active, zones=resolve.resolve_zones(zones, active))

    if source is None:
        layout = with_coils(resolve.resolve_coils(given)[0])
        coils = lay_out(layout)
    else:
        fewest = max(sum(zone.coils or 0 for zone in zones) + MIN_ZONE_COILS + 1e-9, MIN_ACTIVE_COILS)
        layout = with_coils(_derive(source, given[source], with_coils, moduli, fewest))
        try:
            coils = lay_out(layout)
        except SpringError as error:
            figures = {"coils": layout.active_coils, "error": error.message}
            raise _error("spring.derived-fails", source, given[source], **figures) from None
    for name in COIL_SOURCES:
        if name in given and name != source:
            _check_agrees(name, given, layout, coils, moduli)
    return layout, coils


def _derive(
    key: str, value: float, with_coils: Callable[[float], Layout], moduli: Moduli, fewest: float
) -> float:
    def excess(active: float) -> float:
        """Rises with the coils, and for a cylinder of round wire in a straight line."""
        layout = with_coils(active)
        coils = stacked(layout)
        if key == "rate":
            return value / _rate(layout, opened(layout, coils), moduli) - 1
        if key == "pitch":
            return length_at_pitch(layout, coils, value) - layout.free_length
        return coils.solid_length - value

    low = high = max(4.0, fewest)
    while excess(low) > 0:
        if low == fewest:
            raise _error("spring.derives-too-few", key, value, coils=fewest)
        low, high = max(low / _STEP, fewest), low
    while excess(high) < 0:
        if high == MAX_COILS:
            raise _error("spring.derives-too-many", key, value, coils=MAX_COILS)
        low, high = high, min(high * _STEP, MAX_COILS)
    active = round(find_root(excess, low, high, 1e-9), 9)
    if (
        key == "solid_length"
        and excess(active + 0.5) < 0.5 * _TELLING_HEIGHT * with_coils(active).wire.thickness
    ):
        raise _error("spring.nested", key, value)
    return active


def _rate(layout: Layout, coils: Coils, moduli: Moduli) -> float:
    """That of the open coils in series, or of all where a trial count leaves none open."""
    pitches = np.clip(coils.free_pitch, 1e-9, steepest_pitch(coils)), coils.solid_pitch
    shear, elastic = moduli
    compliance = (
        coils.turns * pitched_coil(layout.wire, coils.diameter, shear, shear / elastic, pitches).compliance
    )
    is_open = coils.free_pitch - coils.solid_pitch > 1e-9 * layout.wire.thickness
    return float(1 / (compliance[is_open] if is_open.any() else compliance).sum())


def _check_agrees(key: str, given: Given, layout: Layout, coils: Coils, moduli: Moduli) -> None:
    """Within the rounding of the key itself, and of the figures from which it is worked out."""
    active, wire = layout.active_coils, layout.wire
    count, thickness = rounding_of(active, NUMBER), resolve.wire_rounding(wire.thickness)
    if source := source_of_coils(given):
        count = active * rounding_of(given[source], _DIMENSIONS[source]) / given[source]
    if key == "rate":
        implied = _rate(layout, coils, moduli)
        allowed = implied * (count / active + _MODULUS_SPREAD)
    elif key == "pitch":
        implied = coils.pitch
        allowed = (implied * count + rounding_of(layout.free_length, LENGTH) + 3 * thickness) / active
    else:
        implied = coils.solid_length
        allowed = wire.thickness * count + implied * thickness / wire.thickness
    if abs(given[key] - implied) > allowed + rounding_of(given[key], _DIMENSIONS[key]):
        figures = {"coils": active, "implied": Quantity(implied, _DIMENSIONS[key])}
        raise _error("spring.count-contradicted", key, given[key], **figures)


def _error(code: str, key: str, value: float, **figures: object) -> SpringError:
    return SpringError(Message(code, key=key, value=Quantity(value, _DIMENSIONS[key]), **figures), key)
