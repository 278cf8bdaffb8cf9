"""Ends and hand as makers write them. The meanings are model-labelled."""

import pytest

from springcad import SpringError
from springcad.compression.keys.spring_keys import SPRING_KEYS

pytestmark = pytest.mark.filterwarnings("error")


def pairs(table):
    return [(typed, meaning) for meaning, spellings in table.items() for typed in spellings.split("; ")]


ENDS = {
    "closed-ground": "Closed & Ground; CG; C&G; Squared and ground; Ground; Closed and Ground Flat; "
    "angelegt und geschliffen; Rattachés et meulés; cerrados y rectificados; chiuse e molate; "
    "クローズドエンド(研削); 两端并紧磨平",
    "closed": "C; Squared; Closed, not ground; angelegt, ungeschliffen; Rapprochées non meulées; "
    "cerrados sin rectificar; chiuse non molate; クローズドエンド(無研削); 并紧不磨",
    "open": "O; Plain ends; nicht angelegt; ouvertes; abiertos; aperte; オープンエンド; 不并紧",
    "open-ground": "OG; Plain & ground; offen, geschliffen; 开口磨平",
}


@pytest.mark.parametrize(("typed", "ends"), pairs(ENDS))
def test_ends(typed, ends):
    assert SPRING_KEYS["ends"].parse(typed, "ends", "mm") == ends


@pytest.mark.parametrize("typed", ["open closed", "ground, not ground", "not", "hooks", "closed pigtail"])
def test_ends_that_are_unknown_or_contradict(typed):
    with pytest.raises(SpringError, match="ends"):
        SPRING_KEYS["ends"].parse(typed, "ends", "mm")


@pytest.mark.parametrize(
    ("typed", "hand"),
    pairs({"left": "L; LH; linksgängig; à gauche; 左巻き", "right": "R.H.; destrorsa; 右旋"}),
)
def test_hand(typed, hand):
    assert SPRING_KEYS["hand"].parse(typed, "hand", "mm") == hand
