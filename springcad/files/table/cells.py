"""The cells of a CSV or xlsx file, within limits that keep a wrong or hostile file cheap."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from springcad.core.errors import SpringError
from springcad.core.languages import meaning_of
from springcad.core.messages import Message
from springcad.files.text import AnyPath

MAX_BYTES = 20_000_000
MAX_ROWS = 50_000
MAX_COLUMNS = 500
MAX_CELLS = 2_500_000
HEADER_WITHIN = 50  # rows that are not empty
TIMES = re.compile(r"\s*(?:[×*＊✕]|(?<![a-zA-Z])[xX](?![a-zA-Z])|(?<=\dmm)x|(?<=\din)x)\s*")

_DASHES = " -‐‑‒–—―−ー－ｰ─/_.…*?"
_FIGURE = re.compile(r"[-+−~≈(øØ⌀φΦ ]*[.,]?[\d¼-¾]")


class LostValue(NamedTuple):
    """A cell whose value the spreadsheet has lost. `code` is the message that says how."""

    code: str


Cell = str | float | LostValue  # "" is empty
Line = tuple[int, list[Cell]]  # the row's number as a spreadsheet shows it


class Worksheet(NamedTuple):
    """The rows that are not empty. A workbook's has a `title`; text has a `delimiter` and an `encoding`."""

    lines: list[Line]
    title: str = ""
    delimiter: str = ""
    encoding: str = ""


def within_limits(lines: Iterable[Line], path: AnyPath) -> list[Line]:
    kept, count = [], 0
    for number, cells in lines:
        count += len(cells) + 1
        if any(cell != "" for cell in cells):
            kept.append((number, cells))
        for reached, limit, what in (
            (len(kept) - HEADER_WITHIN, MAX_ROWS, "rows"),
            (len(cells), MAX_COLUMNS, "columns"),
            (count, MAX_CELLS, "cells"),
        ):
            if reached > limit:
                raise too_large(path, limit, what)
    return kept


def too_large(path: AnyPath, limit: int, what: str) -> SpringError:
    return SpringError(Message(f"table.too-many-{what}", path=path, limit=limit))


def text_of(cell: Cell) -> str:
    return "" if isinstance(cell, LostValue) else cell if isinstance(cell, str) else f"{cell:.15g}"


@lru_cache(maxsize=50_000)
def cell_word(cell: Cell) -> str | None:
    """What a cell says in place of a value: "blank", "total", "ditto" and the like."""
    if not isinstance(cell, str) or is_figure(cell):
        return None
    return meaning_of(cell, "cells") if cell.strip(_DASHES) else "blank"


def is_blank(cell: Cell) -> bool:
    """Empty, a dash, or words such as "not rated"."""
    return cell_word(cell) == "blank"


def is_figure(cell: Cell) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and bool(_FIGURE.match(cell)))


def clean_text(text: str) -> str:
    """Without the spaces, visible or not, that pasting leaves around a value, and with whole accents."""
    if text.isascii():
        return text.strip()
    whole = unicodedata.normalize("NFC", text).replace("\u00a0", " ")
    return whole.strip().strip("\u200b\u200e\u200f\u2060\ufeff").strip()
