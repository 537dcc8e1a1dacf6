"""Columns that keep exact values for export, and read as a person would write them."""

from collections.abc import Sequence

from analysis.arrays import Floats
from analysis.data.record import FailureRecord
from analysis.presentation.blocks import Column
from analysis.presentation.dates import Calendar, time_label
from analysis.presentation.precision import Quantity, rounded_together

Values = Sequence[float] | Floats


def time_column(record: FailureRecord, times: Values, heading: str = "") -> Column:
    """Times since the record's start: dates, if it has them."""
    return Column(heading or time_label(record), times, calendar=Calendar.of(record))


def estimate_columns(
    heading: str,
    values: Values,
    low: Values,
    high: Values,
    quantity: Quantity = "amount",
    interval: str = "interval",
) -> tuple[Column, Column, Column]:
    """The estimates, then Low and High, each row with the digits that its interval supports."""
    rows = [rounded_together(*row, quantity) for row in zip(values, low, high, strict=True)]
    return (
        Column(heading, values, texts=[row[0] for row in rows]),
        Column("Low", low, f"The lower end of the {interval}", texts=[row[1] for row in rows]),
        Column("High", high, f"The upper end of the {interval}", texts=[row[2] for row in rows]),
    )
