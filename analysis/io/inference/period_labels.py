"""Intervals that are named in text, such as "Week 3", and so are read as equal and consecutive."""

import re
from itertools import pairwise

from analysis.io.inference.columns import Column
from analysis.io.questions import quoted
from analysis.io.source import Remarks
from analysis.io.table import cell_text
from analysis.io.values.dates import MONTHS
from analysis.io.values.headings import Meaning


def check_labels(columns: list[Column], remarks: Remarks) -> None:
    """Warn unless the labels show that no interval is missing."""
    for column in columns:
        if column.content == "text" and column.heading.meaning in (Meaning.PERIOD, Meaning.DATE):
            numbers = [_number_in(cell_text(cell)) for cell in column.cells]
            for row, (before, after) in enumerate(pairwise(numbers), 1):
                if after != before + 1 and not (after == 1 and before in (12, 52, 53)):
                    remarks.warn(
                        f"At {column.place(row)} goes from {quoted(column.cells[row - 1])} to "
                        f"{quoted(column.cells[row])}. Each row was read as one equal interval: "
                        "if some are missing or longer, give numbers or full dates."
                    )
                    break


def _number_in(label: str) -> int:
    words = re.findall(r"[^\W\d]+|[0-9]{1,9}", label.casefold()) or [""]
    if words[0] in MONTHS:
        return MONTHS[words[0]]
    numbers = [int(word) for word in words if word.isascii() and word.isdigit()]
    not_years = [number for number in numbers if not 1900 < number < 2200]
    return (not_years or numbers or [-1])[-1]
