"""Checks on what scripts pass."""

from collections.abc import Iterable
from typing import TypeVar, cast

from analysis.data.record import FailureRecord
from analysis.errors import InputError

Name = TypeVar("Name", bound=str)


def as_names(names: Iterable[Name]) -> tuple[Name, ...]:
    """One name may stand for a list of one, and is not taken letter by letter."""
    return (cast(Name, names),) if isinstance(names, str) else tuple(names)


def require_record(data: object) -> None:
    if not isinstance(data, FailureRecord):
        raise InputError(
            f"The data must be a FailureRecord, and not a {type(data).__name__}. Use "
            "read_file(path).record, or FailureRecord.from_frame, from_gaps or from_counts."
        )


def as_records(data: Iterable[FailureRecord]) -> tuple[FailureRecord, ...]:
    """One record may stand for a list of one."""
    records = tuple(data) if isinstance(data, Iterable) else (data,)
    for each in records:
        require_record(each)
    return records
