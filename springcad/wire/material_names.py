"""Which built-in material a maker's words mean: "Zinc-plated music wire (ASTM A228)", "Inox 302", "V2A"."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import NamedTuple

from springcad.core.languages import segment, squeeze, tokens, vocabularies
from springcad.core.plain import Json
from springcad.wire.traits import read_data

_LONGEST_NAME = 100
_MISSPELLING = 0.75  # difflib's likeness: one slip in four letters


class Term(NamedTuple):
    """What a name means alone, what else it `covers`, and the message that it `says` if it is inexact."""

    material: str
    covers: frozenset[str]
    says: str | None = None
    is_broad: bool = False


class MaterialNames:
    """`own_names` and `families` are by the material's name. The rest is in data/material_names.toml."""

    def __init__(self, own_names: Mapping[str, list[str]], families: Mapping[str, str]) -> None:
        self._data: Json = dict(read_data("material_names.toml"))
        self._families = families
        self._terms: dict[str, Term] = {}
        for material, names in own_names.items():
            self._add(names, self._exact_term(material))
        for material, listed in self._data["same"].items():
            self._add(listed.split(", "), self._exact_term(material))
        for material, listed in self._data["nearest"].items():
            says = "materials.nearest-polymer" if families[material] == "polymer" else "materials.nearest"
            self._add(listed.split(", "), self._exact_term(material)._replace(says=says))
        for entry in self._data["broad"]:
            self._add(entry["names"].split(", "), self._broad_term(entry))
        known = {name: name for name in self._terms}
        self._vocabularies = [{**words, **known} for words in vocabularies("materials")]

    def read(self, text: str) -> Term | None:
        """Return None if the names in it disagree, or if a word is left that might change their meaning."""
        if len(text) > _LONGEST_NAME:
            return None
        parts = tokens(text)
        without_grade_words = [part for part in parts if part not in self._data["grade_words"]]
        return self._read_parts(parts) or self._read_parts(without_grade_words)

    def misspelt(self, text: str) -> str | None:
        """Return the name that this one is a slip for.

        Only plain words are corrected, and none is dropped. So the grade that was typed is the one that
        comes back, and never a stronger one.
        """
        corrected = " ".join(self._corrected(part) for part in tokens(text[:_LONGEST_NAME]))
        term = self.read(corrected)
        if term is None:
            return None
        return corrected if term.says else term.material

    def _corrected(self, word: str) -> str:
        as_long = [plain for plain in self._data["plain_words"] if abs(len(plain) - len(word)) <= 1]
        return next(iter(get_close_matches(word, as_long, cutoff=_MISSPELLING)), word)

    def _read_parts(self, parts: list[str]) -> Term | None:
        if "".join(parts) in self._terms:
            return self._terms["".join(parts)]
        for vocabulary in self._vocabularies:
            terms = [self._terms[squeeze(name)] for name in segment(parts, vocabulary) or () if name]
            if terms:
                return _agreed(terms)
        return None

    def _add(self, names: list[str], term: Term) -> None:
        for name in names:
            self._terms[squeeze(name)] = term

    def _exact_term(self, material: str) -> Term:
        groups = [group for group in self._data["equivalents"] if material in group]
        return Term(material, frozenset({material}.union(*groups)))

    def _broad_term(self, entry: Json) -> Term:
        starts = tuple(entry["covers"])
        covers = [
            name for name, family in self._families.items() if name.startswith(starts) or family in starts
        ]
        return Term(entry["default"], frozenset(covers), entry.get("says"), is_broad=True)


def _agreed(terms: list[Term]) -> Term | None:
    """Return the most exact of the terms that all of them cover, or None if they disagree."""
    for term in sorted(terms, key=lambda term: len(term.covers) if term.is_broad else 0):
        if all(term.material in other.covers for other in terms):
            return term
    return None
