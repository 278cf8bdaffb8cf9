"""The ways in which one requirement or fixed dimension can give."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from springcad.core.keys import Given
from springcad.core.messages import Message, Quantity
from springcad.core.units import FORCE, LENGTH, NUMBER, STRESS, Dimension, show_number
from springcad.design.errors import Change
from springcad.design.problem import Problem
from springcad.mechanics.limits import FATIGUE_SAFETY, is_dynamic
from springcad.model.loads import Load
from springcad.model.requirements import REQUIREMENT_KEYS
from springcad.model.resolve import as_tuple, material_of
from springcad.model.spring import Spring
from springcad.model.spring_keys import COIL_KEYS, DIAMETER_KEYS, SPRING_KEYS, Diameter
from springcad.model.wire_sizes import standard_sizes
from springcad.rules.rule import RULES, Way

_SIZES = ("wire_width", "wire_thickness", *DIAMETER_KEYS, "free_length", *COIL_KEYS, "pitch", "solid_length")
_BOUNDS = {"cycles": (1000.0, 1e14), "fatigue_safety": (1.0, 10.0), "temperature": (-273.0, 1500.0)}
_OTHER_BOUNDS = (0.001, 100_000.0)  # that the keys of limits accept
_LIFE_STEPS = 4  # lives span decades, so they move by this power of the factor
_STRONGEST_WIRE = 1.35  # over the tensile strength of a standard grade: about that of the best valve wires


class Move(NamedTuple):
    """`by(factor)` moves the key by a factor over 1, to a value that is rounded as the message shows it."""

    key: str
    by: Callable[[float], Change]
    is_limit: bool = False
    is_lighter_load: bool = False


def moves_for(problem: Problem) -> Iterator[Move]:
    required, fixed = problem.required, problem.fixed
    defaults = {"fatigue_safety": FATIGUE_SAFETY} if is_dynamic(required) else {}
    for key, way in (pair for rule in RULES for pair in rule.eased_by.items()):
        if value := getattr(required, key) or defaults.get(key):
            yield _scaling(key, value, way, _BOUNDS.get(key, _OTHER_BOUNDS))._replace(is_limit=True)
    for way in (Way.DOWN, Way.UP):
        given = {"rate": required.rate, "stroke": required.stroke} | {key: fixed.get(key) for key in _SIZES}
        yield from (_scaling(key, value, way) for key, value in given.items() if value)
        if "wire_diameter" in fixed:
            yield _other_wire(problem, way)
        if any(load.force for load in required.loads):
            yield _scaling_forces(required.loads, way)
            yield from _moving_largest_load(required.loads, way)
    for key in ("working_lengths", "rate_lengths"):
        if lengths := getattr(required, key):
            yield from _narrowing(key, *lengths)


def stronger_wire(nearest: Spring) -> Move:
    """For the spring that comes nearest, and fails on its stress."""
    old = nearest.tensile_strength or 0.0

    def by(factor: float) -> Change:
        new = _neat(old * min(factor, _STRONGEST_WIRE), STRESS, Way.UP)
        message = Message("design.stronger", material=nearest.material.name, old=old, new=new)
        return Change({"material": nearest.material, "tensile_strength": new}, message)

    return Move("tensile_strength", by, is_limit=True)


def _neat(value: float, dimension: Dimension, way: Way) -> float:
    """Three digits in the user's units, rounded the way that the value moves."""
    unit = dimension.unit()
    return dimension.from_unit(
        float(show_number(dimension.to_unit(value, unit), 3, "up" if way > 0 else "down")), unit
    )


def _key_moved(key: str, old: Diameter, new: Diameter) -> Change:
    dimension = (REQUIREMENT_KEYS.get(key) or SPRING_KEYS[key]).dimension or NUMBER
    before, after = ([Quantity(entry, dimension) for entry in as_tuple(value)] for value in (old, new))
    if after[0].value > before[0].value:
        return Change({key: new}, Message("design.raise", key=key, old=before, new=after))
    return Change({key: new}, Message("design.lower", key=key, old=before, new=after))


def _scaling(key: str, old: Diameter, way: Way, bounds: tuple[float, float] = (0.0, 1e12)) -> Move:
    dimension = (REQUIREMENT_KEYS.get(key) or SPRING_KEYS[key]).dimension or NUMBER
    power = way * (_LIFE_STEPS if key == "cycles" else 1)

    def by(factor: float) -> Change:
        moved = (_neat(entry * factor**power, dimension, way) for entry in as_tuple(old))
        new = tuple(min(max(entry, min(bounds[0], *as_tuple(old))), bounds[1]) for entry in moved)
        return _key_moved(key, old, new if isinstance(old, tuple) else new[0])

    return Move(key, by)


def _other_wire(problem: Problem, way: Way) -> Move:
    old, sizes = (
        problem.fixed["wire_diameter"],
        standard_sizes(problem.series, material_of(problem.fixed).base),
    )

    def by(factor: float) -> Change:
        return _key_moved("wire_diameter", old, min(sizes, key=lambda size: abs(size - old * factor**way)))

    return Move("wire_diameter", by)


def _scaling_forces(loads: tuple[Load, ...], way: Way) -> Move:
    def scaled(load: Load, factor: float) -> Load:
        force = _neat(load.force * factor**way, FORCE, way)
        return load._replace(force=force, tolerance=load.tolerance and load.tolerance * force / load.force)

    def by(factor: float) -> Change:
        moved = tuple(scaled(load, factor) if load.force else load for load in loads)
        old, new = ([load.force for load in some] for some in (loads, moved))
        if way is Way.UP:
            return Change({"loads": moved}, Message("design.raise-loads", old=old, new=new))
        return Change({"loads": moved}, Message("design.lower-loads", old=old, new=new))

    return Move("loads", by, is_lighter_load=way is Way.DOWN)


def _moving_largest_load(loads: tuple[Load, ...], way: Way) -> Iterator[Move]:
    """Its length or its deflection."""
    load = max(loads, key=lambda load: load.force)
    old = load.length or load.deflection or 0.0

    def by(factor: float) -> Change:
        new = _neat(old * factor**way, LENGTH, way)
        moved = load._replace(length=new) if load.length else load._replace(deflection=new)
        if load.length:
            code = "design.raise-length" if way is Way.UP else "design.lower-length"
        else:
            code = "design.raise-deflection" if way is Way.UP else "design.lower-deflection"
        message = Message(code, force=load.force, old=old, new=new)
        return Change({"loads": tuple(moved if other is load else other for other in loads)}, message)

    if old:
        yield Move("loads", by)


def _narrowing(key: str, longer: float, shorter: float) -> Iterator[Move]:
    def to(*new: float) -> Change:
        changes: Given = {key: new}
        return Change(changes, Message("design.narrow", key=key, old=(longer, shorter), new=new))

    yield Move(key, lambda factor: to(longer, min(_neat(shorter * factor, LENGTH, Way.UP), longer)))
    yield Move(key, lambda factor: to(max(_neat(longer / factor, LENGTH, Way.DOWN), shorter), shorter))
