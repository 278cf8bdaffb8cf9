"""A table's columns, and the meaning of headers that depends on the other columns."""

import re
from dataclasses import dataclass, replace

from springcad.core.errors import SpringError
from springcad.core.languages import squeeze
from springcad.core.messages import Message
from springcad.model.spring_keys import COIL_KEYS, DIAMETER_KEYS

# Stand-ins for a key, until the other columns settle it.
VAGUE = SOME_DIAMETER, SOME_END_DIAMETER, SOME_COILS, SOME_LENGTH = (
    "diameter?",
    "end diameter?",
    "coils?",
    "length?",
)
OTHER = "other"  # understood, and of no use to this table

# A cone's two ends, each in a column of its own.
CONE_KEYS = {f"{end}_{name}": (end, name) for end in ("bottom", "top") for name in DIAMETER_KEYS}
_SIDES = {"w": "wire_width", "b": "wire_width", "t": "wire_thickness", "h": "wire_thickness"}


class ColumnError(SpringError):
    """Mapping a column by hand, or stating the table's units, would mend it."""


@dataclass(frozen=True)
class Column:
    """Under a header such as "d x OD x L", it is piece number `piece` of the `pieces` in each cell."""

    index: int
    header: str
    key: str
    unit: str = ""
    mark: str = ""
    piece: int = 0
    pieces: int = 1
    by_hand: bool = False


def settle(columns: list[Column]) -> tuple[list[Column], list[Message]]:
    """Give each vague header the one meaning that the other columns leave, and say what was inferred.

    A header that stays vague keeps its stand-in; `require_settled` tells whether that matters.
    """
    inferred: list[Message] = []
    columns = _settle_wire(_settle_identifier(_share_units(columns)), inferred)
    return _settle_lengths(_settle_diameters(_settle_cone(columns, inferred))), inferred


def require_settled(columns: list[Column]) -> None:
    """Refuse a vague header whose figure no other column gives."""
    lengths = [] if _of(columns, "free_length") else ["free_length", "length_1"]
    coils = [] if _of(columns, *COIL_KEYS, "rate") else list(COIL_KEYS)
    ends = [] if _of(columns, *CONE_KEYS) else list(CONE_KEYS)
    for stand_in, keys in zip(VAGUE, (_open_diameters(columns), ends, coils, lengths), strict=True):
        if keys and (vague := _of(columns, stand_in)):
            capital = next((column for column in vague if _letter(column) == "D"), vague[-1])
            example = "mean_diameter" if "mean_diameter" in keys else keys[0]
            headers = [column.header for column in vague[:4]]
            raise ColumnError(
                Message("table.ambiguous", headers=headers, keys=keys, header=capital.header, key=example)
            )


def _share_units(columns: list[Column]) -> list[Column]:
    """The tolerance of a length is in the unit of that length."""
    units = {f"{c.key}_tolerance": c.unit for c in _of(columns, "free_length", *DIAMETER_KEYS)}
    return [replace(column, unit=column.unit or units.get(column.key, "")) for column in columns]


def _settle_identifier(columns: list[Column]) -> list[Column]:
    """A first column "ID" is no inside diameter if another column gives the diameter."""
    first = [c for c in columns if c.index == 0 and squeeze(c.header) == "id" and not c.by_hand]
    return _renamed(columns, first, "name") if _of(columns[1:], *DIAMETER_KEYS, *CONE_KEYS) else columns


def _settle_wire(columns: list[Column], inferred: list[Message]) -> list[Column]:
    """One side of a rectangle makes "Wd." or "Wire size" the other, and is alone no side at all."""
    widths, thicknesses = _of(columns, "wire_width"), _of(columns, "wire_thickness")
    rounds = [column for column in _of(columns, "wire_diameter") if not column.by_hand]
    if len({column.mark for column in rounds}) > 1 and all(column.mark for column in rounds):
        sides = {column: _SIDES.get(column.mark, "") for column in rounds}  # or else neither is used
        return [replace(column, key=sides.get(column, column.key)) for column in columns]
    if thicknesses and not widths:
        abbreviated = [column for column in rounds if re.match(r"wd\b", column.header, re.IGNORECASE)]
        return _renamed(columns, abbreviated, "wire_width")
    if widths and not thicknesses and not _of(columns, "wire_diameter") and not widths[0].by_hand:
        abbreviated = [c for c in widths if re.search(r"(?<![a-z])wd(?![a-z])", c.header, re.IGNORECASE)]
        inferred += [Message("table.round-wire", header=column.header) for column in abbreviated]
        return _renamed(columns, abbreviated, "wire_diameter")
    return columns


def _settle_cone(columns: list[Column], inferred: list[Message]) -> list[Column]:
    """Two diameters of one kind that differ only in a mark, as "OD (A)" and "OD (B)", are a cone's."""
    for name in DIAMETER_KEYS:
        pair = _of(columns, name)
        if len(pair) == 2 and all(c.mark for c in pair) and pair[0].mark != pair[1].mark:
            inferred.append(Message("table.cone", bottom=pair[0].header, top=pair[1].header))
            columns = _renamed(_renamed(columns, pair[:1], f"bottom_{name}"), pair[1:], f"top_{name}")
    return columns


def _settle_diameters(columns: list[Column]) -> list[Column]:
    """A lone d is the wire's, if the coils' diameter is known. Beside a D, only the small letter is."""
    vague = _of(columns, SOME_DIAMETER)
    letters = [column for column in vague if _letter(column) in (("d",) if vague[1:] else ("d", "D"))]
    if _open_diameters(columns) == ["wire_diameter"] and len({column.unit for column in letters}) == len(
        letters
    ):
        return _renamed(columns, letters, "wire_diameter")
    return columns


def _settle_lengths(columns: list[Column]) -> list[Column]:
    """A plain length is the free one, or else that of a load which lacks its own."""
    vague, has_free = _of(columns, SOME_LENGTH), _of(columns, "free_length")
    if _of(columns, "load_1") and not _of(columns, "length_1", "deflection_1"):
        return _renamed(columns, vague, "length_1") if has_free else columns
    return columns if has_free else _renamed(columns, vague, "free_length")


def _open_diameters(columns: list[Column]) -> list[str]:
    wire = [] if _of(columns, "wire_diameter", "wire_width") else ["wire_diameter"]
    return wire if _of(columns, *DIAMETER_KEYS, *CONE_KEYS) else [*wire, *DIAMETER_KEYS]


def _letter(column: Column) -> str:
    """The d or D in a header such as "Ød (mm)"."""
    header = re.split(r"\s*[x×*]\s*", column.header)[column.piece] if column.pieces > 1 else column.header
    return letter[0] if (letter := re.search(r"(?<![a-zA-Z])[dD](?![a-zA-Z'’])", header)) else ""


def _of(columns: list[Column], *keys: str) -> list[Column]:
    return [column for column in columns if column.key in keys]


def _renamed(columns: list[Column], chosen: list[Column], key: str) -> list[Column]:
    return [replace(column, key=key) if column in chosen else column for column in columns]
