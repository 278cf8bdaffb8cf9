"""Opening a table: a workbook, or text with any of the usual delimiters."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.files.table.cells import (
    HEADER_WITHIN,
    MAX_BYTES,
    MAX_COLUMNS,
    Cell,
    Line,
    Worksheet,
    clean_text,
    within_limits,
)
from springcad.files.table.xlsx import read_workbook
from springcad.files.text import AnyPath, decode_as, read_bytes

_DELIMITERS = ",;\t|"
_SNIFFED_CHARACTERS = 100_000
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def read_sheets(
    path: AnyPath, known_headers: Callable[[list[Cell]], int], encoding: str | None
) -> list[Worksheet]:
    """Text is split at the delimiter that makes the most `known_headers` of some row."""
    data = read_bytes(path, MAX_BYTES)
    if data.startswith(_OLD_EXCEL):
        raise SpringError(Message("table.old-excel", path=path))
    if data.startswith(b"PK\x03\x04") or (Path(path).suffix.lower() == ".xlsx" and data.startswith(b"PK")):
        return read_workbook(data, path)
    text, encoding = decode_as(data, path, encoding)

    def merit(delimiter: str) -> tuple[int, int]:
        start = _split(text[:_SNIFFED_CHARACTERS], delimiter, path, strict=False)
        rows = [cells[:MAX_COLUMNS] for _, cells in islice(filter(lambda r: any(r[1]), start), HEADER_WITHIN)]
        return max(((known_headers(cells), len(cells)) for cells in rows), default=(0, 0))

    delimiter = max(_DELIMITERS, key=merit)
    return [
        Worksheet(within_limits(_split(text, delimiter, path, strict=True), path), "", delimiter, encoding)
    ]


def _split(text: str, delimiter: str, path: AnyPath, strict: bool) -> Iterator[Line]:
    unpadded = re.sub(rf'" +(?=[{delimiter}\n]|\Z)', '"', text)
    reader = csv.reader(io.StringIO(unpadded), delimiter=delimiter, skipinitialspace=True, strict=strict)
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            yield number, [clean_text(cell) for cell in cells[: MAX_COLUMNS + 1]]
    except csv.Error as error:
        code = "table.long-cell" if "limit" in str(error) else "table.stray-quote"  # csv has one error class
        raise SpringError(Message(code, path=path, row=number + 1)) from None
