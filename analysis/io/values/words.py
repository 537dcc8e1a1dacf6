"""The words of other languages that headings and cells are known by."""

import re
import tomllib
import unicodedata
from functools import lru_cache

from resources import RESOURCES

LANGUAGES = RESOURCES / "languages"
UNSPACED = re.compile("[\u3040-\u9fff\uac00-\ud7af]")
"""Chinese, Japanese and Korean."""
_ACCENTS = re.compile("[\u0300-\u036f]")
_STROKED = str.maketrans("\u0142\u00f8\u0111\u0131", "lodi")
_LISTS = tomllib.loads((LANGUAGES / "words.toml").read_text("utf-8"))


def folded(text: str) -> str:
    """In lower case, without accents, and with full-width letters as ordinary ones."""
    if text.isascii():
        return text.lower()
    plain = _ACCENTS.sub("", unicodedata.normalize("NFKD", text).casefold())
    return unicodedata.normalize("NFC", plain).translate(_STROKED)


def words_in(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", folded(text))


def key_of(text: str) -> str:
    return " ".join(words_in(text))


def cells_meaning(*kinds: str) -> frozenset[str]:
    """Keys, from the lists of whole cells in words.toml."""
    return frozenset(key_of(cell) for kind in kinds for cell in _LISTS["cells"][kind].split(","))


_ENTRIES: dict[str, str] = {
    folded(word): english for english, words in _LISTS["headings"].items() for word in words.split()
}
ENGLISH = {word.strip("*"): english for word, english in _ENTRIES.items()}


def _any_of(words: list[str]) -> str:
    return "|".join(sorted(words, key=len, reverse=True))


_STEM = re.compile(_any_of([word[:-1] for word in _ENTRIES if word.endswith("*")]))
_COMPOUND = re.compile(f"(.{{3,}}?)s?({_any_of([w[1:] for w in _ENTRIES if w[0] == '*'])})")
# A single character is part of too many other words, unless it comes last.
_INSIDE = re.compile(
    f"({_any_of([w + '(?![^0-9])' * (len(w) == 1) for w in _ENTRIES if UNSPACED.match(w)])})"
)


@lru_cache(maxsize=4096)
def in_english(word: str) -> tuple[str, ...]:
    """A folded word, as one or several. What is not known stays as it is."""
    if word in ENGLISH:
        return (ENGLISH[word],)
    if UNSPACED.search(word):
        return tuple(ENGLISH.get(part, part) for part in _INSIDE.split(word) if part)
    if compound := _COMPOUND.fullmatch(word):
        return (*in_english(compound[1]), ENGLISH[compound[2]])
    return (ENGLISH[stem[0]] if (stem := _STEM.match(word)) else word,)
