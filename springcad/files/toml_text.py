"""TOML as people type it, and as springcad writes it."""

import json
import re
import tomllib
from collections.abc import Mapping
from typing import Any

from springcad.core.errors import SpringError
from springcad.core.messages import quote

_MOST_REPAIRS = 100
_CURLY = str.maketrans({"“": '"', "”": '"', "„": '"', "«": '"', "»": '"', "‘": "'", "’": "'", "\u00a0": " "})
_ASSIGNMENT = re.compile(r"\s*([A-Za-z][\w -]*?)\s*=\s*([^#]*?)\s*(#.*)?")
_BARE_LIST = re.compile(r"=\s*\[([\d.,\s]+)\]")


def parse_toml(text: str) -> dict[str, Any]:
    """Also takes curly quotes, and values such as `43,5 mm` or `music wire` that lack their quotes."""
    lines = text.split("\n")
    for number, line in enumerate(lines, 1):
        _refuse_decimal_commas_in_list(number, line)
    for _ in range(_MOST_REPAIRS):
        try:
            return tomllib.loads("\n".join(lines))
        except tomllib.TOMLDecodeError as error:
            located = re.fullmatch(
                r"(.*) \(at (?:line (\d+), column \d+|end of document)\)", str(error), re.DOTALL
            )
            cause = located[1] if located else str(error)
            number = int(located[2]) if located and located[2] else len("\n".join(lines).rstrip().split("\n"))
        except (RecursionError, ValueError):
            raise SpringError(
                "A value is too long or too deeply nested. Check that it is a spring file."
            ) from None
        repaired = _repair(lines[number - 1])
        if repaired == lines[number - 1] or cause.startswith("Cannot"):
            break
        lines[number - 1] = repaired
    typed = text.split("\n")[number - 1].strip()
    raise SpringError(
        f"Line {number}, {quote(typed)}, is not valid TOML: {cause[:100]}. {_advice(typed, cause)}"
    )


def _repair(line: str) -> str:
    straight = line.translate(_CURLY)
    assignment = _ASSIGNMENT.fullmatch(line) if len(line) < 500 else None
    if straight != line and not (assignment and assignment[2][:1].isdigit()):
        quoted = re.fullmatch(r"([^=\"']*=\s*)[“„‘«](.*)[”“’»]\s*", line[:500])
        return quoted[1] + _string(quoted[2]) if quoted else straight
    if not assignment:
        return line
    key, value = assignment[1], assignment[2]
    if " " in key:
        return f"{key.replace(' ', '_')} = {line.split('=', 1)[1]}"
    return f"{key} = {_string(value)}" if value and value[0] not in "\"'[{" else line


def _refuse_decimal_commas_in_list(number: int, line: str) -> None:
    """`[30,5, 15,5]` is valid TOML for four numbers, and surely means two."""
    found = _BARE_LIST.search(line.split("#")[0])
    if found and "." not in found[1] and re.search(r"\d,\d", found[1]) and re.search(r",\s+\d", found[1]):
        raise SpringError(
            f"Line {number}, {quote(line.strip())}, is ambiguous: its commas may be decimal marks. "
            "Use decimal points, and a space after each comma."
        )


def _advice(line: str, cause: str) -> str:
    if cause.startswith("Cannot"):
        return "Give each key and each table only once."
    if re.search(r"\d,\d", line):
        return "Use a decimal point instead of a comma, or put the value in quotes."
    return 'Write key = value, with text and values that have a unit in quotes: free_length = "2 in".'


def format_value(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return _string(value)
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{key} = {format_value(entry)}" for key, entry in value.items()) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(format_value, value)) + "]"
    return f"{value:.12g}"


def _string(text: str) -> str:
    # TOML's escapes are JSON's, but it also forbids a raw DEL; a lone surrogate is no character.
    text = text.encode("utf-8", errors="replace").decode("utf-8")
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
