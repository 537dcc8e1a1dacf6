"""The planned release, its exit criteria and the user's what-ifs, as a project stores them.

Times are kept as typed, so that no change of unit and no reload alters their meaning.
"""

import re
from dataclasses import dataclass, field, replace
from typing import Self

from analysis.data.record import FailureRecord
from analysis.data.spans import span_in, span_text
from analysis.errors import InputError

MOST_BUGS = 1_000_000_000
PACES = (0.1, 10.0)
_PLAIN_NUMBER = re.compile(r"\d+(\.\d*)?(e[+-]\d\d)?")


@dataclass(frozen=True)
class Limit:
    """At most so many bugs are open on the planned day, or new in the window before it."""

    most: int
    within: str | None = None
    """The window for new bugs, such as "2 weeks". None limits the open bugs."""
    severities: tuple[str, ...] = ()
    """Empty for all."""

    def __post_init__(self) -> None:
        if not 0 <= self.most <= MOST_BUGS:
            raise InputError(
                f"The limit is {self.most}. It must be a whole number from 0 to {MOST_BUGS:,}."
            )


@dataclass(frozen=True)
class WhatIf:
    """Assumptions about the time from now on. They are never recorded as the forecast."""

    fix_pace: float = 1.0
    test_effort: float = 1.0
    days_off: str = ""
    """As typed, in addition to the data set's own."""

    def __post_init__(self) -> None:
        low, high = PACES
        for what, pace in (("fixing", self.fix_pace), ("testing", self.test_effort)):
            if not low <= pace <= high:
                raise InputError(
                    f"The pace of {what} is {pace:g}. It must be from {low:g} to {high:g}, "
                    "where 1 is the present pace."
                )

    def __bool__(self) -> bool:
        return self != WhatIf()


@dataclass(frozen=True)
class ReleaseSettings:
    planned: str = ""
    """A date, or a time from the end of the data such as "6 weeks". Empty if none is set."""
    limits: tuple[Limit, ...] = ()
    what_if: WhatIf = field(default_factory=WhatIf)
    required: float = 0.0
    """The chance that a pipeline's gate requires."""

    def __post_init__(self) -> None:
        if not 0 <= self.required <= 1:
            raise InputError(
                f"The required chance is {self.required:g}. It must be from 0 to 1, such as 0.8."
            )

    def carried_over(self, before: FailureRecord, after: FailureRecord) -> Self:
        """With a unit for each plain number, which data without a unit leave bare."""
        if before.unit == after.unit:
            return self
        is_same_data = before.duration and before.points == after.points
        factor = after.duration / before.duration if is_same_data else 1.0

        def named(text: str) -> str:
            if not _PLAIN_NUMBER.fullmatch(text):
                return text
            if before.unit:
                return span_text(before, span_in(before, text))
            return span_text(after, factor * float(text))

        limits = (replace(each, within=each.within and named(each.within)) for each in self.limits)
        return replace(self, planned=named(self.planned), limits=tuple(limits))
