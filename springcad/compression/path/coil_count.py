"""The active coils and the free length, from whichever keys tell them. All those keys must agree."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from springcad.compression.keys import resolve
from springcad.compression.keys.spring_keys import COIL_SOURCES, MIN_ACTIVE_COILS, MIN_ZONE_COILS
from springcad.compression.path.coils import Coils, lay_out, length_at_pitch, opened, stacked, steepest_pitch
from springcad.compression.path.layout import Layout
from springcad.core.errors import SpringError
from springcad.core.keys import Given
from springcad.core.messages import Message, Quantity, sentences
from springcad.core.roots import find_root
from springcad.core.rounding import rounding_of
from springcad.core.units import LENGTH, NUMBER, RATE
from springcad.wire.coil.response import pitched_coil
from springcad.wire.keys import MAX_COILS
from springcad.wire.resolving import wire_rounding

Moduli = tuple[float, float]  # G and E
_DIMENSIONS = {"pitch": LENGTH, "solid_length": LENGTH, "rate": RATE}
_MODULUS_SPREAD = 0.03  # the shear moduli that handbooks and makers give for one wire differ so much
_TELLING_HEIGHT = 0.3  # of the wire: if a coil adds less to the solid length, that cannot count the coils
_FIRST_GUESS = 4.0  # active coils
_STEP = 1.5  # by which the search for a bracket widens
_LENGTH_PASSES = 4  # where coils nest, the solid length depends a little on the free one


def source_of_coils(given: Given) -> str | None:
    """Returns the key from which the coils are derived, or None if they are counted."""
    if resolve.has_coil_count(given):
        return None
    return _telling_coils(given)[0]


def wind(given: Given, outline: Layout, moduli: Moduli) -> tuple[Layout, Coils]:
    """Returns `outline` with its coil count, pitches and free length filled in, and its coils."""
    zones = given.get("pitch_zones", ())
    source = source_of_coils(given)
    outline = replace(outline, constant_rate=_has_constant_rate(given, outline))

    def with_coils(active: float) -> Layout:
        layout = replace(outline, active_coils=active, zones=resolve.resolve_zones(zones, active))
        if "free_length" in given:
            return layout
        return _as_long_as_pitched(layout, given["pitch"])

    if source is None:
        layout = with_coils(resolve.resolve_coils(given)[0])
        coils = lay_out(layout)
    else:
        in_zones = sum(zone.coils or 0 for zone in zones)
        fewest = max(in_zones + MIN_ZONE_COILS + 1e-9, MIN_ACTIVE_COILS)
        layout = with_coils(_derive(source, given[source], with_coils, moduli, fewest))
        try:
            coils = lay_out(layout)
        except SpringError as error:
            figures = {"coils": layout.active_coils, "error": error.message}
            raise _error("compression-keys.derived-fails", source, given[source], **figures) from None
    for name in _telling_coils(given):
        if name != source:
            _check_agrees(name, given, layout, coils, moduli)
    return layout, coils


def _telling_coils(given: Given) -> list[str]:
    """Returns the given keys from which the coils follow. Without a free length, the pitch gives that."""
    names = [name for name in COIL_SOURCES if name in given]
    if "free_length" not in given:
        names.remove("pitch")
    return names


def _has_constant_rate(given: Given, outline: Layout) -> bool:
    """Returns whether the pitch is graded. A cylinder has a constant rate without that."""
    if not given.get("constant_rate"):
        return False
    if given.get("pitch_zones"):
        raise SpringError(Message("coils.constant-rate-and-pitch", key="pitch_zones"), "pitch_zones")
    if outline.is_cylinder:
        return False
    if "pitch" in given:
        raise SpringError(Message("coils.constant-rate-and-pitch", key="pitch"), "pitch")
    return True


def _as_long_as_pitched(layout: Layout, pitch: float) -> Layout:
    """Returns the layout with the free length at which its coils have this pitch."""
    layout = replace(layout, free_length=layout.total_coils * pitch)
    for _ in range(1 if layout.is_cylinder else _LENGTH_PASSES):
        coils = stacked(layout)
        layout = replace(layout, free_length=round(length_at_pitch(layout, coils, pitch), 9))
    closed_pitch = float(coils.solid_pitch[np.isnan(coils.fixed_pitch)].max())
    if pitch <= closed_pitch:
        raise _error("coils.pitch-closed", "pitch", pitch, limit=closed_pitch)
    return layout


def _derive(
    key: str, value: float, with_coils: Callable[[float], Layout], moduli: Moduli, fewest: float
) -> float:
    """Returns the active coils at which the key has this value."""

    def excess(active: float) -> float:
        """Returns a miss that rises with the coils, and for a cylinder of round wire in a straight line."""
        layout = with_coils(active)
        coils = stacked(layout)
        if key == "rate":
            return value / _rate(layout, opened(layout, coils), moduli) - 1
        if key == "pitch":
            return length_at_pitch(layout, coils, value) - layout.free_length
        return coils.solid_length - value

    low = max(_FIRST_GUESS, fewest)
    high = low
    while excess(low) > 0:
        if low == fewest:
            raise _error("compression-keys.derives-too-few", key, value, coils=fewest)
        high = low
        low = max(low / _STEP, fewest)
    while excess(high) < 0:
        if high == MAX_COILS:
            raise _error("compression-keys.derives-too-many", key, value, coils=MAX_COILS)
        low = high
        high = min(high * _STEP, MAX_COILS)
    active = round(find_root(excess, low, high, 1e-9), 9)
    if key == "solid_length":
        height_of_a_coil = 2 * excess(active + 0.5)
        if height_of_a_coil < _TELLING_HEIGHT * with_coils(active).wire.thickness:
            raise _error("coils.nested", key, value)
    return active


def _rate(layout: Layout, coils: Coils, moduli: Moduli) -> float:
    """Returns the rate of the open coils in series, or of all where a trial count leaves none open."""
    shear, elastic = moduli
    pitches = (np.clip(coils.free_pitch, 1e-9, steepest_pitch(coils)), coils.solid_pitch)
    one_turn = pitched_coil(layout.wire, coils.diameter, shear, shear / elastic, pitches)
    compliance = coils.turns * one_turn.compliance
    is_open = coils.free_pitch - coils.solid_pitch > 1e-9 * layout.wire.thickness
    if is_open.any():
        compliance = compliance[is_open]
    return float(1 / compliance.sum())


def _check_agrees(key: str, given: Given, layout: Layout, coils: Coils, moduli: Moduli) -> None:
    """Refuses a key that is off by more than its own rounding and that of the figures that imply it."""
    active = layout.active_coils
    thickness = layout.wire.thickness
    of_count = _rounding_of_count(given, active)
    of_wire = wire_rounding(thickness)
    if key == "rate":
        implied = _rate(layout, coils, moduli)
        allowed = implied * (of_count / active + _MODULUS_SPREAD)
    elif key == "pitch":
        implied = coils.pitch
        allowed = (implied * of_count + rounding_of(layout.free_length, LENGTH) + 3 * of_wire) / active
    else:
        implied = coils.solid_length
        allowed = thickness * of_count + implied * of_wire / thickness
    dimension = _DIMENSIONS[key]
    if abs(given[key] - implied) <= allowed + rounding_of(given[key], dimension):
        return
    figures = {"coils": active, "implied": Quantity(implied, dimension)}
    problem = _error("coils.count-contradicted", key, given[key], **figures)
    if key == "solid_length" and given[key] > implied:
        raise SpringError(sentences(problem.message, Message("coils.solid-is-a-limit")), key)
    raise problem


def _rounding_of_count(given: Given, active: float) -> float:
    source = source_of_coils(given)
    if source is None:
        return rounding_of(active, NUMBER)
    return active * rounding_of(given[source], _DIMENSIONS[source]) / given[source]


def _error(code: str, key: str, value: float, **figures: object) -> SpringError:
    return SpringError(Message(code, key=key, value=Quantity(value, _DIMENSIONS[key]), **figures), key)
