"""A model's formula, written in plain text, as it would be set in a book."""

import re
from collections.abc import Iterator
from html import escape
from typing import NamedTuple

_LETTERS = {
    "alpha": "\u03b1",
    "beta": "\u03b2",
    "delta": "\u03b4",
    "theta": "\u03b8",
    "intensity": "\u03bb",
    "mu": "\u03bc",
    "sigma": "\u03c3",
    "phi": "\u03c6",
    "psi": "\u03c8",
    "Phi": "\u03a6",
}
_SPELT_OUT = ("scale", "shape", "rate", "location")
_SIGNS = {"-": "\N{MINUS SIGN}", "sqrt": "\N{SQUARE ROOT}"}
_TOKEN = re.compile(r"[A-Za-z]{3,}(?:-[a-z]{3,})+|[A-Za-z]+|\d+|.")


class Run(NamedTuple):
    text: str
    italic: bool = False
    level: int = 0
    """1 is raised, and -1 lowered."""


def typeset(formula: str) -> list[Run]:
    return list(_runs(_TOKEN.findall(formula)))


def formula_html(formula: str) -> str:
    """Qt's rich text understands it too."""
    parts = []
    for text, italic, level in typeset(formula):
        part = f"<i>{escape(text)}</i>" if italic else escape(text)
        parts.append(("{}", "<sup>{}</sup>", "<sub>{}</sub>")[level].format(part))
    return "".join(parts)


def _runs(tokens: list[str], level: int = 0) -> Iterator[Run]:
    place = 0
    while place < len(tokens):
        token, before = tokens[place], tokens[place - 1] if place else ""
        place += 1
        if token in ("^", "exp") and not level and place < len(tokens):
            power, after = _operand(tokens, place)
            # A power within a power would be too small to read.
            if token == "^" or not {"^", "exp"} & set(power):
                yield from [Run("e")] if token == "exp" else []
                yield from _runs([each for each in power if each != " "], 1)
                place = after
                continue
        is_word = before == " " and place > 2 and tokens[place - 3] == "with"
        variable = token in _LETTERS or (token.isalpha() and len(token) == 1)
        italic = variable or (token in _SPELT_OUT and not is_word)
        index = token.isdigit() and before in _LETTERS
        yield Run(_LETTERS.get(token) or _SIGNS.get(token, token), italic, -1 if index else level)


def _operand(tokens: list[str], start: int) -> tuple[list[str], int]:
    """What is in the brackets that open at `start`, or a term such as 2 or L(i); and its end."""
    bracketed = tokens[start] == "("
    if not bracketed and tokens[start + 1 : start + 2] != ["("]:
        return [tokens[start]], start + 1
    depth, end = 1, start + (1 if bracketed else 2)
    while depth and end < len(tokens):
        depth += (tokens[end] == "(") - (tokens[end] == ")")
        end += 1
    return tokens[start + 1 : end - 1] if bracketed else tokens[start:end], end
