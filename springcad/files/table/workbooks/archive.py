"""A workbook's zip archive of XML parts, which is measured before any of it is parsed."""

import io
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from springcad.core.storage.text import AnyPath
from springcad.files.table.cells import too_large

MAX_UNPACKED_BYTES = 60_000_000
MAX_WORKBOOK_CELLS = 500_000

_ELEMENTS_A_CELL = 3

Element = ElementTree.Element


class Archive:
    """Its methods raise ValueError, and the errors of zipfile and ElementTree, for a damaged file."""

    def __init__(self, data: bytes, path: AnyPath) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._path = path
        self._elements = 0
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in self._zip.infolist()}
        # zipfile reads no more of a part than its stated size.
        if sum(part.file_size for part in self._parts.values()) > MAX_UNPACKED_BYTES:
            raise too_large(path, MAX_UNPACKED_BYTES // 1_000_000, "megabytes")

    def has(self, name: str) -> bool:
        return name.lower() in self._parts

    def root(self, name: str) -> Element:
        """Return a small part whole."""
        return ElementTree.fromstring(self._xml(name))

    def elements(self, name: str) -> Iterator[tuple[str, Element]]:
        """Yield each element of a part as it ends, with its local name. Clear those that are done with."""
        for _, element in ElementTree.iterparse(io.BytesIO(self._xml(name))):
            yield local_name(element.tag), element

    def _xml(self, name: str) -> bytes:
        part = self._parts[name.lower()]
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError(name)
        with self._zip.open(part) as file:
            xml = file.read(part.file_size)
        plain = xml.replace(b"\0", b"")  # UTF-16 is searched like any other
        if b"<!ENTITY" in plain:
            raise ValueError(name)
        self._elements += plain.count(b"<") - plain.count(b"</")
        if self._elements > _ELEMENTS_A_CELL * MAX_WORKBOOK_CELLS:
            raise too_large(self._path, MAX_WORKBOOK_CELLS, "cells")
        return xml


def local_name(tag: str) -> str:
    """Return a name without its namespace, which is all that tells a Strict workbook from the usual kind."""
    return tag.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    """Return an element's attributes by their local names."""
    return {local_name(name): value for name, value in element.attrib.items()}
