"""What became of each row of a source: it was used, or left out for a reason."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from analysis.wording import counted

Reason = Literal[
    "above",
    "below",
    "elsewhere",
    "text",
    "comments",
    "totals",
    "hidden",
    "types",
    "filtered",
    "rejected",
    "passed",
    "closings",
    "hints",
    "origin",
    "blank",
    "future",
    "unobserved",
]
REASONS: dict[Reason, str] = {
    "above": "above the table",
    "below": "below the table",
    "elsewhere": "outside the table",
    "text": "text with no data",
    "comments": "commented out",
    "totals": "totals or statistics",
    "hidden": "hidden in the workbook",
    "types": "not bugs",
    "filtered": "filtered out",
    "rejected": "duplicates or rejected",
    "passed": "not failures",
    "closings": "read as closings",
    "hints": "hints under the headings",
    "origin": "zeros that mark the start",
    "blank": "no value",
    "future": "not yet observed",
    "unobserved": "outside the time of observation",
}
BEYOND_RECALL: tuple[Reason, ...] = ("above", "elsewhere", "unobserved", "passed", "closings")
"""Such rows come back with another heading row, table, time of observation or row filter."""


@dataclass(frozen=True)
class LeftOut:
    reason: Reason
    rows: int


@dataclass(frozen=True)
class RowAccount:
    """Headings and blank lines are not rows. In a table that runs across, each column is one."""

    used: int
    left_out: tuple[LeftOut, ...] = ()

    @classmethod
    def of(cls, used: int, reasons: Counter[Reason]) -> "RowAccount":
        return cls(used, tuple(LeftOut(each, reasons[each]) for each in REASONS if reasons[each]))

    @property
    def source(self) -> int:
        return self.used + sum(each.rows for each in self.left_out)

    def describe(self, kept: str = "used") -> str:
        has = f"The source has {counted(self.source, 'row')}"
        if not self.left_out:
            return f"{has}, and none was left out."
        reasons = "; ".join(
            REASONS[each.reason] + f": {each.rows:,}" * (len(self.left_out) > 1)
            for each in self.left_out
        )
        return f"{has}: {self.used:,} {kept} and {self.source - self.used:,} left out ({reasons})."


def is_put_back(put_back: Sequence[str], reason: Reason, texts: Iterable[str]) -> bool:
    """A row is named by a cell's text, which unlike its number survives the adding of rows."""
    return bool(put_back) and (reason in put_back or not set(put_back).isdisjoint(texts))
