"""Dates that a table gives in parts: the numbers of years, months, weeks and days."""

from dataclasses import replace
from datetime import date
from itertools import accumulate, pairwise

import numpy as np

from analysis.arrays import Floats, floats
from analysis.io.table import RawCell, Table, cell_text
from analysis.io.values.date_words import month_named
from analysis.io.values.dates import is_date
from analysis.io.values.headings import describe_heading
from analysis.io.values.words import folded

PARTS = {"year": "year", "yr": "year", "month": "month", "week": "week", "wk": "week", "day": "day"}
LAST_NUMBERS = {"days": (28, 29, 30, 31), "weeks": (52, 53), "months": (12,)}


def running_on(numbers: Floats, unit: str | None) -> Floats:
    """Calendar weeks 51, 52, 1, 2 are weeks 51 to 54, as are 202451, 202452, 202501, 202502."""
    if unit not in LAST_NUMBERS:
        return numbers
    if unit != "days" and numbers.min() > 1900_00 and numbers.max() < 2200_00:
        years, within = np.divmod(numbers, 100)
        passed = np.zeros_like(within)
        for year in np.arange(years.min(), years.max()):
            passed[years > year] += within[years == year].max(initial=LAST_NUMBERS[unit][0])
        return floats(within + passed)
    turns = np.isin(numbers[:-1], LAST_NUMBERS[unit]) & (numbers[1:] == 1)
    if numbers[0] == 1 and unit != "weeks":
        return numbers  # Months 1 to 12 twice may be two series.
    return floats(numbers + np.append(0, np.cumsum(numbers[:-1] * turns)))


def with_joined_date(table: Table) -> Table:
    """Unchanged unless every row's parts make a date. A year may be written only once."""
    keys = [describe_heading(heading).key for heading in table.headings]
    places = {PARTS[key]: place for place, key in enumerate(keys) if key in PARTS}
    if "year" not in places or not places.keys() & {"month", "week"}:
        return table
    if any(is_date(column[0]) for column in table.columns):
        return table
    cells = {part: table.columns[place] for part, place in places.items()}
    for part in cells.keys() & {"year", "month" if "day" in cells else "year"}:
        cells[part] = list(accumulate(cells[part], _or_above))
    try:
        rows = [{part: _number(cells[part][row]) for part in cells} for row in range(table.height)]
        dates: list[RawCell] = list(map(_date, rows))
    except (ValueError, OverflowError):
        return table
    if any(all(after[part] == row[part] + 1 for part in row) for row, after in pairwise(rows)):
        return table  # The project's own weeks or months, which go on rising in a new year.
    rest = [place for place in range(len(keys)) if place not in places.values()]
    return replace(
        table,
        headings=("Date", *(table.headings[place] for place in rest)),
        columns=(dates, *(table.columns[place] for place in rest)),
    )


def _or_above(above: RawCell, cell: RawCell) -> RawCell:
    return cell or above


def _number(cell: RawCell) -> int:
    text = folded(cell_text(cell)).rstrip(".年月日년월일")
    return month_named(text) or int(text)


def _date(parts: dict[str, int]) -> date:
    if parts["year"] < 1900 or (len(parts) > 2 and parts.keys() != {"year", "month", "day"}):
        raise ValueError("These parts do not name one date.")
    if "week" in parts:
        return date.fromisocalendar(parts["year"], parts["week"], 1)
    return date(parts["year"], parts["month"], parts.get("day", 1))
