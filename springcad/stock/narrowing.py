"""The keys that narrow a match. Every key of `[spring]` is compared with what the stock spring has."""

import math
import warnings
from collections.abc import Iterator
from typing import NamedTuple

from springcad.checks.duty import with_limits
from springcad.checks.findings import Finding, Level
from springcad.checks.rule import unchecked
from springcad.compression.keys.changes import essential
from springcad.compression.keys.requirements import REQUIREMENT_KEYS, Requirements, as_requirements
from springcad.compression.keys.resolve import missing_keys
from springcad.compression.keys.spring_keys import (
    COIL_KEYS,
    COIL_SOURCES,
    END_DIAMETER_KEYS,
    SPRING_KEYS,
    PitchZone,
)
from springcad.compression.mechanics.figures import analyze
from springcad.compression.spring import Spring
from springcad.core.errors import SpringWarning
from springcad.core.keys import Given, Use, parse_keys
from springcad.core.messages import Message, Quantity
from springcad.core.plain import Json
from springcad.core.units import NUMBER
from springcad.stock.stock_spring import StockSpring
from springcad.wire.keys import DIAMETER_KEYS, WIDTHS_OVER_MEAN
from springcad.wire.materials import Family, Material
from springcad.wire.resolving import as_tuple, diameter_key
from springcad.wire.sizes import every_size
from springcad.wire.standards import WireSeries

SIZE_TOLERANCE = 0.05  # on a figure that is asked for
NEAR = 0.25  # the greatest miss that is still a near one

_OTHER_CHOICE = NEAR / 2  # the miss of another material, end or hand
_SAME_SIZE = 0.004  # by which the rounding of a listed wire size moves it off its series


class Wanted(NamedTuple):
    """The requirements that each stock spring is checked against, and the keys that it must have."""

    requirements: Requirements
    fixed: Given


def what_is_wanted(requirements: Requirements, spring_keys: Given) -> Wanted:
    """Return what to look for. A warning names each key that has no say in it."""
    required, typed = with_limits(as_requirements(requirements), spring_keys)
    for_an_order = required.keys_for(Use.ORDER)
    if for_an_order:
        warnings.warn(SpringWarning(Message("stock.for-an-order", keys=for_an_order)), stacklevel=3)
    if required.rated_load:  # it vouches for the stress, which one maker cannot do for another's spring
        warnings.warn(SpringWarning(Message("stock.own-rated-load")), stacklevel=3)
        required = required.replace(rated_load=None)
    fixed = dict(essential(parse_keys(typed, SPRING_KEYS, Spring.TABLE)))
    if not missing_keys(fixed):
        required, fixed = _replacement(required, fixed)
    shape = {name: getattr(required, name) for name in _SHAPES if getattr(required, name)}
    return Wanted(required, fixed | shape)


def miss_by_keys(known: Given, wanted: Wanted) -> float:
    """Return the sum of the shares by which those of a row's keys that are known without a check are off."""
    return sum(_miss(name, known[name], wanted) for name in wanted.fixed.keys() & known.keys())


def differences(stock: StockSpring, spring: Spring, wanted: Wanted) -> Iterator[Finding]:
    """Yield an error for each key that the spring misses, and a warning for each that is only assumed."""
    for name, value in wanted.fixed.items():
        actual = _actual(name, stock, spring, wanted.fixed)
        if actual is None:
            yield Finding.of("stock-differs", Level.ERROR, Message("stock.has-none", key=name))
        elif _miss(name, actual, wanted):
            statement = Message(
                "stock.assumed-differs" if stock.only_assumes(name) else "stock.differs",
                key=name,
                has=_shown(name, actual),
                wanted=_shown(name, value),
            )
            yield Finding.of("stock-differs", Level.ERROR, statement)
        elif stock.only_assumes(name):
            yield unchecked("stock-unlisted", Message("stock.unlisted", key=name, has=_shown(name, actual)))


def _replacement(required: Requirements, keys: Json) -> tuple[Requirements, Json]:
    """Return what the replacement of a complete spring must do, and those of its keys that still hold."""
    sizes = _keys_of_size(keys)
    kept = {name: value for name, value in keys.items() if name not in sizes}
    if required.loads or required.rate:
        warnings.warn(SpringWarning(Message("stock.replaced", keys=sizes)), stacklevel=4)
        return required, kept
    spring = Spring(**keys)
    kept |= {"outside_diameter": spring.outside_diameter, "free_length": spring.free_length}
    return required.replace(rate=analyze(spring).rate * (required.quantity or 1)), kept


def _keys_of_size(keys: Json) -> list[str]:
    """Return the keys that make the spring complete, and the moduli, for which its rate stands."""
    in_place_of_a_count = [name for name in COIL_SOURCES if name in keys and not keys.keys() & COIL_KEYS]
    twins = (*DIAMETER_KEYS, *COIL_KEYS, *in_place_of_a_count[:1], "shear_modulus", "elastic_modulus")
    return [name for name in keys if name in twins or missing_keys(_without(keys, name))]


def _without(keys: Given, name: str) -> Json:
    return {other: value for other, value in keys.items() if other != name}


def _side_ratio(spring: Spring) -> float | None:
    return None if spring.wire.is_round else spring.wire.width / spring.wire.thickness


def _taper(spring: Spring) -> float:
    means = as_tuple(spring.mean_diameter)
    return means[-1] / means[0]


def _wire_series(spring: Spring) -> set[WireSeries]:
    """Return each series of standard sizes that has the spring's wire."""
    return {
        series
        for series in WireSeries
        if any(math.isclose(size, spring.wire.thickness, rel_tol=_SAME_SIZE) for size in every_size(series))
    }


# The requirements that tell `design` which shape to give a spring, and what a stock spring has of each.
_SHAPES = {"side_ratio": _side_ratio, "taper": _taper, "wire_series": _wire_series}


def _actual(name: str, stock: StockSpring, spring: Spring, fixed: Given) -> object:
    """Return what the spring has for a key, or None if it has no such thing."""
    if name in _SHAPES:
        return _SHAPES[name](spring)
    if name in END_DIAMETER_KEYS:  # of the kind of the diameter that is asked for
        end = (0, -1)[END_DIAMETER_KEYS.index(name)]
        mean = spring.end_pair[end].diameter or as_tuple(spring.mean_diameter)[end]
        return mean + WIDTHS_OVER_MEAN[diameter_key(fixed) or "outside_diameter"] * spring.wire.width
    if name == "solid_length":
        return stock.solid_length or spring.solid_length
    return getattr(spring, name)


def _miss(name: str, actual: object, wanted: Wanted) -> float:
    """Return 0 if a stock spring's value will do for a fixed key, or else the share by which it is off."""
    value = wanted.fixed[name]
    if isinstance(value, Material):
        assert isinstance(actual, Material)
        return 0.0 if value.family in (actual.family, Family.METAL) else _OTHER_CHOICE
    if isinstance(actual, set):
        return 0.0 if value in actual else _OTHER_CHOICE
    if isinstance(value, bool | str):
        return 0.0 if actual == value else _OTHER_CHOICE
    figures = _figures(value)
    own = _figures(actual)
    if len(own) != len(figures):
        return NEAR
    tolerance = getattr(wanted.requirements, f"{name}_tolerance", None)
    misses = [0.0]
    for has, figure in zip(own, figures, strict=True):
        if has is not None and figure is not None:  # a pitch zone may leave a figure open
            excess = abs(has - figure) - (tolerance or SIZE_TOLERANCE * figure) - 1e-9
            misses.append(excess / (figure or has or 1.0))
    return max(misses)


def _figures(value: object) -> list[float | None]:
    """Return the numbers of a figure, of several diameters or of pitch zones, in one row."""
    if isinstance(value, tuple):
        return [figure for entry in value for figure in _figures(entry)]
    assert value is None or isinstance(value, int | float)
    return [value]


def _shown(name: str, value: object) -> object:
    if isinstance(value, Material):
        return value.name
    if isinstance(value, set):
        return sorted(value) or [Message("stock.none")]
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, PitchZone):
        code = "stock.zone" if value.pitch else "stock.zone-of-the-rest"
        return Message(code, coils=value.coils or "", pitch=value.pitch)
    if isinstance(value, tuple):
        return [_shown(name, entry) for entry in value] or [Message("stock.none")]
    if isinstance(value, str):
        return value
    assert isinstance(value, int | float)
    return Quantity(value, (SPRING_KEYS | REQUIREMENT_KEYS)[name].dimension or NUMBER)
