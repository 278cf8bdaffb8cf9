"""The ways in which one requirement or fixed dimension can give."""

from collections.abc import Callable, Iterator
from typing import Any, Literal, NamedTuple

from springcad.core.units import FORCE, LENGTH, NUMBER, TEMPERATURE, Dimension, show, show_number
from springcad.design.problem import Problem
from springcad.model.requirements import REQUIREMENT_KEYS, Load
from springcad.model.resolve import as_tuple
from springcad.model.spring_keys import COIL_KEYS, DIAMETER_KEYS, SPRING_KEYS
from springcad.model.wire_sizes import standard_sizes

_UP, _DOWN = 1, -1
# The direction in which each limit is eased. Lives span decades, so they take larger steps.
_LIMITS = {
    "max_solid_length": _UP,
    "max_outside_diameter": _UP,
    "hole_diameter": _UP,
    "max_free_length": _UP,
    "min_inside_diameter": _DOWN,
    "rod_diameter": _DOWN,
    "min_free_length": _DOWN,
    "frequency": _DOWN,
    "cycles": 4 * _DOWN,
}
_SIZES = ("wire_width", "wire_thickness", *DIAMETER_KEYS, "free_length", *COIL_KEYS)
_FEWEST_CYCLES = 1000.0
_LIMIT_RANGE = (0.001, 100_000.0)  # that the keys accept


class Move(NamedTuple):
    """`value(factor)` is the key's value when moved by a factor over 1, rounded as `describe` shows it."""

    key: str
    value: Callable[[float], Any]
    describe: Callable[[Any], str]
    is_limit: bool = False
    is_lighter_load: bool = False


def moves_for(problem: Problem) -> Iterator[Move]:
    required, fixed = problem.required, problem.fixed
    for key, power in _LIMITS.items():
        if value := getattr(required, key):
            yield _scaling(key, value, power)._replace(is_limit=True)
    if required.temperature is not None:
        yield _cooling(required.temperature)
    for power in (_DOWN, _UP):
        for key in ("rate", "stroke"):
            if value := getattr(required, key):
                yield _scaling(key, value, power)
        for key in _SIZES:
            if key in fixed:
                yield _scaling(key, fixed[key], power)
        if "wire_diameter" in fixed:
            yield _other_wire(problem, power)
        if any(load.force for load in required.loads):
            yield _scaling_forces(required.loads, power)
        yield from _moving_one_load(required.loads, power)
    for key in ("working_lengths", "rate_lengths"):
        if lengths := getattr(required, key):
            yield from _narrowing(key, *lengths)


def _neat(value: float, dimension: Dimension, power: float) -> float:
    """Three digits in the user's units, rounded the way that the value moves."""
    unit = dimension.unit()
    way: Literal["up", "down"] = "up" if power > 0 else "down"
    return dimension.from_unit(float(show_number(dimension.to_unit(value, unit), 3, way)), unit)


def _from_to(name: str, old: Any, new: Any, dimension: Dimension) -> str:
    before, after = (" : ".join(show(entry, dimension) for entry in as_tuple(value)) for value in (old, new))
    return f"{'raise' if new > old else 'lower'} {name} from {before} to {after}"


def _scaling(key: str, old: Any, power: float) -> Move:
    dimension = (REQUIREMENT_KEYS | SPRING_KEYS)[key].dimension or NUMBER

    def value(factor: float) -> Any:
        new = tuple(_neat(entry * factor**power, dimension, power) for entry in as_tuple(old))
        if key == "cycles":
            return max(new[0], min(old, _FEWEST_CYCLES))
        if key in _LIMITS:
            return min(max(new[0], _LIMIT_RANGE[0]), _LIMIT_RANGE[1])
        return new if isinstance(old, tuple) else new[0]

    return Move(key, value, lambda new: _from_to(key, old, new, dimension))


def _cooling(old: float) -> Move:
    return Move(
        "temperature",
        lambda factor: _neat(old / factor, TEMPERATURE, _DOWN),
        lambda new: _from_to("temperature", old, new, TEMPERATURE),
        is_limit=True,
    )


def _other_wire(problem: Problem, power: float) -> Move:
    old, sizes = problem.fixed["wire_diameter"], standard_sizes(problem.series, problem.materials[0].base)
    return Move(
        "wire_diameter",
        lambda factor: min(sizes, key=lambda size: abs(size - old * factor**power)),
        lambda new: _from_to("wire_diameter", old, new, LENGTH),
    )


def _with_force(load: Load, force: float) -> Load:
    tolerance = load.tolerance and load.tolerance * force / load.force
    return load._replace(force=force, tolerance=tolerance)


def _scaling_forces(loads: tuple[Load, ...], power: float) -> Move:
    def value(factor: float) -> tuple[Load, ...]:
        return tuple(
            _with_force(load, _neat(load.force * factor**power, FORCE, power)) if load.force else load
            for load in loads
        )

    def describe(new: tuple[Load, ...]) -> str:
        before, after = (" and ".join(show(load.force, FORCE) for load in some) for some in (loads, new))
        return (
            f"{'raise' if power > 0 else 'lower'} the load{'s' * (len(loads) > 1)} from {before} to {after}"
        )

    return Move("loads", value, describe, is_lighter_load=power < 0)


def _moving_one_load(loads: tuple[Load, ...], power: float) -> Iterator[Move]:
    """The length or the deflection of the largest load."""
    if not loads:
        return
    number = max(range(len(loads)), key=lambda number: loads[number].force)
    load = loads[number]
    place = "length" if load.length else "deflection"
    if not (old := getattr(load, place)):
        return

    def value(factor: float) -> tuple[Load, ...]:
        new: dict[str, Any] = {place: _neat(old * factor**power, LENGTH, power)}
        return (*loads[:number], load._replace(**new), *loads[number + 1 :])

    name = f"the {place} at {show(load.force, FORCE)}"
    yield Move("loads", value, lambda new: _from_to(name, old, getattr(new[number], place), LENGTH))


def _narrowing(key: str, longer: float, shorter: float) -> Iterator[Move]:
    yield Move(
        key,
        lambda factor: (longer, min(_neat(shorter * factor, LENGTH, _UP), longer)),
        lambda new: _from_to(f"the shorter of {key}", shorter, new[1], LENGTH),
    )
    yield Move(
        key,
        lambda factor: (max(_neat(longer / factor, LENGTH, _DOWN), shorter), shorter),
        lambda new: _from_to(f"the longer of {key}", longer, new[0], LENGTH),
    )
