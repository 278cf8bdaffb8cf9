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
_BARE_LIST = re.compile(r"=\s*\[([\d.,\s]+)\]")


def parse_toml(text: str) -> Json:
    """Also takes curly quotes, and values such as `43,5 mm` or `music wire` that lack their quotes."""
    lines = text.split("\n")
    for number, line in enumerate(lines, 1):
        _refuse_decimal_commas_in_list(number, line)
    for _ in range(_MOST_REPAIRS):
        try:
            return tomllib.loads("\n".join(lines), parse_float=Written)
        except tomllib.TOMLDecodeError as error:
            located = re.fullmatch(
                r"(.*) \(at (?:line (\d+), column \d+|end of document)\)", str(error), re.DOTALL
            )
            cause = located[1] if located else str(error)
            number = int(located[2]) if located and located[2] else len("\n".join(lines).rstrip().split("\n"))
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


def _repair(line: str) -> str:
    if re.fullmatch(r"\s*```\w*\s*", line):  # the fence of a block that was copied from a page
        return ""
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
        raise SpringError(Message("spring-file.commas", number=number, line=line.strip()))


def _advice(line: str, cause: str) -> Message:
    if cause.startswith(_REDEFINED):
        return Message("spring-file.only-once")
    return Message("spring-file.decimal-point" if re.search(r"\d,\d", line) else "spring-file.key-and-value")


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
