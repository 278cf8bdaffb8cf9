"""Where a table's header is, and which key each of its columns holds."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from itertools import zip_longest
from typing import NamedTuple

from springcad.core.errors import suggest
from springcad.core.keys import Key, key_name
from springcad.core.languages import squeeze, translations
from springcad.core.messages import Message
from springcad.files.table.cells import HEADER_WITHIN, TIMES, Cell, Line, is_blank, is_figure, text_of
from springcad.files.table.columns import OTHER, Column, ColumnError
from springcad.files.table.meanings import LONGEST_HEADER, Meanings, unit_in

_DEEPEST_HEADER = 3  # rows: a group, a name and a unit
_MISSPELLING = 0.85  # difflib's likeness


class Header(NamedTuple):
    """It fills the lines from `start` up to `stop`. `texts` joins them, column by column."""

    start: int
    stop: int
    texts: list[str]
    known: int


class Headers:
    """Recognises the headers of these `keys`. `by_hand` maps a header to a key, or to "" to ignore it."""

    def __init__(self, keys: Mapping[str, Key], by_hand: Mapping[str, str]) -> None:
        self.keys, self.meanings = keys, Meanings(keys)
        self._by_hand = {header.strip(): self._target(header, target) for header, target in by_hand.items()}
        self._typed = {header.casefold() for header in self._by_hand}

    def count_known(self, cells: Sequence[Cell]) -> int:
        texts = {cell for cell in cells if isinstance(cell, str) and cell}
        return sum(len(self._recognise(0, text)) or int(text.casefold() in self._typed) for text in texts)

    def find(self, lines: list[Line]) -> Header:
        """The row with the most known headers, with the rows next to it if they add names or units."""
        rows = [cells for _, cells in lines[: HEADER_WITHIN + _DEEPEST_HEADER]] or [[]]
        scores = [self.count_known(cells) for cells in rows[:HEADER_WITHIN]]
        best = scores.index(max(scores))
        if max(scores) < 2:  # then it is the row above the first figures, to be mapped by hand
            first = next((i for i, cells in enumerate(rows) if _holds_figures(cells)), 0)
            best = best if max(scores) and best < first else max(first - 1, 0)
        spans = [
            (start, start + depth)
            for depth in range(1, _DEEPEST_HEADER + 1)
            for start in range(best, max(best - depth, -1), -1)
            if start + depth <= len(rows)
            and not any(_holds_figures(rows[i]) for i in range(start, start + depth) if i != best)
        ]
        headers = [
            Header(*span, texts := self._joined(rows[slice(*span)]), self.count_known(texts))
            for span in spans
        ]
        return max(headers, key=lambda header: (header.known, self._count_units(header.texts)))

    def columns(self, header: Header, lines: list[Line]) -> tuple[list[Column], list[int]]:
        """The columns that are recognised or mapped by hand, and the indices of those left out by hand."""
        rows = [
            header.texts,
            *([text_of(cell) for cell in cells] for _, cells in lines[header.start : header.stop]),
        ]
        chosen = {self._index_of(typed, rows): target for typed, target in self._by_hand.items()}
        by_hand = [
            replace(
                column,
                index=i,
                header=header.texts[i] or str(i + 1),
                unit=column.unit or self.meanings.unit_for(header.texts[i], column.key),
                by_hand=True,
            )
            for i, target in chosen.items()
            for column in target
        ]
        taken = {column.key for column in by_hand}
        found = [
            c for i, text in enumerate(header.texts) if i not in chosen for c in self._recognise(i, text)
        ]
        body = [cells for _, cells in lines[header.stop :][:HEADER_WITHIN]]
        columns = by_hand + [c for c in found if c.key not in taken and not self._is_namesake(c, body)]
        return sorted(columns, key=lambda column: column.index), [i for i in chosen if not chosen[i]]

    def resembles(self, header: str) -> str | None:
        """The key that an unknown header may be a misspelling of."""
        name = squeeze(re.sub(r"[(\[].*|[\W_](mm|in)\s*$", "", header[:LONGEST_HEADER], flags=re.IGNORECASE))
        by_spelling = {squeeze(key): key for key in self.keys}
        return next(
            (by_spelling[close] for close in get_close_matches(name, by_spelling, 1, _MISSPELLING)), None
        )

    def _recognise(self, index: int, text: str) -> list[Column]:
        """One column, or one for each piece of a header such as "Wire x OD x Length (mm)"."""
        meaning = self.meanings.of(text)
        if meaning and not meaning.doubt and meaning.key != OTHER:
            return [Column(index, text, meaning.key, meaning.unit, meaning.mark)]
        pieces = [self.meanings.of(piece) for piece in TIMES.split(text[:LONGEST_HEADER])]
        known = [
            piece for piece in pieces if piece and not piece.doubt and self.meanings.dimension(piece.key)
        ]
        if len(known) < max(len(pieces), 2):
            return []
        return [
            Column(index, text, key, unit or self.meanings.unit_for(text, key), piece=i, pieces=len(known))
            for i, (key, unit, _, _) in enumerate(known)
        ]

    def _is_namesake(self, column: Column, rows: list[list[Cell]]) -> bool:
        """A loose header such as "Housing" or "Life" means something else if it stands over words."""
        key = self.keys.get(column.key)
        if column.unit or not (key and key.dimension) or squeeze(column.header) == squeeze(column.key):
            return False
        texts = [
            cell for cells in rows for cell in cells[column.index :][:1] if isinstance(cell, str | float)
        ]
        return not any(map(is_figure, texts)) and not all(map(is_blank, texts))

    def _joined(self, rows: list[list[Cell]]) -> list[str]:
        """A cell that spans several columns is saved in the first, so it also heads the blanks after it."""
        texts, above = [], [""] * len(rows)
        for cells in zip_longest(*rows, fillvalue=""):
            own = [text if squeeze(text := text_of(cell)) else "" for cell in cells]
            first = next((level for level, text in enumerate(own) if text), 0)
            above = above[:first] + own[first:]
            forms = [above, own]
            if own[first:][1:] and not any(translations(own[first], "headers")):
                forms.append(own[first + 1 :])  # under the title of a group
            joined = [" ".join(dict.fromkeys(filter(None, form))) for form in forms]  # merged cells repeat
            inherited, alone = joined[:2]
            is_unit = len(alone.split()) == 1 and unit_in(f"({alone})")
            texts.append(next(filter(self.meanings.of, joined), inherited if is_unit else alone))
        return texts

    def _count_units(self, texts: list[str]) -> int:
        return len([text for text in texts if unit_in(text)])

    def _target(self, header: str, target: str) -> list[Column]:
        columns = self._recognise(0, target.strip())
        if target.strip() and not (columns and all(column.key in self.keys for column in columns)):
            hint = suggest(key_name(target), self.keys)
            raise ColumnError(Message("table.bad-target", header=header, target=target, hint=hint))
        return columns

    def _index_of(self, typed: str, rows: list[list[str]]) -> int:
        """By its whole header, by one row of it, or by its number."""
        several = False
        for texts in rows:
            for fold in (str, str.casefold):
                found = [i for i, text in enumerate(texts) if fold(text) == fold(typed)]
                if len(found) == 1:
                    return found[0]
                several = several or bool(found)
        if re.fullmatch("[0-9]{1,4}", typed) and 1 <= int(typed) <= len(rows[0]):
            return int(typed) - 1
        code = "table.several-columns" if several else "table.no-such-column"
        raise ColumnError(Message(code, header=typed, headers=list(filter(None, rows[0][:30]))))


def _holds_figures(cells: list[Cell]) -> bool:
    """A header has few: the quantities of a price list."""
    filled = [cell for cell in cells if cell != ""]
    return 4 * len(list(filter(is_figure, filled))) >= len(filled) > 1
