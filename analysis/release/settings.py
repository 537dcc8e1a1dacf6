"""The planned release, its exit criteria and the user's what-ifs, as a project stores them.

Times are kept as typed, so that no change of unit and no reload alters their meaning.
"""

from dataclasses import dataclass, field

from analysis.errors import InputError

MOST_BUGS = 1_000_000_000
PACES = (0.1, 10.0)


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
