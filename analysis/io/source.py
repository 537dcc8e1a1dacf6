"""Where a record came from, so that a report can say so and the reading can be repeated."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime

from analysis.errors import Hinted
from analysis.io.account import Reason, RowAccount
from analysis.io.options import ReadOptions


@dataclass(frozen=True)
class Origin:
    """The tracker that the data were fetched from."""

    address: str
    tracker: str
    fetched: datetime
    """In UTC, without a time zone."""
    signed_in: bool = False


@dataclass(frozen=True)
class Source:
    path: str = ""
    """Empty for pasted data and the built-in examples."""
    sha256: str = ""
    options: ReadOptions = field(default_factory=ReadOptions)
    warnings: tuple[str, ...] = ()
    """What may be wrong with the data or the reading."""
    notes: tuple[str, ...] = ()
    """How the data were read, or the credit for an example."""
    rows: RowAccount | None = None
    """None in a project that was saved before rows were accounted for."""
    origin: Origin | None = None
    latest: datetime | None = None
    """In a dated log, the last creation, closing or update of any row, counted or not."""


@dataclass
class Remarks:
    """A source's warnings, notes and account, while they are being gathered."""

    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    left_out: dict[int, Reason] = field(default_factory=dict)
    """By the row's index in the table."""
    rejected: Counter[str] = field(default_factory=Counter)
    """Duplicates and rejected reports by resolution, whether or not they were left out."""
    latest: datetime | None = None

    def warn(self, text: str, hint: str = "") -> None:
        self.warnings.append(Hinted(text, hint) if hint else text)

    def note(self, text: str) -> None:
        self.notes.append(text)
