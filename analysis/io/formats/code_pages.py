"""Which code page a text is in. Statistical detectors need more than a few headings to go by."""

import math
import re
import unicodedata
from collections.abc import Sequence
from functools import cache

from analysis.io.values.date_words import month_named
from analysis.io.values.words import ENGLISH, cells_meaning, folded, in_english, words_in

CODE_PAGES = {
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp932": "Japanese (Shift-JIS)",
    "gb18030": "Chinese (GBK)",
    "cp949": "Korean",
    "cp950": "Chinese (Big5)",
    "euc_jp": "Japanese (EUC)",
}
SELDOM_USED = {
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "koi8_r": "Cyrillic (KOI8)",
    "cp866": "Cyrillic (DOS)",
    "cp850": "Western (DOS)",
    "mac_roman": "Western (Mac)",
}
CODE_PAGES |= SELDOM_USED
# Each standard puts its everyday characters together: first code, last code, and about how many
# characters of that block a text draws on.
EVERYDAY = {
    "cp932": ((0x8140, 0x829A, 900), (0x829F, 0x8396, 250), (0x889F, 0x9872, 3000)),
    "euc_jp": ((0xA1A1, 0xA3FE, 900), (0xA4A1, 0xA5F6, 250), (0xB0A1, 0xCFD3, 5000)),
    "gb18030": ((0xA1A1, 0xA3FE, 900), (0xB0A1, 0xD7F9, 3000)),
    "cp949": ((0xA1A1, 0xA3FE, 900), (0xB0A1, 0xC8FE, 1200)),
    "cp950": ((0xA140, 0xA343, 900), (0xA440, 0xC67E, 4000)),
}
# Costs are minus the logarithm of a rough chance.
LETTER, CAPITAL, SIGN, ODD, RARE, IMPOSSIBLE = 3.3, 4.5, 7.0, 6.0, 16.0, 40.0
KNOWN_WORD, NAMED, CLOSE = 4.0, 1e6, 0.15
ENOUGH_FOR_STATISTICS = 100
MOST_WORDS = 400
FOREIGN_WORD = re.compile(rb"[@-~]{0,30}[\x80-\xff][@-~\x80-\xff]*")


def code_page_of(sample: bytes, names: Sequence[str]) -> str:
    """`names` are columns or cells that the user has named, and so must be in the text."""
    words = list(dict.fromkeys(FOREIGN_WORD.findall(sample)))[:MOST_WORDS]
    foreign = [folded(name) for name in names if not name.isascii()]
    size = sum(byte > 127 for word in words for byte in word)
    costs = {}
    for page in CODE_PAGES:
        text = folded(sample.decode(page, "replace")) if foreign else ""
        costs[page] = sum(_cost(word, page) for word in words)
        costs[page] += (page in SELDOM_USED) * (SIGN + 2 * CLOSE * size)
        costs[page] += NAMED * sum(name not in text for name in foreign)
    best = min(costs, key=costs.__getitem__)
    close = [page for page in costs if costs[page] <= costs[best] + CLOSE * size]
    if len(close) > 1 and size >= ENOUGH_FOR_STATISTICS:
        from charset_normalizer import from_bytes

        found = from_bytes(b" ".join(words), cp_isolation=close).best()
        return found.encoding if found and found.encoding in close else best
    return best


def _cost(word: bytes, page: str) -> float:
    text = word.decode(page, "replace")
    cost = sum(_letter_cost(letter, page) for letter in text)
    if page not in EVERYDAY:
        cost += ODD * sum(map(_is_odd_pair, text, text[1:]))
        cost += ODD * len(re.findall(r"(?=[\xc0-\u024f]{3})", text))
    elif re.search(r"[a-z][^ -~][a-z]|^[A-Za-z][a-z]*[^ -~]$", text):
        cost += ODD
    return cost - KNOWN_WORD * sum(map(_known_parts, words_in(text)))


@cache
def _letter_cost(letter: str, page: str) -> float:
    if letter == "\ufffd":
        return IMPOSSIBLE
    if letter.isascii():
        return LETTER
    if page in EVERYDAY:
        code = int.from_bytes(letter.encode(page, "replace"))
        sizes = [size for first, last, size in EVERYDAY[page] if first <= code <= last]
        return math.log(sizes[0]) if sizes else RARE if code > 255 else SIGN
    return {"Ll": LETTER, "Lu": CAPITAL}.get(unicodedata.category(letter), SIGN)


def _is_odd_pair(first: str, second: str) -> bool:
    """Such as a capital after a small letter, or a Cyrillic letter beside a Latin one."""
    if (first + second).isascii() or not (first.isalpha() and second.isalpha()):
        return False
    return (first > "\u036f") != (second > "\u036f") or (first.islower() and second.isupper())


@cache
def _known_cells() -> frozenset[str]:
    return cells_meaning("bug", "error", "failure", "work", "feature", "total")


def _known_parts(word: str) -> int:
    if word.isascii() and len(word) < 3:
        return 0
    is_known = word in _known_cells() or month_named(word) is not None
    english = in_english(word)
    return is_known or (english != (word,)) * sum(part in ENGLISH.values() for part in english)
