"""Tables as lines of text that fit a width, with no name or number broken."""

import re
import unicodedata
from collections.abc import Container, Sequence
from itertools import zip_longest

_GAP = 2
_LONGEST_NAME = 28  # in a cell, a longer run of words between commas is taken for a sentence, and wraps
# Any space but one between a number and its unit, or after a sign.
_BREAK = re.compile(r"(?<![±Ø]) +(?!(?:mm|in|N|lbf|lb|g|MPa|psi|Hz|J|%|°[CF])(?![\w-]))")


def width_of(text: str) -> int:
    """Return the places that a text takes in a terminal, where Chinese takes two and an accent none."""
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    accents = sum(unicodedata.combining(letter) > 0 for letter in text)
    return len(text) + wide - accents


def wrap(text: str, width: int, longest_name: int = 0) -> list[str]:
    """Return the lines of a text. A word wider than `width` stays whole, and so does a name of several words.

    >>> wrap("solid at 20.5 mm", 13)
    ['solid at', '20.5 mm']
    """
    lines: list[str] = []
    for paragraph in text.split("\n"):
        if width_of(paragraph) <= width:
            lines.append(paragraph)
            continue
        first, *words = _pieces(paragraph, longest_name)
        lines.append(first)
        for word in words:
            if width_of(f"{lines[-1]} {word}") <= width:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
    return lines


def _pieces(paragraph: str, longest_name: int) -> list[str]:
    """Return the parts of a paragraph between which a line may end."""
    pieces = []
    for run in re.split(r"(?<=,) ", paragraph):
        if width_of(run) <= longest_name:
            pieces.append(run)
        else:
            pieces += _BREAK.split(run)
    return pieces


def lay_out(
    rows: Sequence[Sequence[str]], header: Sequence[str], right: Container[int], width: int
) -> list[str]:
    """Return a table's lines. Columns that do not fit even when wrapped go below, beside the first."""
    if not header and not rows:
        return []
    indices = range(len(header or rows[0]))

    def widest(index: int, room: int) -> int:
        lines = [line for row in rows for line in wrap(row[index], room, _LONGEST_NAME)]
        if header:
            lines += wrap(header[index], room)
        return max(map(width_of, lines))

    full = [widest(index, width) for index in indices]
    least = [widest(index, 0) for index in indices]
    lines: list[str] = []
    for group in _groups(least, width):
        rooms = _rooms({index: full[index] for index in group}, least, width)
        widths = {index: widest(index, room) for index, room in rooms.items()}
        if lines:
            lines.append("")
        if header:
            lines += _row(header, widths, right, 0)
            lines.append("-" * _total(widths))
        for row in rows:
            lines += _row(row, widths, right, _LONGEST_NAME)
    return lines


def _groups(least: list[int], width: int) -> list[list[int]]:
    """Return the indices of the columns that fit side by side. Each group starts with the first column."""
    groups = [[0]]
    for index in range(1, len(least)):
        with_this = {other: least[other] for other in (*groups[-1], index)}
        if len(groups[-1]) > 1 and _total(with_this) > width:
            groups.append([0])
        groups[-1].append(index)
    return groups


def _rooms(full: dict[int, int], least: list[int], width: int) -> dict[int, int]:
    """Return each column's room, taken place by place from the one that has the most to spare."""
    rooms = dict(full)
    while _total(rooms) > width:
        roomiest = max(rooms, key=lambda index: rooms[index] - least[index])
        if rooms[roomiest] <= least[roomiest]:
            break
        rooms[roomiest] -= 1
    return rooms


def _total(widths: dict[int, int]) -> int:
    return sum(widths.values()) + _GAP * (len(widths) - 1)


def _row(cells: Sequence[str], widths: dict[int, int], right: Container[int], longest_name: int) -> list[str]:
    wrapped = [wrap(cells[index], width, longest_name) for index, width in widths.items()]
    lines = []
    for texts in zip_longest(*wrapped, fillvalue=""):
        parts = []
        for (index, width), text in zip(widths.items(), texts, strict=True):
            padding = " " * (width - width_of(text))
            parts.append(padding + text if index in right else text + padding)
        lines.append((" " * _GAP).join(parts).rstrip())
    return lines
