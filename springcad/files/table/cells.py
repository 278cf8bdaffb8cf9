"""The cells of a CSV or xlsx file, within limits that keep a wrong or hostile file cheap."""

from collections.abc import Iterable
from typing import NamedTuple

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.files.text import AnyPath

MAX_BYTES = 20_000_000
MAX_ROWS = 50_000
MAX_COLUMNS = 500
MAX_CELLS = 2_500_000
HEADER_WITHIN = 50  # rows that are not empty


class LostValue(NamedTuple):
    """A cell whose value the spreadsheet has lost. `code` is the message that says how."""

    code: str


Cell = str | float | LostValue  # "" is empty
Line = tuple[int, list[Cell]]  # the row's number as a spreadsheet shows it


class Worksheet(NamedTuple):
    """The rows that are not empty. A workbook's sheet has a `title`, and text has a `delimiter`."""

    lines: list[Line]
    title: str = ""
    delimiter: str = ""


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


def clean_text(text: str) -> str:
    """Without the spaces, visible or not, that pasting leaves around a value."""
    return text.strip().strip("\u200b\u200e\u200f\u2060\ufeff").strip()
