"""The few kinds of block from which every view and report is made. All text is plain text."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from analysis.arrays import Floats
from analysis.data.record import Cell
from analysis.presentation.dates import Calendar
from analysis.presentation.numbers import format_cell
from analysis.project.project import Project

Tone = Literal["plain", "headline", "conclusion", "caution", "note", "formula", "signature"]


@dataclass(frozen=True)
class Offer:
    """A change that one click makes in the window, and one option on the command line."""

    label: str
    option: str
    change: Callable[[Project], Project] = field(compare=False)


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: Tone = "plain"
    offer: Offer | None = None
    """A report leaves it out, so the text must stand without it."""


@dataclass(frozen=True, eq=False)
class Column:
    heading: str
    values: Sequence[Cell] | Floats
    """Full precision. Infinity reads "unbounded"; NaN and None read as a dash."""
    tooltip: str = ""
    decimals: int | None = None
    """Fixed decimals; by default, a sensible number of significant digits."""
    texts: Sequence[str] | None = None
    """How the values read, where decimals cannot say it. Exports keep the values."""
    calendar: Calendar | None = None
    """Makes dates of the values."""
    dated_at: Floats | None = None
    """The times to make dates of instead: an interval's value is its end, its date its start."""

    @property
    def is_text(self) -> bool:
        """Whether it holds no numbers, and so is set flush left."""
        first = next((cell for cell in self.values if cell is not None), None)
        return isinstance(first, str) and all(isinstance(c, str | None) for c in self.values)

    def text(self, row: int) -> str:
        if self.texts is not None:
            return self.texts[row]
        cell = self.values[row]
        if self.calendar and cell is not None and not isinstance(cell, str):
            return self.calendar.text(cell if self.dated_at is None else self.dated_at[row])
        return format_cell(cell, self.decimals)

    def all_texts(self) -> list[str]:
        return [self.text(row) for row in range(len(self.values))]

    def exported(self, row: int) -> Cell | datetime:
        cell = self.values[row]
        if self.calendar and cell is not None and not isinstance(cell, str):
            moment = self.calendar.moment(cell if self.dated_at is None else self.dated_at[row])
            return moment.replace(tzinfo=None) if moment else self.text(row)
        return cell


@dataclass(frozen=True, eq=False)
class Table:
    title: str
    columns: tuple[Column, ...]
    row_keys: tuple[str, ...] = ()
    """What each row is about, such as a model id, for selection and colour."""
    note: str = ""

    @property
    def rows(self) -> range:
        return range(len(self.columns[0].values) if self.columns else 0)


@dataclass(frozen=True, eq=False)
class Series:
    label: str
    x: Floats
    y: Floats
    """Values that are not finite leave a gap."""
    shape: Literal["line", "points", "steps", "bars"] = "line"
    """A step holds each y until the next x."""
    key: str = "data"
    """Picks colour and dashes: a model id or any other name, "data", "guide" or "faint"."""


@dataclass(frozen=True, eq=False)
class Band:
    label: str
    x: Floats
    low: Floats
    high: Floats
    key: str = "data"


@dataclass(frozen=True)
class Marker:
    """A straight line across the plot at one x or y."""

    axis: Literal["x", "y"]
    value: float
    label: str = ""
    handle: str = ""
    """When set on an x line, the window lets the user drag it and reports it by this name."""


@dataclass(frozen=True, eq=False)
class Plot:
    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...]
    bands: tuple[Band, ...] = ()
    markers: tuple[Marker, ...] = ()
    shaded: tuple[tuple[float, float], ...] = ()
    """Stretches of x set apart from the rest, such as the prediction part."""
    log_y: bool = False
    y_range: tuple[float, float] | None = None
    """For plots whose curves run off to extremes that would flatten the data."""
    note: str = ""
    log_x: bool = False
    x_calendar: Calendar | None = None


@dataclass(frozen=True, eq=False)
class HeatMap:
    title: str
    row_labels: tuple[str, ...]
    column_labels: tuple[str, ...]
    values: Floats
    note: str = ""


Block = Paragraph | Table | Plot | HeatMap


@dataclass(frozen=True, eq=False)
class Section:
    title: str
    blocks: tuple[Block, ...]


def cautions(*texts: str) -> tuple[Paragraph, ...]:
    """A paragraph for each text that is not empty."""
    return tuple(Paragraph(text, "caution") for text in texts if text)


def pairs_table(
    title: str, pairs: Iterable[tuple[str, str]], left: str = "Setting", right: str = "Value"
) -> Table:
    names, values = zip(*pairs, strict=True)
    return Table(title, (Column(left, list(names)), Column(right, list(values))))
