"""The one error that users meet, hints for the command line, and a check that settings share."""

from collections.abc import Collection
from typing import Self


class Hinted(str):
    """A message that names no command-line option, with a sentence that does kept beside it."""

    hint: str

    def __new__(cls, text: str, hint: str = "") -> Self:
        message = super().__new__(cls, text)
        message.hint = hint
        return message


class InputError(ValueError):
    """Data or settings that cannot be used. The message says where, what, and what to do.

    Example:
        >>> try:
        ...     failcast.FailureRecord.from_gaps([3, -1])
        ... except failcast.InputError as error:
        ...     print(error)
        Point 2: the time between failures is -1, and must be a number, zero or more. ...
    """

    def __init__(self, *args: object) -> None:
        super().__init__(*args)
        if hint := _hint_of(str(self)):
            self.add_note(hint)

    def __str__(self) -> str:
        message = self.args[0] if len(self.args) == 1 else None
        return message if isinstance(message, Hinted) else super().__str__()


def for_terminal(message: str) -> str:
    """The message followed by its hint, if it has one."""
    return f"{message} {hint}" if (hint := _hint_of(message)) else message


def prefixed(prefix: str, message: str) -> str:
    """The two joined, keeping the hint, which an f-string would drop."""
    return Hinted(prefix + message, _hint_of(message))


def _hint_of(message: str) -> str:
    return message.hint if isinstance(message, Hinted) else ""


def require_one_of(value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(f"'{value}' is not one of {', '.join(choices)}.")
