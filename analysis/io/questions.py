"""A refusal that the user can settle by choosing, and how a message names a place or a cell."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from analysis.errors import Hinted, InputError, prefixed
from analysis.io.options import ReadOptions

LONGEST_QUOTE = 60


@dataclass(frozen=True)
class Choice:
    label: str
    changes: Mapping[str, Any]
    """Fields of ReadOptions."""

    def applied_to(self, options: ReadOptions) -> ReadOptions:
        return replace(options, **self.changes)


class Question(InputError):
    """The window shows the cause and the choices; the terminal shows the cause and the hint."""

    def __init__(self, cause: str, hint: str = "", choices: Iterable[Choice] = ()) -> None:
        super().__init__(Hinted(cause, hint))
        self.cause, self.hint, self.choices = cause, hint, tuple(choices)


def located(error: InputError, place: str) -> InputError:
    if isinstance(error, Question):
        return Question(f"{place}: {error.cause}", error.hint, error.choices)
    return InputError(prefixed(f"{place}: ", str(error)))


def quoted(value: object) -> str:
    text = f"{value:.12g}" if isinstance(value, float) else " ".join(str(value).split())
    return f'"{text if len(text) <= LONGEST_QUOTE else text[:LONGEST_QUOTE] + "..."}"'
