"""The keys of a set: its arrangement, its members, and those keys of a spring that hold for all of them."""

from springcad.compression.keys.changes import override
from springcad.compression.keys.resolve import missing_keys
from springcad.compression.keys.spring_keys import CLOSED_KEYS, SPRING_KEYS
from springcad.compression.sets.spring_set import ARRANGEMENT, SpringSet, listed_members, member_keys
from springcad.core.errors import SpringError
from springcad.core.keys import Given, Key, by_name
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.core.units import Units
from springcad.wire.keys import FIGURE_KEYS

OF_EVERY_MEMBER = ("material", *FIGURE_KEYS, "ends", "top_ends", *CLOSED_KEYS)


def _parse_members(value: object, key: str, units: Units) -> list[Json]:
    return [member_keys(number, entry, units) for number, entry in enumerate(listed_members(value), 1)]


_MEMBERS = Key("springs", "The members of a set, the outer or bottom one first.", _parse_members)
SET_KEYS = by_name(ARRANGEMENT, _MEMBERS) | SPRING_KEYS


def shared_keys(keys: Given) -> Json:
    """Returns the keys that are given for the set as a whole."""
    return {name: value for name, value in keys.items() if name in SPRING_KEYS}


def is_complete(keys: Given) -> bool:
    members = keys.get("springs")
    return bool(members) and not any(missing_keys(member) for member in members or ())


def given_set(keys: Given) -> SpringSet:
    """Returns the set that the keys give, without a search. A member's own key goes before a shared one."""
    if "springs" not in keys:
        raise SpringError(Message("sets.no-members"), "springs")
    shared = shared_keys(keys)
    for name in shared:
        if name not in OF_EVERY_MEMBER:
            raise SpringError(Message("sets.of-which", key=name), name)
    return SpringSet(keys["arrangement"], [{**shared, **member} for member in keys["springs"]])


def override_all(keys: Given, changes: Given) -> Json:
    """Returns the keys with changes. One that holds for every member displaces each member's own."""
    changed = {**keys, **override(shared_keys(keys), shared_keys(changes))}
    displaced = [name for name in changes if name in OF_EVERY_MEMBER]
    if "material" in changes:
        displaced += FIGURE_KEYS
    if "springs" in keys:
        changed["springs"] = [
            {name: value for name, value in member.items() if name not in displaced}
            for member in keys["springs"]
        ]
    return changed
