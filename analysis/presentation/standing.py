"""How a release stands against earlier ones at the same age, in a sentence."""

from collections.abc import Sequence

from analysis.data.record import FailureRecord
from analysis.forecasting.earlier import standing
from analysis.presentation.precision import rough_time
from analysis.wording import counted, listed

_MOST_NAMED = 3


def standing_words(
    record: FailureRecord, earlier: Sequence[FailureRecord], noun: str = "bug"
) -> str:
    """Empty if there is no earlier release to compare with."""
    if (found := standing(record, earlier)) is None:
        return ""
    counts = [count for _, count in found.earlier]
    if len(counts) > _MOST_NAMED:
        others = f"{len(counts)} earlier ones had {min(counts):,.0f} to {max(counts):,.0f}"
    else:
        others = listed(f"{name} had {count:,.0f}" for name, count in found.earlier)
    age, own = rough_time(found.age, record.unit), counted(round(found.failures), noun)
    return f"In its first {age} this release had {own}; {others}."
