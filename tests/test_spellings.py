"""Materials, ends and hand as makers write them. The meanings are model-labelled."""

import pytest

from springcad import SpringError, SpringWarning
from springcad.core.languages import languages
from springcad.model.materials import Family, builtin_materials, find_material
from springcad.model.spring_keys import SPRING_KEYS
from springcad.model.traits import read_data

pytestmark = pytest.mark.filterwarnings("error")


def pairs(table):
    return [(typed, meaning) for meaning, spellings in table.items() for typed in spellings.split("; ")]


MATERIALS = {
    "music-wire": "ASTM A228 music wire; MW; Zinc-Plated Music-Wire Steel; MUSIC_WIRE; Corde à piano; 琴钢丝",
    "hard-drawn": "HD; Hard Drawn MB; ASTM A227",
    "oil-tempered": "OT; Oil-Tempered Steel",
    "chrome-silicon": "CrSi; Chrome Silicon Steel; oil tempered chrome silicon ASTM A401; cromo silicio",
    "stainless-302": "302 Stainless Steel; 304 SS; SST; 1.4301; AISI 302/304; Acier inox 302; 304不锈钢; SUS",
    "stainless-316": "Type 316 stainless steel, passivated; Acciaio inox AISI 316; ASTM A313 316",
    "stainless-17-7ph": "17-7 PH Stainless Steel",
    "stainless-1.4310": "V2A; 301; EN10270-3_1.4310; Edelstahl 1,4310; 1.4310 (AISI 302); X10CrNi18-8",
    "stainless-1.4401": "V4A; EN 10270-3-1.4401",
    "en10270-1-sh": "DIN 17223 C; EN10270-1; Federstahldraht EN 10270-1 SH/DH; Music wire EN 10270-1; 1.1200",
    "en10270-1-dh": "DIN EN 10270-1-DH; DIN 17223 Sorte D",
    "en10270-2-vdsicr": "EN 10270-2 VD SiCr; oil tempered VDSiCr",
    "swp-b": "SWP-B; ピアノ線 SWP-B; ＳＷＰ－Ｂ",
    "sus304-wpb": "SUS304; SUS 304-WPB; ばね用ステンレス鋼線 SUS304-WPB",
    "sus631j1": "SUS631",
    "beryllium-copper": "BeCu; CuBe2; 铍铜",
}


@pytest.mark.parametrize(("typed", "name"), pairs(MATERIALS))
def test_materials(typed, name):
    assert find_material(typed).name == name


@pytest.mark.parametrize(
    "typed", ["Spring Steel", "SPR", "Zinc-plated steel", "Federstahl", "Acier à ressort", "弹簧钢"]
)
def test_spring_steel_is_a_carbon_steel_and_says_so(typed):
    with pytest.warns(SpringWarning, match="read as a carbon steel"):
        assert find_material(typed).family is Family.CARBON_STEEL


@pytest.mark.parametrize(
    ("typed", "name"),
    pairs({"stainless-316": "316L; SS 316L", "chrome-vanadium": "1.8159; 51CrV4", "en10270-1-sm": "SWP-A"}),
)
def test_a_wire_without_data_is_read_as_the_nearest_and_says_so(typed, name):
    with pytest.warns(SpringWarning, match=f"nearest wire, {name}"):
        assert find_material(typed).name == name


@pytest.mark.parametrize(
    "typed",
    ["Stainless steel 410", "Music wire / stainless", "302/316", "1.4021", "Inconel 718", "brass", "titanium",
     "beryllium nickel", "silicon bronze", "60Si2Mn", "3021", "tool steel", "PC", "wire", ""],
)  # fmt: skip
def test_another_metal_is_neither_read_nor_guessed(typed):
    with pytest.raises(SpringError, match=r"not a known material\. `springcad materials`"):
        find_material(typed)


def test_a_slip_in_a_name_never_suggests_another_family():
    suggested = 0
    for material in builtin_materials().values():
        for name in (material.name, *material.aliases):
            try:
                find_material(name[:2] + "q" + name[3:])
            except SpringError as error:
                if meant := error.message.figures["hint"].figures.get("choice"):
                    suggested += 1
                    assert find_material(meant).family is material.family, name
    assert suggested > 30


def test_the_data_names_only_what_exists():
    data = read_data("material_names.toml")
    named = {*data["same"], *data["nearest"], *(e["default"] for e in data["broad"])}.union(
        *data["equivalents"]
    )
    assert named <= set(builtin_materials())
    broad = {name for entry in data["broad"] for name in entry["names"].split(", ")}
    english = languages()["en"]
    for language in languages().values():
        assert set(language["materials"]) <= {"", "phosphor bronze", "beryllium copper", *broad}
        for section in ("headers", "ends", "hand", "cells"):
            assert set(" ".join(language[section]).split()) <= set(" ".join(english[section]).split())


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
