"""What calamine does not tell of a sheet: errors, formulas with no value, and hidden rows."""

import io
import re
import zipfile
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, fromstring, iterparse

from analysis.io.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, check_count
from analysis.io.table import Merge, RawCell, UnsavedFormula

Place = tuple[int, int]
"""A row's number from 1, and a column's from 0."""

XLSX_SIGNS = re.compile(
    rb"""t=["']e["']|hidden=["'][1t]|(?:[/:]f>|[<:]f [^>]*/>)(?!<(?:\w+:)?v>[^<0])"""
)
ODS_SIGNS = re.compile(rb"formula=|rows-spanned=|visibility=")
"""Most sheets have none of these, and are spared the slow parsing."""
ODS_HIDDEN = ("collapse", "filter")
ALWAYS_RECALCULATED = re.compile(rb"""fullCalcOnLoad=["'][1t]""")


@dataclass
class SheetDetails:
    broken: dict[Place, RawCell] = field(default_factory=dict)
    hidden: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    serials: dict[Place, float] = field(default_factory=dict)
    """The numbers behind the cells that were asked for."""
    merges: list[Merge] = field(default_factory=list)


def sheet_details(content: bytes, sheet: str, wanted: Collection[Place]) -> SheetDetails:
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return _xls_details(content, sheet, wanted)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "xl/workbook.xml" in archive.namelist():
            return _xlsx_details(archive, sheet, wanted)
        if "content.xml" in archive.namelist():
            return _ods_details(archive.read("content.xml"), sheet)
    return SheetDetails()


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters[:8][::-1]))


def _xlsx_details(archive: zipfile.ZipFile, sheet: str, wanted: Collection[Place]) -> SheetDetails:
    book, details = archive.read("xl/workbook.xml"), SheetDetails()
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    entry = next(e for e in fromstring(book).iterfind(".//{*}sheet") if e.get("name") == sheet)
    target = next(e.attrib["Target"] for e in links if e.get("Id") == _attributes(entry)["id"])
    markup = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
    if not wanted and not XLSX_SIGNS.search(markup):
        return details
    zeros: dict[Place, RawCell] = {}
    was_calculated = not ALWAYS_RECALCULATED.search(book)
    for place, cell in _xlsx_cells(markup, details):
        value, formula = cell.findtext("{*}v"), cell.findtext("{*}f")
        if cell.get("t") == "e" and value:
            details.broken[place] = value
        elif place in wanted and value and cell.get("t", "n") == "n":
            details.serials[place] = float(value)
        elif formula is not None and value == "0":
            zeros[place] = UnsavedFormula(f"={formula}")
        elif formula is not None and value:
            was_calculated = True
        elif formula is not None and (value is None or cell.get("t") != "str"):
            details.broken[place] = UnsavedFormula(f"={formula}")
    if not was_calculated:  # Some libraries save every formula as 0, for Excel to work out.
        details.broken |= zeros
    return details


def _xlsx_cells(markup: bytes, details: SheetDetails) -> Iterator[tuple[Place, Element]]:
    number = 0
    for _, row in iterparse(io.BytesIO(markup)):
        if _local(row.tag) == "col" and row.get("hidden") in ("1", "true"):
            last = min(int(row.attrib["max"]), MAX_COLUMNS)
            details.hidden_columns.update(range(max(int(row.attrib["min"]), 1), last + 1))
        if _local(row.tag) != "row":
            continue
        number, column = int(row.get("r", number + 1)), -1
        if row.get("hidden") in ("1", "true"):
            details.hidden.add(number)
        for cell in row:
            letters = cell.get("r", "").rstrip("0123456789")
            column = column_number(letters.encode()) - 1 if letters else column + 1
            yield (number, column), cell
        row.clear()


def _ods_details(markup: bytes, sheet: str) -> SheetDetails:
    details, name, number, columns = SheetDetails(), "", 1, 0
    if not ODS_SIGNS.search(markup):
        return details
    for event, element in iterparse(io.BytesIO(markup), ("start", "end")):
        if event == "start" and _local(element.tag) == "table":
            name = _attributes(element).get("name", "")
        elif event == "end" and _local(element.tag) == "table-column" and name == sheet:
            about, first = _attributes(element), columns + 1
            columns = min(columns + int(about.get("number-columns-repeated", 1)), MAX_COLUMNS)
            if about.get("visibility") in ODS_HIDDEN:
                details.hidden_columns.update(range(first, columns + 1))
        elif event == "end" and _local(element.tag) == "table-row":
            if name == sheet:
                number += _ods_row(element, number, details)
            element.clear()
    return details


def _ods_row(row: Element, number: int, details: SheetDetails) -> int:
    """The number of rows that it stands for: equal rows and cells are written once."""
    about, column = _attributes(row), 0
    height = int(about.get("number-rows-repeated", 1))
    if about.get("visibility") in ODS_HIDDEN:
        details.hidden.update(range(number, min(number + height, MAX_ROWS)))
    for cell in row:
        about, text = _attributes(cell), "".join(cell.itertext()).strip()
        width = int(about.get("number-columns-repeated", 1))
        if (span := int(about.get("number-rows-spanned", 1))) > 1:
            details.merges.append(Merge(number, number + span - 1, column))
        has_value = len(cell) or any(key.endswith("value") for key in about)
        is_error = "error" in cell.attrib.values() or text.startswith(("#", "Err:"))
        if "formula" in about and (is_error or not has_value):
            check_count(len(details.broken) + width * height, MAX_CELLS // 10, "broken cells")
            broken = text or UnsavedFormula("=" + about["formula"].partition("=")[2])
            for step in range(width * height):
                details.broken[number + step // width, column + step % width] = broken
        column += width
    return height


def _xls_details(content: bytes, name: str, wanted: Collection[Place]) -> SheetDetails:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content,
        formatting_info=True,
        on_demand=True,
        logfile=io.StringIO(),
        ignore_workbook_corruption=True,
    )
    numeric = (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE)
    sheet, details = book.sheet_by_name(name), SheetDetails()
    details.hidden = {row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden}
    details.hidden_columns = {i + 1 for i, about in sheet.colinfo_map.items() if about.hidden}
    for column in range(sheet.ncols):
        cells = sheet.col(column)
        # Several empty texts at the foot are more likely formulas for weeks to come.
        is_among_numbers = len(cells) > 1 and cells[-2].ctype in numeric
        for row, cell in reversed(list(enumerate(cells, 1))):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                details.broken[row, column] = xlrd.error_text_from_code[cell.value]
            elif cell.ctype in numeric:
                is_among_numbers = True
                if (row, column) in wanted:
                    details.serials[row, column] = cell.value
            elif cell.ctype == xlrd.XL_CELL_TEXT and not cell.value and is_among_numbers:
                # The format saves a formula that was never calculated as empty text.
                details.broken[row, column] = UnsavedFormula("=")
    return details


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {_local(name): value for name, value in element.attrib.items()}
