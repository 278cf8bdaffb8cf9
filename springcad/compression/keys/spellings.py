"""Ends and hand as makers write them, in any language of `springcad/languages`."""

from springcad.compression.path.ends import Ends
from springcad.core.keys import Key, choice_key
from springcad.core.languages import squeeze, translations
from springcad.wire.hand import also_reading

# Makers who name only the grinding have closed the ends.
_ENDS = {
    "open": Ends.OPEN,
    "open unground": Ends.OPEN,
    "open ground": Ends.OPEN_GROUND,
    "closed": Ends.CLOSED,
    "closed unground": Ends.CLOSED,
    "unground": Ends.CLOSED,
    "closed ground": Ends.CLOSED_GROUND,
    "ground": Ends.CLOSED_GROUND,
}
_END_LETTERS = {"o": Ends.OPEN, "c": Ends.CLOSED}


def read_ends(text: str) -> Ends | None:
    """Returns the ends, or None for words that are not known, or that contradict each other.

    >>> read_ends("Rapprochées, non meulées").value, read_ends("C&G").value
    ('closed', 'closed-ground')
    """
    for words in translations(text, "ends"):
        phrase = " ".join(words).replace("not closed", "open").replace("not ground", "unground")
        ends = _ENDS.get(" ".join(sorted(set(phrase.split()), key=lambda word: "ground" in word)))
        if ends:
            return ends
    return _END_LETTERS.get(squeeze(text))


def ends_key(name: str, help: str) -> Key:
    return also_reading(choice_key(name, help, Ends), read_ends)
