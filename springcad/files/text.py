"""Reading users' files: whole, within a size limit, in the encodings that Windows programs save."""

import codecs
import locale
import os
import sys
import warnings
from pathlib import Path

from springcad.core.errors import SpringError, SpringWarning
from springcad.core.messages import Message

AnyPath = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: AnyPath, limit: int) -> bytes:
    if Path(path).is_dir():
        raise SpringError(Message("reading.folder", path=path))
    try:
        with Path(path).open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise SpringError(Message("reading.missing", path=path)) from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise SpringError(Message("reading.unreadable", path=path, cause=str(cause))) from None
    if len(data) > limit:
        raise SpringError(Message("reading.too-large", path=path, kilobytes=limit // 1000))
    return data


def decode(data: bytes, path: AnyPath) -> str:
    """The text, with "\\n" for line ends. A code page has to be guessed, so a warning names it."""
    encoding = _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise SpringError(Message("reading.damaged", path=path, encoding=encoding)) from None
        encoding = _code_page()
        text = data.decode(encoding, errors="replace")
        if "\0" not in text:
            warnings.warn(
                SpringWarning(Message("reading.code-page", path=path, encoding=encoding)), stacklevel=2
            )
    if "\0" in text:
        raise SpringError(Message("reading.not-text", path=path))
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark: Latin text has a zero in every other byte.
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) / 4 and min(even, odd) <= max(even, odd) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page() -> str:
    own = locale.getencoding() if sys.platform == "win32" else ""
    return own if own.startswith("cp") and own != "cp65001" else "cp1252"
