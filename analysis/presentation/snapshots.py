"""Compact columns for the tables of the history and of a comparison."""

import math
from collections.abc import Sequence

from analysis.forecasting.answers import Estimate
from analysis.presentation.blocks import Column
from analysis.presentation.numbers import UNDEFINED, format_time
from analysis.presentation.precision import Quantity, rounded_together
from analysis.project.history import Figure


def estimate_words(estimate: Estimate, quantity: Quantity = "amount") -> str:
    """Such as "7 (1 to 13)"."""
    value, low, high = rounded_together(estimate.value, estimate.low, estimate.high, quantity)
    return f"{value} ({low} {'or more' if estimate.high == math.inf else f'to {high}'})"


def estimate_column(
    heading: str, estimates: Sequence[Estimate | None], quantity: Quantity = "amount"
) -> Column:
    texts = [estimate_words(each, quantity) if each else UNDEFINED for each in estimates]
    return Column(heading, [each.value if each else None for each in estimates], texts=texts)


def figure_column(
    heading: str, figures: Sequence[Figure | None], quantity: Quantity = "amount"
) -> Column:
    return estimate_column(heading, [each.estimate if each else None for each in figures], quantity)


def span_column(heading: str, spans: Sequence[tuple[float | None, str | None]]) -> Column:
    """Of times, each with its unit."""
    texts = [format_time(time, unit) if time else UNDEFINED for time, unit in spans]
    return Column(heading, [time for time, _ in spans], texts=texts)
