"""Which code page a file that is not UTF-8 was saved in.

A table has few letters beyond ASCII, too few for a detector's statistics. So each code page is first
scored by how ordinary its reading looks, and chardet, where it is installed, chooses among the likely ones.
"""

import codecs
import locale
import re
import sys
import unicodedata
from contextlib import suppress

from springcad.core.languages import translations

# The commoner first, which wins a tie.
CODE_PAGES = {
    "cp1252": "Western European (Windows-1252)",
    "cp932": "Japanese (Shift-JIS)",
    "gb18030": "Simplified Chinese (GBK)",
    "cp950": "Traditional Chinese (Big5)",
    "cp949": "Korean (EUC-KR)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1250": "Central European (Windows-1250)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1253": "Greek (Windows-1253)",
    "euc_jp": "Japanese (EUC-JP)",
    "mac_roman": "Western European (Mac)",
    "cp850": "Western European (DOS)",
}
# The national standards put their frequent characters in one block, by first byte: JIS X 0208 level 1,
# GB 2312 level 1, Big5's frequent characters and the Hangul of KS X 1001.
_FREQUENT = {
    "cp932": (0x88, 0x98),
    "gb18030": (0xB0, 0xD7),
    "cp950": (0xA4, 0xC6),
    "cp949": (0xB0, 0xC8),
    "euc_jp": (0xB0, 0xCF),
}
_USUAL_SIGNS = "°±µ×Ø²³¼½¾–—‘’“”„«»€£·…®™©ºª\u00a0、。，：（）【】・ー～\u3000"
_WORD = re.compile(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff\\^`|~{}\[\]_@0-9]*")
_SPACED_HANGUL = re.compile(rb"[\xa1-\xfe] [\xb0-\xc8]")  # Korean has the bytes of Chinese, but with spaces
_MOST_WORDS = 300
_LONE_IN_LATIN = re.compile(r"[a-z][^\0-\x7f](?![^\0-\x7f])|(?<![^\0-\x7f])[^\0-\x7f][a-z]|[A-Z][^\0-\x7f]$")
# What a character costs a reading. Only the order matters: each is about three times the one before.
_UNCOMMON = 0.15
_UNUSUAL = 0.5
_ODD = 1.5
_INVALID = 4.5
_STILL_LIKELY = 0.05  # cost per byte, by which a reading may be worse than the best and be put to chardet
_SURE_ENOUGH = 0.1  # chardet's confidence; its answers on samples of a few words are noise below this
_DETECTED_AS = {
    "shift_jis": "cp932",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "big5": "cp950",
    "euc_kr": "cp949",
    "euc_jis": "euc_jp",
}


def guess_code_page(data: bytes) -> str:
    """Return the code page in which these bytes read most like ordinary words.

    >>> [guess_code_page(text.encode(page)) for text, page in (("圧縮ばね", "cp932"), ("Größe", "cp1252"))]
    ['cp932', 'cp1252']
    """
    words = list(dict.fromkeys(_WORD.findall(data[:1_000_000])))
    sample = b" ".join(words[:_MOST_WORDS])
    own = _systems_code_page()
    pages = [own, *CODE_PAGES] if own else list(CODE_PAGES)
    oddness = {page: _oddness(sample, page) / len(sample) for page in pages}
    oddness[pages[0]] -= _UNUSUAL / len(sample)  # the one to be expected
    if _SPACED_HANGUL.search(data):
        oddness["cp949"] -= _UNCOMMON / len(sample)
    best = min(oddness, key=oddness.__getitem__)
    likely = [page for page in oddness if oddness[page] <= oddness[best] + _STILL_LIKELY]
    if len(likely) == 1 or best == own:
        return best
    return _detected(sample, likely) or best


def _systems_code_page() -> str | None:
    """Return the code page in which this Windows saves text, or None on other systems and for UTF-8."""
    if sys.platform != "win32" or locale.getencoding() == "cp65001":
        return None
    return locale.getencoding().replace("cp936", "gb18030")


def _oddness(sample: bytes, page: str) -> float:
    """Return how many characters are out of place in this reading. Words of a header count in its favour."""
    text = sample.decode(page, errors="replace")
    foreign_runs = [run for run in re.findall(r"[^\W\d_]{2,}", text) if not run.isascii()]
    favour = sum(len(run) for run in foreign_runs if any(translations(run, "headers")))
    if page in _FREQUENT:
        odd = sum(_odd_ideographs(word, page) for word in text.split(" "))
    else:
        odd = sum(map(_odd_letters, text.split(" ")))
    return odd + _INVALID * text.count("\ufffd") - favour


def _odd_ideographs(word: str, page: str) -> float:
    """Return the cost of rare characters, and of lone ones in a Latin word, which are really accents."""
    first, last = _FREQUENT[page]
    odd = _ODD * len(_LONE_IN_LATIN.findall(word))
    for character in word:
        code = character.encode(page, errors="replace")
        if character.isascii() or character in _USUAL_SIGNS + "Φφ":
            continue
        if "\u3041" <= character <= "\u30ff" or "\uff01" <= character <= "\uff5e":  # kana, and wide ASCII
            if character < "\uff00" and page not in ("cp932", "euc_jp"):
                odd += _ODD
        elif len(code) == 1:  # narrow katakana, which are also the bytes of every other code page
            odd += _UNUSUAL
        elif not (first <= code[0] <= last and (page in ("cp932", "cp950") or code[1] >= 0xA1)):
            odd += _ODD
    return odd


def _odd_letters(word: str) -> float:
    """Return the cost of signs in words, capitals after small letters, mixed alphabets, and accents."""
    odd = 0.0
    for before, character, after in zip(f" {word}", word, f"{word[1:]} ", strict=False):
        if character.isascii() or (character in _USUAL_SIGNS and not before.isalpha()):
            continue
        if character in _USUAL_SIGNS:
            if after.isalpha() and character != "’":
                odd += _UNUSUAL
        elif not character.isalpha() or (before.islower() and character.isupper()):
            odd += _ODD
        elif unicodedata.name(character, "").startswith("LATIN"):
            if not before.isascii() and not re.search("[a-zA-Z]", word):
                odd += _UNUSUAL
        elif re.search("[a-zA-Z0-9]", word):
            odd += _ODD
        elif character.isupper() and before != " ":
            odd += _UNCOMMON
    return odd


def _detected(sample: bytes, likely: list[str]) -> str | None:
    """Return the likely code page that chardet favours, or None."""
    try:
        import chardet
    except ImportError:  # as in FreeCAD
        return None
    for guess in chardet.detect_all(sample, ignore_threshold=True):
        with suppress(LookupError):
            name = codecs.lookup(guess["encoding"] or "").name.replace("-", "_")
            page = next((page for start, page in _DETECTED_AS.items() if name.startswith(start)), name)
            if page in likely and guess["confidence"] >= _SURE_ENOUGH:
                return page
    return None
