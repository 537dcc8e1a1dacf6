"""The names of units of time."""

import re

from analysis.data.quantities import UNIT_SPELLINGS
from analysis.io.values.words import ENGLISH, folded

UNITS = {word: unit for unit, words in UNIT_SPELLINGS.items() for word in words.split()}
UNITS |= {word: UNITS[english] for word, english in ENGLISH.items() if english in UNITS}
STATED_UNIT = re.compile(r"\b(?:in |units?\b[:= ]+)(?=(\w+(?: \w+)?))")
STATED_LENGTH = re.compile(r"interval length *(?:[=:]|is) *(\d[\d,.]*) *([a-z]*)", re.IGNORECASE)


def unit_named(word: str) -> str | None:
    return UNITS.get(folded(word).strip("()[]. "))


def clock_unit(key: str) -> str | None:
    """That of values such as 3:30, under a heading that ends in "h:mm" or "mm:ss"."""
    if re.search(r"\bhh? mm$", key):
        return "hours"
    return "minutes" if re.search(r"(?<!h )\bmm ss$", key) else None


def unit_in_prose(text: str) -> str | None:
    """The unit of a phrase such as "time is reported in CPU hours", if only one is named."""
    words = [word for match in STATED_UNIT.finditer(folded(text)) for word in match[1].split()]
    units = {UNITS[word] for word in words if len(word) > 2 and word in UNITS}
    return units.pop() if len(units) == 1 else None
