"""The one error that users meet, and the checks that many settings share."""

from collections.abc import Collection


class InputError(ValueError):
    """Data or settings that cannot be used. The message says where, what, and what to do.

    Example:
        >>> try:
        ...     failcast.FailureRecord.from_gaps([3, -1])
        ... except failcast.InputError as error:
        ...     print(error)
        Point 2: the time between failures is -1, and must be a number, zero or more. ...
    """


def require_one_of(value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(f"'{value}' is not one of {', '.join(choices)}.")
