"""The cells of an xlsx workbook, as its author saw them."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice, repeat
from typing import TYPE_CHECKING

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.files.table.cells import (
    MAX_CELLS,
    Cell,
    Line,
    LostValue,
    Worksheet,
    clean_text,
    too_large,
    within_limits,
)
from springcad.files.text import AnyPath

if TYPE_CHECKING:
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._read_only import ReadOnlyWorksheet

MAX_UNPACKED_BYTES = 60_000_000
MAX_WORKBOOK_CELLS = 500_000

_ELEMENTS_A_CELL = 3
_STYLE_COST = 10  # openpyxl makes heavy objects of everything but cells and strings
_LIGHT_PARTS = re.compile(r"xl/(worksheets/[^/]*|sharedStrings\.xml|calcChain\.xml)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >]")
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')


def read_workbook(data: bytes, path: AnyPath) -> list[Worksheet]:
    """The visible sheets."""
    try:
        import openpyxl
    except ImportError:
        raise SpringError(Message("table.no-openpyxl", path=path)) from None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl remarks on styles and extensions
            _refuse_bomb(archive, path)
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=cached, keep_links=False)
                for cached in (True, False)
            )
            budget = iter(range(MAX_CELLS))  # for all sheets together, empty cells and rows too
            return [
                Worksheet(within_limits(_lines(sheet, twin, archive, budget), path), sheet.title)
                for sheet, twin in zip(values.worksheets, formulas.worksheets, strict=True)
                if sheet.sheet_state == "visible"
            ]
    except SpringError:
        raise
    except OverflowError:
        raise too_large(path, MAX_CELLS, "cells") from None
    except Exception:  # zipfile, zlib, two XML parsers and openpyxl each have errors of their own
        raise SpringError(Message("table.damaged-workbook", path=path)) from None


def _refuse_bomb(archive: zipfile.ZipFile, path: AnyPath) -> None:
    """Count before parsing. zipfile reads no more of a part than its stated size."""
    parts = archive.infolist()
    if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
        raise too_large(path, MAX_UNPACKED_BYTES // 1_000_000, "megabytes")
    elements = 0
    for part in parts:
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile
        with archive.open(part) as file:
            xml = file.read(part.file_size).replace(b"\0", b"")
        if xml.lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<") and not part.filename.endswith(".svg"):
            if b"<!ENTITY" in xml:
                raise zipfile.BadZipFile
            cost = 1 if _LIGHT_PARTS.fullmatch(part.filename) else _STYLE_COST
            elements += cost * (xml.count(b"<") - xml.count(b"</"))
    if elements > _ELEMENTS_A_CELL * MAX_WORKBOOK_CELLS:
        raise too_large(path, MAX_WORKBOOK_CELLS, "cells")


def _lines(
    sheet: "ReadOnlyWorksheet", formulas: "ReadOnlyWorksheet", archive: zipfile.ZipFile, budget: Iterator[int]
) -> Iterator[Line]:
    from openpyxl.utils import column_index_from_string

    # In read-only mode openpyxl gives neither merged ranges nor a public way to the sheet's XML.
    xml = archive.read(sheet._worksheet_path)
    merged: dict[int, list[tuple[int, int]]] = {}
    for letters, first, last in _MERGED.findall(xml):
        merged.setdefault(int(first), []).append((column_index_from_string(letters.decode()) - 1, int(last)))
    for each in (sheet, formulas):
        each.reset_dimensions()  # some programs state a wrong size
    sources = formulas.iter_rows(values_only=True) if _FORMULA.search(xml) else repeat(())
    carried: dict[int, tuple[Cell, int]] = {}
    for number, (row, source) in enumerate(zip(sheet.iter_rows(), sources, strict=False), 1):
        if next(islice(budget, len(row), None), None) is None:
            raise OverflowError
        if not row:
            continue
        cells = [_value(cell, i < len(source) and source[i] is not None) for i, cell in enumerate(row)]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:  # a value merged down over several rows belongs to each
            carried = {column: entry for column, entry in carried.items() if entry[1] >= number}
            for column, (value, _) in carried.items():
                cells += [""] * (column + 1 - len(cells))
                cells[column] = value
            carried |= {i: (cells[i], last) for i, last in merged.get(number, ()) if i < len(cells)}
        yield number, cells


def _value(cell: "ReadOnlyCell", has_source: bool) -> Cell:
    value = cell.value
    if value is None:
        uncomputed = has_source and cell.data_type == "n"
        return LostValue("table.no-result") if uncomputed else ""
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return LostValue("table.date")
    if isinstance(value, str | bool):
        return clean_text(str(value))
    if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
        return f"{100 * value:.12g} %"
    if isinstance(value, int) and re.fullmatch("00+", cell.number_format):  # a part number such as 0042
        return f"{value:0{len(cell.number_format)}}"
    return float(value)
