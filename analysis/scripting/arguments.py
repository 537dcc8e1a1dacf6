"""Latitude in what scripts pass."""

from collections.abc import Iterable
from typing import TypeVar, cast

Name = TypeVar("Name", bound=str)


def as_names(names: Iterable[Name]) -> tuple[Name, ...]:
    """One name may stand for a list of one, and is not taken letter by letter."""
    return (cast(Name, names),) if isinstance(names, str) else tuple(names)
