"""The keys of an extension or a torsion spring. `Keys` holds the given ones, and the properties show all."""

import json
import math
from collections.abc import Mapping
from contextlib import suppress

from FreeCAD import DocumentObject

from springcad.core.errors import SpringError
from springcad.core.keys import Key, parse_keys
from springcad.core.messages import Message
from springcad.core.plain import Json, plain_value
from springcad.core.units import NUMBER
from springcad.kind import AnySpring
from springcad.kinds import kind_named
from springcad_freecad.objects.properties import OWN_MATERIAL, expression, property_name
from springcad_freecad.units import from_quantity, to_quantity


def given_keys(obj: DocumentObject) -> Json:
    """Return the `[spring]` table as the user gave it, valid or not."""
    return json.loads(obj.Keys or "{}")


def parsed_keys(obj: DocumentObject) -> Json:
    """Return the given keys as the core reads them. One that it refuses stays as it is, to be mended."""
    return _parsed(obj, given_keys(obj))


def with_key(obj: DocumentObject, name: str, value: object) -> Json:
    """Return the given keys with one changed, and without those that it displaces. None takes it out."""
    return kind_named(obj.Kind).override(parsed_keys(obj), _parsed(obj, {name: value}))


def write_keys(obj: DocumentObject, given: Mapping[str, object]) -> None:
    """Make these the given keys. A property whose key they change or drop loses its expression."""
    old, new = given_keys(obj), plain_value(dict(given))
    for key in old:
        if old[key] != new.get(key) and expression(obj, property_name(key)):
            obj.setExpression(property_name(key), None)
    if new != old:
        obj.Keys = json.dumps(new)


def give(obj: DocumentObject, name: str) -> None:
    """Make a key's property a given key. A 0 that the key cannot have restores its default."""
    key = kind_named(obj.Kind).spring_keys[name]
    value = from_quantity(getattr(obj, property_name(name)))
    given = given_keys(obj)
    if name == "material" and value == OWN_MATERIAL:
        if not isinstance(given.get(name), dict):
            raise SpringError(Message("workbench.no-own-material"), name)
        return
    if key.dimension and value == 0 and not _takes(key, value):
        value = None
    changed = plain_value(with_key(obj, name, value))
    if changed != given:
        obj.Keys = json.dumps(changed)


def give_driven(obj: DocumentObject) -> None:
    """Give each key that has an expression, even if its value happens to be the one that was shown."""
    given = given_keys(obj)
    for name in kind_named(obj.Kind).spring_keys:
        if name not in given and expression(obj, property_name(name)):
            give(obj, name)


def show_keys(obj: DocumentObject, spring: AnySpring, rate: float) -> None:
    """Write every key of the spring, given or not, into its property."""
    for name, key in kind_named(obj.Kind).spring_keys.items():
        value = rate if name == "rate" else plain_value(getattr(spring, name))
        if not expression(obj, property_name(name)):
            _show(obj, key, value)


def spring_of(kind_name: str, given: Json, requirements: object) -> AnySpring:
    """Return the spring that keys give without a search."""
    kind = kind_named(kind_name)
    return kind.given_spring(parse_keys(given, kind.spring_keys, "[spring]"), requirements)


def _parsed(obj: DocumentObject, given: Json) -> Json:
    parsed = dict(given)
    for name, value in given.items():
        with suppress(SpringError):
            parsed |= parse_keys({name: value}, kind_named(obj.Kind).spring_keys, "[spring]")
    return parsed


def _takes(key: Key, value: float) -> bool:
    try:
        key.parse(value, key.name, "mm")
    except SpringError:
        return False
    return True


def _show(obj: DocumentObject, key: Key, value: object) -> None:
    name = property_name(key.name)
    shown = from_quantity(getattr(obj, name))
    if isinstance(shown, bool):
        value = bool(value)
    elif isinstance(shown, str):
        value = value if isinstance(value, str) else OWN_MATERIAL
    elif key.dimension:
        number = float(value or 0)  # type: ignore[arg-type]
        if math.isclose(shown, number, abs_tol=1e-12):
            return
        value = number if key.dimension is NUMBER else to_quantity(number, key.dimension)
    if shown != value:
        setattr(obj, name, value)
