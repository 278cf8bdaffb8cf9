"""A table's columns, and the meaning of headers that depends on the other columns."""

import re
from dataclasses import dataclass, replace

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.model.spring_keys import COIL_KEYS, DIAMETER_KEYS

# Stand-ins for a key, until the other columns settle it.
SOME_DIAMETER, SOME_COILS, SOME_LENGTH = "diameter?", "coils?", "length?"


class ColumnError(SpringError):
    """Mapping a column by hand, or stating the table's units, would mend it."""


@dataclass(frozen=True)
class Column:
    """`doubt` is a remark in the header that is no known unit, as in "Wire (gauge)"."""

    index: int
    header: str
    key: str
    unit: str = ""
    doubt: str = ""


def settle(columns: list[Column], coils_from_rate: bool) -> list[Column]:
    """Give each vague header the one meaning that the other columns leave, or refuse."""
    columns = _settle_lengths(_settle_diameters(columns))
    vague = _of(columns, SOME_COILS)
    if vague and not _of(columns, *COIL_KEYS) and not (coils_from_rate and _of(columns, "rate")):
        raise _ambiguous(vague, list(COIL_KEYS))
    return columns


def _settle_diameters(columns: list[Column]) -> list[Column]:
    """A lone d is the wire's, if the coils' diameter is known. Beside a D, only the small letter is."""
    vague = _of(columns, SOME_DIAMETER)
    open_keys = [] if _of(columns, "wire_diameter", "wire_width") else ["wire_diameter"]
    open_keys += [] if _of(columns, *DIAMETER_KEYS) else DIAMETER_KEYS
    letter = "d" if len(vague) > 1 else "[dD]"
    letters = [column for column in vague if re.match(rf"{letter}(?![a-zA-Z])", column.header)]
    if open_keys == ["wire_diameter"] and len(letters) == 1:
        return _renamed(columns, letters, "wire_diameter")
    if vague and open_keys:
        raise _ambiguous(vague, open_keys)
    return columns


def _settle_lengths(columns: list[Column]) -> list[Column]:
    """A plain length is the free one, or else that of a load which lacks its own."""
    vague, has_free = _of(columns, SOME_LENGTH), _of(columns, "free_length")
    if vague and _of(columns, "load_1") and not _of(columns, "length_1"):
        if not has_free:
            raise _ambiguous(vague, ["free_length", "length_1"])
        return _renamed(columns, vague, "length_1")
    return columns if has_free else _renamed(columns, vague, "free_length")


def _of(columns: list[Column], *keys: str) -> list[Column]:
    return [column for column in columns if column.key in keys]


def _renamed(columns: list[Column], chosen: list[Column], key: str) -> list[Column]:
    return [replace(column, key=key) if column in chosen else column for column in columns]


def _ambiguous(columns: list[Column], keys: list[str]) -> ColumnError:
    capital = next((column for column in columns if column.header[0] == "D"), columns[-1])
    example = "mean_diameter" if "mean_diameter" in keys else keys[0]
    headers = [column.header for column in columns[:4]]
    return ColumnError(
        Message("table.ambiguous", headers=headers, keys=keys, header=capital.header, key=example)
    )
