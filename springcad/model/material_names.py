"""Which built-in material a maker's words mean: "Zinc-plated music wire (ASTM A228)", "Inox 302", "V2A"."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import NamedTuple

from springcad.core.languages import segment, squeeze, tokens, vocabularies
from springcad.core.plain import Json
from springcad.model.traits import read_data

_LONGEST_NAME = 100
_MISSPELLING = 0.8  # difflib's likeness: one slip in five letters
_SHORTEST_TO_SUGGEST = 5  # shorter codes differ by one letter from those of other metals


class Term(NamedTuple):
    """What a name means alone, what else it `covers`, and the message that it `says` if it is inexact."""

    material: str
    covers: frozenset[str]
    says: str | None = None
    is_broad: bool = False


class MaterialNames:
    """`own_names` and `families` are by the material's name. The rest is in data/material_names.toml."""

    def __init__(self, own_names: Mapping[str, list[str]], families: Mapping[str, str]) -> None:
        data: Json = dict(read_data("material_names.toml"))

        def exact(material: str, says: str | None = None) -> Term:
            groups = (group for group in data["equivalents"] if material in group)
            return Term(material, frozenset({material}.union(*groups)), says)

        spelt = {name: exact(material) for material, names in own_names.items() for name in names}
        for table, says in (("same", None), ("nearest", "materials.nearest")):
            for material, names in data[table].items():
                spelt |= dict.fromkeys(names.split(", "), exact(material, says))
        for entry in data["broad"]:
            starts = tuple(entry["covers"])
            covers = frozenset(
                name for name in families if name.startswith(starts) or families[name] in starts
            )
            term = Term(entry["default"], covers, entry.get("says"), is_broad=True)
            spelt |= dict.fromkeys(entry["names"].split(", "), term)
        self._spellings = list(spelt)
        self._terms = {squeeze(name): term for name, term in spelt.items()}
        known = {name: name for name in self._terms}
        self._vocabularies = [{**words, **known} for words in vocabularies("materials")]

    def read(self, text: str) -> Term | None:
        """None if the names in it disagree, or if a word is left that might change their meaning."""
        parts = tokens(text) if len(text) <= _LONGEST_NAME else []
        if whole := self._terms.get("".join(parts)):
            return whole
        for vocabulary in self._vocabularies:
            if terms := [self._terms[squeeze(name)] for name in segment(parts, vocabulary) or () if name]:
                terms.sort(key=lambda term: len(term.covers) if term.is_broad else 0)
                return next((term for term in terms if all(term.material in t.covers for t in terms)), None)
        return None

    def misspelt(self, text: str) -> str | None:
        """The name that this one is a slip for. Digits tell alloys apart, so they must be the same."""
        typed = squeeze(text[:_LONGEST_NAME])
        alike = {
            squeeze(name): name
            for name in reversed(self._spellings)
            if len(name) >= _SHORTEST_TO_SUGGEST and re.sub(r"\D", "", name) == re.sub(r"\D", "", typed)
        }
        known = [
            self._terms[word] for word in map(squeeze, text[:_LONGEST_NAME].split()) if word in self._terms
        ]
        for name in get_close_matches(typed, alike, cutoff=_MISSPELLING):
            if all(self._terms[name].material in term.covers for term in known):
                return alike[name]
        return None
