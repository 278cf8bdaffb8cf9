"""Tables as lines of text that fit a width, with no name or number broken."""

import re
import unicodedata
from collections.abc import Container, Sequence

_GAP = 2
_LONGEST_NAME = 28  # in a cell, a longer run of words between commas is taken for a sentence, and wraps
# Any space but one between a number and its unit, or after a sign.
_BREAK = re.compile(r"(?<![±Ø]) +(?!(?:mm|in|N|lbf|lb|g|MPa|psi|Hz|J|%|°[CF])(?![\w-]))")


def width_of(text: str) -> int:
    """In a terminal, where Chinese takes two places and an accent none."""
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return len(text) + wide - sum(unicodedata.combining(letter) > 0 for letter in text)


def wrap(text: str, width: int, longest_name: int = 0) -> list[str]:
    """A word that is wider than `width` stays whole, and so does a name of several words.

    >>> wrap("solid at 20.5 mm", 13)
    ['solid at', '20.5 mm']
    """
    lines: list[str] = []
    for paragraph in text.split("\n"):
        first, *words = [paragraph] if width_of(paragraph) <= width else _pieces(paragraph, longest_name)
        lines.append(first)
        for word in words:
            if width_of(f"{lines[-1]} {word}") <= width:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
    return lines


def _pieces(paragraph: str, longest_name: int) -> list[str]:
    runs = re.split(r"(?<=,) ", paragraph)
    return [
        piece for run in runs for piece in ([run] if width_of(run) <= longest_name else _BREAK.split(run))
    ]


def lay_out(
    rows: Sequence[Sequence[str]], header: Sequence[str], right: Container[int], width: int
) -> list[str]:
    """Text wraps at spaces. Columns that still do not fit go below, beside a copy of the first."""
    count = len(header or rows[0]) if header or rows else 0

    def widest(index: int, room: int) -> int:
        lines = [line for row in rows for line in wrap(row[index], room, _LONGEST_NAME)]
        return max(map(width_of, lines + (wrap(header[index], room) if header else [])))

    full, least = ([widest(index, room) for index in range(count)] for room in (width, 0))
    groups = [[0]] if count else []
    for index in range(1, count):
        if len(groups[-1]) > 1 and sum(least[i] + _GAP for i in groups[-1]) + least[index] > width:
            groups.append([0])
        groups[-1].append(index)
    lines = []
    for group in groups:
        widths = {index: full[index] for index in group}
        while sum(widths.values()) + _GAP * (len(group) - 1) > width:
            roomiest = max(group, key=lambda index: widths[index] - least[index])
            if widths[roomiest] <= least[roomiest]:
                break
            widths[roomiest] -= 1
        widths = {index: widest(index, most) for index, most in widths.items()}
        lines.append("")
        if header:
            lines += [*_row(header, widths, right, 0), "-" * (sum(widths.values()) + _GAP * (len(group) - 1))]
        lines += [line for row in rows for line in _row(row, widths, right, _LONGEST_NAME)]
    return lines[1:]


def _row(cells: Sequence[str], widths: dict[int, int], right: Container[int], longest_name: int) -> list[str]:
    wrapped = {index: wrap(cells[index], width, longest_name) for index, width in widths.items()}
    lines = []
    for number in range(max(map(len, wrapped.values()))):
        parts = []
        for index, texts in wrapped.items():
            text = texts[number] if number < len(texts) else ""
            padding = " " * (widths[index] - width_of(text))
            parts.append(padding + text if index in right else text + padding)
        lines.append((" " * _GAP).join(parts).rstrip())
    return lines
