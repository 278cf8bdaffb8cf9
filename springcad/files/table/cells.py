"""The cells of a CSV or xlsx file, within limits that keep a wrong or hostile file cheap."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from springcad.core.errors import SpringError
from springcad.files.text import AnyPath, decode, read_bytes

MAX_BYTES = 20_000_000
MAX_ROWS = 50_000
MAX_COLUMNS = 500
MAX_CELLS = 2_500_000
HEADER_WITHIN = 50  # rows that are not empty

_DELIMITERS = ",;\t|"
_SNIFFED_CHARACTERS = 100_000
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


class Spoilt(NamedTuple):
    """A cell whose value the spreadsheet has lost. `cause` completes a sentence about it."""

    cause: str


Cell = str | float | Spoilt  # "" is empty
Line = tuple[int, list[Cell]]  # the row's number as a spreadsheet shows it


class Sheet(NamedTuple):
    """The rows that are not empty. A workbook's sheet has a `title`, and text has a `delimiter`."""

    lines: list[Line]
    title: str = ""
    delimiter: str = ""


def read_sheets(path: AnyPath, known_headers: Callable[[list[Cell]], int]) -> list[Sheet]:
    """Text is split at the delimiter that makes the most `known_headers` of some row."""
    data = read_bytes(path, MAX_BYTES)
    if data.startswith(_OLD_EXCEL):
        raise SpringError(
            f"{path} is an old or password-protected Excel file. Save it as xlsx or CSV, without a password."
        )
    if data.startswith(b"PK\x03\x04") or (Path(path).suffix.lower() == ".xlsx" and data.startswith(b"PK")):
        from springcad.files.table.xlsx import read_workbook

        return read_workbook(data, path)
    text = decode(data, path)

    def merit(delimiter: str) -> tuple[int, int]:
        start = _split(text[:_SNIFFED_CHARACTERS], delimiter, path, strict=False)
        rows = [cells[:MAX_COLUMNS] for _, cells in islice(filter(lambda r: any(r[1]), start), HEADER_WITHIN)]
        return max(((known_headers(cells), len(cells)) for cells in rows), default=(0, 0))

    delimiter = max(_DELIMITERS, key=merit)
    return [Sheet(within_limits(_split(text, delimiter, path, strict=True), path), delimiter=delimiter)]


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
    return SpringError(
        f"{path} has over {limit:,} {what}, the most that is read. Split it, or delete what is not needed."
    )


def clean_text(text: str) -> str:
    """Without the spaces, visible or not, that pasting leaves around a value."""
    return text.strip().strip("\u200b\u200e\u200f\u2060\ufeff").strip()


def _split(text: str, delimiter: str, path: AnyPath, strict: bool) -> Iterator[Line]:
    unpadded = re.sub(rf'" +(?=[{delimiter}\n]|\Z)', '"', text)
    reader = csv.reader(io.StringIO(unpadded), delimiter=delimiter, skipinitialspace=True, strict=strict)
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            yield number, [clean_text(cell) for cell in cells[: MAX_COLUMNS + 1]]
    except csv.Error as error:
        cause = "a cell that is far too long" if "limit" in str(error) else "a quotation mark out of place"
        raise SpringError(
            f'{path}, row {number + 1}, has {cause}. A cell that starts with " must end with one, '
            "and double any within."
        ) from None
