"""Reading users' files: whole, within a size limit, in the encodings that Windows programs save."""

import codecs
import os
import re
import warnings
from pathlib import Path

from springcad.core.errors import SpringError, SpringWarning
from springcad.core.messages import Message
from springcad.core.storage.code_pages import CODE_PAGES, guess_code_page

AnyPath = str | os.PathLike[str]
ENCODINGS = {"utf-8": "Unicode (UTF-8)", "utf-16": "Unicode (UTF-16)"} | CODE_PAGES

_STRAY_BYTE = re.compile("[\udc80-\udcff]")  # as "surrogateescape" leaves them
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
    return decode_as(data, path)[0]


def decode_as(data: bytes, path: AnyPath, encoding: str | None = None) -> tuple[str, str]:
    """Return the text, with "\\n" for line ends, and its encoding. A warning names one that was guessed."""
    known = encoding or _marked_encoding(data)
    guess = None
    try:
        text = data.decode(known or "utf-8")
    except LookupError:
        unknown = Message("reading.unknown-encoding", encoding=known, choices=list(ENCODINGS))
        raise SpringError(unknown) from None
    except ValueError:
        if known:
            code = "reading.wrong-encoding" if encoding else "reading.damaged"
            raise SpringError(Message(code, path=path, encoding=known)) from None
        if b"\0" in data:
            raise SpringError(Message("reading.not-text", path=path)) from None
        text, known, guess = _guessed(data, path)
    if "\0" in text:
        raise SpringError(Message("reading.not-text", path=path))
    if guess:
        warnings.warn(SpringWarning(guess), stacklevel=2)
    unmarked = text.lstrip("\ufeff").removesuffix("\x1a")  # DOS ends a file with the latter
    return unmarked.replace("\r\n", "\n").replace("\r", "\n"), known or "utf-8"


def _guessed(data: bytes, path: AnyPath) -> tuple[str, str, Message]:
    """Return the text, its encoding and a warning: for UTF-8 with a few foreign bytes, or for a code page."""
    text = data.decode("utf-8", errors="surrogateescape")
    strays = len(text) - len(_STRAY_BYTE.sub("", text))
    beyond_ascii = len(text) - len(text.encode("ascii", errors="ignore"))
    if beyond_ascii > 2 * strays:
        line = _STRAY_BYTE.split(text, maxsplit=1)[0].count("\n") + 1
        text = _STRAY_BYTE.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), text)
        return text, "utf-8", Message("reading.stray-bytes", path=path, line=line)
    page = guess_code_page(data)
    guess = Message("reading.code-page", path=path, encoding=page, title=CODE_PAGES.get(page, page))
    return data.decode(page, errors="replace"), page, guess


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark: Latin text has a zero in every other byte.
    even = data[0:400:2].count(0)
    odd = data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) / 4 and min(even, odd) <= max(even, odd) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
