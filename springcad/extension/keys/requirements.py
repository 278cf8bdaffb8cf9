"""What an extension spring must do, and what it hangs on."""

import re
from functools import cached_property

from springcad.checks.axial_duty import falling_pair, keys_of_one, refuse_contradictions
from springcad.checks.duty import Duty
from springcad.checks.loads import Load, absolute, parse_loads, tolerance_key
from springcad.checks.requirement_keys import (
    guide_key,
    length_tolerance_key,
    rate_key,
    two_lengths_key,
    whole_number_key,
)
from springcad.core.declared import Declared, key
from springcad.core.errors import SpringError
from springcad.core.keys import Key, Use, length_key, quantity_key
from springcad.core.messages import Message
from springcad.core.ranges import Side
from springcad.core.units import ANGLE, FORCE, RATE, Units

_EXTENSION = re.compile(r"\b(?:extension|stretch)\b", re.IGNORECASE)


def _parse_loads(value: object, key: str, units: Units) -> tuple[Load, ...]:
    """Returns the loads. A bare number is a force, and a deflection may also be called an extension."""
    if isinstance(value, list | tuple) and not isinstance(value, Load):
        return parse_loads([_as_load(entry) for entry in value], key, units)
    return parse_loads(_as_load(value), key, units)


def _as_load(entry: object) -> object:
    if isinstance(entry, str):
        return _EXTENSION.sub("deflection", entry)
    if isinstance(entry, int | float):
        return {"force": entry}
    return entry


class ExtensionRequirements(Duty):
    """The keys of an extension spring's `[requirements]`. Every length is measured inside the loops.

    Numbers are in mm, N and MPa; text may carry any unit. A key that is not given is None, and `loads` is
    then empty. A range has its longer length first.

    >>> ExtensionRequirements(loads="20 N @ 8 mm extension", pin_diameter=5).loads
    (Load(force=20.0, length=None, deflection=8.0, tolerance=None),)
    """

    loads: Declared[tuple[Load, ...]] = key(
        Key,
        "Loads as force@length inside the loops, with ; between them: '20N@60mm' or '20N@8mm extension'.",
        _parse_loads,
        repeats=True,
    ).used_for(Use.TRAVEL)
    quantity: Declared[int | None] = key(
        whole_number_key, "Equal springs side by side. The loads and the rate are for all of them.", 10_000
    ).used_for(Use.TRAVEL)
    stroke: Declared[float | None] = key(
        length_key, "Travel between two loads that are given without lengths."
    )
    rate: Declared[float | None] = key(rate_key, "Load per unit of extension.")
    rate_tolerance: Declared[float | None] = key(
        tolerance_key, "Plus or minus, as a rate or a percentage.", RATE
    )
    installed_length: Declared[float | None] = key(
        length_key, "The length inside the loops where it is installed."
    ).used_for(Use.TRAVEL)
    working_lengths: Declared[tuple[float, float] | None] = key(
        two_lengths_key, "The two lengths between which it cycles. Default: those of the loads."
    ).used_for(Use.TRAVEL)
    fitting_length: Declared[float | None] = key(
        length_key, "The greatest length to which it is pulled while it is hooked on.", side=Side.MOST
    ).used_for(Use.TRAVEL)
    rated_load: Declared[float | None] = key(
        quantity_key,
        "The greatest working load that a stock spring's maker allows.",
        FORCE,
        1e-9,
        1e9,
        Side.MOST,
    )
    min_free_length: Declared[float | None] = key(length_key, "Least free length.")
    max_free_length: Declared[float | None] = key(length_key, "Greatest free length.")
    free_length_tolerance: Declared[float | None] = key(length_tolerance_key, "Plus or minus.")
    pin_diameter: Declared[float | None] = key(
        guide_key, "The pin that each loop hangs on.", Side.MOST
    ).used_for(Use.SPACE)
    top_pin_diameter: Declared[float | None] = key(
        guide_key, "The top loop's pin. Default: as the bottom.", Side.MOST
    ).used_for(Use.SPACE)
    pin_angle: Declared[float | None] = key(
        quantity_key,
        "From the bottom pin to the top one, counter-clockwise from above: 0 if parallel, 90 if crossed.",
        ANGLE,
        -360,
        360,
    ).used_for(Use.SPACE)
    loop_angle: Declared[float | None] = key(
        quantity_key, "Between the loops' openings: 0 on one side, 180 on opposite sides.", ANGLE, 0, 360
    )
    loop_angle_tolerance: Declared[float | None] = key(
        quantity_key, "Plus or minus, in degrees, on either angle.", ANGLE, 1, 180, Side.MOST
    )

    @property
    def pin_diameters(self) -> tuple[float | None, float | None]:
        """The bottom and the top pin."""
        return self.pin_diameter, self.top_pin_diameter or self.pin_diameter

    @cached_property
    def per_spring(self) -> "ExtensionRequirements":
        """These requirements as they fall on one of the springs: with its share of the loads and the rate."""
        count = self.quantity or 1
        if count == 1:
            return self
        return self.replace(**keys_of_one(self, count))

    def _resolve(self) -> None:
        if "rate_tolerance" in self.given and not self.rate:
            raise SpringError(Message("requirements.without-rate", key="rate_tolerance"), "rate_tolerance")
        self._set(loads=self.loads or ())
        refuse_contradictions(self)
        if self.rate and self.rate_tolerance:
            self._set(rate_tolerance=absolute(self.given["rate_tolerance"], self.rate))
        _check_loads_rise(self.loads)


REQUIREMENT_KEYS = ExtensionRequirements.KEYS


def _check_loads_rise(loads: tuple[Load, ...]) -> None:
    for place in ("length", "deflection"):
        figures = falling_pair(loads, place)
        if figures:
            raise SpringError(Message("extension-loads.falling", **figures), "loads")
