"""The names of months, weekdays and halves of the day, from the Unicode CLDR."""

import json
import re
from collections.abc import Iterable
from functools import cache
from typing import Any

from analysis.io.values.words import LANGUAGES, cells_meaning, words_in

SHORTEST_ABBREVIATION = 3
_TABLES: dict[str, dict[str, Any]] = json.loads((LANGUAGES / "dates.json").read_text("utf-8"))
LANGUAGE_NAMES: dict[str, str] = {code: table["name"] for code, table in _TABLES.items()}


def _halves(half: str) -> set[str]:
    return {name for table in _TABLES.values() for name in table[half]} | cells_meaning(half)


def _loosely(names: Iterable[str]) -> str:
    """A pattern in which points and spaces are optional, so that "a.m." is also "a. m."."""
    patterns = {r"\.? ?".join(re.findall(r"[^\s.]+", name.lower())) for name in names}
    return f"(?:{'|'.join(sorted(patterns, key=lambda each: (-len(each), each)))})"


MORNING, AFTERNOON = _loosely(_halves("am")), _loosely(_halves("pm"))


@cache
def weekdays() -> frozenset[str]:
    names = [name for table in _TABLES.values() for name in table["weekdays"]]
    return frozenset(word[:size] for name in names for word in words_in(name) for size in (3, 99))


def month_named(word: str, language: str = "") -> int | None:
    """For a folded word. Without a language, in the first that has the word."""
    meanings = _meanings().get(word, {})
    return meanings.get(language) or next(iter(meanings.values()), None)


def languages_of(words: Iterable[str]) -> list[str]:
    """The languages that have all of these months, the preferred one for each way to read them."""
    known = [word for word in words if word in _meanings()]
    able = [code for code in _TABLES if all(code in _meanings()[word] for word in known)]
    exact = [code for code in able if all(word in _months_in(code) for word in known)]
    readings: dict[tuple[int, ...], str] = {}
    for code in exact or able[:1]:
        readings.setdefault(tuple(_meanings()[word][code] for word in known), code)
    return list(readings.values())


@cache
def _months_in(language: str) -> dict[str, int]:
    months = enumerate(_TABLES[language]["months"], 1)
    names = [(name, month) for month, names in months for name in names]
    return {words_in(name)[-1]: month for name, month in names if not re.search(r"\d", name)}


@cache
def _meanings() -> dict[str, dict[str, int]]:
    """For each word, its month in each language. Programs cut names short at different lengths."""
    found: dict[str, dict[str, int]] = {"mrz": {"de": 3}}
    for language in _TABLES:
        shortened: dict[str, set[int]] = {}
        for word, month in _months_in(language).items():
            for size in range(SHORTEST_ABBREVIATION, len(word)):
                shortened.setdefault(word[:size], set()).add(month)
        clear = {word: min(months) for word, months in shortened.items() if len(months) == 1}
        for word, month in (clear | _months_in(language)).items():
            found.setdefault(word, {})[language] = month
    return found
