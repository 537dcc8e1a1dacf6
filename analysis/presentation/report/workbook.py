"""A report as a workbook: real numbers at full precision, and the numbers behind each plot."""

import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from analysis.data.record import Cell
from analysis.io.writers import workbook_cell
from analysis.presentation.blocks import Paragraph, Plot, Section, Table
from analysis.presentation.numbers import format_cell
from analysis.presentation.plot_numbers import as_table, plot_numbers
from analysis.presentation.report.document import Report
from analysis.progress import Progress, no_progress

MAX_ROWS = 1_048_576
_MAX_NAME = 31
_COLUMN_WIDTHS = (38, 30, *[16] * 30)
_LINE_LENGTH, _LINE_HEIGHT, _PARAGRAPH_COLUMNS = 120, 15, 6
_FONTS = {"title": Font(bold=True, size=14), "bold": Font(bold=True), "headings": Font(bold=True)}
_WRAPPED = Alignment(wrap_text=True, vertical="top")

Row = tuple[str, Sequence[Cell | datetime]]
"""A style, and the cells."""


def workbook_bytes(report: Report, progress: Progress = no_progress) -> bytes:
    sheets = [("Summary", report.summary)] if report.summary else []
    sheets += [(section.title, (section,)) for section in report.sections]
    book = Workbook(write_only=True)
    try:
        for place, (name, sections) in enumerate(sheets):
            opening: list[Row] = [("title", [report.full_title]), ("", [report.imprint]), ("", [])]
            rows = [*(opening if place == 0 else []), *_section_rows(sections)]
            _add_sheets(book, name, rows, progress, place / len(sheets))
        for section in report.sections or report.summary:
            plots = [block for block in section.blocks if isinstance(block, Plot)]
            numbers = (row for plot in plots for row in _table_rows(plot_numbers(plot)))
            _add_sheets(book, f"Plots - {section.title}", numbers, progress, 0.95)
    finally:
        # Saving is also what closes and removes openpyxl's temporary files.
        book.save(output := io.BytesIO())
    return output.getvalue()


def _section_rows(sections: Iterable[Section]) -> Iterator[Row]:
    for section in sections:
        yield "title", [section.title]
        for block in section.blocks:
            if isinstance(block, Paragraph):
                yield "paragraph", [block.text]
            elif not isinstance(block, Plot):
                yield from _table_rows(as_table(block))
        yield "", []


def _table_rows(table: Table) -> Iterator[Row]:
    yield "", []
    yield "bold", [table.title]
    yield "headings", [column.heading for column in table.columns]
    for row in table.rows:
        yield "", [column.exported(row) for column in table.columns]
    if table.note:
        yield "paragraph", [table.note]


def _add_sheets(
    book: Any, name: str, rows: Iterable[Row], progress: Progress, share: float
) -> None:
    """Rows that a sheet has no room for run on to the next."""
    for number, (style, cells) in enumerate(rows):
        if number % MAX_ROWS == 0:
            sheet = book.create_sheet(_free_name(name, book.sheetnames))
            for place, width in enumerate(_COLUMN_WIDTHS, 1):
                sheet.column_dimensions[get_column_letter(place)].width = width
        if number % 200 == 0:
            progress(share, name)
        if style == "paragraph":
            row = number % MAX_ROWS + 1
            lines = math.ceil(len(str(cells[0])) / _LINE_LENGTH)
            sheet.row_dimensions[row].height = _LINE_HEIGHT * max(lines, 1)
            sheet.merged_cells.add(f"A{row}:{get_column_letter(_PARAGRAPH_COLUMNS)}{row}")
        sheet.append([_styled(sheet, cell, style) for cell in cells])


def _styled(sheet: Any, value: Cell | datetime, style: str) -> Any:
    if isinstance(value, datetime):
        return value
    if value is None or (not isinstance(value, str) and math.isnan(value)):
        return None
    is_word = not isinstance(value, str) and math.isinf(value)
    cell = workbook_cell(sheet, format_cell(value) if is_word else value)
    if style in _FONTS:
        cell.font = _FONTS[style]
    if style in ("paragraph", "headings"):
        cell.alignment = _WRAPPED
    return cell


def _free_name(title: str, taken: Sequence[str]) -> str:
    words = " ".join(re.sub(r"[^\w ,.()-]", " ", title).split())
    name = stem = words[:_MAX_NAME].strip() or "Sheet"
    number = 1
    while name.casefold() in {each.casefold() for each in taken}:
        number += 1
        name = f"{stem[: _MAX_NAME - 4]} {number}"
    return name
