"""Opening a table's file: a workbook, or text with any of the usual delimiters."""

import csv
import io
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from springcad.core.errors import SpringError, SpringWarning
from springcad.core.messages import Message
from springcad.core.storage.text import AnyPath, decode_as, read_bytes
from springcad.files.table.cells import (
    HEADER_WITHIN,
    MAX_BYTES,
    MAX_COLUMNS,
    Cell,
    Limits,
    Line,
    Worksheet,
    clean_text,
)
from springcad.files.table.workbooks.archive import Archive
from springcad.files.table.workbooks.ods import CONTENT, OpenDocumentWorkbook
from springcad.files.table.workbooks.xlsx import ExcelWorkbook

# The last is in no text, and so leaves each line whole, for a data sheet of lines like "Free length: 50".
_DELIMITERS = ",;\t|\x1f"
_SNIFFED_CHARACTERS = 100_000
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".ods")

Workbook = ExcelWorkbook | OpenDocumentWorkbook
CountHeaders = Callable[[list[list[Cell]]], int]


class Worksheets(NamedTuple):
    """The sheets that were read, and the titles of all that are visible. Text is one untitled sheet."""

    read: list[Worksheet]
    titles: tuple[str, ...] = ()


def read_sheets(
    path: AnyPath, count_headers: CountHeaders, encoding: str | None, sheet: str | None
) -> Worksheets:
    """Return the `sheet` with that title or number, or else all visible ones.

    Text is split at the delimiter for which `count_headers` finds the most in the first rows.
    """
    data = read_bytes(path, MAX_BYTES)
    if data.startswith(_OLD_EXCEL):
        raise SpringError(Message("table.old-excel", path=path))
    if _is_workbook(data, path):
        if encoding:
            warnings.warn(SpringWarning(Message("table.encoding-of-workbook", path=path)), stacklevel=2)
        return _read_workbook(data, path, sheet)
    if sheet:
        raise SpringError(Message("table.sheet-of-text", path=path, sheet=sheet))
    return Worksheets([_read_text(data, path, count_headers, encoding)])


def sheet_titles(path: AnyPath) -> tuple[str, ...]:
    """Return the titles of a workbook's visible sheets. Text has none."""
    data = read_bytes(path, MAX_BYTES)
    if not _is_workbook(data, path):
        return ()
    with _opened(data, path) as workbook:
        return _visible(workbook)


def _is_workbook(data: bytes, path: AnyPath) -> bool:
    is_named_so = Path(path).suffix.lower() in _WORKBOOK_SUFFIXES
    return data.startswith(b"PK\x03\x04") or (is_named_so and data.startswith(b"PK"))


@contextmanager
def _opened(data: bytes, path: AnyPath) -> Iterator[Workbook]:
    """Yield the workbook. Whatever goes wrong in reading it becomes the error for a damaged one."""
    try:
        archive = Archive(data, path)
        reader = OpenDocumentWorkbook if archive.has(CONTENT) else ExcelWorkbook
        yield reader(archive, Limits(path))
    except SpringError:
        raise
    except Exception:  # zipfile, zlib and the XML parser each have errors of their own, and any part may lack
        raise SpringError(Message("table.damaged-workbook", path=path)) from None


def _visible(workbook: Workbook) -> tuple[str, ...]:
    return tuple(title for title, is_visible in workbook.is_visible.items() if is_visible)


def _read_workbook(data: bytes, path: AnyPath, sheet: str | None) -> Worksheets:
    with _opened(data, path) as workbook:
        visible = _visible(workbook)
        chosen = (_title_of(sheet, list(workbook.is_visible), visible, path),) if sheet else visible
        return Worksheets([workbook.sheet(title) for title in chosen], visible)


def _title_of(typed: str, titles: list[str], visible: tuple[str, ...], path: AnyPath) -> str:
    """Return the title that is meant by a title in any case, or by the number of a visible sheet."""
    if typed in titles:
        return typed
    for title in titles:
        if title.strip().casefold() == typed.strip().casefold():
            return title
    if re.fullmatch("[0-9]{1,4}", typed) and 1 <= int(typed) <= len(visible):
        return visible[int(typed) - 1]
    raise SpringError(Message("table.no-such-sheet", path=path, sheet=typed, titles=list(visible[:30])))


def _read_text(data: bytes, path: AnyPath, count_headers: CountHeaders, encoding: str | None) -> Worksheet:
    text, encoding = decode_as(data, path, encoding)

    def merit(delimiter: str) -> tuple[int, int]:
        lines = _split(text[:_SNIFFED_CHARACTERS], delimiter, path, strict=False)
        with_text = (line.cells[:MAX_COLUMNS] for line in lines if any(line.cells))
        rows = list(islice(with_text, HEADER_WITHIN))
        if delimiter != _DELIMITERS[-1]:
            rows = [list(map(_if_whole, cells)) for cells in rows]
        return count_headers(rows), max(map(len, rows), default=0)

    sniffed = text[:_SNIFFED_CHARACTERS]
    present = [delimiter for delimiter in _DELIMITERS[:-1] if delimiter in sniffed] or _DELIMITERS[:1]
    has_labels = ":" in sniffed or "=" in sniffed
    delimiter = max([*present, _DELIMITERS[-1]] if has_labels else present, key=merit)
    lines = Limits(path).kept(_split(text, delimiter, path, strict=True))
    return Worksheet(lines, delimiter=delimiter, encoding=encoding)


def _if_whole(cell: Cell) -> Cell:
    """Return "" for a cell like "Wire;1", in which a wrong delimiter has left the right one."""
    return "" if re.search(r"[;\t|:=] ?[\d.]", str(cell)) else cell


def _split(text: str, delimiter: str, path: AnyPath, strict: bool) -> Iterator[Line]:
    unpadded = re.sub(rf'" +(?=[{delimiter}\n]|\Z)', '"', text)
    reader = csv.reader(io.StringIO(unpadded), delimiter=delimiter, skipinitialspace=True, strict=strict)
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            yield Line(number, [clean_text(cell) for cell in cells[: MAX_COLUMNS + 1]])
    except csv.Error as error:
        code = "table.long-cell" if "limit" in str(error) else "table.stray-quote"  # csv has one error class
        raise SpringError(Message(code, path=path, row=number + 1)) from None
