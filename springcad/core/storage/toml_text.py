"""TOML as people type it, and as springcad writes it."""

import json
import re
import tomllib
from collections.abc import Mapping

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.core.quantities import Written

_MOST_REPAIRS = 100
_REDEFINED = "Cannot"  # how tomllib, which has one class of error, opens those for a key given twice
_CURLY = str.maketrans({"“": '"', "”": '"', "„": '"', "«": '"', "»": '"', "‘": "'", "’": "'", "\u00a0": " "})
_ASSIGNMENT = re.compile(r"\s*([A-Za-z][\w -]*?)\s*=\s*([^#]*?)\s*(#.*)?")
_LONGEST_REPAIRED = 500  # characters
_LOCATION = re.compile(r"(.*) \(at (?:line (\d+), column \d+|end of document)\)", re.DOTALL)
_IN_CURLY_QUOTES = re.compile(r"([^=\"']*=\s*)[“„‘«](.*)[”“’»]\s*")
_BARE_LIST = re.compile(r"=\s*\[([\d.,\s]+)\]")


def parse_toml(text: str) -> Json:
    """Returns the tables of a TOML text.

    It also takes curly quotes, and values such as `43,5 mm` or `music wire` that lack their quotes.
    """
    lines = text.split("\n")
    for number, line in enumerate(lines, 1):
        _refuse_decimal_commas_in_list(number, line)
    for _ in range(_MOST_REPAIRS):
        try:
            return tomllib.loads("\n".join(lines), parse_float=Written)
        except tomllib.TOMLDecodeError as error:
            cause, number = _located(error, lines)
        except (RecursionError, ValueError):
            raise SpringError(Message("spring-file.too-deep")) from None
        repaired = _repair(lines[number - 1])
        if repaired == lines[number - 1] or cause.startswith(_REDEFINED):
            break
        lines[number - 1] = repaired
    typed = text.split("\n")[number - 1].strip()
    advice = _advice(typed, cause)
    raise SpringError(
        Message("spring-file.not-toml", number=number, line=typed, cause=cause[:100], advice=advice)
    )


def _located(error: tomllib.TOMLDecodeError, lines: list[str]) -> tuple[str, int]:
    """Returns the cause of an error, and the number of its line."""
    last_line = len("\n".join(lines).rstrip().split("\n"))
    located = _LOCATION.fullmatch(str(error))
    if not located:
        return str(error), last_line
    return located[1], int(located[2] or last_line)


def _repair(line: str) -> str:
    """Returns the line as it was probably meant, or unchanged."""
    if re.fullmatch(r"\s*```\w*\s*", line):  # the fence of a block that was copied from a page
        return ""
    if len(line) < _LONGEST_REPAIRED:
        assignment = _ASSIGNMENT.fullmatch(line)
    else:
        assignment = None
    is_figure = assignment and assignment[2][:1].isdigit()  # in which a curly quote means inches
    straight = line.translate(_CURLY)
    if straight != line and not is_figure:
        quoted = _IN_CURLY_QUOTES.fullmatch(line[:_LONGEST_REPAIRED])
        if quoted:
            return quoted[1] + _string(quoted[2])
        return straight
    if not assignment:
        return line
    key, value, _ = assignment.groups()
    if " " in key:
        return f"{key.replace(' ', '_')} = {line.split('=', 1)[1]}"
    if value and value[0] not in "\"'[{":
        return f"{key} = {_string(value)}"
    return line


def _refuse_decimal_commas_in_list(number: int, line: str) -> None:
    """Refuses `[30,5, 15,5]`, which is valid TOML for four numbers, and surely means two."""
    found = _BARE_LIST.search(line.split("#")[0])
    if found and "." not in found[1] and re.search(r"\d,\d", found[1]) and re.search(r",\s+\d", found[1]):
        raise SpringError(Message("spring-file.commas", number=number, line=line.strip()))


def _advice(line: str, cause: str) -> Message:
    if cause.startswith(_REDEFINED):
        return Message("spring-file.only-once")
    if re.search(r"\d,\d", line):
        return Message("spring-file.decimal-point")
    return Message("spring-file.key-and-value")


def format_value(value: object) -> str:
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
