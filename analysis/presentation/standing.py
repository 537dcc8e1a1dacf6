"""How a release stands against earlier ones at the same age, in a sentence."""

from collections.abc import Sequence

from analysis.data.record import FailureRecord
from analysis.forecasting.earlier import Standing, standing
from analysis.presentation.numbers import format_time
from analysis.wording import counted, listed

_MOST_NAMED = 3


def standing_words(
    record: FailureRecord, earlier: Sequence[FailureRecord], noun: str = "bug"
) -> str:
    """Empty if there is no earlier release to compare with."""
    found = standing(record, earlier)
    return standing_sentence(found, record.unit, noun, "this release") if found else ""


def age_words(age: float, unit: str | None) -> str:
    """In whole units, or to two digits if there are few."""
    return format_time(round(age) if age >= 10 else float(f"{age:.2g}"), unit)


def standing_sentence(found: Standing, unit: str | None, noun: str, subject: str) -> str:
    counts = [count for _, count in found.earlier]
    if len(counts) > _MOST_NAMED:
        others = f"{len(counts)} others had {min(counts):,.0f} to {max(counts):,.0f}"
    else:
        others = listed(f"{name} had {count:,.0f}" for name, count in found.earlier)
    age, own = age_words(found.age, unit), counted(round(found.failures), noun)
    return f"In its first {age} {subject} had {own}; {others}."
